"""The middles of the ways as lines, with one node at a crossroads, and up to their very ends."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, components, indexes, least_of_each, paired
from .halves import Halves
from .levels import NEVER
from .mesh import Mesh
from .pockets import Pockets
from .polylines import polylines
from .ways import Narrow


class Middles(NamedTuple):
    """A line keeps to one face and one level."""

    xy: Array  # (vertices, 2) ragged by offsets
    offsets: Array
    cell: Array  # (lines,) of the cut graph, beside it
    face: Array  # (lines,) of the whole graph, whose attributes it has


def middles_of(mesh: Mesh, pockets: Pockets, halves: Halves, level: Array, narrow: Narrow, first_cell: int) -> Middles:
    is_way = np.append(narrow.is_way, False)[mesh.face]
    a, b, corner, _ = (values[is_way[halves.middle.left // 3]] for values in halves.middle)
    way_in, dead_end = _dead_ends(mesh, pockets, halves, is_way)
    a, b = np.append(a, halves.midpoint[way_in]), np.append(b, len(halves.x) + indexes(len(way_in)))
    corner = np.append(corner, way_in)
    xy = np.column_stack(
        [np.append(axis, (axis[mesh.start[dead_end]] + axis[mesh.end[dead_end]]) / 2) for axis in (halves.x, halves.y)]
    )

    point = _with_crossroads(mesh, halves, is_way, len(xy))
    xy = np.column_stack([np.bincount(point, axis) for axis in xy.T]) / np.bincount(point)[:, None]
    a, b, corner = (values[point[a] != point[b]] for values in (point[a], point[b], corner))
    lines = polylines(a, b, paired(mesh.face[corner // 3], level[corner // 3] + NEVER))
    corner = corner[lines.segment]
    return Middles(
        xy[lines.points], lines.offsets, first_cell + halves.cell[corner], narrow.named_after[mesh.face[corner // 3]]
    )


def _dead_ends(mesh: Mesh, pockets: Pockets, halves: Halves, is_way: Array) -> tuple[Array, Array]:
    """The one open side of each last triangle, and the wall that the way ends at: the furthest, also in its pockets."""
    is_open = (halves.midpoint >= 0).reshape(-1, 3)
    walls = np.flatnonzero(mesh.is_wall)
    last = pockets.followed(indexes(len(is_way)))[walls // 3]
    walls, last = (values[(is_way & (is_open.sum(axis=1) == 1))[last]] for values in (walls, last))
    way_in = 3 * last + is_open[last].argmax(axis=1)
    offsets = (
        axis[mesh.start[walls]] + axis[mesh.end[walls]] - 2 * axis[halves.midpoint[way_in]]
        for axis in (halves.x, halves.y)
    )
    furthest = least_of_each(last, -np.hypot(*offsets))
    return way_in[furthest], walls[furthest]


def _with_crossroads(mesh: Mesh, halves: Halves, is_way: Array, count: int) -> Array:
    """New numbers for the points. A crossroads is two forks back to back, and gets one."""
    side = mesh.links[is_way[mesh.links // 3] & (halves.midpoint[mesh.links] >= 0)]
    one, other = halves.centre[side // 3], halves.centre[mesh.twin[side] // 3]
    is_crossroads = (one >= 0) & (other >= 0)
    between = halves.midpoint[side[is_crossroads]]
    return components(count, np.tile(between, 2), np.append(one[is_crossroads], other[is_crossroads]))
