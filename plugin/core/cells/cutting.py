"""Every step from a planar graph to one with cells, in order."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Array, components, least_of_each, paired, unpaired
from ..base.progress import Progress
from ..base.units import Units
from ..generalize.laws import LawSettings
from ..generalize.merge import Ranking
from ..model.cells import Cells, Role
from ..model.planar import OUTSIDE, PlanarGraph
from ..options.widths import Widths
from .graph import cut_graph
from .halves import Halves, Surroundings, halves_of
from .levels import NEVER, gap_levels, level_of, ribbon_levels, scale_of
from .mesh import Mesh, mesh_of
from .middles import Middles, middles_of
from .pockets import pockets_of
from .ribbons import Measures
from .ways import SLIVER, Narrow

_POINTS_EVERY = 5, 12  # widths along a way, whose junctions must be in place, and along any other ribbon
_MOSTLY_WAYS = 0.25  # of the area of a piece of the map
_FEW_POINTS = 1500  # that any outline or ribbon may be given


@dataclass(frozen=True)
class Cutting:
    whole: PlanarGraph
    graph: PlanarGraph
    source_edge: Array  # (edges,) of the whole graph, or -1
    cells: Cells
    middles: Middles


def cut_into_cells(
    whole: PlanarGraph,
    measures: Measures,
    narrow: Narrow,
    ranking: Ranking,
    widths: Widths,
    law: LawSettings,
    units: Units,
    progress: Progress,
    before: float = np.inf,
) -> Cutting | None:
    """Of what is too narrow `before` that scale. None if there is nothing to cut. Raises `Tangled`."""
    is_wanted = np.append(narrow.is_cut, widths.gap > 0)
    if not is_wanted.any():
        return None
    mesh = mesh_of(whole, is_wanted, _spacing(whole, measures, narrow), narrow.is_door, units, progress.part(0, 0.5))
    pockets = pockets_of(mesh)
    level = np.full(len(mesh.face), NEVER)
    if widths.gap:
        level = gap_levels(mesh, pockets, _piece_areas(whole, mesh, narrow.is_way), widths)
    progress.reach(0.6)
    if narrow.is_cut.any():
        narrowest = widths.narrow / np.sqrt(_weights(whole, ranking))
        level = np.where(
            mesh.face == OUTSIDE, level, ribbon_levels(mesh, pockets, measures.width, narrow.breadth, narrowest)
        )
    if law.base_scale:
        level = np.maximum(level, level_of(np.array(law.base_scale * 1.2)) + 1)
    level[scale_of(level) >= before * (1 - 1e-9)] = NEVER
    if not narrow.is_cut.any() and (level == NEVER).all():
        return None
    progress.reach(0.7)
    around = Surroundings(whole.face_area, _blocks(whole, ~narrow.is_cut), law.smallest_size)
    halves = progress.call(halves_of, mesh, pockets, level, around)
    graph, source_edge = progress.call(cut_graph, whole, narrow.is_cut, mesh, halves, units)
    cells = _cells(whole, narrow, mesh, halves, level, widths)
    cells = replace(cells, target=_targets(graph, source_edge, cells))
    first_cell = int(np.count_nonzero(~narrow.is_cut))
    return Cutting(whole, graph, source_edge, cells, middles_of(mesh, pockets, halves, level, narrow, first_cell))


def _spacing(graph: PlanarGraph, measures: Measures, narrow: Narrow) -> Array:
    """For each edge, in m. Neither a sliver nor a long outline may get points without bound."""
    segments, side = np.diff(graph.edge_offsets) - 1, np.append(graph.left_face, graph.right_face)
    own = np.bincount(side + 1, np.tile(segments, 2))
    most = 4 * own[1:] + np.where(measures.width > SLIVER, _FEW_POINTS, 8)
    wanted = np.where(narrow.is_way, *_POINTS_EVERY) * measures.width
    coarsest = np.maximum(measures.perimeter / 24, 2 * measures.width)  # or a ribbon's ends would be most of it
    wanted = np.minimum(wanted, coarsest)
    of_face = np.where(narrow.is_cut, np.maximum(wanted, measures.perimeter / most), np.inf)
    of_face = np.append(of_face, graph.edge_length[graph.right_face == OUTSIDE].sum() / (own[0] / 2 + _FEW_POINTS))
    return np.minimum(of_face[graph.left_face], of_face[graph.right_face])


def _blocks(graph: PlanarGraph, is_member: Array) -> Array:
    joins = is_member[graph.left_face] & is_member[graph.right_face] & (graph.right_face != OUTSIDE)
    return components(len(is_member), graph.left_face[joins], graph.right_face[joins])


def _piece_areas(graph: PlanarGraph, mesh: Mesh, is_way: Array) -> Array:
    """For each point on a gap, the area of its piece of the map. A net of ways has none, as no gap may join it."""
    piece = graph.piece
    walls = np.flatnonzero((mesh.edge >= 0) & np.repeat(mesh.face == OUTSIDE, 3))
    area = np.zeros(len(mesh.x))
    area[mesh.start[walls]] = np.maximum(np.bincount(piece, graph.face_area * (1 - 2 * is_way)), 0)[
        piece[mesh.beyond[walls]]
    ]
    return area


def _weights(graph: PlanarGraph, ranking: Ranking) -> Array:
    """A face of weight 4 lasts up to twice the scale, also if it is narrow."""
    weight = np.ones(len(graph.face_area)) if ranking.cover is None else ranking.cover / graph.face_area
    return np.clip(weight / (np.median(weight) or 1), 0.01, 1e4)


def _cells(whole: PlanarGraph, narrow: Narrow, mesh: Mesh, halves: Halves, level: Array, widths: Widths) -> Cells:
    used = np.flatnonzero(halves.cell >= 0)
    corner = np.empty(halves.cell.max() + 1, np.int64)
    corner[halves.cell[used]] = used
    way = np.where(_is_lone(whole, mesh, halves, narrow.is_way), Role.LONE_WAY, Role.WAY)
    face, level = mesh.face[corner // 3], level[corner // 3]
    role = np.where(face == OUTSIDE, Role.GAP, np.where(narrow.is_way[face], way, Role.STRIP))
    role[level == NEVER] = Role.FACE
    scale = np.where(level == NEVER, 0, scale_of(np.minimum(level, 200)))
    uncut = np.flatnonzero(~narrow.is_cut)
    nothing = np.zeros(len(uncut), np.int64)
    return Cells(
        role=np.append(nothing, role),
        origin=np.append(uncut, np.where(face == OUTSIDE, np.maximum(halves.faces[corner], 0), face)),
        scale=np.append(nothing, scale),
        width=np.append(nothing, scale * np.where(face == OUTSIDE, widths.gap, widths.narrow)),
        target=np.full(len(uncut) + len(corner), -1),
    )


def _is_lone(whole: PlanarGraph, mesh: Mesh, halves: Halves, is_way: Array) -> Array:
    """For each cell, whether most of it has no land beside it, in a piece whose ways mostly lie in the open."""
    piece = whole.piece
    walls = np.flatnonzero(mesh.is_wall & np.repeat(np.append(is_way, False)[mesh.face], 3))
    beyond = mesh.beyond[walls]
    openness = np.where(beyond == OUTSIDE, 1.0, np.where(is_way[beyond], 0, -1)) * mesh.length[walls]
    is_open = np.bincount(piece[mesh.face[walls // 3]], openness, len(piece)) > 0
    is_open &= np.bincount(piece, whole.face_area * (is_way - _MOSTLY_WAYS), len(piece)) > 0
    is_lone = np.append(is_way, True)[halves.faces].reshape(-1, 3).all(axis=1) & is_open[piece[mesh.face]]
    return np.bincount(halves.cell + 1, halves.area * np.repeat(2 * is_lone - 1, 3))[1:] > 0


def _targets(graph: PlanarGraph, source_edge: Array, cells: Cells) -> Array:
    """The face with which each cell shares most of a border of the source."""
    is_old = (source_edge >= 0) & (graph.right_face != OUTSIDE)
    own = np.append(graph.left_face[is_old], graph.right_face[is_old])
    other, length = np.roll(own, len(own) // 2), np.tile(graph.edge_length[is_old], 2)
    counts = (cells.role[own] != Role.FACE) & (cells.role[other] != Role.GAP)
    pairs, pair = np.unique(paired(own[counts], other[counts]), return_inverse=True)
    own, other = unpaired(pairs)
    best = least_of_each(own, -np.bincount(pair, length[counts]))
    target = np.full(len(cells.role), -1)
    target[own[best]] = other[best]
    return target
