"""Runs inside the QGIS desktop: the screenshots in the docs. scripts/pictures runs it."""

from __future__ import annotations

import os

import driver
from qgis.core import QgsCoordinateReferenceSystem, QgsPointXY, QgsProject
from qgis.gui import QgsCheckableComboBox, QgsCollapsibleGroupBoxBasic, QgsFileWidget
from qgis.PyQt.QtWidgets import QDockWidget, QWidget
from qgis.utils import iface


def save(widget: QWidget, name: str) -> None:
    widget.grab().save(f"{os.environ['TGAP_PICTURES']}/{name}.png")


def visit() -> driver.Scenario:
    iface.mainWindow().findChild(QDockWidget, "Browser").hide()
    driver.action("tgapSample").trigger()
    yield driver.dialog
    window = driver.dialog()
    output = window.findChild(QgsFileWidget, "OUTPUT")
    proposed = output.filePath()
    output.setFilePath(os.path.basename(proposed))
    window.findChild(QgsCollapsibleGroupBoxBasic).setCollapsed(False)
    yield lambda: window.findChild(QgsCheckableComboBox).defaultText() == "None"
    yield driver.pause(0.5)
    save(window, "dialog")
    output.setFilePath(proposed)
    yield from driver.finished_build()

    QgsProject.instance().setCrs(QgsCoordinateReferenceSystem("EPSG:32632"))
    yield from driver.opened_panel()
    iface.mapCanvas().setCenter(QgsPointXY(400_000, 5_400_000))
    iface.mapCanvas().zoomScale(10_000_000)
    yield from driver.redrawn()
    yield lambda: iface.messageBar().currentItem() is None or iface.messageBar().currentItem().title() == "tGAP"
    yield driver.pause(0.5)
    save(iface.mainWindow(), "desktop")


driver.play(visit())
