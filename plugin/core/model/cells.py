"""The faces of a planar graph that are cut from a gap or a narrow face."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

from ..base.arrays import Array


class Role(IntEnum):
    FACE = 0  # no cell
    STRIP = 1  # of a narrow face. It may take in other cells.
    WAY = 2  # of a road or a river, which never grows
    GAP = 3
    LONE_WAY = 4  # with the outside on both sides, so it simply goes


@dataclass(frozen=True)
class Cells:
    """All arrays are (faces,)."""

    role: Array
    origin: Array  # the face that it is, or is cut from; for a gap, one beside it
    scale: Array  # at which a cell is too narrow
    width: Array  # of the gap or face at that scale, in m
    target: Array  # the face that it should join, or -1
