"""Saving edits to a source updates its vario-scale layers in the background, unless the user has switched that off."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from qgis.core import (
    Qgis,
    QgsApplication,
    QgsMessageLog,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProject,
    QgsSettings,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QObject, QTimer
from qgis.PyQt.QtWidgets import QAction

from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.store.file import File
from ..processing.building.edits import EDITS
from ..processing.building.recipe import Recipe
from ..processing.rebuild import AS_SAVED
from ..renderer.layers import file_of, is_same_file, tgap_layers
from .build_job import JobFeedback

_SETTING = "tgap/updateOnSave"
_WAIT_MS = 200  # for more layers that are saved in one go, or for a job that is in the way

_abandoned: list[_Job] = []  # QGIS still uses their context and feedback while they wind down.


class AutoUpdate(QObject):
    """One update runs at a time. It gives way to edits that are saved meanwhile, and the next takes them all."""

    def __init__(self, iface: Any, is_being_built: Callable[[Path], bool]) -> None:
        super().__init__()
        self._iface, self._is_being_built = iface, is_being_built
        self._due: list[Path] = []
        self._job: _Job | None = None
        self._soon = QTimer(self, singleShot=True, interval=_WAIT_MS, timeout=self._start_next)
        EDITS.before_saving.append(self._make_way)
        EDITS.after_saving.append(self._note_saved)

    def switch(self, parent: QObject) -> QAction:
        action = QAction(tr("Update Maps When Edits Are Saved"), parent, checkable=True, checked=_is_on())
        action.setObjectName("tgapUpdateOnSave")
        action.toggled.connect(lambda is_on: QgsSettings().setValue(_SETTING, is_on))
        return action

    def has(self, path: Path) -> bool:
        """Whether an update of this file is due or running."""
        return path in self._due or (self._job is not None and self._job.path == path)

    def drop(self, path: Path) -> None:
        """Cancel its update, and wait for the end of that."""
        self._due = [one for one in self._due if not is_same_file(str(one), str(path))]
        if self._job is not None and is_same_file(str(self._job.path), str(path)):
            self._job.cancel()

    def remove(self) -> None:
        EDITS.before_saving.remove(self._make_way)
        EDITS.after_saving.remove(self._note_saved)
        if self._job is not None:
            self._job.task.executed.disconnect(self._finish)
            self._job.cancel()
            _abandoned.append(self._job)
        sip.delete(self)

    def _make_way(self, layer: QgsVectorLayer) -> None:
        """A database that is being read takes no edits, and on Windows an open Shapefile is not repacked."""
        if (job := self._job) is not None and not job.feedback.isCanceled() and (recipe := Recipe.at(job.path)):
            files = [reference.file(job.path) for reference in (recipe.source, recipe.regions) if reference]
            if recipe.source.is_data_of(layer, job.path) or any(
                one and is_same_file(one, file_of(layer)) for one in files
            ):
                self.drop(job.path)
                self._due.append(job.path)
                self._soon.start()

    def _note_saved(self, layer: QgsVectorLayer) -> None:
        for path in _shown_files() if _is_on() else ():
            recipe = Recipe.at(path)
            references = [recipe.source, recipe.regions] if recipe else []
            if path not in self._due and any(one and one.is_data_of(layer, path) for one in references):
                self._due.append(path)
                self._soon.start()

    def _start_next(self) -> None:
        self._due = [path for path in self._due if path in _shown_files()]
        if self._job is None and (free := [path for path in self._due if not self._is_being_built(path)]):
            self._due.remove(free[0])
            self._job = _Job(free[0])
            self._job.task.executed.connect(self._finish)
            QgsApplication.taskManager().addTask(self._job.task)
        if self._due:
            self._soon.start()

    def _finish(self, succeeded: bool, results: dict[str, Any]) -> None:
        """Only a failure or a loss is worth the message bar."""
        job, self._job = self._job, None
        if job is None or job.feedback.isCanceled():
            return
        if job.feedback.errors:
            text = tr("{file} was not updated. {reason}").format(file=job.path.name, reason=job.feedback.errors[0])
            self._iface.messageBar().pushMessage("tGAP", text, Qgis.MessageLevel.Warning, 0)
        elif results.get("OUTPUT", str(job.path)) != str(job.path) or job.had_tables > _has_tables(job.path):
            text = " ".join([f"{job.path.name}:", *results.get("NOTES", "").splitlines()])
            self._iface.messageBar().pushMessage("tGAP", text, Qgis.MessageLevel.Warning, 0)
        else:
            text = " ".join([f"{job.path.name}:", *job.feedback.infos, *results.get("NOTES", "").splitlines()])
            QgsMessageLog.logMessage(text, "tGAP", Qgis.MessageLevel.Info, False)


class _Job:
    def __init__(self, path: Path) -> None:
        self.path, self.feedback, self._context = path, JobFeedback(), QgsProcessingContext()
        self.had_tables = _has_tables(path)
        self._context.setProject(QgsProject.instance())
        algorithm = QgsApplication.processingRegistry().algorithmById("tgap:rebuild")
        parameters = {"INPUT": str(path), AS_SAVED: True}
        self.task = QgsProcessingAlgRunnerTask(algorithm, parameters, self._context, self.feedback)

    def cancel(self) -> None:
        self.feedback.cancel()
        if not sip.isdeleted(self.task):
            self.task.waitForFinished(10_000)


def _is_on() -> bool:
    return bool(QgsSettings().value(_SETTING, True, bool))


def _has_tables(path: Path) -> bool:
    try:
        return File(path).has_papers_tables
    except TgapError:
        return False


def _shown_files() -> list[Path]:
    return [Path(file) for file in dict.fromkeys(map(file_of, tgap_layers(QgsProject.instance()))) if file]
