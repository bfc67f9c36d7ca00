"""Any geometry that QGIS has → straight, flat shapely geometries of one kind."""

from __future__ import annotations

import struct
from collections.abc import Iterator
from typing import Any

import numpy as np
from qgis.core import QgsGeometryCollection, QgsLineString, QgsPoint, QgsPolygon, QgsWkbTypes

from ...bridge.geometry import geometry_from
from ...core.base.arrays import Array

_PLAIN_HEADS = {b"", *(struct.pack("<BI", 1, kind) for kind in range(1, 7))}  # none, or flat and of one kind
_DIMENSIONS = {"polygon": 2, "line": 1, "point": 0}
_COLLECTION = 7  # as shapely numbers the types


def flatten(wkbs: list[bytes]) -> bool:
    """Replace those that GEOS cannot take as they are. Returns whether any had Z or M."""
    had_z = False
    for place in [place for place, wkb in enumerate(wkbs) if wkb[:5] not in _PLAIN_HEADS]:
        geometry = geometry_from(wkbs[place])
        if not geometry.isNull():
            had_z |= QgsWkbTypes.hasZ(geometry.wkbType()) or QgsWkbTypes.hasM(geometry.wkbType())
            geometry.get().dropZValue()
            geometry.get().dropMValue()
        flat = geometry.asWkb().data()
        wkbs[place] = flat if flat[:5] in _PLAIN_HEADS else _as_collection(flat)
    return had_z


def parse(wkbs: list[bytes]) -> Array:
    import shapely

    with np.errstate(invalid="ignore"):
        geometries = shapely.from_wkb(np.array([wkb or None for wkb in wkbs], object), on_invalid="ignore")
        for place in np.flatnonzero(shapely.is_missing(geometries)):
            if wkbs[place]:  # GEOS refuses rings that are open or too short, and lines of one vertex.
                geometries[place] = shapely.from_wkb(_as_collection(wkbs[place]), on_invalid="ignore")
    return geometries


def main_geometry(geometries: Array, declared: str) -> str:
    """What the layer says it holds, if it holds any. Else polygons go before lines, and lines before points."""
    import shapely

    present = set(shapely.get_dimensions(geometries[~shapely.is_empty(geometries)]).tolist())
    candidates = [declared] * (declared in _DIMENSIONS) + list(_DIMENSIONS)
    return next((name for name in candidates if _DIMENSIONS[name] in present), candidates[0])


def keep_only(geometry: str, geometries: Array) -> int:
    """Take the parts of other kinds out. Returns the number of features that had any."""
    import shapely

    wanted, count = _DIMENSIONS[geometry], 0
    is_suspect = (shapely.get_dimensions(geometries) != wanted) | (shapely.get_type_id(geometries) == _COLLECTION)
    for place in np.flatnonzero(is_suspect & ~shapely.is_missing(geometries)):
        parts = shapely.get_parts(geometries[place])
        is_wanted = shapely.get_dimensions(parts) == wanted
        count += not shapely.is_empty(parts[~is_wanted]).all()
        geometries[place] = shapely.GeometryCollection(list(parts[is_wanted]))
    return count


def _as_collection(wkb: bytes) -> bytes:
    geometry, result = geometry_from(wkb), QgsGeometryCollection()
    for part in () if geometry.isNull() else _simple_parts(geometry.constGet()):
        result.addGeometry(part)
    return bytes(result.asWkb())


def _simple_parts(shape: Any) -> Iterator[Any]:
    if hasattr(shape, "numGeometries"):
        for index in range(shape.numGeometries()):
            yield from _simple_parts(shape.geometryN(index))
    elif hasattr(shape, "numPatches"):
        for index in range(shape.numPatches()):
            yield from _simple_parts(shape.patchN(index))
    elif shape.isEmpty():
        return
    elif isinstance(shape, QgsPoint):
        yield shape.clone()
    elif hasattr(shape, "exteriorRing"):
        yield from _closed_polygon(shape)
    else:
        line = shape.curveToLine()
        yield line if line.numPoints() > 1 else QgsLineString([line.startPoint()] * 2)


def _closed_polygon(surface: Any) -> Iterator[QgsPolygon]:
    """Nothing, if its shell has no area."""
    curves = surface.exteriorRing(), *map(surface.interiorRing, range(surface.numInteriorRings()))
    rings = [curve.curveToLine() for curve in curves]
    for ring in rings:
        ring.close()
    if rings[0].numPoints() >= 4:
        polygon = QgsPolygon()
        polygon.setExteriorRing(rings[0])
        polygon.setInteriorRings([ring for ring in rings[1:] if ring.numPoints() >= 4])
        yield polygon
