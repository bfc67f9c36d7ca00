"""The ways by which QGIS itself opens a GeoPackage. Each would show the tables of a built file, and not its map."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsDataItem,
    QgsDataItemProvider,
    QgsDataProvider,
    QgsLayerItem,
    QgsMapLayer,
    QgsProject,
)
from qgis.gui import QgsCustomDropHandler
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QPushButton

from ..bridge.compat import browser_type
from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.store.output import holds_structure
from ..core.store.read import Store
from ..processing.outputs import plain_layers_on
from ..renderer.layers import file_of, is_tgap, layers_on
from ..renderer.uri import PROVIDER_KEY, LayerUri
from ..styling.credits import give_credit
from .opening import add_file, add_remnants


class Doors:
    """The Browser, drag and drop, and Add Vector Layer."""

    def __init__(self, iface: Any) -> None:
        self._iface, self._items, self._drop_handler = iface, _Items(), _DropHandler()
        self._offers: dict[str, Any] = {}
        self._is_reading_project = False
        project = QgsProject.instance()
        self._links = [
            (project.layersAdded, self._look_at),
            (project.layerLoaded, self._note_reading),
            (project.readProject, self._note_read),
            (project.cleared, self._note_read),
        ]
        for signal, slot in self._links:
            signal.connect(slot)
        QgsApplication.dataItemProviderRegistry().addProvider(self._items)
        iface.registerCustomDropHandler(self._drop_handler)

    def remove(self) -> None:
        for signal, slot in self._links:
            signal.disconnect(slot)
        for path in list(self._offers):
            self._withdraw(path)
        self._iface.unregisterCustomDropHandler(self._drop_handler)
        QgsApplication.dataItemProviderRegistry().removeProvider(self._items)

    def _note_reading(self) -> None:
        """The tables in a saved project are there on purpose."""
        self._is_reading_project = True

    def _note_read(self) -> None:
        self._is_reading_project = False

    def _look_at(self, layers: list[QgsMapLayer]) -> None:
        for layer in filter(is_tgap, layers):
            give_credit(layer)
            if not self._is_reading_project and layer.name() == _item_name(file_of(layer)):
                QTimer.singleShot(0, partial(_complete, layer.id()))
        files = {file_of(layer) for layer in layers if layer.providerType() == "ogr" and not self._is_reading_project}
        for path in sorted(files):
            if _is_built(path):
                self._offer(path)

    def _offer(self, path: str) -> None:
        self._withdraw(path)
        text = tr("{file} is a vario-scale map. What you added is one of its inner tables.")
        offer = self._offers[path] = self._iface.messageBar().createMessage("tGAP", text.format(file=Path(path).name))
        button = QPushButton(tr("Open the Map Instead"), objectName="openTheMap")
        button.clicked.connect(lambda: self._swap(path))
        offer.layout().addWidget(button)
        self._iface.messageBar().pushWidget(offer, Qgis.MessageLevel.Info, 0)

    def _swap(self, path: str) -> None:
        project = QgsProject.instance()
        project.removeMapLayers([layer.id() for layer in plain_layers_on(path, project) if not layer.isEditable()])
        self._withdraw(path)
        add_file(path)

    def _withdraw(self, path: str) -> None:
        if (offer := self._offers.pop(path, None)) is not None and not sip.isdeleted(offer):
            self._iface.messageBar().popWidget(offer)


class _Items(QgsDataItemProvider):
    def name(self) -> str:
        return "tGAP"

    def capabilities(self) -> Any:
        return QgsDataProvider.DataCapability.File

    def createDataItem(self, path: str, parent: QgsDataItem) -> QgsDataItem | None:
        """This runs on a thread of the Browser, for every file."""
        if not path or not _is_built(path):
            return None
        try:
            geometry = Store(Path(path)).description.geometry
        except TgapError:
            return None
        name, uri = _item_name(path), str(LayerUri(path, tools="source"))
        item = QgsLayerItem(parent, name, f"{path}|{PROVIDER_KEY}", uri, browser_type(geometry), PROVIDER_KEY)
        item.setToolTip(path)
        sip.transferto(item, None)
        return item


class _DropHandler(QgsCustomDropHandler):
    def handleFileDrop(self, file: str) -> bool:
        """False leaves every other file to QGIS."""
        if not holds_structure(Path(file)):
            return False
        add_file(file)
        return True


def _item_name(path: str) -> str:
    return tr("{layer} (vario-scale)").format(layer=Path(path).stem)


def _complete(layer_id: str) -> None:
    """An item of the Browser is one layer, so its centre lines are added when that has its place in the tree."""
    project = QgsProject.instance()
    if (layer := project.mapLayer(layer_id)) is not None and layers_on(file_of(layer), project) == [layer]:
        add_remnants(layer, "lines")


def _is_built(path: str) -> bool:
    return path.lower().endswith(".gpkg") and holds_structure(Path(path))
