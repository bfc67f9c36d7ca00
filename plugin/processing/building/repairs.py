"""The optional output layer of a build: a point at each repair."""

from __future__ import annotations

import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from qgis.core import QgsFeature, QgsGeometry, QgsPointXY, QgsProcessingContext, QgsWkbTypes

from ...bridge.values import qgis_crs, qgis_fields
from ...core.base.arrays import Array
from ...core.model.description import Crs, Field
from ..base import Algorithm, Parameters
from ..outputs import require_harmless_sink, require_not_read, sink_place

if TYPE_CHECKING:
    from ...core.topology.repairs import Repair

_FIELDS = Field("kind", "text"), Field("source_fid", "integer")


def require_room_for_repairs(
    algorithm: Algorithm, parameters: Parameters, context: QgsProcessingContext, built: Path, inputs: list[str]
) -> None:
    if destination := algorithm.parameterAsFileOutput(parameters, "REPAIRS", context):
        require_not_read(sink_place(destination)[0], [str(built)])
        require_harmless_sink(destination, inputs, {field.name for field in _FIELDS})


def write_repairs(
    algorithm: Algorithm,
    parameters: Parameters,
    context: QgsProcessingContext,
    crs: Crs,
    repairs: Sequence[Repair],
    fids: Array,
) -> Parameters:
    fields = qgis_fields(_FIELDS)
    sink, name = algorithm.parameterAsSink(
        parameters, "REPAIRS", context, fields, QgsWkbTypes.Type.Point, qgis_crs(crs)
    )
    if sink is None:
        return {}
    for repair in repairs:
        feature = QgsFeature(fields)
        feature.setAttributes([repair.kind, int(fids[repair.source])])
        if math.isfinite(repair.x):
            feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(repair.x, repair.y)))
        sink.addFeature(feature)
    return {"REPAIRS": name}
