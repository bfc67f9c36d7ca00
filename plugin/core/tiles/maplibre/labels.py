"""QGIS's single labels → a MapLibre symbol layer."""

from __future__ import annotations

import math
from typing import Any

from ...base.text import tr
from ...model.description import Description
from .expressions import translated
from .qml import Element, colour, number, pixels
from .symbols import Note

_OVER_POINT, _HORIZONTAL = "1", "4"  # placements
_BOLD = 63  # Qt's weight of semi-bold


def label_layer(qml: Element, description: Description, world_scale: float, note: Note) -> dict[str, Any] | None:
    """Without its id and source. None if there are no labels, or none that MapLibre can show."""
    labeling = qml.first("labeling")
    if qml["labelsEnabled"] != "1" or not labeling.tag:
        return None
    if labeling["type"] != "simple":
        note(tr("rule-based labels"))
        return None
    settings = labeling.first("settings")
    font, rendering = settings.first("text-style"), settings.first("rendering")
    if not font["fieldName"] or rendering["drawLabels"] == "0":
        return None
    if not (text := translated(font["fieldName"], description.fields)):
        note(tr("the labels, because of their expression {expression}").format(expression=font["fieldName"]))
        return None
    if settings.is_data_defined():
        note(tr("data-defined properties"))
    layout = {
        "text-field": text.text(),
        "text-font": [_font_name(font)],
        "text-size": pixels(font["fontSize"], font["fontSizeUnit"] or "Point", 13),
        **_placement(description.geometry, settings.first("placement")["placement"]),
    }
    if case := {"1": "uppercase", "2": "lowercase"}.get(font["capitalization"]):
        layout["text-transform"] = case
    for field in description.fields:
        if field.merge == "count":  # What stands for more features is labelled first.
            layout["symbol-sort-key"] = ["-", ["to-number", ["get", field.name]]]
    return {"type": "symbol", "layout": layout, "paint": _paint(font), **_zooms(rendering, world_scale)}


def _font_name(font: Element) -> str:
    is_bold, is_italic = (
        _BOLD <= (weight := number(font["fontWeight"], 0)) < 100 or weight >= 600,
        font["fontItalic"] == "1",
    )
    return (font["fontFamily"] or "Open Sans") + " Bold" * is_bold + " Italic" * is_italic


def _placement(geometry: str, placement: str) -> dict[str, Any]:
    if geometry == "line" and placement != _HORIZONTAL:
        return {"symbol-placement": "line"}
    if geometry == "point" and placement != _OVER_POINT:
        anchors = ["bottom-left", "top-left", "bottom-right", "top-right", "bottom", "top"]
        return {"text-variable-anchor": anchors, "text-radial-offset": 0.35}
    return {"text-padding": 16} if geometry == "polygon" else {}  # A face is labelled in each tile that it is in.


def _paint(font: Element) -> dict[str, Any]:
    paint: dict[str, Any] = {"text-color": colour(font["textColor"], number(font["textOpacity"], 1))}
    if (halo := font.first("text-buffer"))["bufferDraw"] == "1":
        paint["text-halo-color"] = colour(halo["bufferColor"], number(halo["bufferOpacity"], 1))
        paint["text-halo-width"] = min(pixels(halo["bufferSize"], halo["bufferSizeUnits"], 2) / 2, 2)
    return paint


def _zooms(rendering: Element, world_scale: float) -> dict[str, float]:
    limits = {"minzoom": number(rendering["scaleMax"], 0), "maxzoom": number(rendering["scaleMin"], 0)}
    return {
        name: round(min(max(math.log2(world_scale / scale), 0), 24), 2)
        for name, scale in limits.items()
        if scale > 0 and rendering["scaleVisibility"] == "1"
    }
