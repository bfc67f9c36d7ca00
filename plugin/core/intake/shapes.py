"""Flat WKB → shapely geometries of one type."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array
from .flattening import flattened

DIMENSIONS = {"polygon": 2, "line": 1, "point": 0}
_COLLECTION = 7  # as shapely numbers the types


def shapes_of(wkbs: list[bytes], geometry: str) -> Array:
    """A geometry or None for each, without the parts that are no polygon, line or point, as `geometry` says."""
    import shapely

    with np.errstate(invalid="ignore"):
        shapes = shapely.from_wkb(np.array([wkb or None for wkb in wkbs], object), on_invalid="ignore")
        for place in np.flatnonzero(shapely.is_missing(shapes)):
            if wkbs[place]:
                shapes[place] = shapely.from_wkb(flattened(wkbs[place], mend=True)[0], on_invalid="ignore")
    wanted = DIMENSIONS[geometry]
    is_suspect = (shapely.get_dimensions(shapes) != wanted) | (shapely.get_type_id(shapes) == _COLLECTION)
    for place in np.flatnonzero(is_suspect & ~shapely.is_missing(shapes)):
        parts = shapely.get_parts(shapes[place])
        shapes[place] = shapely.GeometryCollection(list(parts[shapely.get_dimensions(parts) == wanted]))
    return shapes
