"""A selection of the source's features, on a map that has merged them.

QGIS highlights a feature by its id. So a draw also gets the selected features that its map lacks, on top.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np
from qgis.core import QgsGeometry, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QThread, pyqtSlot

from ..core.base.arrays import Array, least_of_each, paired
from ..core.base.geometry import Window
from ..core.base.progress import Progress
from ..core.model.rows import Faces, RowSource
from ..core.model.scale_law import Cut
from ..core.store.read import Store
from ..core.transfer.client import Client
from ..core.view.faces import faces_by_id
from ..core.view.originals import members, whereabouts
from .features import SOURCE, Item, Query, face_items

_FEW = 2000  # So many are drawn one by one.
_MOST_KEPT = 50_000
_CELLS_ACROSS = 200  # Of very many, one in each cell of the window is drawn.


class Selection:
    """It remembers what it has fetched, since each draw needs that again."""

    def __init__(self, ids: Iterable[int]) -> None:
        self._ids = np.sort(np.fromiter(ids, np.int64))
        self._rows: Faces | None = None
        self._kept: dict[int, Item | None] = {}

    def __len__(self) -> int:
        return len(self._ids)

    def shown_on(self, items: Iterator[Item], source: RowSource, query: Query, progress: Progress) -> Iterator[Item]:
        """The items of a draw, and then what they hide of the selection."""
        window = query.window or source.description.extent
        hidden = np.setdiff1d(self._near(source, window, progress), source.faces(window, query.cut, progress).id)
        stand_ins: dict[int, int] = {}
        if len(hidden) > _FEW:
            parts, holder = whereabouts(source, window, query.cut, progress)
            is_covered = (holder >= 0) & ~np.isin(holder, holder[~np.isin(parts.id, self._ids)])
            is_hidden = np.isin(parts.id, hidden)
            stand_ins = dict(zip(holder[is_covered & is_hidden].tolist(), parts.id[is_covered & is_hidden].tolist()))
            hidden = np.unique(_thinned(parts.take(is_hidden & ~is_covered), source, window))
        for number, values, geometry in items:
            yield stand_ins.get(number, number), values, geometry
        for number, values, geometry in self._originals(hidden.tolist(), source, query, progress):
            yield number, values, QgsGeometry(geometry)

    def _near(self, source: RowSource, window: Window, progress: Progress) -> Array:
        """The ids but for those that are known to be elsewhere."""
        if self._rows is None:
            self._rows = faces_by_id(source, self._ids.tolist(), SOURCE, progress)
        return np.setdiff1d(self._ids, self._rows.id[~source.grid.meets(self._rows.box, window)])

    def _originals(self, ids: list[int], source: RowSource, query: Query, progress: Progress) -> list[Item]:
        kept = self._kept if len(self._kept) < _MOST_KEPT else {}
        if missing := [number for number in ids if number not in kept]:
            wanted = Query(SOURCE, ids=missing, layout=query.layout, is_original=True)
            found = {item[0]: item for item in face_items(source, wanted, progress)}
            kept = self._kept = {**kept, **dict.fromkeys(missing), **found}
        return [item for number in ids if (item := kept[number])]


class SelectionWatch(QObject):
    """Copies a layer's selection when it has changed, and not for every request."""

    def __init__(self) -> None:
        super().__init__()
        self._is_connected = False
        self._latest: tuple[str, Selection] | None = None

    def now(self, layer: QgsVectorLayer | None, source: RowSource) -> Selection | None:
        if not isinstance(layer, QgsVectorLayer) or layer.thread() != QThread.currentThread():
            return None
        if not self._is_connected:
            layer.selectionChanged.connect(self._forget)
            self._is_connected = True
        if self._latest is None or self._latest[0] != source.description.build_id:
            self._latest = source.description.build_id, Selection(layer.selectedFeatureIds())
        return self._latest[1]

    @pyqtSlot()
    def _forget(self) -> None:
        self._latest = None


def members_of(source: RowSource, ids: list[int], cuts: list[Cut]) -> set[int]:
    """The source's features in merged ones. In format 1, they must be in one of the cuts."""
    if isinstance(source, Store) and source.description.has_features:
        return {member for number in ids for member in members(source, number)}
    if isinstance(source, Client) and source.description.has_features:
        return set(source.members(ids))
    found: set[int] = set()
    for cut in dict.fromkeys(cuts):
        if len(merged := faces_by_id(source, ids, cut)):
            originals, holder = whereabouts(source, source.grid.around(merged.box), cut)
            found.update(originals.id[np.isin(holder, merged.id)].tolist())
    return found


def _thinned(features: Faces, source: RowSource, window: Window) -> Array:
    """The ids of the largest feature in each cell, if there are many."""
    if len(features) <= _FEW:
        return features.id
    boxes = source.grid.boxes(features.box.T)
    corner = np.maximum(boxes[:, :2] - window[:2], 0) * (_CELLS_ACROSS / window.size)
    return features.id[least_of_each(paired(*corner.astype(np.int64).T), (boxes[:, :2] - boxes[:, 2:]).sum(axis=1))]
