"""Keep small and thin shapes: a house that stands alone keeps its corners, and a road its width."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, ranges
from ..base.units import Units
from ..generalize.structure import Structure
from ..model.cells import Cells, Role

_OF_WIDTH = 0.15  # How far the border of such a shape may move.


class Bounds:
    """A `Structure.bounds` for the edges along the outside, a gap, a narrow face or a house."""

    def __init__(self, structure: Structure, cells: Cells | None, is_house: Array, units: Units) -> None:
        tree, edges, steps = structure.faces, structure.edges, structure.steps
        base = np.flatnonzero(edges.low == 0)
        is_cell = np.zeros(tree.base_count + 1, bool) if cells is None else np.append(cells.role != Role.FACE, False)
        sides = edges.left_face[base], edges.right_face[base]
        is_delicate = is_cell | np.append(is_house, True)
        base = base[is_delicate[sides[0]] | is_delicate[sides[1]]]
        self._leaves = np.append(tree.first_leaf, -1)[np.array([edges.left_face[base], edges.right_face[base]])]
        self._first, self._size = edges.first_vertex[base], (edges.last_vertex - edges.first_vertex)[base]
        chains = structure.chains
        self._high = chains.high[np.searchsorted(chains.offsets, self._first, "right") - 1]

        width = tree.area / np.hypot(*(tree.box[:, 2:] - tree.box[:, :2]).T) / units.metres
        if cells is not None:
            width[: tree.base_count][is_cell[:-1]] = cells.width[is_cell[:-1]]
        shown = np.flatnonzero(steps.face_low < steps.shown_until)
        shown = shown[np.argsort(tree.first_leaf[shown], kind="stable")]
        self._low, self._until = steps.face_low[shown], steps.shown_until[shown]
        self._first_leaf, self._after = tree.first_leaf[shown], (tree.first_leaf + tree.leaf_count)[shown]
        self._bound = _OF_WIDTH * width[shown] / units.metres

    def __call__(self, step: int) -> tuple[Array, Array]:
        shown, live = np.flatnonzero((self._low <= step) & (step < self._until)), np.flatnonzero(self._high > step)
        leaves = self._leaves[:, live]
        face = np.append(shown, -1)[np.searchsorted(self._first_leaf[shown], leaves, "right") - 1]
        bound = np.where((face >= 0) & (leaves < self._after[face]), self._bound[face], np.inf).min(axis=0)
        return ranges(self._first[live], self._size[live]), np.repeat(bound, self._size[live])
