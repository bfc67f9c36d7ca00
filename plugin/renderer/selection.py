"""A selection of the source's features, on a map that has merged them.

QGIS highlights a feature by its id. So a draw also gets the selected features that its map lacks, on top.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from qgis.core import QgsFeature, QgsGeometry, QgsRectangle, QgsVectorLayer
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
from .features import Query, with_geometry, with_id
from .originals import Originals

_FEW = 250  # So many are drawn one by one, also where they make up a merged feature.
_MANY, _CELLS_ACROSS = 2000, 200  # Of more, one in each cell of the window is drawn.


def with_selection(
    items: Iterator[QgsFeature], selected: Originals, source: RowSource, query: Query, speck: float, progress: Progress
) -> Iterator[QgsFeature]:
    """The items of a draw, and then what they hide of the selection. No polygon is smaller than `speck` across."""
    window = query.window or source.description.extent
    hidden = selected.hidden(source, window, query.cut, progress)
    stand_ins: dict[int, int] = {}
    if len(hidden) > _FEW:
        stand_ins, parts = selected.covered(hidden, source, window, query.cut, progress)
        hidden = np.unique(_thinned(parts, source, window))
    if stand_ins:
        items = (with_id(item, stand_ins[item.id()]) if item.id() in stand_ins else item for item in items)
    yield from items
    originals = selected.items(hidden.tolist(), source, query, progress)
    yield from _enlarged(originals, speck) if source.description.geometry == "polygon" else originals


class SelectionWatch(QObject):
    """Copies a layer's selection when it has changed, and not for every request."""

    def __init__(self) -> None:
        super().__init__()
        self._is_connected = False
        self._latest: tuple[str, Originals] | None = None

    def now(self, layer: QgsVectorLayer | None, source: RowSource) -> Originals | None:
        if not isinstance(layer, QgsVectorLayer) or layer.thread() != QThread.currentThread():
            return None
        if not self._is_connected:
            layer.selectionChanged.connect(self._forget)
            self._is_connected = True
        if self._latest is None or self._latest[0] != source.description.build_id:
            self._latest = source.description.build_id, Originals(layer.selectedFeatureIds())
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


def _enlarged(polygons: Iterator[QgsFeature], size: float) -> Iterator[QgsFeature]:
    """QGIS highlights the fill, which the outline of a speck would cover. Specks go under the others."""
    others = []
    for polygon in polygons:
        box = polygon.geometry().boundingBox()
        if not polygon.hasGeometry() or max(box.width(), box.height()) >= size:
            others.append(polygon)
        else:
            yield with_geometry(polygon, QgsGeometry.fromRect(QgsRectangle.fromCenterAndSize(box.center(), size, size)))
    yield from others


def _thinned(features: Faces, source: RowSource, window: Window) -> Array:
    """The ids of the largest feature in each cell, if there are many."""
    if len(features) <= _MANY:
        return features.id
    boxes = source.grid.boxes(features.box.T)
    corner = np.maximum(boxes[:, :2] - window[:2], 0) * (_CELLS_ACROSS / window.size)
    return features.id[least_of_each(paired(*corner.astype(np.int64).T), (boxes[:, :2] - boxes[:, 2:]).sum(axis=1))]
