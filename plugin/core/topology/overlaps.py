"""Find overlapping patches, and give each overlap to the smaller polygon.

Across a shared segment one patch takes over from another, so the number of patches that cover
a place changes only at loose segments. Those are all that the search needs to look at, and
only the patches around a fault go through GEOS's overlay.
"""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Array, indexes, is_run_start, least_of_each, pair_keys, run_offsets
from ..base.geometry import cross
from ..base.progress import Progress
from .patches import Patches
from .repairs import Repairs
from .rings import Rings

_SEGMENTS_AT_ONCE = 20_000


def find_overlapping(rings: Rings, polygons: Array, progress: Progress) -> Array:
    """Patches on the rim of an overlap. There are none only if the snapped rings are a partition."""
    loose = np.flatnonzero(rings.twin < 0)
    _, segment, uses = np.unique(
        pair_keys(rings.point[loose], rings.end[loose]), return_inverse=True, return_counts=True
    )
    faults = [loose[uses[segment] > 1], _crossing(rings, loose, progress), _covered(rings, loose, polygons, progress)]
    return np.unique(rings.polygon[np.concatenate(faults)])


def resolve_overlaps(patches: Patches, faulty: Array, spread: int, repairs: Repairs, progress: Progress) -> Patches:
    """Overlay the faulty patches and those up to `spread` neighbours away from them."""
    index = _with_neighbours(patches.polygon, faulty, spread, progress)
    polygons, source = patches.polygon[index], patches.source[index]
    cells = progress.call(_cells, polygons)
    inner_points = progress.call(shapely.point_on_surface, cells)
    claimant, cell = progress.call(shapely.STRtree(inner_points).query, polygons, "intersects")
    by_claimant = np.argsort(claimant, kind="stable")
    claimant, cell = claimant[by_claimant], cell[by_claimant]
    wins = np.zeros(len(cell), bool)
    wins[least_of_each(cell, patches.whole_area[index][claimant])] = True

    dissolved = np.full(len(index), None)
    winner, won = claimant[wins], cells[cell[wins]]
    offsets = run_offsets(winner).tolist()
    for start, end in zip(offsets, offsets[1:]):
        progress.check()
        dissolved[winner[start]] = won[start] if end - start == 1 else shapely.union_all(won[start:end])

    loser, lost = claimant[~wins], cell[~wins]
    repairs.overlap_area += float(shapely.area(cells[lost]).sum())
    gone = shapely.is_missing(dissolved)
    repairs.add_at("duplicate", source[gone], polygons[gone])
    winner_of_cell = np.zeros(len(cells), np.int64)
    winner_of_cell[cell[wins]] = winner
    once = least_of_each(pair_keys(loser, winner_of_cell[lost]), -shapely.area(cells[lost]))
    once = once[~gone[loser[once]]]
    repairs.add_at("overlap", source[loser[once]], inner_points[lost[once]])
    return patches.replacing(index, dissolved, np.isin(indexes(len(index)), loser))


def _crossing(rings: Rings, loose: Array, progress: Progress) -> Array:
    """The loose corners whose segment crosses another loose segment."""
    ends = np.column_stack(rings.segments(loose))
    lines = progress.call(shapely.linestrings, ends.reshape(-1, 2, 2))
    tree = shapely.STRtree(lines)

    def straddles(line: Array, other: Array) -> Array:
        return np.sign(cross(*line, *other[:2])) * np.sign(cross(*line, *other[2:])) < 0

    found = [loose[:0]]
    for start in range(0, len(loose), _SEGMENTS_AT_ONCE):
        progress.reach(start / len(loose))
        one, other = tree.query(lines[start : start + _SEGMENTS_AT_ONCE])
        one, other = one[one + start < other] + start, other[one + start < other]
        crosses = straddles(ends[one].T, ends[other].T) & straddles(ends[other].T, ends[one].T)
        found += [loose[one[crosses]], loose[other[crosses]]]
    return np.concatenate(found)


def _covered(rings: Rings, loose: Array, polygons: Array, progress: Progress) -> Array:
    """Loose corners whose segment lies in another patch. One test serves up to the next junction."""
    leaving = np.bincount(rings.point[loose], minlength=len(rings.x))
    starts_stretch = is_run_start(loose - indexes(len(loose))) | is_run_start(rings.ring[loose])
    corners = loose[starts_stretch | (leaving[rings.point[loose]] > 1)]
    ax, ay, bx, by = rings.segments(corners)
    x, y = (ax + bx) / 2, (ay + by) / 2
    patch, probe = progress.call(shapely.STRtree(shapely.points(x, y)).query, polygons, "intersects")
    return corners[probe[patch != rings.polygon[corners[probe]]]]


def _with_neighbours(polygons: Array, seeds: Array, spread: int, progress: Progress) -> Array:
    tree = shapely.STRtree(polygons)
    reached = frontier = seeds
    for _ in range(spread):
        frontier = np.setdiff1d(progress.call(tree.query, polygons[frontier], "intersects")[1], reached)
        if not len(frontier):
            break
        reached = np.union1d(reached, frontier)
    return reached


def _cells(polygons: Array) -> Array:
    """The pieces that the borders of all polygons cut the plane into."""
    noded = shapely.union_all(shapely.boundary(polygons))
    return shapely.get_parts(shapely.polygonize([noded]))
