"""Cut a planar graph off at a tile's rectangle.

┌────p──────┐     A border that crosses the rim gets a *joint* there, p, which both tiles work out from the same
│ a  │   b  │     segment and neither removes. So their lines meet, although each simplifies its own side alone.
└────q──────┘     The rim is a ring of *stretches* from joint to joint, each with one face inside it.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, indexes, is_run_start, offsets_of, owners, ranges, running_total
from ..base.geometry import Window
from ..model.planar import OUTSIDE, PlanarGraph

SOUTH, EAST, NORTH, WEST = range(4)
_AS_BEFORE = -2
_NOISE = 8  # steps of a float


class Rim(NamedTuple):
    """Anticlockwise from the lower left corner. All arrays are (stretches,), and tell where each starts."""

    x: Array
    y: Array
    point: Array  # of the graph, or a new number for a corner
    side: Array
    face: Array

    @property
    def ends(self) -> tuple[Array, Array]:
        """x and y of the stretches as lines of two vertices."""
        x, y = (np.column_stack([axis, np.roll(axis, -1)]).ravel() for axis in (self.x, self.y))
        return x, y


class Inside(NamedTuple):
    graph: PlanarGraph  # with all faces, and the joints as its last points. Its edges have no length.
    source_edge: Array
    rim: Rim


def inside_of(graph: PlanarGraph, rectangle: Window) -> Inside:
    points, edge = graph.edge_points, owners(np.diff(graph.edge_offsets))
    x, y = graph.x[points], graph.y[points]
    after, joint_x, joint_y, side = _joints(x, y, edge[:-1] == edge[1:], rectangle)
    is_in = (x > rectangle.xmin) & (x < rectangle.xmax) & (y > rectangle.ymin) & (y < rectangle.ymax)

    # Along an edge, joints lead in and out by turns.
    nth = indexes(len(after)) - np.searchsorted(after, after)
    enters = is_in[after] == (nth % 2 == 1)
    joint = len(graph.x) + _welded(joint_x, joint_y, side, rectangle)
    points, edge = np.insert(points, after + 1, joint), np.insert(edge, after + 1, edge[after])
    leads_in = np.insert(is_in, after + 1, enters) & np.append(edge[:-1] == edge[1:], False)
    follows_in = np.append(False, leads_in[:-1])
    first, last = np.flatnonzero(leads_in & ~follows_in), np.flatnonzero(follows_in & ~leads_in)
    inner = replace(
        graph,
        x=np.append(graph.x, joint_x),
        y=np.append(graph.y, joint_y),
        edge_points=points[ranges(first, last - first + 1)],
        edge_offsets=offsets_of(last - first + 1),
        left_face=graph.left_face[edge[first]],
        right_face=graph.right_face[edge[first]],
        edge_length=np.zeros(len(first)),
    )
    crossed = edge[after + 1 + indexes(len(after))]
    onward = np.where(enters, graph.right_face[crossed], graph.left_face[crossed])
    behind = np.where(enters, graph.left_face[crossed], graph.right_face[crossed])
    joints = _one_for_each_point(Rim(joint_x, joint_y, joint, side, onward), behind)
    return Inside(inner, edge[first], _rim(graph, rectangle, joints, len(inner.x)))


def _welded(x: Array, y: Array, side: Array, rectangle: Window) -> Array:
    """Move joints that only rounding tells apart onto the first of them. Returns the one that each now is."""
    place = np.where(side % 2, y, x)
    order = np.lexsort((place, side))
    noise = _NOISE * np.spacing(max(map(abs, rectangle)))
    is_first = is_run_start(side[order]) | (np.diff(place[order], prepend=-np.inf) > noise)
    first = np.empty(len(x), np.int64)
    first[order] = order[is_first][running_total(is_first) - 1]
    x[:], y[:] = x[first], y[first]
    return first


def _one_for_each_point(joints: Rim, behind: Array) -> Rim:
    """Where several borders cross at one point, the face beyond them is the one that none of them leaves behind."""
    point, first, counts = np.unique(joints.point, return_index=True, return_counts=True)
    face = joints.face[first]
    for place in np.flatnonzero(counts > 1):
        there = joints.point == point[place]
        beyond = Counter(joints.face[there].tolist()) - Counter(behind[there].tolist())
        face[place] = next(iter(beyond), _AS_BEFORE)
    return Rim(*(column[first] for column in joints))._replace(face=face)


def _joints(x: Array, y: Array, is_segment: Array, rectangle: Window) -> tuple[Array, ...]:
    """The vertex before each, its x and y, and its side; in the order of the lines."""
    found = []
    for side, at in enumerate((rectangle.ymin, rectangle.xmax, rectangle.ymax, rectangle.xmin)):
        across, along = (x, y) if side % 2 else (y, x)
        is_below = across < at
        a = np.flatnonzero((is_below[:-1] != is_below[1:]) & is_segment)
        low, high = a + ~is_below[a], a + is_below[a]  # So the segment's direction does not matter.
        place = along[low] + (at - across[low]) / (across[high] - across[low]) * (along[high] - along[low])
        is_on = (place > rectangle[side % 2]) & (place < rectangle[side % 2 + 2])
        a, place, fixed = a[is_on], place[is_on], np.full(np.count_nonzero(is_on), at)
        found.append((a, *((fixed, place) if side % 2 else (place, fixed)), np.full(len(a), side)))
    after, joint_x, joint_y, sides = map(np.concatenate, zip(*found))
    order = np.lexsort((np.hypot(joint_x - x[after], joint_y - y[after]), after))
    return after[order], joint_x[order], joint_y[order], sides[order]


def _rim(graph: PlanarGraph, rectangle: Window, joints: Rim, first_corner: int) -> Rim:
    corners = np.array(rectangle)[[0, 2, 2, 0]], np.array(rectangle)[[1, 1, 3, 3]]
    faces = np.full(4, _AS_BEFORE)
    if (joints.face == _AS_BEFORE).all():
        faces[0] = _face_at(graph, *rectangle[:2])
    x, y, point, side, face = map(np.append, joints, (*corners, first_corner + indexes(4), indexes(4), faces))
    order = np.lexsort((np.choose(side, [x, y, -x, -y]), side))
    told_by = np.maximum.accumulate(np.where(face[order] != _AS_BEFORE, indexes(len(order)), -1))
    told_by[told_by < 0] = told_by[-1]
    return Rim(x[order], y[order], point[order], side[order], face[order[told_by]])


def _face_at(graph: PlanarGraph, x: float, y: float) -> int:
    """By the nearest border to the east."""
    xs, ys, edge = graph.x[graph.edge_points], graph.y[graph.edge_points], owners(np.diff(graph.edge_offsets))
    a = np.flatnonzero(((ys[:-1] < y) != (ys[1:] < y)) & (edge[:-1] == edge[1:]))
    away = xs[a] + (y - ys[a]) / (ys[a + 1] - ys[a]) * (xs[a + 1] - xs[a]) - x
    if not (away > 0).any():
        return OUTSIDE
    nearest = a[away > 0][np.argmin(away[away > 0])]
    return int((graph.left_face if ys[nearest] < y else graph.right_face)[edge[nearest]])
