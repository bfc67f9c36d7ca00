"""When a face that has no neighbour leaves the map."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.units import Units
from .face_tree import FaceTree

PIXEL = 0.00028  # m


class Drops(NamedTuple):
    face: Array
    scale: Array
    last_face: int  # the largest, which never goes


def drops_of(tree: FaceTree, units: Units, lasting: int) -> Drops:
    """A piece goes when it is a pixel in size, but the `lasting` largest stay."""
    roots = np.flatnonzero(tree.parent < 0)
    size = (tree.box[roots, 2:] - tree.box[roots, :2]).max(axis=1) * units.metres
    by_size = np.argsort(-size, kind="stable")
    goes = np.sort(by_size[lasting:])
    return Drops(roots[goes], size[goes] / PIXEL, int(roots[by_size[0]]))
