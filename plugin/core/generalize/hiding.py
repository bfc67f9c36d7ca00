"""What is in the tree but not on the map: an open gap, and a speck that waits for the gaps around it to close."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.arrays import Array
from ..model.cells import Cells, Role
from .drops import SPECK
from .face_tree import FaceTree
from .steps import Steps


def with_cells_hidden(steps: Steps, tree: FaceTree, alone: Array, last_face: int, cells: Cells) -> Steps:
    """A way that finds no host goes at its scale. The heart of the last face is never hidden."""
    high, is_root = steps.face_high.copy(), tree.parent[: tree.base_count] < 0
    ways = np.flatnonzero(is_root & np.isin(cells.role, (Role.WAY, Role.LONE_WAY)))
    high[ways] = steps.first_at(cells.scale[ways])
    high[: tree.base_count][is_root & (cells.role == Role.GAP)] = 1

    until, heart = high.copy(), tree.first_leaf[tree.heir_of[last_face]]
    until[: tree.base_count][cells.role == Role.GAP] = 0
    if last_face >= 0:
        alone = alone[(heart < tree.first_leaf[alone]) | (heart >= (tree.first_leaf + tree.leaf_count)[alone])]
    too_small = np.maximum(np.sqrt(tree.area[alone]) / SPECK, steps.landmarks[1] * 1.001)
    until[alone] = np.clip(steps.first_at(too_small), steps.face_low[alone], high[alone])
    return replace(steps, face_high=high, face_shown_until=until)
