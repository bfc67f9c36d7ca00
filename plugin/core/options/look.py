"""The look of a layer that brings none: a colour for each class, or one colour."""

from __future__ import annotations

import colorsys
from collections.abc import Set

PLAIN_COLOURS = {"polygon": "#d9e4c8", "line": "#4a6785", "point": "#c8674d"}
PLAIN_OUTLINE = "#66735a"
_MOST_CATEGORIES = 200


def made_up_classes(geometry: str, values: Set[object]) -> list[tuple[object, str, str]]:
    """The value, label and colour of each class. Nothing if they are too many to tell apart."""
    if len(values) > _MOST_CATEGORIES:
        return []
    ordered = sorted(values - {None}, key=lambda value: (isinstance(value, str), value))
    strength = 0 if geometry == "polygon" else 0.25  # A thin line in a pale colour cannot be seen.
    colours = (
        colorsys.hsv_to_rgb((0.25 + 0.618 * at) % 1, 0.3 + at % 3 / 8 + strength, 0.92 - at % 2 / 8 - strength)
        for at in range(len(ordered))
    )
    names = ("#" + bytes(round(255 * part) for part in colour).hex() for colour in colours)
    classes = [(value, str(value), name) for value, name in zip(ordered, names)]
    return [*classes, *[(None, "", "#cccccc")] * (None in values)]
