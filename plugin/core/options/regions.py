"""Regions from a second, coarser polygon layer."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Array, least_of_each
from ..base.progress import Progress
from ..intake.spool import Spool
from ..model.coded import Coded
from ..topology.patches import are_valid, mend


def regions_by_overlap(spool: Spool, regions: Array, progress: Progress) -> Coded[object]:
    """For each feature the index of the region that it overlaps most, or None."""
    regions = _valid(regions, progress)
    return Coded.of(_most_overlapped(_valid(some, progress), regions, progress) for some in spool.geometries(progress))


def _most_overlapped(geometries: Array, regions: Array, progress: Progress) -> list[object]:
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
