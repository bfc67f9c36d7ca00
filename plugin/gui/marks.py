"""A mark in the layer tree, beside each layer that the canvas shows generalised."""

from __future__ import annotations

from qgis.core import QgsLayerTreeLayer, QgsProject
from qgis.gui import QgsLayerTreeView, QgsLayerTreeViewIndicator, QgsMapCanvas
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSlot

from ..bridge.resources import icon
from ..core.base.text import grouped, tr
from ..renderer import desktop
from ..renderer.layers import is_tgap


class GeneralisedMarks(QObject):
    def __init__(self, tree: QgsLayerTreeView, canvas: QgsMapCanvas) -> None:
        super().__init__()
        self._tree, self._canvas = tree, canvas
        self._marks: list[tuple[QgsLayerTreeLayer, QgsLayerTreeViewIndicator]] = []
        self._soon = QTimer(self, singleShot=True, interval=0, timeout=self._update)
        root = QgsProject.instance().layerTreeRoot()
        root.willRemoveChildren.connect(self._clear)
        for signal in canvas.extentsChanged, canvas.renderStarting, root.addedChildren, root.removedChildren:
            signal.connect(self._update_soon)
        self._update()

    def stop(self) -> None:
        self._clear()
        sip.delete(self)  # This ends its connections.

    @pyqtSlot()
    def _update_soon(self) -> None:
        self._soon.start()

    @pyqtSlot()
    def _clear(self) -> None:
        for node, mark in self._marks:
            if not sip.isdeleted(node):
                self._tree.removeIndicator(node, mark)
            mark.deleteLater()
        self._marks = []

    def _update(self) -> None:
        self._clear()
        for node in QgsProject.instance().layerTreeRoot().findLayers():
            if is_tgap(node.layer()) and (text := self._explanation(node)):
                mark = QgsLayerTreeViewIndicator(self)
                mark.setObjectName("tgapGeneralised")
                mark.setIcon(icon())
                mark.setToolTip(text)
                self._tree.addIndicator(node, mark)
                self._marks.append((node, mark))
        self._tree.viewport().update()

    def _explanation(self, node: QgsLayerTreeLayer) -> str:
        """Empty if the canvas shows the source."""
        provider, view = node.layer().dataProvider(), desktop.view_of(self._canvas)
        if not provider.cut_on(view).step:
            return ""
        shown = tr("The map is generalised for 1:{scale}.").format(scale=grouped(provider.scale_on(view)))
        if provider.layer_uri.gives_source:
            return shown + "\n" + tr("The attribute table, Processing and saving get the source's features.")
        return shown + "\n" + tr("The attribute table, Processing and saving get this map too.")
