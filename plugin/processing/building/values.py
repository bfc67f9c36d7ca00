"""The parameters of `tgap:build` that are plain values, as an order and a recipe hold them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from qgis.core import (
    QgsFields,
    QgsProcessingContext,
)

from ...bridge.compat import fields_parameter
from ...core.base.errors import TgapError
from ...core.base.text import tr
from ...core.generalize.classes import class_name
from ...core.generalize.laws import Law
from ...core.model.description import Kind
from ...core.workers.resources import Resources
from ..base import Algorithm, Parameters

LAWS = Law.SMALLEST_AREA, Law.FIXED_COUNT, Law.RADICAL, Law.KEEP_FACES  # by the value of SCALE_LAW
KINDS = Kind.PLAIN, None, Kind.COVER, Kind.UNITS  # by the value of KIND
AUTOMATIC = KINDS.index(None)
_FIELDS = "CLASS_FIELD", "IMPORTANCE_FIELD", "REGION_FIELD"
_FIELD_LISTS = "SUM_FIELDS", "MEAN_FIELDS"
_NUMBERS = "REGION_SCALE_FROM", "REGION_SCALE_TO", "BASE_SCALE", "SNAP", "GAP", "NARROW"
DEFAULTS: dict[str, Any] = {  # of the parameters that are plain values
    **{"KIND": 0, "SCALE_LAW": 0, "SMALLEST_SIZE": 2.0, "COMPACT": False},
    **dict.fromkeys(_FIELDS, ""),
    **{name: [] for name in _FIELD_LISTS},
    **dict.fromkeys([*_NUMBERS, "NETWORKS"]),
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


def values_of(algorithm: Algorithm, parameters: Parameters, context: QgsProcessingContext) -> dict[str, Any]:
    return {
        **{name: algorithm.parameterAsEnum(parameters, name, context) for name in ("KIND", "SCALE_LAW")},
        "SMALLEST_SIZE": algorithm.parameterAsDouble(parameters, "SMALLEST_SIZE", context),
        **{name: algorithm.parameterAsString(parameters, name, context) for name in _FIELDS},
        **{name: fields_parameter(algorithm, parameters, name, context) for name in _FIELD_LISTS},
        **{name: algorithm.number(parameters, name, context) for name in _NUMBERS},
        "NETWORKS": _class_list(algorithm, parameters, "NETWORKS", context),
        "COMPACT": algorithm.parameterAsBoolean(parameters, "COMPACT", context),
    }


def resources_of(algorithm: Algorithm, parameters: Parameters, context: QgsProcessingContext) -> Resources:
    """These suit one computer and change no map, so a recipe does not hold them."""
    memory, workers = (algorithm.number(parameters, name, context) for name in ("MEMORY", "WORKERS"))
    return Resources(memory or None, int(workers) if workers else None)


def _class_list(
    algorithm: Algorithm, parameters: Parameters, name: str, context: QgsProcessingContext
) -> list[str] | None:
    if isinstance(given := parameters.get(name), list):
        return list(map(class_name, given))
    text = algorithm.parameterAsString(parameters, name, context).strip()
    return [class_name(part) for part in text.split(";") if part.strip()] if text else None


def with_real_names(values: dict[str, Any], fields: QgsFields) -> dict[str, Any]:
    """Fields as the layer spells them."""

    def real(given: str) -> str:
        if (index := fields.lookupField(given)) < 0:
            message = tr("The layer has no field “{field}”. It has: {fields}")
            raise TgapError(message.format(field=given, fields=", ".join(fields.names())))
        return str(fields[index].name())

    single = {name: real(values[name]) for name in _FIELDS if values[name]}
    return {**values, **single, **{name: list(map(real, values[name])) for name in _FIELD_LISTS}}


def values_for(
    geometry: str, values: dict[str, Any], layers: Iterable[str], warn: Callable[[str], None]
) -> dict[str, Any]:
    """The values without those that this geometry has no use for. `layers` names the other parameters that are set."""
    given = [*layers, *(name for name, default in DEFAULTS.items() if values[name] != default)]
    if unused := [name for name in given if not applies(name, geometry)]:
        warn(tr("These options do not apply to this type of geometry: {names}").format(names=", ".join(unused)))
    return {**values, **{name: DEFAULTS[name] for name in unused if name in DEFAULTS}}
