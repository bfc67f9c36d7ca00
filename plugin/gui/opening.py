"""Add a file or a server to the map."""

from __future__ import annotations

from concurrent.futures import Future
from typing import Any

from qgis.core import QgsProject, QgsSettings, QgsVectorLayer
from qgis.gui import QgsAuthConfigSelect
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLabel, QLineEdit

from ..core.base.errors import TgapError
from ..core.base.progress import in_background
from ..core.base.text import tr
from ..core.model.rows import RowSource
from ..renderer.network import DOWNLOADERS
from ..renderer.sources import open_source
from ..renderer.uri import PROVIDER_KEY, LayerUri

_LAST_URL = "tgap/last_url"


def add_layer(source: str, name: str) -> None:
    """If it does not open, the provider has said why."""
    layer = QgsVectorLayer(source, name, PROVIDER_KEY)
    if layer.isValid():
        QgsProject.instance().addMapLayer(layer)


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
        add_layer(str(uri), tr("{layer} (vario-scale)").format(layer=name))
        self.accept()


def _opened_with_style(uri: LayerUri) -> RowSource:
    source = open_source(uri)
    source.style()
    return source
