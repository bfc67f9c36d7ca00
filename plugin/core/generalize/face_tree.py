"""The face tree, laid out so that no question needs a walk up or down it.

Base faces are its leaves. They are put in an order in which every face is one interval:

    leaves   0 1 2 3 4        face 7 = leaves 0 to 2
             └5┘ │ └6┘        face 6 = leaves 3 to 4
              └─7┘
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, indexes, offsets_of, sum_ranges
from ..base.geometry import range_boxes
from ..model.planar import PlanarGraph
from .merge import Merges


@dataclass(frozen=True)
class FaceTree:
    """Base faces first, then merged faces. All arrays are (faces,)."""

    parent: Array  # -1 for the last face of a piece
    first_leaf: Array
    leaf_count: Array
    importance: Array
    heir_of: Array  # the base face whose class and attributes it has
    area: Array
    box: Array  # (faces, 4)

    @property
    def base_count(self) -> int:
        return int(self.leaf_count[self.parent < 0].sum())


def face_tree(graph: PlanarGraph, merges: Merges) -> FaceTree:
    base_count, count = len(graph.face_area), len(merges.importance)
    parent = np.full(count, -1)
    parent[merges.loser] = parent[merges.winner] = indexes(count)[base_count:]

    # A face starts where its parent does, plus its elder sibling: sum that along all paths at once.
    first_leaf = np.zeros(count + 1, np.int64)
    first_leaf[merges.loser] = merges.leaf_count[merges.winner]
    first_leaf[:-1][parent < 0] = offsets_of(merges.leaf_count[parent < 0])[:-1]
    jump = np.append(parent, -1)
    while (jump >= 0).any():
        first_leaf, jump = first_leaf + first_leaf[jump], jump[jump]
    first_leaf = first_leaf[:-1]

    leaves = np.argsort(first_leaf[:base_count])
    area = sum_over_leaves(first_leaf, merges.leaf_count, graph.face_area)
    box = range_boxes(graph.face_box[leaves], first_leaf, merges.leaf_count)
    return FaceTree(parent, first_leaf, merges.leaf_count, merges.importance, merges.heir_of, area, box)


def sum_over_leaves(first_leaf: Array, leaf_count: Array, values: Array) -> Array:
    """For every face, the sum of the `values` of its base faces."""
    by_leaf = np.empty_like(values)
    by_leaf[first_leaf[: len(values)]] = values
    return sum_ranges(by_leaf, first_leaf, leaf_count)


class Ancestors:
    """Climbs from many faces at once, in strides of powers of two."""

    def __init__(self, parent: Array) -> None:
        self._jumps = [np.where(parent < 0, indexes(len(parent)), parent).astype(np.int32)]
        while ((further := self._jumps[-1][self._jumps[-1]]) != self._jumps[-1]).any():
            self._jumps.append(further)

    def depths(self) -> Array:
        """The number of ancestors of each face."""
        depth = (self._jumps[0] != indexes(len(self._jumps[0]))).astype(np.int64)
        for jump in self._jumps:
            depth = depth + depth[jump]
        return depth

    def highest(self, faces: Array, allowed: Callable[[Array], Array]) -> Array:
        """The highest allowed ancestor of each face, or the face itself.

        `allowed` takes one ancestor for each face, and once it says no it must do so further up too.
        """
        for jump in reversed(self._jumps):
            above = jump[faces]
            faces = np.where(allowed(above), above, faces)
        return faces
