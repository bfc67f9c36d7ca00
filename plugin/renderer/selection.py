"""A selection of the source's features, on a map that has merged them.

QGIS highlights a feature by its id. So a draw also gets the selected features that its map lacks, on top.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np
from qgis.core import QgsGeometry, QgsRectangle, QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QThread, pyqtSlot

from ..core.base.arrays import Array, find, least_of_each, paired
from ..core.base.geometry import Window
from ..core.base.progress import UNWATCHED, Progress
from ..core.model.rows import Faces, RowSource
from ..core.model.scale_law import Cut
from ..core.view.faces import faces_by_id
from ..core.view.lines import faces_of_leaves
from .features import SOURCE, Item, Query, face_items

_FEW = 2000  # So many are drawn one by one.
_MOST_KEPT = 50_000
_CELLS_ACROSS = 200  # Of very many, one in each cell of the window is drawn.


class Selection:
    """It remembers the features that it has fetched, since each draw needs them again."""

    def __init__(self, ids: Iterable[int]) -> None:
        self._ids = np.sort(np.fromiter(ids, np.int64))
        self._kept: dict[int, Item] = {}

    def __len__(self) -> int:
        return len(self._ids)

    def shown_on(self, items: Iterator[Item], source: RowSource, query: Query, progress: Progress) -> Iterator[Item]:
        """The items of a draw, and then what they hide of the selection."""
        window = query.window or source.description.extent
        faces = source.faces(window, query.cut, progress)
        hidden = self._ids[find(np.sort(faces.id), self._ids) < 0]
        stand_ins: dict[int, int] = {}
        if len(hidden) > _FEW:
            originals = source.faces(window, SOURCE, progress)
            is_hidden, holder = find(hidden, originals.id) >= 0, faces_of_leaves(faces, originals.first_leaf)
            is_covered = _in_selected_face(holder, is_hidden)
            stand_ins = dict(zip(faces.id[holder[is_covered]].tolist(), originals.id[is_covered].tolist()))
            hidden = _thinned(originals.take(is_hidden & ~is_covered), source, window)
        for number, values, geometry in items:
            yield stand_ins.get(number, number), values, geometry
        box = QgsRectangle(*window)
        for number, values, geometry in self._originals(hidden.tolist(), source, query, progress):
            if geometry.boundingBoxIntersects(box):
                yield number, values, QgsGeometry(geometry)

    def _originals(self, ids: list[int], source: RowSource, query: Query, progress: Progress) -> list[Item]:
        kept = self._kept if len(self._kept) < _MOST_KEPT else {}
        if missing := [number for number in ids if number not in kept]:
            wanted = Query(SOURCE, ids=missing, layout=query.layout, is_original=True)
            found = {item[0]: item for item in face_items(source, wanted, progress)}
            kept = self._kept = {
                **kept,
                **{number: found.get(number, (number, [], QgsGeometry())) for number in missing},
            }
        return [kept[number] for number in ids]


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


def members(source: RowSource, ids: list[int], cuts: list[Cut]) -> set[int]:
    """The source's features in the merged ones, each of which is looked for in these cuts."""
    found: set[int] = set()
    for cut in dict.fromkeys(cuts):
        if len(merged := faces_by_id(source, ids, cut)):
            originals = source.faces(source.grid.around(merged.box), SOURCE, UNWATCHED)
            found.update(originals.id[faces_of_leaves(merged, originals.first_leaf) >= 0].tolist())
    return found


def _in_selected_face(holder: Array, is_selected: Array) -> Array:
    """Which source features are in a face that has only selected ones. A holder of -1 is no face."""
    return (holder >= 0) & ~np.isin(holder, holder[~is_selected])


def _thinned(features: Faces, source: RowSource, window: Window) -> Array:
    """The ids of the largest feature in each cell, if there are many."""
    if len(features) <= _FEW:
        return features.id
    boxes = source.grid.boxes(features.box.T)
    corner = np.maximum(boxes[:, :2] - window[:2], 0) * (_CELLS_ACROSS / window.size)
    return features.id[least_of_each(paired(*corner.astype(np.int64).T), (boxes[:, :2] - boxes[:, 2:]).sum(axis=1))]
