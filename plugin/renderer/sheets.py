"""The features of recent draws, kept for the next.

┌───────────────┐         A *sheet* is the features of one cut in a window, cut off just outside it.
│ ┌─────────┐ ┌─┼───────┐ One with few features has room to spare around its draw, a, since most of its cost
│ │ a       │ │ │     b │ is fixed. A draw that stays on the sheet reads and links nothing. For one that leaves
│ └─────────┘ └─┼───────┘ it, b, the new sheet takes over the features that are whole, and makes only the rest.
└───────────────┘
"""

from __future__ import annotations

import math
from collections.abc import Hashable, Sequence, Sized
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..core.base.arrays import Array, find
from ..core.base.geometry import Window
from ..core.base.progress import Progress
from ..core.model.rows import Faces, RowSource
from ..core.view.faces import Shapes, clipped_to, drawing_frame, in_drawing_order
from .features import Item, Query, shape_items

_SPARE = 0.105  # of the window's longer side
_LEAD = 0.42  # the same, in the direction of a pan: it is likely to go on
_FEW = 600  # A sheet with more features has no room to spare.
_LARGEST = 2.5  # times the window. QGIS would be slow to draw from a larger sheet.
_MOST_SHEETS = 20  # A canvas also draws the eight windows around its own.
_MOST_BYTES = 40_000_000
_BYTES_PER_FEATURE, _BYTES_PER_VALUE = 700, 32
_SAMPLED_FEATURES = 8
_FEATURES_AT_ONCE = 2000


class _Sheet(NamedTuple):
    key: Hashable  # all but the window that its features depend on
    drawn: Window  # what it was made for
    window: Window
    faces: Faces  # in drawing order
    items: Array  # (faces,) objects
    sizes: Array  # (faces,) bytes in memory
    is_whole: Array  # (faces,)
    nbytes: int


class Sheets:
    """Those of one layer and one build. Any thread may use it: a race only loses a sheet."""

    def __init__(self, source: RowSource) -> None:
        self.source = source
        self._sheets: list[_Sheet] = []  # the latest first. It is replaced, never changed.

    def items(self, query: Query, window: Window, progress: Progress, *, is_loose: bool) -> list[Item]:
        """As `face_items`, for a drawing. If it `is_loose`, its features may be cut off further away, or not at all."""
        extent = self.source.description.extent
        if not window.meets(extent):
            return []
        key = query.cut, query.is_reprojected, is_loose, _tuple(query.columns), _tuple(query.layout)
        near = [sheet for sheet in self._sheets if sheet.key == key and sheet.window.meets(window)]
        sheet = next((sheet for sheet in near if self._serves(sheet, window, is_loose)), None)
        if sheet is None:
            with self.source.connection():
                sheet = self._made(key, near, query, window, progress, is_loose)
        self._keep(sheet)
        return list(sheet.items[self.source.grid.meets(sheet.faces.box, window)].tolist())

    def _serves(self, sheet: _Sheet, window: Window, is_loose: bool) -> bool:
        if not is_loose:
            return sheet.window == window
        return sheet.window.covers(window) and sheet.drawn.size <= _LARGEST * window.size

    def _made(
        self, key: Hashable, near: list[_Sheet], query: Query, drawn: Window, progress: Progress, is_loose: bool
    ) -> _Sheet:
        source, grid = self.source, self.source.grid
        windows = _windows(drawn, near) if is_loose else [drawn]
        faces = source.faces(drawing_frame(source, windows[0]), query.cut, progress)
        for window in windows:
            faces = faces.take(grid.meets(faces.box, window))
            if len(faces) <= _FEW:
                break
        faces, frame = in_drawing_order(faces, source.description), drawing_frame(source, window)
        items, sizes, is_whole = (
            np.empty(len(faces), object),
            np.zeros(len(faces), np.int64),
            grid.inside(faces.box, frame),
        )

        may_be_whole = grid.inside(faces.box, frame.grown(frame.size)) if is_loose and near else is_whole.copy()
        for sheet in near:
            here, there = _common(faces, may_be_whole & (sizes == 0), sheet)
            items[here], sizes[here], is_whole[here] = sheet.items[there], sheet.sizes[there], True

        if len(missing := np.flatnonzero(sizes == 0)):
            some = faces.take(missing)
            present, wkb = clipped_to(
                frame, source, some, window, query.cut, progress, is_reprojected=query.is_reprojected
            )
            made, new = shape_items(source, Shapes(some.take(present), wkb), query), missing[present]
            for start in range(0, len(new), _FEATURES_AT_ONCE):
                progress.check()
                for place, item in zip(new[start : start + _FEATURES_AT_ONCE].tolist(), made):
                    items[place] = item
            sizes[new] = np.fromiter(map(len, wkb), np.int64, len(new)) + _bytes_beside_geometry(items[new])
        shown = np.flatnonzero(sizes)
        return _Sheet(
            key, drawn, window, faces.take(shown), items[shown], sizes[shown], is_whole[shown], int(sizes.sum())
        )

    def _keep(self, latest: _Sheet) -> None:
        kept, room = [], _MOST_BYTES
        for sheet in islice([latest, *(sheet for sheet in self._sheets if sheet is not latest)], _MOST_SHEETS):
            if sheet.nbytes <= room:
                kept.append(sheet)
                room -= sheet.nbytes
        self._sheets = kept


def _windows(drawn: Window, near: list[_Sheet]) -> list[Window]:
    """For a new sheet to choose from, each inside the one before."""
    roomy = drawn.grown(_SPARE * drawn.size)
    if not near:
        return [roomy, drawn]
    before = near[0].drawn
    x, y = (drawn.xmin + drawn.xmax - before.xmin - before.xmax, drawn.ymin + drawn.ymax - before.ymin - before.ymax)
    gain = _LEAD * drawn.size / (math.hypot(x, y) or math.inf)
    ahead = [side + gain * shift for side, shift in zip(drawn, (x, y, x, y))]
    return [Window(*map(min, roomy[:2], ahead[:2]), *map(max, roomy[2:], ahead[2:])), roomy, drawn]


def _common(faces: Faces, is_wanted: Array, sheet: _Sheet) -> tuple[Array, Array]:
    """The indexes of the wanted faces that are whole on the sheet, and their indexes there."""
    wanted, whole = np.flatnonzero(is_wanted), np.flatnonzero(sheet.is_whole)
    whole = whole[np.argsort(sheet.faces.id[whole], kind="stable")]
    found = find(sheet.faces.id[whole], faces.id[wanted])
    return wanted[found >= 0], whole[found[found >= 0]]


def _bytes_beside_geometry(items: Array) -> int:
    """Of an average feature."""
    sample = items[:: 1 + len(items) // _SAMPLED_FEATURES]
    values = [value for item in sample for value in item.attributes()]
    total = _BYTES_PER_VALUE * len(values) + 2 * sum(len(value) for value in values if isinstance(value, Sized))
    return _BYTES_PER_FEATURE + total // max(len(sample), 1)


def _tuple(columns: Sequence[int] | None) -> tuple[int, ...] | None:
    return None if columns is None else tuple(columns)
