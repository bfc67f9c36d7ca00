"""Connect the loose ends that lie on another line, or just miss it, without sharing a vertex with it."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, components, indexes, is_run_start, least_of_each, owners, run_offsets
from ..base.geometry import PointIndex, distance_to_segment
from ..base.units import Units
from ..topology.parts import Parts
from ..topology.repairs import Repairs

_AUTOMATIC_SNAP = 0.001  # m, or this share of the mean segment if that is less


def connect_ends(
    parts: Parts, point: Array, units: Units, snap_metres: float | None, repairs: Repairs, may_move: Array | None = None
) -> Parts:
    """An end moves to a vertex that is within reach. Otherwise the segment beside it gets it as a vertex.

    `point` numbers the distinct vertices, and only those that `may_move` do.
    Returns `parts` itself if all is connected already.
    """
    x, y, part = parts.x, parts.y, owners(np.diff(parts.offsets))
    reach = _reach(parts, units, snap_metres)
    end, segment = _near_misses(parts, point, part, reach)
    if may_move is not None:
        end, segment = end[may_move[end]], segment[may_move[end]]
    if not len(end):
        return parts
    repairs.add("loose end", parts.source[part[end]], x[end], y[end])
    to_first, to_last = (np.hypot(x[end] - x[vertex], y[end] - y[vertex]) for vertex in (segment, segment + 1))
    target, moves = segment + (to_last < to_first), np.minimum(to_first, to_last) <= reach
    place = _meeting_places(end[moves], target[moves], len(x))

    along = np.append(np.zeros(len(x)), to_first[~moves])
    order = np.lexsort((along, np.append(indexes(len(x)), segment[~moves])))
    vertex, part = np.append(place, place[end[~moves]])[order], np.append(part, part[segment[~moves]])[order]
    is_new = is_run_start(part) | is_run_start(point[vertex])
    return Parts(x[vertex[is_new]], y[vertex[is_new]], run_offsets(part[is_new]), parts.source)


def _reach(parts: Parts, units: Units, snap_metres: float | None) -> float:
    noise = 64 * float(np.spacing(max(abs(parts.x).max(), abs(parts.y).max())))
    if snap_metres is not None:
        return max(noise, snap_metres / units.metres)
    mean_segment = np.hypot(np.diff(parts.x), np.diff(parts.y))[parts.starts_segment].mean()
    return max(noise, automatic_reach(float(mean_segment), units))


def automatic_reach(mean_segment: float, units: Units) -> float:
    """Both are in the units of the coordinates."""
    return _AUTOMATIC_SNAP * min(1 / units.metres, mean_segment)


def _near_misses(parts: Parts, point: Array, part: Array, reach: float) -> tuple[Array, Array]:
    """The ends that meet nothing, each with the first vertex of the nearest segment of another line within reach."""
    x, y, first, last = parts.x, parts.y, parts.offsets[:-1], parts.offsets[1:] - 1
    ends = np.append(first, last)
    ends = ends[np.bincount(point)[point[ends]] == 1]
    if not len(ends):
        return ends, ends
    a = parts.starts_segment
    lower = [np.minimum(axis[a], axis[a + 1]) - reach for axis in (x, y)]
    upper = [np.maximum(axis[a], axis[a + 1]) + reach for axis in (x, y)]
    found = [(ends[:0], ends[:0], np.zeros(0))]
    for segment, hit in PointIndex(x[ends], y[ends], float(np.mean(upper[1] - lower[1]))).query(*lower, *upper):
        start, end = a[segment], ends[hit]
        distance = distance_to_segment(x[start], y[start], x[start + 1], y[start + 1], x[end], y[end])
        is_near = (distance <= reach) & (part[start] != part[end])
        found.append((end[is_near], start[is_near], distance[is_near]))
    end, start, distance = map(np.concatenate, zip(*found))
    nearest = least_of_each(end, distance)
    return end[nearest], start[nearest]


def _meeting_places(end: Array, target: Array, count: int) -> Array:
    """For each vertex, the one whose place it takes. Ends that chose each other meet in one of them."""
    group = components(count, end, target)
    is_end = np.zeros(count, bool)
    is_end[end] = True
    return least_of_each(group, is_end)[group]
