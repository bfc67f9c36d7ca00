"""Any QGIS feature source → the core's `Source`."""

from __future__ import annotations

from collections.abc import Callable
from itertools import islice
from typing import Any

import numpy as np
from qgis.core import (
    QgsFeatureRequest,
    QgsGeometry,
    QgsGeometryCollection,
    QgsPolygon,
    QgsProcessingFeatureSource,
    QgsVectorLayer,
    QgsWkbTypes,
)

from ..bridge.compat import POLYGON_GEOMETRY, UNKNOWN_GEOMETRY, is_of_collections, kind_of
from ..bridge.geometry import geometry_from
from ..bridge.values import has_no_unit, has_unknown_unit, plain_column, plain_crs, units_of
from ..core.base.arrays import Array
from ..core.base.errors import TgapError
from ..core.base.progress import Progress, in_background
from ..core.base.text import tr
from ..core.model.description import Field
from ..core.model.source import Source
from ..core.options.limits import require_room

_FEATURES_AT_ONCE = 2000
_PLAIN_HEADS = {b"\x01\x03\0\0\0", b"\x01\x06\0\0\0", b""}  # flat polygon, flat multipolygon, none
_BYTES_PER_VERTEX = 16


class OpenLayer:
    """All that a worker thread may know of a layer. It goes on working when the layer is removed meanwhile."""

    def __init__(
        self, source: QgsProcessingFeatureSource, layer: QgsVectorLayer | None, request: QgsFeatureRequest
    ) -> None:
        """Invalid geometries are read as they are, whatever Processing is set to do with them."""
        self.name, self.fields, self.wkb_type = source.sourceName(), source.fields(), source.wkbType()
        self.count = source.featureCount()
        # QGIS takes a layer of geometry collections for a table, but its provider knows better.
        is_misjudged = layer is not None and is_of_collections(self.wkb_type) and not layer.crs().isValid()
        self.crs = layer.dataProvider().crs() if layer is not None and is_misjudged else source.sourceCrs()
        self.features = source.getFeatures(request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks)
        self._source = source  # The iterator of a selection reads from it.

    def close(self) -> None:
        self.features.close()


def read_source(layer: OpenLayer, warn: Callable[[str], None], progress: Progress) -> Source:
    _require_polygon_layer(layer)
    ids, geometries, rows, dropped_z = read_features(layer, progress)
    if not ids:
        raise TgapError(tr("The layer has no features. Check its filter and its selection."))
    if dropped_z:
        warn(tr("The Z and M values of the layer are dropped: the map is flat."))
    fields = tuple(Field(field.name(), kind_of(field)) for field in layer.fields)
    columns = [plain_column([row[place] for row in rows], field.kind) for place, field in enumerate(fields)]
    if has_no_unit(crs := layer.crs):
        warn(tr("The layer's CRS has no unit, so metres are assumed. If that is wrong, set its CRS and build again."))
    elif has_unknown_unit(crs):
        warn(tr("QGIS does not know the unit of this CRS, and gets its map scale wrong. Give the project another CRS."))
    return Source(layer.name, plain_crs(crs), units_of(crs), geometries, np.array(ids), fields, columns)


def read_features(layer: OpenLayer, progress: Progress) -> tuple[list[int], Array, list[tuple[Any, ...]], bool]:
    """Ids, shapely geometries, attributes, and whether any Z or M was dropped."""
    import shapely

    expected, features = max(layer.count, 1), layer.features
    ids: list[int] = []
    rows: list[tuple[Any, ...]] = []
    parsed, vertices, has_z = [], 0, False
    while batch := [(f.id(), f.geometry().asWkb().data(), f.attributes()) for f in islice(features, _FEATURES_AT_ONCE)]:
        some_ids, wkbs, some_rows = map(list, zip(*batch))
        ids += some_ids
        rows += map(tuple, some_rows)  # Unlike lists, the garbage collector stops looking at these.
        for place in [place for place, wkb in enumerate(wkbs) if wkb[:5] not in _PLAIN_HEADS]:
            geometry = geometry_from(wkbs[place])
            has_z |= QgsWkbTypes.hasZ(geometry.wkbType()) or QgsWkbTypes.hasM(geometry.wkbType())
            wkbs[place] = _flat_polygons(geometry)
        parsed.append(in_background(_parse, wkbs))
        vertices += sum(map(len, wkbs)) // _BYTES_PER_VERTEX
        # The features so far stand for the rest, at half their size in case the largest come first.
        require_room(max(expected, len(ids)), int(vertices * max(1, expected / len(ids) / 2)))
        progress.reach(min(len(ids) / expected, 1))
    geometries = np.concatenate([progress.wait_for(part) for part in parsed]) if parsed else shapely.empty(0)
    order = np.argsort(ids, kind="stable").tolist()  # A selection comes in any order, and ties go by it.
    return sorted(ids), geometries[order], [rows[place] for place in order], has_z


def _parse(wkbs: list[bytes]) -> Array:
    import shapely

    with np.errstate(invalid="ignore"):
        geometries = shapely.from_wkb(np.array([wkb or None for wkb in wkbs], object), on_invalid="ignore")
        for place in np.flatnonzero(shapely.is_missing(geometries)):
            if wkbs[place]:  # GEOS refuses rings that are open or too short.
                geometries[place] = shapely.from_wkb(_flat_polygons(geometry_from(wkbs[place])), on_invalid="ignore")
    return geometries


def _flat_polygons(geometry: QgsGeometry) -> bytes:
    """The polygons in any geometry: straight, flat and with closed rings."""
    result = QgsGeometryCollection()
    waiting = [] if geometry.isNull() else [geometry.constGet()]
    while waiting:
        part = waiting.pop()
        if hasattr(part, "numGeometries"):
            waiting += [part.geometryN(index) for index in reversed(range(part.numGeometries()))]
        elif hasattr(part, "numPatches"):
            waiting += [part.patchN(index) for index in reversed(range(part.numPatches()))]
        elif hasattr(part, "exteriorRing") and part.exteriorRing() is not None:
            rings = [
                ring.curveToLine()
                for ring in (part.exteriorRing(), *map(part.interiorRing, range(part.numInteriorRings())))
            ]
            for ring in rings:
                ring.dropZValue()
                ring.dropMValue()
                ring.close()
            if rings[0].numPoints() >= 4:
                polygon = QgsPolygon()
                polygon.setExteriorRing(rings[0])
                polygon.setInteriorRings([ring for ring in rings[1:] if ring.numPoints() >= 4])
                result.addGeometry(polygon)
    return bytes(result.asWkb())


def _require_polygon_layer(layer: OpenLayer) -> None:
    if QgsWkbTypes.geometryType(layer.wkb_type) not in (POLYGON_GEOMETRY, UNKNOWN_GEOMETRY):
        message = tr("“{layer}” has no polygons. Choose a polygon layer; Processing's Polygonize makes one from lines.")
        raise TgapError(message.format(layer=layer.name))
    if not layer.crs.isValid():
        message = tr(
            "“{layer}” has no CRS, so its size is unknown. Set one (Layer ▸ Set CRS of Layer) and build again."
        )
        raise TgapError(message.format(layer=layer.name))
