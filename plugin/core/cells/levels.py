"""The *level* at which each triangle is too narrow to see. Level n is the scale 2 ** (n / 2)."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, components, indexes, least_of_each
from ..model.planar import OUTSIDE
from ..options.widths import Widths
from .mesh import Mesh
from .pockets import Pockets

NEVER = 1000
_WIDEST_GAP = 8  # times the side of the largest piece at its corners: far-flung farms are no town
_HOLE = 2  # gaps: the side of the square under which a hole closes
_SHORTEST_GAP = 2  # widths; a shorter one closes a level early with its neighbour, which spares views its borders
_SHORTEST_STRETCH = 20  # widths; a shorter one goes with its neighbour, so that a road does not turn into dashes
_EVEN = 1.2  # What is within this factor of its face's mean width collapses with the rest.
_WIDE, _LARGE = 4, 100  # A body is this many times as wide as its ribbon, and has this many squares of that width.


def level_of(scale: Array) -> Array:
    return np.round(2 * np.log2(np.maximum(scale, 1e-9))).astype(np.int64)


def scale_of(level: Array) -> Array:
    return 2.0 ** (level / 2)


def gap_levels(mesh: Mesh, pockets: Pockets, piece_area: Array, widths: Widths) -> Array:
    """`piece_area` has, for each point, the area of all that hangs together with it. 0 keeps a gap open."""
    size = np.sqrt(piece_area[mesh.start]).reshape(-1, 3)
    is_gap, is_far_out = mesh.face == OUTSIDE, (mesh.start >= len(mesh.x) - 4).reshape(-1, 3).any(axis=1)
    is_far_out |= size.max(axis=1) == 0
    widest, gap = np.minimum(_WIDEST_GAP * size.max(axis=1), widths.widest_gap), widths.gap
    may_close = is_gap & ~is_far_out & (mesh.width < widest) & (size.min(axis=1) > 0)
    level = own = np.where(may_close, level_of(mesh.width / gap), NEVER)
    links = mesh.links[pockets.is_open[mesh.links] & may_close[mesh.links // 3] & may_close[mesh.twin[mesh.links] // 3]]
    for _ in range(2):
        level = _without_short_stretches(
            level, mesh.area / mesh.width**2, links // 3, mesh.twin[links] // 3, _SHORTEST_GAP
        )
    level = pockets.followed(np.clip(level, own - 1, own))
    return _with_holes_closed(mesh, np.flatnonzero(is_gap), level, is_far_out, _HOLE * gap)


def _with_holes_closed(mesh: Mesh, gaps: Array, level: Array, is_far_out: Array, side: float) -> Array:
    """From the last level to the first, the holes only grow and run together."""
    links = mesh.links[mesh.face[mesh.links // 3] == OUTSIDE]
    one, other = links // 3, mesh.twin[links] // 3
    link_until, area = np.minimum(level[one], level[other]), np.where(is_far_out, np.inf, mesh.area)
    hole, closed = indexes(len(level)), level.copy()
    known = np.unique(level[gaps])
    for until, since in zip(known[::-1], [*known[-2::-1], -NEVER]):
        joins, is_open = link_until == until, gaps[level[gaps] >= until]
        hole = components(hole.max() + 1, hole[one[joins]], hole[other[joins]])[hole]
        size = np.sqrt(np.minimum(np.bincount(hole[is_open], area[is_open]), 1e200))
        due = np.maximum(level_of(size / side / 2**0.25), since)[hole[is_open]]  # before it is that small, not after
        closed[is_open] = np.where((due < until) & (due < 200), due, closed[is_open])
    return closed


def ribbon_levels(mesh: Mesh, pockets: Pockets, face_width: Array, breadth: Array, face_narrow: Array) -> Array:
    """By face: its usual width, its `Narrow.breadth`, and the width on screen under which it collapses."""
    is_spine = (mesh.face != OUTSIDE) & (pockets.mouth < 0)
    links = mesh.links[pockets.is_open[mesh.links] & is_spine[mesh.links // 3]]
    one, other = links // 3, mesh.twin[links] // 3
    is_body = _bodies(mesh, pockets, one, other, face_width[mesh.face]) & is_spine
    lane = np.flatnonzero(mesh.is_wall & (mesh.twin >= 0) & np.repeat(is_spine & (breadth[mesh.face] > 1), 3))
    lane = lane[
        (breadth[mesh.beyond[lane]] > 1) & (mesh.beyond[lane] > mesh.face[lane // 3]) & is_spine[mesh.twin[lane] // 3]
    ]
    one, other = np.append(one, lane // 3), np.append(other, mesh.twin[lane] // 3)
    usual = (face_width * breadth)[mesh.face]
    is_alike = ~is_body[one] & ~is_body[other] & (abs(np.log2(usual[one] / usual[other])) < 1)
    one, other = one[is_alike], other[is_alike]
    width = np.exp(_smoothed(np.log(mesh.width * breadth[mesh.face]), mesh.area / mesh.width**2 + 1e-9, one, other))
    weight = mesh.area * (is_spine & ~is_body) + 1e-300
    mean = np.exp(
        np.bincount(mesh.face + 1, np.log(width) * weight)[mesh.face + 1]
        / np.bincount(mesh.face + 1, weight)[mesh.face + 1]
    )
    width = np.where(abs(np.log(width / mean)) < np.log(_EVEN), mean, width)
    level = own = level_of(width / face_narrow[mesh.face])
    for _ in range(3):
        level = _without_short_stretches(level, mesh.area / width**2, one, other, _SHORTEST_STRETCH)
    return pockets.followed(np.where(is_body, NEVER, np.clip(level, own - 1, own + 1)))


def _bodies(mesh: Mesh, pockets: Pockets, one: Array, other: Array, usual: Array) -> Array:
    """The lakes and squares in a ribbon, which stay ordinary faces."""
    is_wide = mesh.width > _WIDE * usual
    joins = is_wide[one] & is_wide[other] & (mesh.face[one] == mesh.face[other])
    body = components(len(usual), one[joins], other[joins])
    area = np.bincount(pockets.followed(body), mesh.area, len(body))[: body.max() + 1]
    widest = mesh.width[least_of_each(body, -mesh.width)]
    return is_wide & (area[body] > _LARGE * usual**2) & (area < _SHORTEST_STRETCH * widest**2)[body]


def _smoothed(values: Array, weight: Array, one: Array, other: Array) -> Array:
    """Weighted means over a few triangles each way."""
    used, ends = np.unique(np.append(one, other), return_inverse=True)
    beyond, result = np.roll(ends, len(one)), values.copy()
    total, mass, shares = (values * weight)[used], weight[used], np.bincount(ends) + 1
    for _ in range(12):
        total, mass = total / shares, mass / shares
        total, mass = (own + np.bincount(ends, own[beyond], len(used)) for own in (total, mass))
    result[used] = total / mass
    return result


def _without_short_stretches(level: Array, widths: Array, one: Array, other: Array, least: float) -> Array:
    """`widths` has the length of each triangle."""
    is_same = level[one] == level[other]
    stretch = components(len(level), one[is_same], other[is_same])
    length, level_of_stretch = np.bincount(stretch, widths), np.empty(stretch.max() + 1, np.int64)
    level_of_stretch[stretch] = level
    own = stretch[np.append(one[~is_same], other[~is_same])]
    beside = np.roll(own, len(own) // 2)
    best = least_of_each(own, -length[beside])
    own, beside = own[best], beside[best]
    yields = (length[own] < least) & (length[beside] > length[own])
    level_of_stretch[own[yields]] = level_of_stretch[beside[yields]]
    return level_of_stretch[stretch]
