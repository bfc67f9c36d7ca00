"""A QGIS symbol → the fills, lines and circles that MapLibre draws for it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ...base.text import tr
from .qml import Element, colour, is_on_screen, number, pixels

Note = Callable[[str], None]  # is told what is left out
_DASHES = {"dash": (4, 2), "dot": (1, 2), "dash dot": (4, 2, 1, 2), "dash dot dot": (4, 2, 1, 2, 1, 2)}
_COLOUR_OPTIONS = "color", "line_color", "outline_color"
_GREY = "160,160,160"


class Stroke(NamedTuple):
    """One pass of the brush."""

    type: str  # of a MapLibre layer
    paint: dict[str, Any]
    dashes: tuple[float, ...] = ()  # in widths of the line


def plain_strokes(geometry: str) -> list[Stroke]:
    line = Stroke("line", {"line-color": "#66735a", "line-width": 0.6 if geometry == "polygon" else 1.2})
    if geometry == "polygon":
        return [Stroke("fill", {"fill-color": "#d9e4c8"}), line]
    return [line if geometry == "line" else _circle("#66735a", 3, "#ffffff", 0.6)]


def strokes_of(symbol: Element, opacity: float, note: Note) -> list[Stroke]:
    opacity *= number(symbol["alpha"], 1)
    if symbol.is_data_defined():
        note(tr("data-defined properties"))
    parts = [part for part in symbol.all("layer") if part["enabled"] != "0"]
    return [stroke for part in parts for stroke in _part(part, symbol["type"], opacity, len(parts) == 1, note)]


def _part(part: Element, symbol_type: str, opacity: float, is_alone: bool, note: Note) -> Iterator[Stroke]:
    kind, options = part["class"], part.options()
    if not all(is_on_screen(options[name]) for name in ("outline_width_unit", "line_width_unit", "size_unit")):
        note(tr("sizes in map units"))
    if kind == "SimpleFill":
        is_filled = options["style"] != "no"
        if is_filled:
            if options["style"] not in ("solid", ""):
                note(tr("fill patterns"))
                opacity /= 2
            yield Stroke("fill", {"fill-color": colour(options["color"], opacity)})
        is_seam = is_filled and options["outline_color"] == options["color"] and not number(options["outline_width"], 0)
        yield from () if is_seam else _line(options, "outline", opacity)
    elif kind == "SimpleLine":
        yield from _line(options, "line", opacity)
    elif kind == "SimpleMarker":
        if options["name"] not in ("circle", ""):
            note(tr("the shapes of markers"))
        width = (pixels(options["outline_width"], options["outline_width_unit"], 1) or 1) * (
            options["outline_style"] != "no"
        )
        radius = max(pixels(options["size"], options["size_unit"], 8) - width, 1) / 2
        yield _circle(colour(options["color"], opacity), radius, colour(options["outline_color"], opacity), width)
    else:
        note(tr("symbols of the type {type}").format(type=kind))
        if is_alone:
            yield _stand_in(symbol_type, colour(_main_colour(part) or _GREY, opacity))


def _line(options: Element, prefix: str, opacity: float) -> Iterator[Stroke]:
    if (pen := options[f"{prefix}_style"]) == "no":
        return
    width = pixels(options[f"{prefix}_width"], options[f"{prefix}_width_unit"], 1) or 1  # 0 is a hairline.
    dashes: tuple[float, ...] = _DASHES.get(pen, ())
    if options["use_custom_dash"] == "1":
        lengths = options["customdash"].split(";")
        dashes = tuple(round(pixels(length, options["customdash_unit"], 4) / width, 2) for length in lengths)
    yield Stroke("line", {"line-color": colour(options[f"{prefix}_color"], opacity), "line-width": width}, dashes)


def _circle(fill: str, radius: float, outline: str, width: float) -> Stroke:
    paint = {"color": fill, "radius": round(radius, 2), "stroke-color": outline, "stroke-width": width}
    return Stroke("circle", {f"circle-{name}": value for name, value in paint.items()})


def _stand_in(symbol_type: str, ink: str) -> Stroke:
    if symbol_type == "marker":
        return _circle(ink, 4, ink, 0)
    return (
        Stroke("fill", {"fill-color": ink})
        if symbol_type == "fill"
        else Stroke("line", {"line-color": ink, "line-width": 1})
    )


def _main_colour(part: Element) -> str:
    options = part.options()
    inner = (_main_colour(one) for one in part.first("symbol").all("layer"))
    return next(filter(None, [*inner, *(options[name] for name in _COLOUR_OPTIONS)]), "")
