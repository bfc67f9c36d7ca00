"""Take multi-part geometries and collections apart."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Array, indexes

_FIRST_COLLECTION = 4  # of shapely's type ids


def singles(geometries: Array) -> tuple[Array, Array]:
    """The non-empty single geometries at any depth, and the index of the geometry that each was in."""
    source = indexes(len(geometries))
    while (is_collection := shapely.get_type_id(geometries) >= _FIRST_COLLECTION).any():
        parts, index = shapely.get_parts(geometries[is_collection], return_index=True)
        geometries = np.concatenate([geometries[~is_collection], parts])
        source = np.concatenate([source[~is_collection], source[is_collection][index]])
    present = np.flatnonzero(shapely.is_geometry(geometries) & ~shapely.is_empty(geometries))
    present = present[np.argsort(source[present], kind="stable")]
    return geometries[present], source[present]
