"""Cut a planar graph off at a tile's rectangle.

┌────p──────┐     A border that crosses the rim gets a *joint* there, p, which both tiles work out from the same
│ a  │   b  │     segment and neither removes. So their lines meet, although each simplifies its own side alone.
└────q──────┘     The rim is a ring of *stretches* from joint to joint, each with one face inside it.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, indexes, offsets_of, owners, ranges
from ..base.geometry import Window
from ..model.planar import OUTSIDE, PlanarGraph

SOUTH, EAST, NORTH, WEST = range(4)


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
    joint = len(graph.x) + indexes(len(after))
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
    return Inside(inner, edge[first], _rim(graph, rectangle, Rim(joint_x, joint_y, joint, side, onward)))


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


def _rim(graph: PlanarGraph, rectangle: Window, joints: Rim) -> Rim:
    corners = np.array(rectangle)[[0, 2, 2, 0]], np.array(rectangle)[[1, 1, 3, 3]]
    unknown = np.full(4, OUTSIDE if len(joints.x) else _face_at(graph, *rectangle[:2]))
    more = *corners, len(graph.x) + len(joints.x) + indexes(4), indexes(4), unknown
    x, y, point, side, face = map(np.append, joints, more)
    order = np.lexsort((np.choose(side, [x, y, -x, -y]), side))
    is_joint = order < len(joints.x)
    told_by = np.maximum.accumulate(np.where(is_joint, indexes(len(order)), -1))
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
