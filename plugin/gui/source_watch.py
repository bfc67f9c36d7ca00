"""A mark in the layer tree on each vario-scale layer whose source has changed since it was built."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import closing
from pathlib import Path
from threading import Event
from typing import Any

from qgis.core import QgsApplication, QgsLayerTreeLayer, QgsProject, QgsVectorLayer
from qgis.gui import QgsLayerTreeViewIndicator
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer

from ..core.base.progress import Progress, in_background
from ..core.base.stamp import stamp_of
from ..core.base.text import tr
from ..processing.building.edits import EDITS, Table, table_of
from ..processing.building.open_layer import OpenLayer
from ..processing.building.reading import read_checksum
from ..processing.building.recipe import Recipe
from ..renderer.layers import file_of, is_tgap

_EVERY_MS = 1000


class SourceWatch(QObject):
    """`rebuild` is called with the layer whose mark is clicked. A file that `is_in_hand` gets no mark."""

    def __init__(
        self, iface: Any, rebuild: Callable[[QgsVectorLayer], None], is_in_hand: Callable[[Path], bool]
    ) -> None:
        super().__init__()
        self._view, self._is_in_hand = iface.layerTreeView(), is_in_hand
        self._builds: dict[tuple[str, str], _Build] = {}  # by file and build id
        self._mark = QgsLayerTreeViewIndicator(self)
        self._mark.setObjectName("tgapOutdated")
        self._mark.setIcon(QgsApplication.getThemeIcon("/mActionRefresh.svg"))
        self._mark.setToolTip(tr("The source has changed since this map was built. Click to rebuild it."))
        self._mark.clicked.connect(lambda index: rebuild(self._view.index2node(index).layer()))
        self._timer = QTimer(self, interval=_EVERY_MS, timeout=self._look)
        self._timer.start()
        EDITS.before_saving.append(self._make_way)

    def remove(self) -> None:
        self._timer.stop()
        EDITS.before_saving.remove(self._make_way)
        for build in self._builds.values():
            build.stop()
        for node in QgsProject.instance().layerTreeRoot().findLayers():
            self._show(node, False)
        sip.delete(self)

    def _make_way(self, layer: QgsVectorLayer) -> None:
        """A database that is being read takes no edits."""
        for key in [key for key, build in self._builds.items() if build.is_reading(table_of(layer))]:
            self._builds.pop(key).stop()

    def _look(self) -> None:
        keys = {node: _key(node.layer()) for node in QgsProject.instance().layerTreeRoot().findLayers()}
        wanted = {key for key in keys.values() if key is not None}
        for key in self._builds.keys() - wanted:
            self._builds.pop(key).stop()
        wanted = {key for key in wanted if not self._is_in_hand(Path(key[0]))}
        for key in wanted:
            if key not in self._builds:
                self._builds[key] = _Build(Path(key[0]))
            self._builds[key].look()
        for node, found in keys.items():
            self._show(node, found in wanted and self._builds[found].is_outdated)

    def _show(self, node: QgsLayerTreeLayer, is_marked: bool) -> None:
        if is_marked != (self._mark in self._view.indicators(node)):
            (self._view.addIndicator if is_marked else self._view.removeIndicator)(node, self._mark)
            self._view.viewport().update()


def _key(layer: QgsVectorLayer | None) -> tuple[str, str] | None:
    source = layer.dataProvider().source if layer is not None and is_tgap(layer) and layer.isValid() else None
    return (file_of(layer), source.description.build_id) if source is not None and file_of(layer) else None


class _Build(QObject):
    """The size and time of the source's file say when to look. Only its features say whether it has changed.

    A source without a file is read again when its layer in the project has saved edits or was reloaded.
    """

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.is_outdated = False
        self._path, self._recipe = path, Recipe.at(path)
        self._file = self._recipe.source.file(path) if self._recipe else ""
        self._stamp = self._recipe.stamp if self._recipe else []
        self._followed, self._table = "", ("", "", "")
        self._is_due = False
        self._stopped = Event()
        self._reading: Future[int] | None = None

    def stop(self) -> None:
        self._stopped.set()
        wait([self._reading] if self._reading else [], timeout=5)

    def is_reading(self, table: Table) -> bool:
        return self._reading is not None and self._table[:2] == table[:2]

    def look(self) -> None:
        if self._recipe is None or (self._reading is not None and not self._reading.done()):
            return
        if self._reading is not None and self._reading.exception() is None:
            self.is_outdated = self._reading.result() != self._recipe.checksum
            if not self.is_outdated and self._stamp and self._stamp == stamp_of(self._file):
                EDITS.vouch(self._table, self._recipe.stamp, self._stamp, self._path)
        self._reading = None
        if (layer := self._source_if_touched(self._recipe)) is not None:
            self._table = table_of(layer)
            opened = OpenLayer(layer, self._recipe.source.pick(layer).request())
            self._reading = in_background(_checksum, opened, Progress(self._stopped.is_set))

    def _source_if_touched(self, recipe: Recipe) -> QgsVectorLayer | None:
        reference = recipe.source
        if stamp := stamp_of(self._file):
            is_touched, self._stamp = stamp != self._stamp, stamp
            shown = reference.in_project(QgsProject.instance(), self._path) if is_touched else None
            if shown is not None and EDITS.since(shown, recipe.stamp, self._path) == set():
                return None
            return reference.opened(self._path) if is_touched else None
        layer = reference.in_project(QgsProject.instance(), self._path)
        if layer is None or layer.isModified() or layer.subsetString() != reference.subset:
            return None
        if self._followed != layer.id():
            self._followed, self._is_due = layer.id(), bool(self._file) or reference.provider == "memory"
            layer.afterCommitChanges.connect(self._note_touch)
            layer.dataChanged.connect(self._note_touch)
        is_due, self._is_due = self._is_due, False
        return layer if is_due else None

    def _note_touch(self) -> None:
        self._is_due = True


def _checksum(layer: OpenLayer, progress: Progress) -> int:
    with closing(layer):
        return read_checksum(layer, progress)
