"""What the menu of a vario-scale layer offers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from qgis.core import QgsMapLayer, QgsMapLayerType, QgsProject, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtWidgets import QAction

from ..renderer.layers import is_tgap, tgap_layers


class Entry(NamedTuple):
    action: QAction
    applies: Callable[[QgsVectorLayer], bool]


class LayerMenu:
    def __init__(self, iface: Any, entries: list[Entry]) -> None:
        self._iface, self._entries = iface, entries
        for entry in entries:
            iface.addCustomActionForLayerType(entry.action, "", QgsMapLayerType.VectorLayer, False)
        QgsProject.instance().layersAdded.connect(self._add_to)
        iface.currentLayerChanged.connect(self.refresh)
        self._add_to(tgap_layers(QgsProject.instance()))
        self.refresh()

    def remove(self) -> None:
        QgsProject.instance().layersAdded.disconnect(self._add_to)
        self._iface.currentLayerChanged.disconnect(self.refresh)
        for entry in self._entries:
            self._iface.removeCustomActionForLayerType(entry.action)
            sip.delete(entry.action)

    def refresh(self) -> None:
        """QGIS makes a layer the current one before it shows its menu."""
        layer = self._iface.activeLayer()
        for entry in self._entries:
            entry.action.setVisible(is_tgap(layer) and layer.isValid() and entry.applies(layer))

    def _add_to(self, layers: list[QgsMapLayer]) -> None:
        for layer in filter(is_tgap, layers):
            for entry in self._entries:
                self._iface.addCustomActionForLayer(entry.action, layer)
