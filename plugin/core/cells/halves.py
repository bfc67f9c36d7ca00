"""Split triangles along the middle of their gap or face, and group the pieces into cells.

    c                  A piece lies at each corner. The *middle* runs between the midpoints of the open sides, by
   ╱ ╲                 way of the centre if there are three. Corners with a closed side between them are one piece.
  m───m
 ╱     ╲               Corner s is the start of side s.
a━━━━━━━b
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, components, find, indexes, paired, running_total
from ..model.planar import OUTSIDE
from .delaunay import following
from .levels import NEVER, scale_of
from .mesh import Mesh
from .pockets import Pockets


class Segments(NamedTuple):
    """All arrays are (segments,)."""

    a: Array
    b: Array
    left: Array  # corner
    right: Array  # corner, or -1 for what lies beyond the mesh


@dataclass(frozen=True)
class Halves:
    x: Array  # the points of the mesh, then midpoints, then centres
    y: Array
    cell: Array  # (corners,) or -1 in a gap that stays
    faces: Array  # (corners,) the face that lies across the nearest wall
    area: Array  # (corners,) in m²
    sides: Segments  # their `left` is also their side
    middle: Segments
    midpoint: Array  # (sides,) or -1 if it is closed
    centre: Array  # (triangles,) or -1 if it is no fork


class Surroundings(NamedTuple):
    """By face of the graph."""

    area: Array
    block: Array  # equal for faces that hang together without the cells
    smallest_size: float  # m on screen


def halves_of(mesh: Mesh, pockets: Pockets, level: Array, around: Surroundings) -> Halves:
    """A cell is as large as it can be: pieces stay apart only if they go at other levels or to other places."""
    sides, next_side = indexes(len(mesh.start)), following(indexes(len(mesh.start)))
    is_used = np.repeat((mesh.face != OUTSIDE) | (level < NEVER), 3)
    is_open = pockets.is_open & is_used & is_used[mesh.twin]
    openings = np.repeat(is_open.reshape(-1, 3).sum(axis=1), 3)
    faces, lead = _faces_beside(mesh), _leading_corners(is_open, openings, mesh.is_wall)
    in_pocket = np.repeat(pockets.mouth >= 0, 3)
    is_follower = in_pocket & np.repeat(level == level[pockets.mouth // 3], 3)
    lead[is_follower] = lead[np.repeat(pockets.mouth, 3)[is_follower]]
    leads, aim = np.flatnonzero(is_used & (lead == sides)), np.full(len(sides), -1)
    aim[leads] = _aims(mesh, leads, faces[leads], level[leads // 3], around)
    chord = np.flatnonzero((mesh.edge < 0) & (mesh.twin >= 0) & is_used & is_used[mesh.twin])
    is_apex = is_open & is_open[next_side[next_side]]
    one, other = lead[np.append(chord, sides[is_apex])], lead[next_side[np.append(mesh.twin[chord], sides[is_apex])]]
    is_alike = (aim[one] == aim[other]) & (level[one // 3] == level[other // 3])
    piece = running_total(is_used & (lead == sides)) - 1
    cell = np.where(is_used, components(piece[-1] + 1, piece[one[is_alike]], piece[other[is_alike]])[piece[lead]], -1)

    share = np.where(openings == 2, np.where(is_apex, 1 / 4, 3 / 8), 1 / 3)
    x, y, midpoint, centre = _new_points(mesh, is_open, openings)
    area, middle = share * np.repeat(mesh.area, 3), _middle(is_apex, openings, midpoint, centre)
    return Halves(x, y, cell, faces[lead], area, _sides(mesh, midpoint), middle, midpoint, centre[::3])


def _faces_beside(mesh: Mesh) -> Array:
    """For each corner, the face across its own wall, or across a wall of its face that starts at its point."""
    key = paired(np.repeat(mesh.face + 1, 3), mesh.start)
    walls = np.flatnonzero(mesh.is_wall)
    walls = walls[np.argsort(key[walls])]
    faces = np.append(mesh.beyond[walls], OUTSIDE)[find(key[walls], key)]
    faces[walls] = mesh.beyond[walls]
    return faces


def _leading_corners(is_open: Array, openings: Array, is_wall: Array) -> Array:
    """For each corner, the one that speaks for its piece: that which starts its wall, if it has one."""
    sides = indexes(len(is_open))
    before = following(following(sides))
    first_wall = np.repeat(3 * indexes(len(sides) // 3) + (2 * is_wall + ~is_open).reshape(-1, 3).argmax(axis=1), 3)
    return np.where(openings < 2, first_wall, np.where(is_open[before], sides, before))


def _aims(mesh: Mesh, corners: Array, faces: Array, level: Array, around: Surroundings) -> Array:
    """A number for the place that each corner goes to: a large face, or the small faces of a block in one square."""
    size = scale_of(np.minimum(level, 200)) * around.smallest_size
    is_gap = mesh.face[corners // 3] == OUTSIDE
    is_large = around.area[faces] > size**2 / 2
    block = around.block[faces]
    is_large &= faces != OUTSIDE
    block[is_gap & (np.bincount(around.block, around.area)[block] < size**2 / 4)] = -1
    block[faces == OUTSIDE] = -2
    column, row = (
        np.floor(axis[mesh.start[corners]] / (2 * size)).astype(np.int64) % 64 for axis in (mesh.plane.x, mesh.plane.y)
    )
    aim = np.where(is_large, faces, paired(block + 3, 64 * column + row))
    return np.where(level == NEVER, -1, aim)


def _new_points(mesh: Mesh, is_open: Array, openings: Array) -> tuple[Array, Array, Array, Array]:
    """x and y of all points, the midpoint of each open side, and the centre of each corner's triangle."""
    halved, forks = mesh.links[is_open[mesh.links]], np.flatnonzero(openings[::3] == 3)
    midpoint, centre = np.full(len(is_open), -1), np.full(len(mesh.face), -1)
    midpoint[halved] = midpoint[mesh.twin[halved]] = len(mesh.x) + indexes(len(halved))
    centre[forks] = len(mesh.x) + len(halved) + indexes(len(forks))
    corners = mesh.start.reshape(-1, 3)[forks]
    x, y = (
        np.concatenate([axis, (axis[mesh.start[halved]] + axis[mesh.end[halved]]) / 2, axis[corners].mean(axis=1)])
        for axis in (mesh.x, mesh.y)
    )
    return x, y, midpoint, np.repeat(centre, 3)


def _sides(mesh: Mesh, midpoint: Array) -> Segments:
    """Each closed side once, and each half of an open one from its corner."""
    side = np.flatnonzero((midpoint >= 0) | (mesh.twin < indexes(len(midpoint))))
    end = np.where(midpoint[side] >= 0, midpoint[side], mesh.end[side])
    return Segments(mesh.start[side], end, side, np.where(mesh.twin[side] < 0, -1, following(mesh.twin[side])))


def _middle(is_apex: Array, openings: Array, midpoint: Array, centre: Array) -> Segments:
    side = np.flatnonzero(is_apex)
    end = np.where(openings[side] == 3, centre[side], midpoint[following(following(side))])
    return Segments(midpoint[side], end, side, following(side))
