"""Keep what QGIS remembers of a layer's features in step with the canvas."""

from __future__ import annotations

from qgis.core import QgsProject
from qgis.gui import QgsAttributeTableModel, QgsMapCanvas
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QTableView

from ..renderer import desktop
from ..renderer.layers import tgap_layers

_SETTLE_MS = 150


class ScaleWatch:
    """The snapping index and open attribute tables hold features, which a zoom replaces."""

    def __init__(self, canvas: QgsMapCanvas) -> None:
        self._canvas = canvas
        self._shown: dict[str, object] = {}
        self._tables = QTimer(singleShot=True, interval=_SETTLE_MS, timeout=self._reload_tables)
        self._outdated: set[str] = set()
        canvas.scaleChanged.connect(self._follow)
        canvas.renderStarting.connect(self._follow)

    def stop(self) -> None:
        self._tables.stop()
        self._canvas.scaleChanged.disconnect(self._follow)
        self._canvas.renderStarting.disconnect(self._follow)

    def _follow(self, *_: object) -> None:
        scale, before, self._shown = desktop.canvas_scale(), self._shown, {}
        for layer in tgap_layers(QgsProject.instance()):
            provider = layer.dataProvider()
            if provider.source is not None:
                description = provider.source.description
                now = description.build_id, description.law.at_scale(provider.layer_uri.shown_scale(scale))
                self._shown[layer.id()] = now
                if before.get(layer.id(), now) != now:
                    layer.dataChanged.emit()
                    self._outdated.add(layer.id())
                    self._tables.start()

    def _reload_tables(self) -> None:
        outdated, self._outdated = self._outdated, set()
        for widget in QApplication.allWidgets():
            if isinstance(widget, QTableView) and hasattr(widget.model(), "masterModel"):
                model: QgsAttributeTableModel = widget.model().masterModel()
                if model.layer() is not None and model.layer().id() in outdated:
                    model.loadLayer()
