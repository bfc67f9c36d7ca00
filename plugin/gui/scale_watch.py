"""Keep what QGIS remembers of a layer's features in step with the canvas."""

from __future__ import annotations

from qgis.core import QgsProject, QgsVectorLayer
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtCore import QMetaObject, QObject, QTimer
from qgis.PyQt.QtWidgets import QApplication

from ..renderer import desktop
from ..renderer.layers import tgap_layers

_SETTLE_MS = 150


class ScaleWatch:
    """The snapping index, open attribute tables and the counts in the legend go by features, which a zoom replaces."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        self._canvas = canvas
        self._shown: dict[str, object] = {}
        self._settle = QTimer(singleShot=True, interval=_SETTLE_MS, timeout=self._recount)
        self._outdated: set[str] = set()
        canvas.scaleChanged.connect(self._follow)
        canvas.renderStarting.connect(self._follow)

    def stop(self) -> None:
        self._settle.stop()
        self._canvas.scaleChanged.disconnect(self._follow)
        self._canvas.renderStarting.disconnect(self._follow)

    def _follow(self, *_: object) -> None:
        view, before, self._shown = desktop.canvas_view(), self._shown, {}
        for layer in tgap_layers(QgsProject.instance()):
            provider = layer.dataProvider()
            if provider.source is not None:
                step = 0 if provider.layer_uri.gives_source else provider.cut_on(view).step
                now = provider.source.description.build_id, step
                self._shown[layer.id()] = now
                if before.get(layer.id(), now) != now:
                    layer.dataChanged.emit()
                    self._outdated.add(layer.id())
                    self._settle.start()

    def _recount(self) -> None:
        """The rows of an attribute table follow `dataChanged`, but its title and the legend do not."""
        outdated, self._outdated = self._outdated, set()
        for widget in QApplication.allWidgets():
            if widget.inherits("QgsAttributeTableDialog"):
                _call_slot(widget, "updateTitle")
        for node in QgsProject.instance().layerTreeRoot().findLayers():
            if node.layerId() in outdated and node.customProperty("showFeatureCount") in (True, "1", "true"):
                self._recount_legend(node.layer())

    def _recount_legend(self, layer: QgsVectorLayer) -> None:
        """QGIS starts no count while one runs, and that one is of an earlier map."""
        if layer.countSymbolFeatures() is None:
            _call_slot(layer, "invalidateSymbolCountedFlag")
            layer.countSymbolFeatures()
        else:
            self._outdated.add(layer.id())
            self._settle.start()


def _call_slot(owner: QObject, slot: str) -> None:
    """Call a slot that PyQGIS does not offer, if this QGIS has it."""
    if owner.metaObject().indexOfSlot(f"{slot}()") >= 0:
        QMetaObject.invokeMethod(owner, slot)
