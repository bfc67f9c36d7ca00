"""All that the plugin adds to the QGIS window. `remove` undoes it."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsProject, QgsVectorLayer
from qgis.gui import QgsCustomDropHandler
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QAction, QDialog, QFileDialog

from ..bridge.compat import POLYGON_GEOMETRY, is_of_collections
from ..bridge.resources import icon
from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.options.dependency import MissingShapely, require_shapely
from ..core.store.output import holds_structure
from ..processing.base import geopackage_filter
from ..renderer.layers import is_tgap
from .build_dialog import BuildDialog
from .build_job import BuildJob
from .opening import UrlDialog, add_layer
from .panel import PanelFactory
from .sample import sample_layer
from .scale_watch import ScaleWatch
from .shapely_dialog import ShapelyDialog

_MENU = "&tGAP"


class Actions:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._dialog: QDialog | None = None
        self._jobs: list[BuildJob] = []
        self._actions = [
            self._action("tgapBuild", tr("Build Vario-Scale Map…"), self._build),
            self._action("tgapOpen", tr("Open Vario-Scale File…"), self._open_file),
            self._action("tgapOpenUrl", tr("Open from URL…"), lambda: self._show(UrlDialog(iface))),
            self._action("tgapSample", tr("Try the Sample"), self._try_sample),
        ]
        self._actions[0].setIcon(icon())
        iface.addToolBarIcon(self._actions[0])
        for action in self._actions:
            iface.addPluginToVectorMenu(_MENU, action)
        self._drop_handler, self._panel_factory = _DropHandler(), PanelFactory()
        iface.registerCustomDropHandler(self._drop_handler)
        self._panel_factory.install(iface)
        self._watch = ScaleWatch(iface.mapCanvas())
        iface.mapCanvas().layersChanged.connect(self._let_go_of_draws)

    def remove(self) -> None:
        iface = self._iface
        for job in self._jobs:
            job.abandon()
        self._close_dialog()
        self._watch.stop()
        iface.mapCanvas().layersChanged.disconnect(self._let_go_of_draws)
        self._panel_factory.remove(iface)
        iface.unregisterCustomDropHandler(self._drop_handler)
        iface.removeToolBarIcon(self._actions[0])
        for action in self._actions:
            iface.removePluginVectorMenu(_MENU, action)
            sip.delete(action)

    def _let_go_of_draws(self) -> None:
        """QGIS empties the canvas to close a project, and then waits for the running draw.

        If a script triggered the closing, it holds Python's lock, without which that draw cannot end.
        """
        if not (canvas := self._iface.mapCanvas()).layerCount():
            canvas.stopRendering()

    def _action(self, name: str, text: str, run: Callable[[], None]) -> QAction:
        action = QAction(text, self._iface.mainWindow())
        action.setObjectName(name)
        action.triggered.connect(lambda: self._guarded(run))
        return action

    def _guarded(self, run: Callable[[], None]) -> None:
        try:
            run()
        except MissingShapely:
            dialog = ShapelyDialog(self._iface.mainWindow())
            dialog.accepted.connect(lambda: QTimer.singleShot(0, self._actions[0].trigger))
            self._show(dialog)
        except TgapError as error:
            self._iface.messageBar().pushMessage("tGAP", str(error), Qgis.MessageLevel.Warning, 0)

    def _build(self) -> None:
        layer = self._iface.activeLayer()
        if is_tgap(layer):
            raise TgapError(tr("This layer is vario-scale already. To build it again, select its source layer."))
        if isinstance(layer, QgsVectorLayer) and is_of_collections(layer.wkbType()):
            message = tr(
                "QGIS cannot draw “{layer}”, whose geometry type is GeometryCollection. Give its file to the toolbox's "
                "Build vario-scale map, which takes the polygons out of it."
            )
            raise TgapError(message.format(layer=layer.name()))
        if not isinstance(layer, QgsVectorLayer) or layer.geometryType() != POLYGON_GEOMETRY:
            raise TgapError(
                tr("Select a polygon layer in the Layers panel first, or use Vector ▸ tGAP ▸ Try the Sample.")
            )
        require_shapely()
        dialog = BuildDialog(self._iface, layer)
        dialog.accepted.connect(lambda: self._start(dialog.parameters(), dialog.layer()))
        self._show(dialog)

    def _start(self, parameters: dict[str, Any], layer: QgsVectorLayer | None) -> None:
        self._jobs = [*(job for job in self._jobs if job.is_running), BuildJob(self._iface, parameters, layer)]

    def _open_file(self) -> None:
        window, folder = self._iface.mainWindow(), QgsProject.instance().homePath()
        if path := QFileDialog.getOpenFileName(window, tr("Open Vario-Scale File"), folder, geopackage_filter())[0]:
            add_layer(path, Path(path).stem)

    def _try_sample(self) -> None:
        layer = sample_layer(Path(QgsApplication.qgisSettingsDirPath(), "tgap"))
        QgsProject.instance().addMapLayer(layer)
        self._iface.setActiveLayer(layer)
        self._iface.zoomToActiveLayer()
        self._build()

    def _show(self, dialog: QDialog) -> None:
        self._close_dialog()
        self._dialog = dialog
        dialog.finished.connect(dialog.deleteLater)
        dialog.show()

    def _close_dialog(self) -> None:
        if self._dialog is not None and not sip.isdeleted(self._dialog):
            self._dialog.reject()
            sip.delete(self._dialog)


class _DropHandler(QgsCustomDropHandler):
    def handleFileDrop(self, file: str) -> bool:
        """False leaves every other file to QGIS."""
        if not holds_structure(Path(file)):
            return False
        add_layer(file, Path(file).stem)
        return True
