"""Offer to install shapely 2, with the command for this very system."""

from __future__ import annotations

import importlib
import os
import site
import sys

from qgis.PyQt.QtCore import QProcess
from qgis.PyQt.QtGui import QFontDatabase
from qgis.PyQt.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QLabel,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from ..core.base.text import tr
from ..core.options.dependency import MissingShapely, as_typed, has_pip, install_command, require_shapely


class ShapelyDialog(QDialog):
    """Is accepted once shapely can be used."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, objectName="tgapShapelyDialog", windowTitle=tr("Install shapely"))
        self._command = install_command()
        typed = as_typed(self._command)
        terminal = tr("the OSGeo4W Shell") if os.name == "nt" else tr("a terminal")
        intro = tr(
            "Building needs the Python package shapely 2, which this QGIS lacks. Install runs the command below, which "
            "downloads it. You can also run it yourself in {terminal}, and then restart QGIS."
        )
        self._status = QLabel(intro.format(terminal=terminal), wordWrap=True, objectName="status")
        self._log = QPlainTextEdit(typed, readOnly=True, objectName="command")
        self._log.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        buttons, role = QDialogButtonBox(QDialogButtonBox.StandardButton.Close), QDialogButtonBox.ButtonRole
        self._install = buttons.addButton(tr("Install"), role.ActionRole)
        self._install.setObjectName("install")
        self._install.setDefault(True)
        self._install.clicked.connect(self._start)
        buttons.addButton(tr("Copy"), role.ActionRole).clicked.connect(lambda: QApplication.clipboard().setText(typed))
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        for widget in self._status, self._log, buttons:
            column.addWidget(widget)
        self.resize(620, 240)

        self._pip = QProcess(self)
        self._pip.setProcessChannelMode(QProcess.ProcessChannelMode.MergedChannels)
        self._pip.readyRead.connect(self._show_output)
        self._pip.finished.connect(self._finish)
        self._pip.errorOccurred.connect(self._fail)

    def reject(self) -> None:
        self._pip.blockSignals(True)
        self._pip.kill()
        self._pip.waitForFinished(2000)
        super().reject()

    def _start(self) -> None:
        self._install.setEnabled(False)
        self._status.setText(tr("Installing…"))
        self._pip.start(self._command[0], self._command[1:])

    def _show_output(self) -> None:
        self._log.appendPlainText(bytes(self._pip.readAll()).decode(errors="replace").rstrip())

    def _finish(self, exit_code: int, *_: object) -> None:
        if exit_code:
            self._fail()
        elif _can_be_imported_now():
            self.accept()
        else:
            self._status.setText(tr("shapely is installed. Restart QGIS to use it."))

    def _fail(self, *_: object) -> None:
        self._install.setEnabled(True)
        self._status.setText(
            tr("That did not work. Check the internet connection, or show the text below to your administrator.")
            if has_pip()
            else tr("This Python has no pip. Install your system's package python3-pip, and try again.")
        )


def _can_be_imported_now() -> bool:
    """Not so if an older shapely is loaded already: other plugins may be using it."""
    if site.ENABLE_USER_SITE and site.getusersitepackages() not in sys.path:  # It did not exist when QGIS started.
        sys.path.append(site.getusersitepackages())
    importlib.invalidate_caches()
    try:
        require_shapely()
    except MissingShapely:
        return False
    return True
