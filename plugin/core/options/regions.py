"""Regions from a second, coarser polygon layer."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Array, least_of_each
from ..base.progress import Progress
from ..topology.patches import are_valid, mend


def regions_by_overlap(geometries: Array, regions: Array, progress: Progress) -> list[object]:
    """For each geometry the index of the region that it overlaps most, or None."""
    geometries, regions = _valid(geometries, progress), _valid(regions, progress)
    region, feature = progress.call(shapely.STRtree(geometries).query, regions, "intersects")
    shapely.prepare(regions)
    overlap = shapely.area(geometries[feature])
    partial = np.flatnonzero(~progress.call(shapely.covers, regions[region], geometries[feature]))
    for some in np.array_split(partial, 1 + len(partial) // 100):
        progress.check()
        overlap[some] = shapely.area(shapely.intersection(regions[region[some]], geometries[feature[some]]))
    best = least_of_each(feature, -overlap)
    best = best[overlap[best] > 0]
    result = np.full(len(geometries), None)
    result[feature[best]] = region[best]
    return result.tolist()


def _valid(geometries: Array, progress: Progress) -> Array:
    result = geometries.copy()
    result[~np.isfinite(shapely.length(geometries))] = None
    broken = ~are_valid(result, progress.quiet())
    result[broken] = mend(result[broken])
    return result
