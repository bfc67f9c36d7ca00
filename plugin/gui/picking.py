"""Where tools get the source's features, a click on a merged face selects all that it stands for."""

from __future__ import annotations

from qgis.core import QgsMapLayer, QgsProject, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, Qt, pyqtSlot
from qgis.PyQt.QtWidgets import QApplication

from ..core.base.errors import TgapError
from ..renderer import desktop
from ..renderer.layers import is_tgap

_TOGGLING_KEYS = Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.ShiftModifier


class Picking(QObject):
    def __init__(self) -> None:
        super().__init__()
        QgsProject.instance().layerWasAdded.connect(self._watch)
        for layer in QgsProject.instance().mapLayers().values():
            self._watch(layer)

    def stop(self) -> None:
        sip.delete(self)  # This ends its connections.

    @pyqtSlot("QgsMapLayer*")
    def _watch(self, layer: QgsMapLayer) -> None:
        if is_tgap(layer):
            layer.selectionChanged.connect(self._follow)

    @pyqtSlot()
    def _follow(self) -> None:
        layer = self.sender()
        if is_tgap(layer) and layer.isValid() and layer.dataProvider().layer_uri.gives_source:
            select_members(layer, toggle=bool(QApplication.keyboardModifiers() & _TOGGLING_KEYS))


def select_members(layer: QgsVectorLayer, *, toggle: bool = False) -> None:
    """Replace the merged faces in a selection by their members. To toggle is to drop those if all are selected."""
    selected = set(layer.selectedFeatureIds())
    try:
        merged, members = layer.dataProvider().members_of(selected)
    except TgapError as error:
        desktop.warn(str(error))
        return
    if merged:
        rest = selected - merged
        layer.selectByIds(list(rest - members if toggle and members <= rest else rest | members))
