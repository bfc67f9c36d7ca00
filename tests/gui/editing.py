"""Runs inside the QGIS desktop: saved edits reach the vario-scale layer by themselves."""

import os
from pathlib import Path

import driver
from driver import action, messages, pause, redrawn
from qgis.core import QgsApplication, QgsFeatureRequest, QgsProject, QgsVectorLayer
from qgis.utils import iface
from support.edits import built_from, source_at
from support.parts import small_tiles
from support.product import tgap_layer

FOLDER = Path(os.environ["TGAP_TEST_FOLDER"])
project, tree, tasks = QgsProject.instance(), iface.layerTreeView(), QgsApplication.taskManager()
log = []
QgsApplication.messageLog().messageReceived.connect(lambda text, tag, level: log.extend([text] * (tag == "tGAP")))


def is_marked(layer):
    marks = tree.indicators(project.layerTreeRoot().findLayer(layer))
    return any(mark.objectName() == "tgapOutdated" for mark in marks)


def names(layer):
    """Of the features that are edited here."""
    return {feature["name"] for feature in layer.getFeatures(QgsFeatureRequest().setFilterFids(list(range(1, 10))))}


def rename(source, number, name, *, save=True):
    iface.setActiveLayer(source)
    if not source.isEditable():
        iface.actionToggleEditing().trigger()
    source.changeAttributeValue(number, source.fields().indexOf("name"), name)
    if save:
        iface.actionSaveActiveLayerEdits().trigger()


def settled():
    yield pause(0.5)
    yield lambda: not tasks.countActiveTasks()
    yield from redrawn()


def editing():
    source = source_at(FOLDER / "source.gpkg", "polygon", 400)
    with small_tiles(60):
        path = built_from(source, FOLDER / "map.gpkg", "uncut")
    project.addMapLayer(tgap_layer(path, "|tools=source"))
    yield from redrawn()
    assert project.write(str(FOLDER / "project.qgs"))
    assert iface.addProject(str(FOLDER / "project.qgs"))
    (source,), (layer,) = project.mapLayersByName("source"), project.mapLayersByName("vario")
    yield pause(2.5)
    iface.mapCanvas().zoomToFullExtent()
    layer.selectByExpression("name = 'n300'")
    yield from redrawn()
    assert action("tgapUpdateOnSave").isChecked()

    rename(source, 1, "first")
    yield lambda: "first" in names(layer)
    yield from settled()
    assert "changed: 1" in log[-1] and "QGIS has reported" in log[-1], log

    source.deleteFeature(5)
    rename(source, 2, "second")
    yield tasks.countActiveTasks
    rename(source, 3, "during")
    rename(source, 4, "unsaved", save=False)
    yield lambda: "during" in names(layer)
    yield from settled()
    assert names(layer) & {"second", "n4", "unsaved"} == {"second"}
    assert "changed: 2, deleted: 1" in log[-1] and "QGIS has reported" in log[-1], log
    assert [feature["name"] for feature in layer.getSelectedFeatures()] == ["n300"]
    source.rollBack()
    yield pause(2.5)
    assert not is_marked(layer) and not messages and len(project.mapLayers()) == 2

    other = QgsVectorLayer(source.source())
    other.dataProvider().deleteFeatures([6])
    yield lambda: is_marked(layer)
    rename(source, 7, "after another")
    yield lambda: "after another" in names(layer) and not is_marked(layer)
    assert "n5" not in names(layer)
    yield from settled()

    action("tgapUpdateOnSave").trigger()
    rename(source, 8, "by hand")
    yield lambda: is_marked(layer)
    assert "by hand" not in names(layer)
    iface.mainWindow().grab().save(str(FOLDER / "marked.png"))
    iface.setActiveLayer(layer)
    action("tgapRebuild").trigger()
    yield lambda: messages and "changed: 1" in messages[-1]
    action("tgapRebuild").trigger()
    yield lambda: "has not changed" in messages[-1]

    action("tgapUpdateOnSave").trigger()
    rename(source, 9, "too late")
    source.commitChanges()
    yield tasks.countActiveTasks
    project.clear()
    yield from settled()
    assert not project.mapLayers()


driver.play(editing())
