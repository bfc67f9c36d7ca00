"""Drive the real QGIS desktop from a `--code` script, as a user would.

A scenario is a generator. It yields a condition to wait for, and QGIS runs normally meanwhile.
"""

from __future__ import annotations

import faulthandler
import os
import sys
import time
import traceback
from collections.abc import Callable, Generator
from typing import Any

from qgis.core import QgsProject, QgsVectorLayer
from qgis.gui import QgsMessageBar, QgsMessageBarItem
from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import (
    QAction,
    QApplication,
    QDialog,
    QDialogButtonBox,
    QDockWidget,
    QListWidget,
    QToolButton,
    QWidget,
)
from qgis.utils import iface

Condition = Callable[[], object]
Scenario = Generator[Condition, None, None]
_PATIENCE = 90  # seconds for one condition
_kept: list[object] = []  # PyQt drops the connections of an object that Python no longer holds.
messages: list[str] = []  # all that tGAP has said in the message bar


def play(scenario: Scenario) -> None:
    """Quit QGIS through its menu at the end; with exit code 1 at any exception, also one in a slot."""
    condition: Condition = pause(0.5)
    deadline = time.monotonic() + _PATIENCE
    timer = QTimer(singleShot=True, interval=10)

    def fail(*error: Any) -> None:
        traceback.print_exception(*error, file=sys.__stderr__)
        print("Message bar:", messages, file=sys.__stderr__, flush=True)
        os._exit(1)

    def advance() -> None:
        nonlocal condition, deadline
        faulthandler.dump_traceback_later(_PATIENCE, exit=True, file=sys.__stderr__ or 2)  # if this call never ends
        if time.monotonic() > deadline:
            scenario.throw(TimeoutError())
        if condition():
            condition, deadline = next(scenario, _quit), time.monotonic() + _PATIENCE
        timer.start()

    faulthandler.enable(sys.__stderr__ or 2)
    sys.excepthook = fail
    bar: QgsMessageBar = iface.messageBar()
    bar.widgetAdded.connect(lambda: _note(bar.currentItem()))
    iface.mainWindow().setGeometry(0, 0, 1400, 900)
    timer.timeout.connect(advance)
    timer.start()
    _kept.extend([timer, bar])


def _note(item: QgsMessageBarItem) -> None:
    """QGIS adds a message of its own after a long task, and announces an older one again when the one above goes."""
    if item.title() == "tGAP" and not item.property("isNoted"):
        item.setProperty("isNoted", True)
        messages.append(item.text())


def _quit() -> None:
    """QGIS asks whether to cancel running tasks, and stays open until it is asked again. So this is never met."""
    print("Scenario finished", file=sys.__stdout__, flush=True)
    QgsProject.instance().setDirty(False)
    QTimer.singleShot(300, _say_yes)
    iface.actionExit().trigger()


def _say_yes() -> None:
    if (question := QApplication.activeModalWidget()) is not None:
        question.findChild(QDialogButtonBox).button(QDialogButtonBox.StandardButton.Yes).click()


def pause(seconds: float) -> Condition:
    end = time.monotonic() + seconds
    return lambda: time.monotonic() > end


def redrawn(canvas: Any = None) -> Scenario:
    canvas = canvas or iface.mapCanvas()
    yield pause(0.3)
    yield lambda: not canvas.isDrawing()


def click(widget: QWidget) -> None:
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton)


def action(name: str) -> QAction:
    return iface.mainWindow().findChild(QAction, name)


def click_toolbar_button() -> None:
    click(next(widget for widget in action("tgapBuild").associatedWidgets() if isinstance(widget, QToolButton)))


def dialog(name: str = "tgapBuildDialog") -> QDialog | None:
    return next((one for one in iface.mainWindow().findChildren(QDialog, name) if one.isVisible()), None)


def click_ok(window: QDialog) -> None:
    click(window.findChildren(QDialogButtonBox)[-1].button(QDialogButtonBox.StandardButton.Ok))


def finished_build() -> Generator[Condition, None, QgsVectorLayer]:
    """Click OK in the build dialog, and return the layer that comes of it."""
    seen = len(messages)
    click_ok(dialog())
    yield lambda: len(messages) > seen + 1
    yield from redrawn()
    return iface.activeLayer()


def opened_panel() -> Generator[Condition, None, QWidget]:
    dock = iface.mainWindow().findChild(QDockWidget, "LayerStyling")
    dock.show()
    yield pause(0.3)
    pages = dock.findChild(QListWidget, "mOptionsListWidget")
    pages.setCurrentRow(next(row for row in range(pages.count()) if pages.item(row).toolTip() == "Vario-scale"))
    yield from redrawn()
    return dock.findChild(QWidget, "tgapPanel")
