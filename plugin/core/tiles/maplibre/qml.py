"""The XML of a QGIS style, and its ways of writing colours and sizes."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from xml.parsers import expat

_PIXELS = {"MM": 96 / 25.4, "Point": 96 / 72, "Pixel": 1.0, "Inch": 96.0}


@dataclass
class Element:
    """One that is missing is empty, so that a path of lookups never fails."""

    tag: str = ""
    attributes: dict[str, str] = field(default_factory=dict)
    children: list[Element] = field(default_factory=list)
    text: str = ""

    def __getitem__(self, name: str) -> str:
        return self.attributes.get(name, "")

    def all(self, tag: str) -> list[Element]:
        return [child for child in self.children if child.tag == tag]

    def first(self, tag: str) -> Element:
        return next(iter(self.all(tag)), Element())

    def options(self) -> Element:
        """The settings of a symbol layer as attributes. QGIS has had two ways to write them."""
        old = {one["k"]: one["v"] for one in self.all("prop")}
        return Element(attributes={**old, **{one["name"]: one["value"] for one in self.first("Option").children}})

    def is_data_defined(self) -> bool:
        is_switch = self.tag == "Option" and (self["name"], self["value"]) == ("active", "true")
        return is_switch or any(child.is_data_defined() for child in self.children)


def parse(qml: str) -> Element:
    """Empty if it is not XML. Entities are not allowed, as a style has no use for them."""
    path, parser = [Element()], expat.ParserCreate()

    def start(tag: str, attributes: dict[str, str]) -> None:
        path.append(Element(tag, attributes))
        path[-2].children.append(path[-1])

    def text(data: str) -> None:
        path[-1].text += data

    def refuse(*_: object) -> None:
        raise expat.ExpatError

    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: path.pop()
    parser.CharacterDataHandler, parser.EntityDeclHandler = text, refuse
    try:
        parser.Parse(qml, True)
    except expat.ExpatError:
        return Element()
    return path[0].first("qgis")


def number(text: str, default: float) -> float:
    try:
        return float(text) if math.isfinite(float(text)) else default
    except ValueError:
        return default


def colour(text: str, opacity: float = 1) -> str:
    """ "255,0,0,128" → "rgba(255,0,0,0.5)" """
    red, green, blue, alpha = (int(number(part, 255)) for part in [*(text or "0,0,0").split(","), "", "", ""][:4])
    opacity = round(opacity * alpha / 255, 2)
    return f"#{red:02x}{green:02x}{blue:02x}" if opacity == 1 else f"rgba({red},{green},{blue},{opacity:g})"


def is_on_screen(unit: str) -> bool:
    return not unit or unit in _PIXELS


def pixels(size: str, unit: str, default: float) -> float:
    """The default stands in for a size in map units."""
    return round(number(size, 0) * _PIXELS[unit or "MM"], 2) if size and is_on_screen(unit) else default
