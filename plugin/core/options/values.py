"""The parameters of a build that are plain values, by their names in `tgap:build`, as a recipe holds them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from ..base.errors import TgapError
from ..base.text import tr
from ..generalize.classes import class_name
from ..generalize.laws import Law
from ..model.description import Kind

LAWS = Law.SMALLEST_AREA, Law.FIXED_COUNT, Law.RADICAL, Law.KEEP_FACES  # by the value of SCALE_LAW
KINDS = Kind.PLAIN, None, Kind.COVER, Kind.UNITS  # by the value of KIND
AUTOMATIC = KINDS.index(None)
FIELDS = "CLASS_FIELD", "IMPORTANCE_FIELD", "REGION_FIELD"
FIELD_LISTS = "SUM_FIELDS", "MEAN_FIELDS"
NUMBERS = "REGION_SCALE_FROM", "REGION_SCALE_TO", "BASE_SCALE", "SNAP", "GAP", "NARROW"
DEFAULTS: dict[str, Any] = {  # of the parameters that are plain values
    **{"KIND": 0, "SCALE_LAW": 0, "SMALLEST_SIZE": 2.0, "COMPACT": False},
    **dict.fromkeys(FIELDS, ""),
    **{name: [] for name in FIELD_LISTS},
    **dict.fromkeys([*NUMBERS, "NETWORKS"]),
}
_FOR_POLYGONS = {
    "GAP",
    "NARROW",
    "NETWORKS",
    "COMPATIBILITY",
    "REGION_FIELD",
    "REGION_LAYER",
    "REGION_SCALE_FROM",
    "REGION_SCALE_TO",
}
_NOT_FOR = {"polygon": set(), "line": _FOR_POLYGONS, "point": {*_FOR_POLYGONS, "SNAP"}}


def applies(name: str, geometry: str) -> bool:
    return name not in _NOT_FOR[geometry]


def class_list(text: str) -> list[str] | None:
    """ "road; river" are two classes, ";" is none, and no text leaves the choice open."""
    return [class_name(part) for part in text.split(";") if part.strip()] if text.strip() else None


def with_real_names(values: dict[str, Any], names: Sequence[str], aliases: Sequence[str] = ()) -> dict[str, Any]:
    """Fields as the layer spells them. `aliases` has one for each name, if any."""
    loose = {word.lower(): name for word, name in reversed([*zip(names, names), *zip(aliases, names)]) if word}

    def real(given: str) -> str:
        if given not in names and given.lower() not in loose:
            message = tr("The layer has no field “{field}”. It has: {fields}")
            raise TgapError(message.format(field=given, fields=", ".join(names)))
        return given if given in names else loose[given.lower()]

    single = {name: real(values[name]) for name in FIELDS if values[name]}
    return {**values, **single, **{name: list(map(real, values[name])) for name in FIELD_LISTS}}


def values_for(
    geometry: str, values: dict[str, Any], layers: Iterable[str], warn: Callable[[str], None]
) -> dict[str, Any]:
    """The values without those that this geometry has no use for. `layers` names the other parameters that are set."""
    given = [*layers, *(name for name, default in DEFAULTS.items() if values[name] != default)]
    if unused := [name for name in given if not applies(name, geometry)]:
        warn(tr("These options do not apply to this type of geometry: {names}").format(names=", ".join(unused)))
    return {**values, **{name: DEFAULTS[name] for name in unused if name in DEFAULTS}}
