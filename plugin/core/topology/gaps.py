"""Fill the thin gaps that snapping leaves, such as a triangle whose corners both polygons have."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import least_of_each, paired, run_offsets, unpaired
from ..base.geometry import cross
from ..base.progress import Progress
from .patches import Patches
from .repairs import Repairs
from .rings import Rings


def fill_gaps(patches: Patches, rings: Rings, reach: float, repairs: Repairs, progress: Progress) -> Patches | None:
    """Give each gap that is nowhere wider than `reach` to the neighbour with the longest border.

    None if there is no such gap. The patches must be a partition. A hole in a single patch is no gap.
    """
    loose = np.flatnonzero(rings.twin < 0)
    ends = np.column_stack(rings.segments(loose))
    lines = shapely.linestrings(ends.reshape(-1, 2, 2))
    cells = shapely.get_parts(progress.call(shapely.polygonize, lines))
    cells = cells[shapely.area(cells) < reach * shapely.length(cells)]
    cells = cells[shapely.is_empty(progress.call(shapely.buffer, cells, -reach / 2))]
    cell, side = progress.call(shapely.STRtree(lines).query, cells, "covers")

    # Segments have their patch on the left, so they run clockwise round a gap.
    turn = np.bincount(cell, cross(*ends[side].T, *shapely.bounds(cells)[cell, :2].T), len(cells))
    pairs, pair = np.unique(paired(cell, rings.polygon[loose[side]]), return_inverse=True)
    cell, host = unpaired(pairs)
    best = least_of_each(cell, -np.bincount(pair, shapely.length(lines[side])))
    is_gap = (turn < 0) & (np.bincount(cell, minlength=len(cells)) > 1)
    best = best[is_gap[cell[best]]]
    if not len(best):
        return None
    best = best[np.argsort(host[best], kind="stable")]
    gaps, host = cells[cell[best]], host[best]
    repairs.add_at("gap", patches.source[host], gaps)
    runs = run_offsets(host).tolist()
    filled = np.full(len(runs) - 1, None)
    for place, (start, end) in enumerate(zip(runs, runs[1:])):
        progress.check()
        filled[place] = shapely.union_all([patches.polygon[host[start]], *gaps[start:end]])
    return patches.replacing(host[runs[:-1]], filled, False)
