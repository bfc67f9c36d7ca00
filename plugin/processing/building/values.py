"""The parameters of `tgap:build` that are plain values, from Processing."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    QgsFields,
    QgsProcessingContext,
)

from ...bridge.compat import fields_parameter
from ...core.generalize.classes import class_name
from ...core.options import values as plain
from ...core.options.values import FIELD_LISTS, FIELDS, NUMBERS, class_list
from ...core.workers.resources import Resources
from ..base import Algorithm, Parameters


def values_of(algorithm: Algorithm, parameters: Parameters, context: QgsProcessingContext) -> dict[str, Any]:
    return {
        **{name: algorithm.parameterAsEnum(parameters, name, context) for name in ("KIND", "SCALE_LAW")},
        "SMALLEST_SIZE": algorithm.parameterAsDouble(parameters, "SMALLEST_SIZE", context),
        **{name: algorithm.parameterAsString(parameters, name, context) for name in FIELDS},
        **{name: fields_parameter(algorithm, parameters, name, context) for name in FIELD_LISTS},
        **{name: algorithm.number(parameters, name, context) for name in NUMBERS},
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
    return class_list(algorithm.parameterAsString(parameters, name, context))


def with_real_names(values: dict[str, Any], fields: QgsFields) -> dict[str, Any]:
    return plain.with_real_names(values, fields.names(), [field.alias() for field in fields])
