"""Faces and their centre lines are one map: a layer of lines follows the faces right below it in the layer tree."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from qgis.core import QgsLayerTreeLayer, QgsLayerTreeNode, QgsMapLayer, QgsProject, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSlot

from ..renderer.layers import is_tgap, reopen, tgap_layers
from ..renderer.uri import LayerUri


class LinesFollowFaces(QObject):
    """In detail, locked scale, filter and visibility, whenever those of the faces change; and out of the project."""

    def __init__(self) -> None:
        super().__init__()
        project = QgsProject.instance()
        self._seen: dict[str, LayerUri] = {}  # by layer id
        self._soon = QTimer(self, singleShot=True, interval=0, timeout=self._follow_sources)
        self._leaving: list[tuple[str, QgsVectorLayer]] = []  # the id of faces that leave the tree, and their lines
        self._soon.timeout.connect(self._follow_removals)
        project.layerTreeRoot().willRemoveChildren.connect(self._note_leaving)
        project.layersAdded.connect(self._watch)
        project.layerTreeRoot().visibilityChanged.connect(self._follow_visibility)
        self._watch(tgap_layers(project))

    def remove(self) -> None:
        sip.delete(self)  # This ends its connections.

    @pyqtSlot("QList<QgsMapLayer*>")
    def _watch(self, layers: list[QgsMapLayer]) -> None:
        for layer in filter(is_tgap, layers):
            self._seen[layer.id()] = _uri(layer)
            layer.dataSourceChanged.connect(self._soon.start)
            layer.subsetStringChanged.connect(self._soon.start)

    @pyqtSlot(QgsLayerTreeNode)
    def _follow_visibility(self, node: QgsLayerTreeNode) -> None:
        if (lines := _lines_above(node)) is not None:
            lines.setItemVisibilityChecked(node.itemVisibilityChecked())

    @pyqtSlot(QgsLayerTreeNode, int, int)
    def _note_leaving(self, group: QgsLayerTreeNode, first: int, last: int) -> None:
        for node in group.children()[first : last + 1]:
            if (lines := _lines_above(node)) is not None:
                self._leaving.append((node.layerId(), lines.layer()))
                self._soon.start()

    def _follow_removals(self) -> None:
        """A layer that is dragged elsewhere also leaves its place, but stays in the project."""
        project, leaving, self._leaving = QgsProject.instance(), self._leaving, []
        for faces_id, lines in leaving:
            if project.mapLayer(faces_id) is None and not sip.isdeleted(lines):
                project.removeMapLayer(lines)

    def _follow_sources(self) -> None:
        project = QgsProject.instance()
        before, self._seen = self._seen, {layer.id(): _uri(layer) for layer in tgap_layers(project)}
        for layer_id, uri in self._seen.items():
            node = project.layerTreeRoot().findLayer(layer_id)
            if uri != before.get(layer_id, uri) and (lines := _lines_above(node)) is not None:
                shared: dict[str, Any] = {"detail": uri.detail, "scale": uri.scale, "subset": uri.subset}
                if replace(_uri(lines.layer()), **shared) != _uri(lines.layer()):
                    reopen(lines.layer(), **shared)


def _uri(layer: QgsVectorLayer) -> LayerUri:
    return getattr(layer.dataProvider(), "layer_uri", LayerUri(""))


def _lines_above(node: QgsLayerTreeNode | None) -> QgsLayerTreeLayer | None:
    """Points of dropped faces may lie between them."""
    if not isinstance(node, QgsLayerTreeLayer) or not is_tgap(node.layer()) or _uri(node.layer()).layer != "faces":
        return None
    siblings = node.parent().children()
    for above in reversed(siblings[: siblings.index(node)]):
        uri = _uri(above.layer()) if isinstance(above, QgsLayerTreeLayer) and is_tgap(above.layer()) else None
        if uri is None or uri.location != _uri(node.layer()).location or uri.layer == "faces":
            return None
        if uri.layer == "lines":
            return above
    return None
