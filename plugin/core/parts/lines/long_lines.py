"""A line that is too long to give to every tile whole, such as a contour round a country."""

from __future__ import annotations

import struct

import numpy as np

from ...base.arrays import Array, indexes, offsets_of
from ...base.geometry import Window
from ...base.table import Table, blobs
from ..frame import Frame, meets

_HEAD = struct.Struct("<BII")
_LINE = 2
BLOCK = 512  # segments. A long line is only ever cut off between two blocks.


def marks_along(x: Array, y: Array, frame: Frame) -> Array:
    """How far each vertex is from the first, in whole cells. So all tiles get the very same shares of a line."""
    dx, dy = np.diff(x), np.diff(y)
    return offsets_of(np.minimum(np.ceil(np.sqrt(dx * dx + dy * dy) / frame.cell), 2**32).astype(np.int64))


class LongLine:
    """From the flat WKB of one line with finite coordinates."""

    def __init__(self, wkb: bytes, frame: Frame) -> None:
        self._xy = xy = self.coordinates(wkb)
        self._cuts = np.append(BLOCK * indexes(-(-(len(xy) - 1) // BLOCK)), len(xy) - 1)
        low, high = (side(side.reduceat(xy, self._cuts[:-1]), xy[self._cuts[1:]]) for side in (np.minimum, np.maximum))
        self._box, self._marks = np.hstack([low, high]), marks_along(xy[:, 0], xy[:, 1], frame)[self._cuts]

    @staticmethod
    def coordinates(wkb: bytes) -> Array:
        return np.frombuffer(wkb, "<f8", offset=_HEAD.size).reshape(-1, 2)

    def load(self) -> tuple[Array, Array, Array]:
        """x and y of places on it, and the number of vertices that each stands for."""
        return self._xy[self._cuts[:-1], 0], self._xy[self._cuts[:-1], 1], np.diff(self._cuts) * 1.0

    def within(self, window: Window) -> Table:
        """The `wkb` of its stretches near the window, the `mark` at which each starts, and the `last_mark` of all."""
        start, end = np.flatnonzero(np.diff(meets(self._box, window), prepend=False, append=False)).reshape(-1, 2).T
        courses = (self._xy[a : b + 1] for a, b in zip(self._cuts[start], self._cuts[end]))
        wkb = blobs(_HEAD.pack(1, _LINE, len(xy)) + xy.tobytes() for xy in courses)
        return Table(wkb=wkb, mark=self._marks[start], last_mark=np.full(len(start), self._marks[-1]))
