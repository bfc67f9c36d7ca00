"""Any QGIS layer → the core's `Source`."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from qgis.core import (
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsVectorLayer,
    QgsVectorLayerFeatureSource,
)

from ...bridge.compat import geometry_of, is_of_collections, kind_of
from ...bridge.values import has_no_unit, has_unknown_unit, plain_column, plain_crs, units_of
from ...core.base.arrays import Array
from ...core.base.errors import TgapError
from ...core.base.progress import Progress, in_background
from ...core.base.text import grouped, tr
from ...core.model.description import Field
from ...core.model.source import Legend, Source
from ...core.options.limits import require_room
from .flattening import flatten, keep_only, main_geometry, parse
from .legend import LegendReader

_FEATURES_AT_ONCE = 2000
_BYTES_PER_VERTEX = 16

Row = tuple[Any, ...]


class OpenLayer:
    """All that a worker thread may know of a layer. It goes on working when the layer is removed meanwhile."""

    def __init__(self, layer: QgsVectorLayer, request: QgsFeatureRequest) -> None:
        self.name, self.fields, self.geometry = layer.name(), layer.fields(), geometry_of(layer.wkbType())
        is_selection = request.filterType() == QgsFeatureRequest.FilterType.FilterFids
        self.count = len(request.filterFids()) if is_selection else layer.featureCount()
        if request.limit() >= 0:
            self.count = min(self.count, request.limit())
        # QGIS takes a layer of geometry collections for a table, but its provider knows better.
        is_misjudged = is_of_collections(layer.wkbType()) and not layer.crs().isValid()
        self.crs = layer.dataProvider().crs() if is_misjudged else layer.crs()
        self._source = QgsVectorLayerFeatureSource(layer)  # The iterator reads from it.
        self._features = self._source.getFeatures(request)

    def batches(self) -> Iterator[Batch]:
        while features := list(islice(self._features, _FEATURES_AT_ONCE)):
            yield Batch(
                features,
                [feature.id() for feature in features],
                [feature.geometry().asWkb().data() for feature in features],
                [tuple(feature.attributes()) for feature in features],  # The garbage collector stops looking at tuples.
            )

    def close(self) -> None:
        self._features.close()


class Batch(NamedTuple):
    features: list[QgsFeature]
    ids: list[int]
    wkbs: list[bytes]
    rows: list[Row]

    def checksum(self, fields: QgsFields) -> int:
        """Of the features as the data source has them. Those of batches add up, in any order."""
        added = QgsFields.OriginJoin, QgsFields.OriginExpression
        own = sum(fields.fieldOrigin(index) not in added for index in range(fields.count()))
        values = [repr(row[:own]).encode(errors="replace") for row in self.rows]
        return sum(map(zlib.crc32, values, map(zlib.crc32, self.wkbs, self.ids)))


class Read(NamedTuple):
    source: Source
    legend: Legend | None
    checksum: int


class _Features(NamedTuple):
    """In the order of the ids: a selection comes in any order, and ties go by it."""

    ids: Array
    geometries: Array
    rows: list[Row]
    classes: list[str]
    checksum: int
    had_z: bool


def read_source(layer: OpenLayer, legend: LegendReader | None, warn: Callable[[str], None], progress: Progress) -> Read:
    _require_map_layer(layer)
    features = _read(layer, legend, progress)
    if not features.rows:
        raise TgapError(tr("The layer has no features. Check its filter and its selection."))
    if features.had_z:
        warn(tr("The Z and M values of the layer are dropped: the map is flat."))
    geometry = main_geometry(features.geometries, layer.geometry)
    if mixed := keep_only(geometry, features.geometries):
        warn(_left_out(geometry).format(count=grouped(mixed)))
    if has_no_unit(crs := layer.crs):
        warn(tr("The layer's CRS has no unit, so metres are assumed. If that is wrong, set its CRS and build again."))
    elif has_unknown_unit(crs):
        warn(tr("QGIS does not know the unit of this CRS, and gets its map scale wrong. Give the project another CRS."))
    fields = tuple(Field(field.name(), kind_of(field)) for field in layer.fields)
    columns = [plain_column([row[place] for row in features.rows], field.kind) for place, field in enumerate(fields)]
    source = Source(
        layer.name, plain_crs(crs), units_of(crs), features.geometries, features.ids, fields, columns, geometry
    )
    return Read(source, legend.legend(features.classes) if legend else None, features.checksum)


def read_polygons(layer: OpenLayer, progress: Progress) -> Array:
    geometries = _read(layer, None, progress).geometries
    keep_only("polygon", geometries)
    return geometries


def read_checksum(layer: OpenLayer, progress: Progress) -> int:
    """What `read_source` would find, without keeping anything."""
    checksum = 0
    for batch in layer.batches():
        progress.check()
        checksum += batch.checksum(layer.fields)
    return checksum


def _read(layer: OpenLayer, legend: LegendReader | None, progress: Progress) -> _Features:
    ids: list[int] = []
    rows: list[Row] = []
    classes: list[str] = []
    expected, parsed, vertices, checksum, had_z = max(layer.count, 1), [], 0, 0, False
    for batch in layer.batches():
        ids += batch.ids
        rows += batch.rows
        classes += legend.classes_of(batch.features, batch.rows) if legend else []
        checksum += batch.checksum(layer.fields)
        had_z |= flatten(batch.wkbs)
        parsed.append(in_background(parse, batch.wkbs))
        vertices += sum(map(len, batch.wkbs)) // _BYTES_PER_VERTEX
        # The features so far stand for the rest, at half their size in case the largest come first.
        require_room(max(expected, len(ids)), int(vertices * max(1, expected / len(ids) / 2)))
        progress.reach(min(len(ids) / expected, 1))
    geometries = np.concatenate([np.empty(0, object), *(progress.wait_for(part) for part in parsed)])
    numbers = np.array(ids, np.int64)
    order = np.argsort(numbers, kind="stable")
    rows, classes = ([values[place] for place in order.tolist()] if values else [] for values in (rows, classes))
    return _Features(numbers[order], geometries[order], rows, classes, checksum, had_z)


def _left_out(geometry: str) -> str:
    if geometry == "polygon":
        return tr("A map has one type of geometry. Features whose lines or points are left out: {count}")
    if geometry == "line":
        return tr("A map has one type of geometry. Features whose polygons or points are left out: {count}")
    return tr("A map has one type of geometry. Features whose polygons or lines are left out: {count}")


def _require_map_layer(layer: OpenLayer) -> None:
    if not layer.geometry:
        message = tr("“{layer}” is a table without geometry. Choose a layer of polygons, lines or points.")
        raise TgapError(message.format(layer=layer.name))
    if not layer.crs.isValid():
        message = tr(
            "“{layer}” has no CRS, so its size is unknown. Set one (Layer ▸ Set CRS of Layer) and build again."
        )
        raise TgapError(message.format(layer=layer.name))
