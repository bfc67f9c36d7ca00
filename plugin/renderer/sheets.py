"""The features of recent draws, kept for the next.

┌─────────────┐           A *sheet* is the features of one cut in a window, cut off just outside it.
│ ┌─────────┐ │           One with few features has room to spare around its draw, a, since most of its cost
│ │ a     ┌─┼─┼─────┐     is fixed. A draw that stays on the sheet reads and links nothing. One that leaves it,
│ └───────┼─┘ │   b │     b, gets a new sheet. That takes over the features that are whole on the old ones,
└─────────┼───┘     │     and makes only the rest.
          └─────────┘
"""

from __future__ import annotations

import math
import time
from collections.abc import Hashable
from itertools import compress
from typing import NamedTuple

import numpy as np
from qgis.core import QgsFeature

from ..core.base.arrays import Array, find, indexes
from ..core.base.geometry import Window
from ..core.base.progress import Progress
from ..core.model.rows import Faces, RowSource
from ..core.view.faces import Shapes, clipped_to, drawing_frame, in_drawing_order
from .features import Query, Row, Test, drawn_items

_SPARE = 0.105  # of the window's width and height
_LEAD = 0.42  # of its longer side, in the direction of a pan: it is likely to go on
_FEW = 500  # A sheet with more features has no room to spare.
_LARGEST = 2.5  # times the window. QGIS would be slow to draw from a larger sheet.
_MOST_SHEETS = 20  # A canvas also draws the eight windows around its own.
_MOST_BYTES = 40_000_000
_BYTES_PER_FEATURE, _BYTES_PER_VALUE = 700, 48
_ONE_SAMPLE_IN = 50


class _Sheet(NamedTuple):
    key: Hashable  # all but the window that its features depend on
    drawn: Window  # what it was made for
    window: Window
    faces: Faces  # in drawing order
    items: list[QgsFeature]
    values: list[Row]  # of the items
    sizes: Array  # (faces,) bytes in memory
    is_whole: Array  # (faces,)
    nbytes: int


class Sheets:
    """Those of one layer and one build. Any thread may use it: a race only loses a sheet.

    A changed file gets new sheets by its time of modification. Until that can be trusted, each draw asks the file.
    """

    def __init__(self, source: RowSource, trusted_from: float) -> None:
        self.source, self._trusted_from, self._checked = source, trusted_from, -math.inf
        self._sheets: list[_Sheet] = []  # the latest first. It is replaced, never changed.

    def items(
        self, query: Query, window: Window, progress: Progress, passes: Test | None, *, is_loose: bool
    ) -> list[QgsFeature]:
        """As `face_items`, for a drawing. If it `is_loose`, its features may be cut off further away, or not at all.

        `passes` is a filter that goes by attributes alone. It is asked once for all features that have the same.
        """
        if not window.meets(self.source.description.extent):
            return []
        key = query.cut, query.is_reprojected, query.with_id, tuple(query.columns or ()), is_loose
        near = [sheet for sheet in self._sheets if sheet.key == key and sheet.window.meets(window)]
        sheet = next((sheet for sheet in near if _serves(sheet, window, is_loose)), None)
        if sheet is None or self._checked < self._trusted_from:
            now = time.time()
            with self.source.connection():
                self._checked = now
                sheet = sheet or self._made(key, near, query, window, progress, is_loose)
        self._keep(sheet)
        is_shown = self.source.grid.meets(sheet.faces.box, window).tolist()
        items = list(compress(sheet.items, is_shown))
        if passes is None:
            return items
        values = list(compress(sheet.values, is_shown))
        failing = {one for one, item in dict(zip(values, items)).items() if not passes(item)}
        return [item for one, item in zip(values, items) if one not in failing] if failing else items

    def _made(
        self, key: Hashable, near: list[_Sheet], query: Query, drawn: Window, progress: Progress, is_loose: bool
    ) -> _Sheet:
        source, grid = self.source, self.source.grid
        has_room = is_loose and (len(near[0].faces) if near else _expected_faces(source, query, drawn)) <= _FEW
        window, faces = _faces_of_first(source, _windows(drawn, near) if has_room else [drawn], query, progress)
        frame = drawing_frame(source, window)
        items: list[QgsFeature] = []
        values: list[Row] = []
        place, sizes = np.full(len(faces), -1), np.zeros(len(faces), np.int64)  # of each face in those two lists
        is_whole = grid.inside(faces.box, frame)

        for sheet in near:
            may_be_whole = grid.inside(faces.box, frame.grown(frame.size * is_loose))
            here, there = _whole_on(sheet, faces, may_be_whole & (place < 0))
            if len(here):
                place[here], sizes[here], is_whole[here] = len(items) + there, sheet.sizes[there], True
                items, values = items + sheet.items, values + sheet.values

        if len(missing := (place < 0).nonzero()[0]):
            some = faces.take(missing)
            present, wkb = clipped_to(frame, source, some, window, query.cut, progress, may_bend=query.is_reprojected)
            new_values, new_items = drawn_items(source, Shapes(some.take(present), wkb), query, progress)
            place[missing[present]] = len(items) + indexes(len(present))
            sizes[missing[present]] = np.array(list(map(len, wkb)), np.int64) + _bytes_beside_geometry(new_values)
            items, values = items + new_items, values + new_values

        shown = (place >= 0).nonzero()[0]
        if near:
            order = place[shown].tolist()
            items, values = [items[at] for at in order], [values[at] for at in order]
        return _Sheet(key, drawn, window, faces.take(shown), items, values, sizes[shown], is_whole[shown], sizes.sum())

    def _keep(self, latest: _Sheet) -> None:
        kept, room = [], _MOST_BYTES
        for sheet in [latest, *(sheet for sheet in self._sheets if sheet is not latest)][:_MOST_SHEETS]:
            if sheet.nbytes <= room:
                kept.append(sheet)
                room -= sheet.nbytes
        self._sheets = kept


def _serves(sheet: _Sheet, window: Window, is_loose: bool) -> bool:
    if not is_loose:
        return sheet.window == window
    return sheet.window.covers(window) and sheet.drawn.size <= _LARGEST * window.size


def _expected_faces(source: RowSource, query: Query, window: Window) -> float:
    """If they were spread evenly."""
    extent = source.description.extent
    part, whole = ((one.xmax - one.xmin) * (one.ymax - one.ymin) for one in (window.within(extent), extent))
    return source.description.law.faces_at(query.cut) * part / (whole or math.inf)


def _windows(drawn: Window, near: list[_Sheet]) -> list[Window]:
    """For a new sheet to choose from, each inside the one before."""
    width, height = drawn.xmax - drawn.xmin, drawn.ymax - drawn.ymin
    roomy = Window(*(side + _SPARE * reach for side, reach in zip(drawn, (-width, -height, width, height))))
    if not near:
        return [roomy, drawn]
    before = near[0].drawn
    x, y = drawn.xmin + drawn.xmax - before.xmin - before.xmax, drawn.ymin + drawn.ymax - before.ymin - before.ymax
    gain = _LEAD * drawn.size / (math.hypot(x, y) or math.inf)
    ahead = [side + gain * shift for side, shift in zip(drawn, (x, y, x, y))]
    return [Window(*map(min, roomy[:2], ahead[:2]), *map(max, roomy[2:], ahead[2:])), roomy, drawn]


def _faces_of_first(source: RowSource, windows: list[Window], query: Query, progress: Progress) -> tuple[Window, Faces]:
    """The first window that has few faces, or else the last, and its faces in drawing order."""
    faces = source.faces(drawing_frame(source, windows[0]), query.cut, progress)
    for window in windows:
        faces = faces.take(source.grid.meets(faces.box, window))
        if len(faces) <= _FEW:
            break
    return window, in_drawing_order(faces, source.description)


def _whole_on(sheet: _Sheet, faces: Faces, is_wanted: Array) -> tuple[Array, Array]:
    """The indexes of the wanted faces that are whole on the sheet, and their indexes there."""
    wanted, whole = is_wanted.nonzero()[0], sheet.is_whole.nonzero()[0]
    whole = whole[sheet.faces.id[whole].argsort(kind="stable")]
    found = find(sheet.faces.id[whole], faces.id[wanted])
    return wanted[found >= 0], whole[found[found >= 0]]


def _bytes_beside_geometry(rows: list[Row]) -> int:
    """Of an average feature. A text is there once for Python, and twice as long for Qt."""
    sample = rows[::_ONE_SAMPLE_IN]
    values = [value for row in sample for value in row]
    total = _BYTES_PER_VALUE * len(values) + 3 * sum(len(value) for value in values if isinstance(value, (str, bytes)))
    return _BYTES_PER_FEATURE + total // max(len(sample), 1)
