"""The made-up look as QML, written without QGIS."""

from __future__ import annotations

import re
from html import escape

from ..core.intake.spool import Spool
from ..core.model.attributes import free_names
from ..core.options.look import PLAIN_COLOURS, PLAIN_OUTLINE, made_up_classes
from ..core.store.saved_styles import FACES

_LAYERS = {"polygon": ("fill", "SimpleFill"), "line": ("line", "SimpleLine"), "point": ("marker", "SimpleMarker")}
_UNPRINTABLE = re.compile("[\0-\x1f\ud800-\udfff]")  # XML cannot hold these.


def styles_of(spool: Spool, class_field: str) -> dict[str, str]:
    """By content. What is left of a face keeps its colour."""
    names = [field.name for field in spool.fields]
    field = dict(zip(names, free_names(names))).get(class_field, "")
    classes = made_up_classes(spool.geometry, (spool.distinct(class_field) if class_field else None) or set())
    plain = PLAIN_COLOURS[spool.geometry]
    styles = {FACES: _qml(spool.geometry, field, classes, plain, 1.8, 0.26)}
    if spool.geometry == "polygon":
        styles["points"] = _qml("point", field, classes, plain, 1.4, 0)
        styles["lines"] = _qml("line", field, classes, PLAIN_OUTLINE, 0, 0.35)
    return styles


def _qml(
    geometry: str, field: str, classes: list[tuple[object, str, str]], plain: str, size: float, width: float
) -> str:
    """QGIS's own simplification while drawing opens gaps, so it is off."""
    categories = "".join(
        f'<category symbol="{number}" render="true" value="{_text(value)}" label="{_text(label)}"/>'
        for number, (value, label, _) in enumerate(classes)
    )
    symbols = "".join(
        _symbol(number, geometry, colour, colour if classes and geometry == "polygon" else PLAIN_OUTLINE, size, width)
        for number, colour in enumerate([colour for _, _, colour in classes] or [plain])
    )
    kind = f'type="categorizedSymbol" attr="{_text(field)}"' if classes else 'type="singleSymbol"'
    return (
        '<qgis version="3.22.0" styleCategories="Symbology|Rendering" simplifyDrawingHints="0">'
        f"<renderer-v2 {kind}><categories>{categories}</categories><symbols>{symbols}</symbols></renderer-v2></qgis>"
    )


def _symbol(number: int, geometry: str, colour: str, outline: str, size: float, width: float) -> str:
    settings: dict[str, object] = {"color": _rgba(colour), "outline_color": _rgba(outline), "outline_width": 0}
    if geometry == "line":
        settings = {"line_color": _rgba(colour), "line_width": width, "capstyle": "round", "joinstyle": "round"}
    elif geometry == "point":
        settings.update(name="circle", size=size)
    options = "".join(f'<Option type="QString" name="{name}" value="{value}"/>' for name, value in settings.items())
    kind, layer = _LAYERS[geometry]
    return (
        f'<symbol type="{kind}" name="{number}" alpha="1"><layer class="{layer}" enabled="1">'
        f'<Option type="Map">{options}</Option></layer></symbol>'
    )


def _rgba(colour: str) -> str:
    return ",".join(map(str, bytes.fromhex(colour[1:] + "ff")))


def _text(value: object) -> str:
    """As QGIS spells a value when it looks for its category."""
    text = "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
    return _UNPRINTABLE.sub(" ", escape(text.removesuffix(".0") if isinstance(value, float) else text))
