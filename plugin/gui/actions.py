"""All that the plugin adds to the QGIS window. `remove` undoes it."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from qgis.core import Qgis, QgsApplication, QgsProject, QgsVectorLayer
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QAction, QDialog, QFileDialog

from ..bridge.compat import geometry_of, is_of_collections
from ..bridge.resources import icon
from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.options.dependency import MissingShapely, require_shapely
from ..core.store.read import Store
from ..processing.base import geopackage_filter
from ..processing.building.delivery import has_content
from ..processing.building.recipe import Recipe
from ..renderer.layers import file_of, is_same_file, is_tgap
from .auto_update import AutoUpdate
from .browser import Doors
from .build_dialog import BuildDialog
from .build_job import BuildJob
from .centre_lines import LinesFollowFaces
from .layer_menu import Entry, LayerMenu
from .layer_tools import LayerTools
from .opening import UrlDialog, add_file, add_remnants, project_layer
from .panel import PanelFactory
from .sample import sample_layer
from .shapely_dialog import ShapelyDialog
from .source_watch import SourceWatch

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
        self._updates = AutoUpdate(iface, self._is_being_built)
        self._actions.append(self._updates.switch(iface.mainWindow()))
        self._actions[0].setIcon(icon())
        iface.addToolBarIcon(self._actions[0])
        for action in self._actions:
            iface.addPluginToVectorMenu(_MENU, action)
        self._panel_factory = PanelFactory()
        self._panel_factory.install(iface)
        self._layer_menu = LayerMenu(iface, self._layer_entries())
        watch = SourceWatch(iface, lambda layer: self._guarded(lambda: self._rebuild(layer)), self._updates.has)
        self._parts: list[Any] = [
            self._updates,
            self._layer_menu,
            watch,
            Doors(iface),
            LinesFollowFaces(),
            LayerTools(iface),
        ]
        iface.mapCanvas().layersChanged.connect(self._let_go_of_draws)

    def remove(self) -> None:
        iface = self._iface
        for job in self._jobs:
            job.abandon()
        self._close_dialog()
        for part in self._parts:
            part.remove()
        iface.mapCanvas().layersChanged.disconnect(self._let_go_of_draws)
        self._panel_factory.remove(iface)
        iface.removeToolBarIcon(self._actions[0])
        for action in self._actions:
            iface.removePluginVectorMenu(_MENU, action)
            sip.delete(action)

    def _layer_entries(self) -> list[Entry]:
        def entry(name: str, text: str, run: Callable[[QgsVectorLayer], None], applies: Callable[..., Any]) -> Entry:
            action = self._action(name, text, lambda: run(self._iface.activeLayer()))
            return Entry(action, lambda layer: bool(applies(layer)))

        def remnants(name: str, text: str, content: str) -> Entry:
            return entry(name, text, partial(add_remnants, content=content), partial(has_content, content=content))

        return [
            entry("tgapRebuild", tr("Rebuild"), self._rebuild, file_of),
            entry("tgapRebuildWith", tr("Rebuild with Other Options…"), self._build_again, file_of),
            entry("tgapTiles", tr("Write Vector Tiles…"), self._write_tiles, file_of),
            remnants("tgapLines", tr("Add Centre Lines"), "lines"),
            remnants("tgapDropped", tr("Add Dropped Faces as Points"), "points"),
        ]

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
            self._build_again(layer)
            return
        if isinstance(layer, QgsVectorLayer) and is_of_collections(layer.wkbType()):
            message = tr(
                "QGIS cannot draw “{layer}”, whose geometry type is GeometryCollection. Give its file to the toolbox's "
                "Build vario-scale map, which takes the polygons out of it."
            )
            raise TgapError(message.format(layer=layer.name()))
        if not isinstance(layer, QgsVectorLayer) or geometry_of(layer.wkbType()) in ("", "mixed"):
            raise TgapError(
                tr(
                    "Select a polygon, line or point layer in the Layers panel first, or use Vector ▸ tGAP ▸ Try the "
                    "Sample."
                )
            )
        self._ask(layer, None)

    def _build_again(self, layer: QgsVectorLayer) -> None:
        """Open the dialog on the layer's source, as it was built."""
        if not file_of(layer):
            raise TgapError(tr("This layer is vario-scale already. To build it again, select its source layer."))
        recipe = Recipe.at(path := Path(file_of(layer)))
        source = recipe and project_layer(recipe.source, path, recipe.source_style or Store(path).style())
        if source is not None:
            self._ask(source, path)
        else:
            self._ask_for_source(layer)

    def _rebuild(self, layer: QgsVectorLayer) -> None:
        require_shapely()
        recipe = Recipe.at(path := Path(file_of(layer)))
        if recipe is not None and (recipe.source.in_project(QgsProject.instance(), path) or recipe.source.opened(path)):
            self._start("tgap:rebuild", {"INPUT": str(path)}, None)
        else:
            self._ask_for_source(layer)

    def _write_tiles(self, layer: QgsVectorLayer) -> None:
        self._show_algorithm("tgap:tiles", {"INPUT": layer.id()})

    def _ask_for_source(self, layer: QgsVectorLayer) -> None:
        message = tr("The source of “{layer}” is not known, or has moved. Choose it as the source layer.")
        self._iface.messageBar().pushMessage("tGAP", message.format(layer=layer.name()), Qgis.MessageLevel.Info, 15)
        self._show_algorithm("tgap:rebuild", {"INPUT": layer.id()})

    def _show_algorithm(self, name: str, parameters: dict[str, Any]) -> None:
        from qgis import processing

        if not hasattr(processing, "createAlgorithmDialog"):
            raise TgapError(tr("This needs the Processing plugin. Enable it in Plugins ▸ Manage and Install Plugins."))
        self._toolbox_dialog = processing.createAlgorithmDialog(name, parameters)  # It outlives a run, and ends itself.
        self._toolbox_dialog.show()

    def _ask(self, layer: QgsVectorLayer, output: Path | None) -> None:
        require_shapely()
        dialog = BuildDialog(self._iface, layer, output)
        dialog.accepted.connect(
            lambda: self._guarded(lambda: self._start("tgap:build", dialog.parameters(), dialog.layer()))
        )
        self._show(dialog)

    def _start(self, algorithm: str, parameters: dict[str, Any], layer: QgsVectorLayer | None) -> None:
        self._jobs = [job for job in self._jobs if job.is_running]
        path = Path(parameters.get("OUTPUT") or parameters["INPUT"])
        if self._is_being_built(path):
            raise TgapError(tr("{file} is being built already. Wait for that, or cancel it.").format(file=path.name))
        self._updates.drop(path)
        self._jobs.append(BuildJob(self._iface, algorithm, parameters, layer))
        self._jobs[-1].ended.connect(self._layer_menu.refresh)

    def _is_being_built(self, path: Path) -> bool:
        return any(job.is_running and is_same_file(str(job.path), str(path)) for job in self._jobs)

    def _open_file(self) -> None:
        window, folder = self._iface.mainWindow(), QgsProject.instance().homePath()
        if path := QFileDialog.getOpenFileName(window, tr("Open Vario-Scale File"), folder, geopackage_filter())[0]:
            add_file(path)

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
