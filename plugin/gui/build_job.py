"""Run `tgap:build` or `tgap:rebuild` in the background, with its progress and its result in the message bar."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, pyqtSignal
from qgis.PyQt.QtWidgets import QProgressBar, QPushButton

from ..core.base.text import grouped, tr
from ..core.store.read import Store
from ..processing.building.delivery import has_content
from ..renderer.layers import layers_on
from .opening import add_above

_abandoned: list[BuildJob] = []  # QGIS still uses their context and feedback while they wind down.


class JobFeedback(QgsProcessingFeedback):
    stageChanged = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self.errors: list[str] = []
        self.infos: list[str] = []

    def pushInfo(self, info: str) -> None:
        self.infos.append(info)
        super().pushInfo(info)

    def setProgressText(self, text: str) -> None:
        self.stageChanged.emit(text)

    def reportError(self, error: str, fatalError: bool = False) -> None:
        self.errors.append(error.strip())
        super().reportError(error, fatalError)


class BuildJob(QObject):
    ended = pyqtSignal()

    def __init__(self, iface: Any, name: str, parameters: dict[str, Any], source: QgsVectorLayer | None) -> None:
        """A new layer takes the place of `source` on the map."""
        super().__init__()
        self.is_running, self.path = True, Path(parameters.get("OUTPUT") or parameters["INPUT"])
        self._iface, self._source_id = iface, source.id() if source else ""
        self._parameters = {**parameters, "REPAIRS": "memory:"}
        self._context, self._feedback = QgsProcessingContext(), JobFeedback()
        self._context.setProject(QgsProject.instance())
        algorithm = QgsApplication.processingRegistry().algorithmById(name)
        self._task = QgsProcessingAlgRunnerTask(algorithm, self._parameters, self._context, self._feedback)
        self._task.executed.connect(self._finish)
        self._is_project_open = True
        QgsProject.instance().cleared.connect(self._note_closing)

        self._message = iface.messageBar().createMessage("tGAP", tr("Starting"))
        bar = QProgressBar(maximumWidth=300)
        self._message.layout().addWidget(bar)
        self._message.layout().addWidget(QPushButton(tr("Cancel"), clicked=self._feedback.cancel))
        self._bar = bar
        self._feedback.progressChanged.connect(self._show_progress)
        self._feedback.stageChanged.connect(self._show_stage)
        iface.messageBar().pushWidget(self._message, Qgis.MessageLevel.Info, 0)
        QgsApplication.taskManager().addTask(self._task)

    def abandon(self) -> None:
        """Cancel, and wait until the thread has let go."""
        if self.is_running:
            self._task.executed.disconnect(self._finish)
            self._feedback.cancel()
            self._task.cancel()
            self._task.waitForFinished(10_000)
            self._end()
            _abandoned.append(self)

    def _note_closing(self) -> None:
        self._is_project_open = False

    def _show_progress(self, percent: float) -> None:
        if not sip.isdeleted(self._bar):
            self._bar.setValue(int(percent))

    def _show_stage(self, stage: str) -> None:
        if not sip.isdeleted(self._message):
            self._message.setText(stage)

    def _end(self) -> None:
        self.is_running = False
        QgsProject.instance().cleared.disconnect(self._note_closing)
        if not sip.isdeleted(self._message):
            self._iface.messageBar().popWidget(self._message)

    def _finish(self, succeeded: bool, results: dict[str, Any]) -> None:
        self._end()
        bar = self._iface.messageBar()
        if self._feedback.errors:
            bar.pushMessage("tGAP", self._feedback.errors[0], Qgis.MessageLevel.Critical, 0)
        elif not succeeded or "OUTPUT" not in results:
            bar.pushMessage("tGAP", tr("The build was cancelled."), Qgis.MessageLevel.Info, 5)
        elif not self._is_project_open:
            message = tr("The project was closed during the build. The vario-scale map is in {path}.")
            bar.pushMessage("tGAP", message.format(path=results["OUTPUT"]), Qgis.MessageLevel.Info, 0)
        else:
            for layer_id in self._context.layersToLoadOnCompletion():  # The faces come before their lines.
                self._add(self._context.takeResultLayer(layer_id), results["OUTPUT"])
            self._report(results, self._context.takeResultLayer(results["REPAIRS"]))
        self.ended.emit()

    def _add(self, layer: QgsVectorLayer, path: str) -> None:
        faces = [one for one in layers_on(path, QgsProject.instance()) if has_content(one, "lines")]
        if faces:
            add_above(layer, faces[0].id())
            self._iface.setActiveLayer(faces[0])
        else:
            self._add_over_source(layer)

    def _add_over_source(self, layer: QgsVectorLayer) -> None:
        """The source is switched off: drawing it as well would keep the map as slow as it was."""
        add_above(layer, self._source_id)
        root, view = QgsProject.instance().layerTreeRoot(), self._iface.layerTreeView()
        if (node := root.findLayer(self._source_id)) is not None:
            node.setItemVisibilityChecked(False)
            view.collapse(view.node2index(node))  # The view of QGIS 3.22 does not follow the node's own state.
            view.expand(view.node2index(root.findLayer(layer)))
        self._iface.setActiveLayer(layer)

    def _report(self, results: dict[str, Any], repairs: QgsVectorLayer) -> None:
        notes = [note.rstrip(".") + "." for note in results["NOTES"].splitlines()]
        done = _summary(results["OUTPUT"]).format(count=grouped(results["FACE_COUNT"]))
        said = [done, *(notes or [tr("The layer needed no repairs.")])]
        if "OUTPUT" not in self._parameters:  # A rebuild tells what it has found, and done about it.
            said = [*self._feedback.infos, *notes]
        message = self._iface.messageBar().createMessage("tGAP", " ".join(said))
        if repairs.featureCount():
            repairs.setName(tr("Repairs"))
            button = QPushButton(tr("Show Repairs"))
            repairs.setParent(button)
            button.clicked.connect(lambda: QgsProject.instance().addMapLayer(repairs.clone()))
            message.layout().addWidget(button)
        self._iface.messageBar().pushWidget(message, Qgis.MessageLevel.Success, 0 if notes else 15)


def _summary(path: str) -> str:
    geometry = Store(Path(path)).description.geometry
    if geometry == "line":
        return tr("Built a vario-scale map of {count} lines.")
    if geometry == "point":
        return tr("Built a vario-scale map of {count} points.")
    return tr("Built a vario-scale map of {count} faces.")
