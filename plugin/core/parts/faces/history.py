"""The agreed fates → a tile's face tree, and the steps at which its faces are shown."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...base.arrays import Array, indexes
from ...base.table import Table
from ...generalize.drops import drops_of
from ...generalize.face_tree import Ancestors, FaceTree, face_tree
from ...generalize.hiding import with_cells_hidden
from ...generalize.steps import Steps
from ...model.cells import Cells, Role
from ...model.ladder import scale_at
from ...model.planar import OUTSIDE, PlanarGraph
from .. import fates
from ..frame import lies_in
from ..tile import Tile
from .figures import with_bare_faces
from .state import State

_LATEST_TOWN = 8  # times the scale at which a speck goes: until then, a gap that closes may bring it back


@dataclass(frozen=True)
class History:
    """The base faces of the tree are the rows of the roster."""

    roster: Table
    graph: PlanarGraph
    cells: Cells | None
    tree: FaceTree
    steps: Steps

    @cached_property
    def root(self) -> Array:
        return _roots(self.tree.parent)

    @cached_property
    def label(self) -> Array:
        return self.roster["label"][self.tree.heir_of]

    @property
    def end(self) -> int:
        return len(self.steps.scale) - 1


def history_of(state: State, answers: Table, tile: Tile) -> History:
    roster = fates.agreed(state.roster, answers, tile)
    count, merges = len(state.graph.face_area), fates.merges_of(roster)
    graph = with_bare_faces(state.graph, roster.count - count)
    tree, cells = face_tree(graph, merges), None
    if state.cutting:
        cells = _with_more(state.cutting.cells, roster.count - count, len(state.cutting.whole.face_area))

    end = tile.end - tile.start
    low = np.append(np.zeros(roster.count, np.int64), merges.at)
    steps = tile.steps(low, np.where(tree.parent < 0, end, low[tree.parent]))
    pieces, has_others = _pieces(graph, tree, cells, tile)
    drops = drops_of(tree, pieces, tile.rules.units, len(pieces) if tile.rules.keeps_faces else 1 - has_others, cells)
    goes = np.clip(tile.own_step(drops.scale), np.minimum(low[drops.face] + 1, end), end)
    may_return = (drops.scale * _LATEST_TOWN > scale_at(tile.end)) & bool(tile.rules.widths[0]) & (not tile.is_last)
    steps.face_high[drops.face[~may_return]] = goes[~may_return]
    if cells:
        since = state.alone["since"]
        alone = Ancestors(tree.parent).highest(state.alone["leader"], lambda above: low[above] <= since)
        steps = with_cells_hidden(steps, tree, alone, -1 if has_others else drops.last_face, cells)

    until, origin = steps.shown_until.copy(), cells.origin[:count] if cells else indexes(count)
    until[drops.face] = np.minimum(until[drops.face], goes)
    until[:count][state.figures.faces["is_hidden"][origin]] = 0
    return History(roster, graph, cells, tree, replace(steps, face_shown_until=until))


def _pieces(graph: PlanarGraph, tree: FaceTree, cells: Cells | None, tile: Tile) -> tuple[Array, bool]:
    """The faces that end up with no neighbour, and whether there are others."""
    root = _roots(tree.parent)
    is_land = (tree.parent < 0) & np.isfinite(tree.box[:, 0])
    if cells:
        is_land &= cells.role[tree.heir_of] <= Role.STRIP
    left, right = (root[side[graph.right_face != OUTSIDE]] for side in (graph.left_face, graph.right_face))
    is_border = (left != right) & is_land[left] & is_land[right]
    is_piece = is_land & lies_in(tree.box, tile.window)
    is_piece[left[is_border]] = is_piece[right[is_border]] = False
    return np.flatnonzero(is_piece), bool((is_land & ~is_piece).any())


def _roots(parent: Array) -> Array:
    root = np.where(parent < 0, indexes(len(parent)), parent)
    while ((further := root[root]) != root).any():
        root = further
    return root


def _with_more(cells: Cells, count: int, origin: int) -> Cells:
    more = {"role": Role.FACE, "origin": origin, "scale": 0, "width": 0, "target": -1}
    return Cells(**{name: np.append(getattr(cells, name), np.full(count, value)) for name, value in more.items()})
