"""Add a file or a server to the map."""

from __future__ import annotations

from concurrent.futures import Future
from pathlib import Path
from typing import Any

from qgis.core import QgsProject, QgsSettings, QgsVectorLayer
from qgis.gui import QgsAuthConfigSelect
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLabel, QLineEdit

from ..core.base.errors import TgapError
from ..core.base.progress import in_background
from ..core.base.text import tr
from ..core.model.rows import RowSource
from ..processing.building.delivery import has_content, remnants_of
from ..processing.building.reference import Reference
from ..renderer.network import DOWNLOADERS
from ..renderer.sources import open_source
from ..renderer.uri import PROVIDER_KEY, LayerUri
from ..styling.styles import apply_style

_LAST_URL = "tgap/last_url"


def add_file(path: str) -> None:
    _add_layer(LayerUri(path, tools="source"), Path(path).stem)


def add_remnants(faces: QgsVectorLayer, content: str) -> None:
    """The centre lines or the points of dropped faces, if the file has any."""
    if has_content(faces, content) and (layer := remnants_of(faces, content)).isValid():
        add_above(layer, faces.id())


def add_above(layer: QgsVectorLayer, other_id: str) -> None:
    project = QgsProject.instance()
    node = project.layerTreeRoot().findLayer(other_id)
    project.addMapLayer(layer, node is None)
    if node is not None:
        node.parent().insertLayer(node.parent().children().index(node), layer)


def project_layer(reference: Reference, built: Path, qml: str = "") -> QgsVectorLayer | None:
    """A layer that a file was built from. If the project has none with that filter, it gets one, switched off."""
    project = QgsProject.instance()
    on_data = [one for one in project.mapLayers().values() if one.isValid() and reference.is_data_of(one, built)]
    known = [one for one in [reference.in_project(project, built), *on_data] if one is not None]
    if fitting := [one for one in known if one.subsetString() == reference.subset]:
        return fitting[0]
    layer = known[0].clone() if known else reference.opened(built)
    if layer is None or (layer.subsetString() != reference.subset and not layer.setSubsetString(reference.subset)):
        return None
    if not known:
        apply_style(layer, qml)
    project.addMapLayer(layer, False)
    node = project.layerTreeRoot().addLayer(layer)
    node.setItemVisibilityChecked(False)
    node.setExpanded(False)
    return layer


def _add_layer(uri: LayerUri, name: str) -> None:
    """If it does not open, the provider has said why."""
    layer = QgsVectorLayer(str(uri), name, PROVIDER_KEY)
    if layer.isValid():
        QgsProject.instance().addMapLayer(layer)
        add_remnants(layer, "lines")


class UrlDialog(QDialog):
    """Connects in the background, so that a silent server does not freeze QGIS."""

    def __init__(self, iface: Any) -> None:
        super().__init__(iface.mainWindow(), objectName="tgapUrlDialog", windowTitle=tr("Open from URL"))
        self._url = QLineEdit(
            QgsSettings().value(_LAST_URL, ""), placeholderText="http://localhost:8000/", minimumWidth=400
        )
        self._url.setObjectName("address")
        self._authentication = QgsAuthConfigSelect()
        self._status = QLabel(tr("The address of a tgap-serve server."), wordWrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self._connect)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(tr("Address"), self._url)
        form.addRow(tr("Authentication"), self._authentication)
        form.addRow(self._status)
        form.addRow(buttons)
        self._attempt: tuple[LayerUri, Future[RowSource]] | None = None
        self._poll = QTimer(self, interval=30, timeout=self._finish_if_answered)

    def _connect(self) -> None:
        address = self._url.text().strip()
        uri = LayerUri(address if "://" in address else f"http://{address}", authcfg=self._authentication.configId())
        if not address or not uri.is_remote:
            self._status.setText(tr("Enter an address that starts with http:// or https://."))
            return
        self._status.setText(tr("Connecting…"))
        self._attempt = uri, in_background(_opened_with_style, uri, start=DOWNLOADERS.start)
        self._poll.start()

    def _finish_if_answered(self) -> None:
        if self._attempt is None or not self._attempt[1].done():
            return
        self._poll.stop()
        uri, answer = self._attempt
        try:
            name = answer.result().description.name
        except TgapError as error:
            self._status.setText(str(error))
            return
        QgsSettings().setValue(_LAST_URL, uri.location)
        _add_layer(uri, tr("{layer} (vario-scale)").format(layer=name))
        self.accept()


def _opened_with_style(uri: LayerUri) -> RowSource:
    source = open_source(uri)
    source.style()
    return source
