"""The edits that QGIS has saved to the sources of vario-scale maps, so that a rebuild need not search for them.

A source's *stamp*, the size and time of its files, changes with any edit by anyone. Each thing that QGIS does to it is
a *link* from one stamp to the next. If links lead from the stamp of a build to the present one, they tell all edits.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsMapLayer, QgsProject, QgsProviderRegistry, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, pyqtSlot

from ...core.base.stamp import is_just_opened, is_only_opened, stamp_of
from ...renderer.layers import file_of, is_tgap, tgap_layers
from .recipe import Recipe

_MOST_LINKS, _MOST_IDS = 1000, 100_000
_SHAPEFILE = "ESRI Shapefile"  # It is repacked after a deletion, which shifts its ids.
_KEEP_THEIR_IDS = "GPKG", "SQLite", "SQLite database with SpatiaLite extension", _SHAPEFILE

Table = tuple[str, str, str]


class _Link(NamedTuple):
    table: Table
    before: tuple[int, ...]  # empty where QGIS has opened a database to edit it, which it tells only afterwards
    after: tuple[int, ...]
    ids: set[int] | None  # None if they do not tell what has changed
    built: Path | None  # the one file that it holds for, if not for all


class EditLog:
    def __init__(self) -> None:
        self.before_saving: list[Callable[[QgsVectorLayer], None]] = []
        self.after_saving: list[Callable[[QgsVectorLayer], None]] = []
        self._links: deque[_Link] = deque(maxlen=_MOST_LINKS)
        self._sources: set[Table] = set()  # of the builds of this session
        self._listeners: list[_Listener] = []
        self._is_started = False

    def start(self) -> None:
        """Listen to the layers of the project."""
        if not self._is_started:
            self._is_started = True
            QgsProject.instance().layersAdded.connect(self._listen)
            self._listen(QgsProject.instance().mapLayers().values())

    def stop(self) -> None:
        if self._is_started:
            self._is_started = False
            QgsProject.instance().layersAdded.disconnect(self._listen)
        for listener in self._listeners:
            if not sip.isdeleted(listener):
                sip.delete(listener)
        self._listeners = []

    def follow(self, source: QgsVectorLayer) -> None:
        """Listen to this layer too, and mind its edits even while the project does not show its map."""
        self._sources.add(table_of(source))
        self._listen([source])

    def link(self, table: Table, before: list[int], after: list[int], ids: set[int] | None) -> None:
        self._links.append(_Link(table, tuple(before), tuple(after), ids, None))

    def vouch(self, table: Table, before: list[int], after: list[int], built: Path) -> None:
        """A look at all features has shown that none of those in a file has changed."""
        self._links.append(_Link(table, tuple(before), tuple(after), set(), built))

    def since(self, layer: QgsVectorLayer, stamp: list[int], built: Path) -> set[int] | None:
        """The ids of the features that were added, changed or deleted. None if that is not known."""
        table, reached = table_of(layer), {tuple(stamp): set[int]()}
        for link in list(self._links):
            before = link.before or next((one for one in reached if is_only_opened(one, link.after)), ())
            if link.table == table and link.built in (None, built) and before in reached:
                if link.ids is None:
                    reached.pop(link.after, None)
                else:
                    reached[link.after] = reached[before] | link.ids
        return reached.get(tuple(stamp_of(file_of(layer)))) if stamp else None

    def is_source(self, layer: QgsVectorLayer) -> bool:
        paths = {Path(file) for file in map(file_of, tgap_layers(QgsProject.instance())) if file}
        return table_of(layer) in self._sources or any(
            (recipe := Recipe.at(path)) and recipe.source.is_data_of(layer, path) for path in paths
        )

    def _listen(self, layers: Iterable[QgsMapLayer]) -> None:
        self._listeners = [listener for listener in self._listeners if not sip.isdeleted(listener)]
        for layer in layers:
            if isinstance(layer, QgsVectorLayer) and not is_tgap(layer) and not layer.findChild(_Listener):
                self._listeners.append(_Listener(layer, self))


def table_of(layer: QgsVectorLayer) -> Table:
    """What is the same for all layers on the same data, whatever their filters."""
    parts = QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source())
    return layer.providerType(), str(parts.get("path") or ""), str(parts.get("layerName") or parts.get("layerId") or "")


class _Listener(QObject):
    """Starting and ending an edit session touch a file too. QGIS's last word in a commit or a rollback is a repaint."""

    def __init__(self, layer: QgsVectorLayer, log: EditLog) -> None:
        super().__init__(layer)
        self._log = log
        self._before: list[int] = []
        self._ids: set[int] | None = set()
        self._is_told, self._is_ending, self._has_saved = False, False, False
        layer.beforeEditingStarted.connect(self._begin_editing)
        layer.editingStarted.connect(self._end)
        layer.beforeCommitChanges.connect(self._begin_commit)
        layer.afterCommitChanges.connect(self._note_commit)
        layer.beforeRollBack.connect(self._begin_rollback)
        layer.editingStopped.connect(self._note_stop)
        layer.repaintRequested.connect(self._end_if_ending)

    @pyqtSlot()
    def _begin_editing(self) -> None:
        self._begin()
        if is_just_opened(self._before):
            self._log.link(table_of(self.parent()), [], self._before, set())

    def _begin(self) -> None:
        self._before, self._ids = stamp_of(file_of(self.parent())), set()
        self._is_ending = self._has_saved = False

    @pyqtSlot()
    def _begin_commit(self) -> None:
        """Hearing of each feature takes time, which only a source is worth."""
        layer = self.parent()
        for call in self._log.before_saving:
            call(layer)
        self._begin()
        provider, self._has_saved = layer.dataProvider(), layer.isModified()
        if provider.transaction() or provider.storageType() not in _KEEP_THEIR_IDS or not self._log.is_source(layer):
            self._ids = None
        elif not self._is_told:
            self._is_told = True
            layer.committedFeaturesAdded.connect(self._note_added)
            layer.committedFeaturesRemoved.connect(self._note_removed)
            layer.committedGeometriesChanges.connect(self._note_ids)
            layer.committedAttributeValuesChanges.connect(self._note_ids)
            layer.committedAttributesAdded.connect(self._note_fields)
            layer.committedAttributesDeleted.connect(self._note_fields)

    @pyqtSlot()
    def _begin_rollback(self) -> None:
        self._begin()
        self._ids = None if self.parent().dataProvider().transaction() else set()

    def _note_added(self, _: str, features: Any) -> None:
        self._note_ids("", [feature.id() for feature in features])

    def _note_removed(self, _: str, ids: Any) -> None:
        self._note_ids("", ids)
        if self.parent().dataProvider().storageType() == _SHAPEFILE:
            self._ids = None

    def _note_ids(self, _: str, ids: Any) -> None:
        if self._ids is not None:
            self._ids.update(ids)
            self._ids = self._ids if len(self._ids) <= _MOST_IDS else None

    @pyqtSlot()
    def _note_fields(self) -> None:
        self._ids = None

    @pyqtSlot()
    def _note_commit(self) -> None:
        self._is_ending = True

    @pyqtSlot()
    def _note_stop(self) -> None:
        self._is_ending = True

    @pyqtSlot()
    def _end_if_ending(self) -> None:
        if self._is_ending:
            self._end()

    @pyqtSlot()
    def _end(self) -> None:
        layer, has_saved = self.parent(), self._has_saved
        if self._before:
            self._log.link(table_of(layer), self._before, stamp_of(file_of(layer)), self._ids)
        self._before, self._is_ending, self._has_saved = [], False, False
        for call in self._log.after_saving if has_saved else ():
            call(layer)


EDITS = EditLog()
