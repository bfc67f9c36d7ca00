"""When a face that has no neighbour leaves the map."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.units import Units
from ..model.cells import Cells, Role
from .face_tree import FaceTree

PIXEL = 0.00028  # m
SPECK = 0.00042  # m on screen: where gaps close, a piece goes when it is smaller than a square of this side


class Drops(NamedTuple):
    face: Array
    scale: Array
    last_face: int  # the largest, which never goes


def drops_of(tree: FaceTree, roots: Array, units: Units, lasting: int, cells: Cells | None) -> Drops:
    """A piece goes when it is a pixel in size, but the `lasting` largest stay. Gaps and ways are no pieces."""
    if cells is None:
        scale = (tree.box[roots, 2:] - tree.box[roots, :2]).max(axis=1) * units.metres / PIXEL
    else:
        roots = roots[cells.role[tree.heir_of[roots]] <= Role.STRIP]
        scale = np.sqrt(tree.area[roots]) / SPECK
    by_size = np.argsort(-scale, kind="stable")
    goes = np.sort(by_size[lasting:])
    return Drops(roots[goes], scale[goes], int(roots[by_size[0]]) if len(roots) else -1)
