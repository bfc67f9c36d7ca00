"""The source features that have no part in the structure."""

from __future__ import annotations

import numpy as np
import shapely

from .base.arrays import Array, indexes
from .generalize.generalized import Generalized
from .model.source import Source
from .store.faceless import Faceless


def faceless_of(source: Source, made: Generalized) -> Faceless:
    stakes, tree = made.stakes, made.structure.faces
    own, leaf = stakes.source[: tree.base_count], np.full(len(source.geometries), -1)
    leaf[stakes.source] = tree.first_leaf[stakes.face]
    index = np.setdiff1d(indexes(len(leaf)), own)
    whole = _as_one_type(source.geometries[index], source.geometry)
    wkbs = list(shapely.to_wkb(whole, output_dimension=2, byte_order=1))
    return Faceless(source.records[index], leaf[index], shapely.bounds(whole), wkbs)


def _as_one_type(geometries: Array, geometry: str) -> Array:
    """Those parts of each geometry that have the layer's type, or None."""
    wanted, collect = {
        "polygon": (shapely.GeometryType.POLYGON, shapely.multipolygons),
        "line": (shapely.GeometryType.LINESTRING, shapely.multilinestrings),
        "point": (shapely.GeometryType.POINT, shapely.multipoints),
    }[geometry]
    parts, owner = shapely.get_parts(geometries, return_index=True)
    fits = (shapely.get_type_id(parts) == wanted) & ~shapely.is_empty(parts)
    whole = shapely.empty(len(geometries))
    if fits.any():
        collect(parts[fits], indices=owner[fits], out=whole)
    return whole
