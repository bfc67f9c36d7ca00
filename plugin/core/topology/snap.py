"""Make neighbours share their points.

    a-------------b        a------p------b
           p          →           |
           |                      |

Near-miss vertices are welded, and a vertex on or beside another polygon's segment becomes a
corner of that polygon too. This nodes T-junctions and closes hairline gaps. Only loose
segments take part, so borders that are already shared stay as they are.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, components, find, indexes, least_of_each, paired
from ..base.geometry import PointIndex, cross, distance_to_segment
from ..base.progress import Progress
from .repairs import Repairs
from .rings import Rings


class _Contacts(NamedTuple):
    """Points that are close to a segment which they do not end."""

    point: Array
    corner: Array
    distance: Array

    def take(self, index: Array) -> _Contacts:
        return _Contacts(self.point[index], self.corner[index], self.distance[index])


def snap(
    rings: Rings, source: Array, reach: float, noise: float, repairs: Repairs, progress: Progress
) -> tuple[Rings, Array]:
    """Return the snapped rings, and the polygons whose shape changed.

    Distances up to `noise` are float rounding: they count as touching, and not as a repair.
    """
    near = _contacts(rings, np.flatnonzero(rings.twin < 0), reach, progress.part(0, 0.5))
    target = _weld_targets(rings, near, reach)
    moved = np.flatnonzero(target[rings.point] != rings.point)
    bent = [rings.polygon[moved]]
    if len(moved):
        old, new = rings.point[moved], target[rings.point[moved]]
        far = np.hypot(rings.x[old] - rings.x[new], rings.y[old] - rings.y[new]) > noise
        repairs.add("snapped", source[rings.polygon[moved[far]]], rings.x[old[far]], rings.y[old[far]])
        rings = rings.with_corners(target[rings.point], rings.ring).without_repeats()
        near = _contacts(rings, np.flatnonzero(rings.twin < 0), reach, progress.quiet())

    polygon = rings.polygon[near.corner]
    is_own = _has_point(rings, polygon, near.point)
    is_nearest = np.zeros(len(polygon), bool)
    is_nearest[least_of_each(paired(polygon, near.point), near.distance)] = True
    chosen = (near.distance <= noise) | (is_nearest & ~is_own)
    gaps = chosen & (near.distance > noise)
    repairs.add("gap", source[polygon[gaps]], rings.x[near.point[gaps]], rings.y[near.point[gaps]])
    is_off_line = cross(*rings.segments(near.corner), rings.x[near.point], rings.y[near.point]) != 0
    bent.append(polygon[chosen & (is_off_line | is_own)])
    rings = _inserted(rings, near.take(chosen))

    touches = _hole_touches(rings, noise, progress.part(0.6, 1))
    bent.append(rings.polygon[touches.corner])
    return _inserted(rings, touches), np.unique(np.concatenate(bent))


def without_specks(rings: Rings, noise: float) -> tuple[Rings, Array]:
    """The rings without the segments that only rounding has made, shared or not, and the polygons that had one."""
    ax, ay, bx, by = rings.segments(slice(None))
    tiny = np.flatnonzero((abs(bx - ax) <= noise) & (abs(by - ay) <= noise))
    if not len(tiny):
        return rings, tiny
    group = components(len(rings.x), rings.point[tiny], rings.end[tiny])
    point = np.unique(group, return_index=True)[1][group[rings.point]]
    return rings.with_corners(point, rings.ring).without_repeats(), np.unique(rings.polygon[point != rings.point])


def _contacts(rings: Rings, corners: Array, reach: float, progress: Progress) -> _Contacts:
    """The contacts among the segments of `corners` and their points."""
    found = [_Contacts(corners[:0], corners[:0], np.zeros(0))]
    if len(corners):
        is_used = np.zeros(len(rings.x), bool)
        is_used[rings.point[corners]] = is_used[rings.end[corners]] = True
        points = np.flatnonzero(is_used)
        ax, ay, bx, by = rings.segments(corners)
        index = PointIndex(rings.x[points], rings.y[points], 2 * float(np.mean(abs(by - ay))) + reach)
        low, high = np.minimum, np.maximum
        boxes = low(ax, bx) - reach, low(ay, by) - reach, high(ax, bx) + reach, high(ay, by) + reach
        for segment, hit in index.query(*boxes):
            progress.check()
            point, corner = points[hit], corners[segment]
            other = (point != rings.point[corner]) & (point != rings.end[corner])
            point, corner = point[other], corner[other]
            distance = distance_to_segment(*rings.segments(corner), rings.x[point], rings.y[point])
            found.append(_Contacts(point, corner, distance).take(distance <= reach))
    progress.reach(1)
    return _Contacts(*map(np.concatenate, zip(*found)))


def _has_point(rings: Rings, polygon: Array, point: Array) -> Array:
    """Whether each polygon has a corner at its point."""
    is_asked = np.zeros(len(rings.x), bool)
    is_asked[point] = True
    corners = is_asked[rings.point]
    return find(np.sort(paired(rings.point[corners], rings.polygon[corners])), paired(point, polygon)) >= 0


def _weld_targets(rings: Rings, near: _Contacts, reach: float) -> Array:
    """The point that each point moves to. A target stays put, so nothing moves beyond `reach`."""
    start = rings.point[near.corner]
    close = np.hypot(rings.x[start] - rings.x[near.point], rings.y[start] - rings.y[near.point]) <= reach
    point, corner = near.point[close], near.corner[close]
    foreign = ~_has_point(rings, rings.polygon[corner], point)
    point, start = point[foreign], rings.point[corner[foreign]]
    moves: dict[int, int] = {}
    for leader, follower in sorted(zip(np.minimum(point, start).tolist(), np.maximum(point, start).tolist())):
        if leader not in moves:
            moves.setdefault(follower, leader)
    target = indexes(len(rings.x))
    target[list(moves)] = list(moves.values())
    return target


def _hole_touches(rings: Rings, noise: float, progress: Progress) -> _Contacts:
    """Where one ring of a polygon touches another in mid-segment, which pairing cannot reveal."""
    is_holed = (np.bincount(rings.polygon_of_ring) > 1)[rings.polygon]
    twin_stands_in = (rings.twin > indexes(len(is_holed))) & is_holed[rings.twin]
    touches = _contacts(rings, np.flatnonzero(is_holed & ~twin_stands_in), noise, progress)
    shared = touches.take(rings.twin[touches.corner] >= 0)
    return _Contacts(*map(np.concatenate, zip(touches, shared._replace(corner=rings.twin[shared.corner]))))


def _inserted(rings: Rings, contacts: _Contacts) -> Rings:
    """The rings with each contact's point as a new corner, if it lies between the segment's ends."""
    ax, ay, bx, by = rings.segments(contacts.corner)
    dx, dy = bx - ax, by - ay
    along = ((rings.x[contacts.point] - ax) * dx + (rings.y[contacts.point] - ay) * dy) / (dx * dx + dy * dy)
    order = np.lexsort((along, contacts.corner))
    point, corner, _ = contacts.take(order[(along[order] > 0) & (along[order] < 1)])
    if not len(point):
        return rings
    return rings.with_corners(
        np.insert(rings.point, corner + 1, point), np.insert(rings.ring, corner + 1, rings.ring[corner])
    )
