"""Runs inside the QGIS desktop: what goes wrong around a build, and costs nothing."""

import os
import shutil
import sys
from pathlib import Path

import driver
from driver import click_toolbar_button, dialog, finished_build, messages, pause
from qgis.core import QgsProject, QgsVectorLayer
from qgis.gui import QgsFileWidget
from qgis.PyQt.QtWidgets import QLabel, QPlainTextEdit, QPushButton
from qgis.utils import iface
from support.files import DATA

from tgap.api import Structure
from tgap.plugin.gui.sample import sample_layer

FOLDER = Path(os.environ["TGAP_TEST_FOLDER"])
project = QgsProject.instance()


def opened_dialog(layer):
    iface.setActiveLayer(layer)
    click_toolbar_button()
    yield dialog
    return dialog()


def a_copied_project_builds_in_its_own_folder():
    (original := FOLDER / "original").mkdir()
    source = project.addMapLayer(QgsVectorLayer(shutil.copy(DATA / "paper-example/faces.geojson", str(original)), "a"))
    yield from opened_dialog(source)
    yield from finished_build()
    assert project.write(str(original / "map.qgz"))
    copy = shutil.copytree(original, FOLDER / "copy")
    assert iface.addProject(str(copy / "map.qgz"))
    window = yield from opened_dialog(project.mapLayersByName("a")[0])
    assert window.parameters()["OUTPUT"] == str(copy / "a_tgap.gpkg")
    window.reject()
    iface.newProject()


def a_build_outlives(mishap, name):
    window = yield from opened_dialog(source := project.addMapLayer(sample_layer(FOLDER)))
    window.findChild(QgsFileWidget, "OUTPUT").setFilePath(str(FOLDER / name))
    seen = len(messages)
    driver.click_ok(window)
    mishap(source)
    yield lambda: len(messages) > seen + 1
    assert len(list(Structure(FOLDER / name).faces())) == 29_577
    return messages[-1]


def a_missing_shapely_is_offered():
    """The real button runs the real pip, which is told of no place to download from."""
    iface.setActiveLayer(project.addMapLayer(sample_layer(FOLDER)))
    shapely, sys.modules["shapely"] = sys.modules["shapely"], None
    os.environ.update(PIP_NO_INDEX="1", PIP_IGNORE_INSTALLED="1", PIP_DRY_RUN="1")
    click_toolbar_button()
    window = dialog("tgapShapelyDialog")
    assert window.findChild(QPlainTextEdit).toPlainText().endswith("'shapely>=2,<2.2'")
    yield pause(0.2)
    window.grab().save(str(FOLDER / "shapely.png"))
    install = window.findChild(QPushButton, "install")
    driver.click(install)
    yield install.isEnabled
    assert "again" in (said := window.findChild(QLabel, "status").text()) or "did not work" in said
    window.reject()
    sys.modules["shapely"] = shapely


def mishaps():
    yield from a_copied_project_builds_in_its_own_folder()
    assert "29,577" in (yield from a_build_outlives(project.removeMapLayer, "removed.gpkg"))
    assert "closed.gpkg" in (yield from a_build_outlives(lambda _: iface.newProject(), "closed.gpkg"))
    assert not project.mapLayers()
    yield from a_missing_shapely_is_offered()


driver.play(mishaps())
