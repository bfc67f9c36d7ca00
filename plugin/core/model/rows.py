"""Faces, edges and vertices as views need them: whole numbers, in one matrix for each kind.

The store packs these matrices into blocks, and the server sends them as increments.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import ClassVar, Protocol, TypeVar

import numpy as np

from ..base.arrays import Array, offsets_of, ranges
from ..base.geometry import Window
from ..base.progress import Progress
from .description import Description
from .scale_law import Cut

R = TypeVar("R", bound="Rows")
L = TypeVar("L", bound="Lasting")
GRID_BITS = 20
_FEW_SPANS = 600


class _Column:
    def __init__(self, index: int | slice) -> None:
        self._index = index

    def __get__(self, rows: Rows, _: type) -> Array:
        return rows.matrix[self._index]


class Rows:
    """A (columns, rows) matrix of 64-bit integers."""

    WIDTH: ClassVar[int]
    id = _Column(0)

    def __init__(self, matrix: Array | None = None) -> None:
        self.matrix = np.zeros((self.WIDTH, 0), np.int64) if matrix is None else matrix

    def __len__(self) -> int:
        return self.matrix.shape[1]

    def take(self: R, index: Array | slice) -> R:
        if isinstance(index, slice):
            return type(self)(self.matrix[:, index])
        return type(self)(self.matrix.take(index.nonzero()[0] if index.dtype == bool else index, axis=1))

    def by_id(self: R) -> R:
        return self.take(self.id.argsort(kind="stable"))

    def once_each(self: R) -> R:
        """The first row of each id, ascending."""
        return self.take(np.unique(self.id, return_index=True)[1])

    @classmethod
    def joined(cls: type[R], parts: Sequence[Array]) -> R:
        return cls(np.concatenate(parts, axis=1)) if len(parts) else cls()


class Lasting(Rows):
    """Rows that are shown from one step up to another."""

    low = _Column(1)
    high = _Column(2)

    def is_shown(self, cut: Cut) -> Array:
        return (self.low <= cut.step) & (cut.step < self.high)


class Faces(Lasting):
    WIDTH = 10
    first_leaf = _Column(3)
    leaf_count = _Column(4)
    record = _Column(5)  # its row of attributes
    box = _Column(slice(6, 10))  # in grid cells

    def holding(self, leaves: Array) -> Array:
        """Rewrite left or right faces: the index of the face that holds each leaf, or -1."""
        if not len(self):
            return np.full(len(leaves), -1)
        order = self.first_leaf.argsort()
        first = self.first_leaf[order]
        place = first.searchsorted(leaves, "right") - 1
        return np.where((place >= 0) & (leaves < (first + self.leaf_count[order])[place]), order[place], -1)


class Edges(Lasting):
    WIDTH = 7
    first_vertex = _Column(3)
    segment_count = _Column(4)
    left_leaf = _Column(5)  # a leaf of the face on that side, or -1
    right_leaf = _Column(6)

    def spans(self) -> Array:
        """Their vertices as ranges that do not overlap, ascending: start, end, start, end…"""
        order = self.first_vertex.argsort()
        start = self.first_vertex[order]
        end = np.maximum.accumulate(start + self.segment_count[order] + 1)
        is_apart = np.ones(len(self) + 1, bool)
        is_apart[1:-1] = start[1:] > end[:-1]
        return np.array([start[is_apart[:-1]], end[is_apart[1:]]]).T.ravel()


class Vertices(Rows):
    """A vertex's id is its place in the line: an edge is a range of ids."""

    WIDTH = 4
    level = _Column(1)

    @property
    def x(self) -> Array:
        return self.matrix[2].view(np.float64)

    @property
    def y(self) -> Array:
        return self.matrix[3].view(np.float64)

    def is_shown(self, cut: Cut) -> Array:
        return self.level >= cut.level

    @classmethod
    def within(cls, spans: Array, blocks: Sequence[Array]) -> Vertices:
        """Those of the blocks, each ascending by id, that are in `Edges.spans`. The fewer are looked up in the more."""
        if len(spans) > _FEW_SPANS or not blocks:
            return cls.joined([block.compress(spans.searchsorted(block[0], "right") & 1, 1) for block in blocks])
        bounds = np.array([block[0].searchsorted(spans) for block in blocks])
        counts = bounds[:, 1::2] - bounds[:, ::2]
        rows, ends = ranges(bounds[:, ::2][counts > 0], counts[counts > 0]), offsets_of(counts.sum(axis=1)).tolist()
        return cls.joined([block.take(rows[a:b], 1) for block, a, b in zip(blocks, ends, ends[1:]) if b > a])


class Grid:
    """Square cells over the extent, in which boxes are small whole numbers."""

    def __init__(self, extent: Window) -> None:
        self._origin = np.array(extent[:2] * 2)
        self._cell = (extent.size or 1e-6) / (2**GRID_BITS - 1)

    def cells(self, boxes: Array) -> Array:
        """The first and last cell that each (…, 4) box touches."""
        return np.floor(np.clip((boxes - self._origin) / self._cell, -1, 2**GRID_BITS)).astype(np.int64)

    def boxes(self, cells: Array) -> Array:
        """Boxes that are sure to hold the (…, 4) cells."""
        return self._origin + (cells + np.array([-0.01, -0.01, 1.01, 1.01])) * self._cell

    def around(self, box_columns: Array) -> Window:
        """A window that holds all of the (4, n) cells."""
        return Window(*self.boxes(np.append(box_columns[:2].min(axis=1), box_columns[2:].max(axis=1))).tolist())

    def meets(self, box_columns: Array, window: Window) -> Array:
        """Which of the (4, n) cells meet the window."""
        xmin, ymin, xmax, ymax = self._cells_of(window)
        return (box_columns[0] <= xmax) & (box_columns[1] <= ymax) & (box_columns[2] >= xmin) & (box_columns[3] >= ymin)

    def inside(self, box_columns: Array, window: Window) -> Array:
        """Which of the (4, n) cells are sure to lie inside the window."""
        xmin, ymin, xmax, ymax = self._cells_of(window)
        return (box_columns[0] > xmin) & (box_columns[1] > ymin) & (box_columns[2] < xmax) & (box_columns[3] < ymax)

    def _cells_of(self, window: Window) -> list[int]:
        """As `cells`, which takes much longer for one box."""
        sides = zip(window, self._origin.tolist())
        return [math.floor(max(-1, min((side - origin) / self._cell, 2**GRID_BITS))) for side, origin in sides]


class RowSource(Protocol):
    """Where views get their rows: a file, or a server. Safe to use from several threads."""

    description: Description
    grid: Grid

    def connection(self) -> AbstractContextManager[object]:
        """Makes the calls inside it cheaper."""

    def faces(self, window: Window, cut: Cut, progress: Progress) -> Faces:
        """The faces of the cut whose box meets the window."""

    def faces_with(self, ids: Sequence[int], cut: Cut, progress: Progress) -> Faces:
        """Those of the faces with these ids that are in the cut."""

    def edges(self, window: Window, cut: Cut, progress: Progress) -> Edges:
        """At least the edges of the cut whose box meets the window."""

    def vertices(self, window: Window, cut: Cut, progress: Progress, of: Edges | None = None) -> Vertices:
        """Vertices of the cut, ascending by id, that give those edges exactly inside the window.

        Away from the window a line may lack vertices, but its shortcuts stay outside. With `of`, other edges may too.
        """

    def attributes(self, faces: Faces, columns: Sequence[int]) -> list[Sequence[object]]:
        """For each face, the values of the fields with these indexes."""

    def locate(self, table: str, ids: Sequence[int], progress: Progress) -> Window | None:
        """A window that holds these "faces" or "edges", or None if there are no such ids."""

    def distinct_values(self, column: int, limit: int) -> list[object]:
        """The values that a field has in the source; all of them if `limit` is negative."""

    def count(self, cut: Cut) -> int:
        """How many features the whole map has."""

    def content(self, name: str) -> RowSource:
        """One of `description.contents`. Raises `TgapError` for any other."""

    def style(self) -> str:
        """The stored QML style, or an empty string."""
