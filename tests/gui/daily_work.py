"""Runs inside the QGIS desktop: kinds of map, a rebuild after an edit, and the ways to open a file."""

import os
import random
from pathlib import Path

import driver
import processing
from driver import action, click_toolbar_button, dialog, finished_build, messages, pause, redrawn
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
    edit,
)
from qgis.gui import QgsCheckableComboBox, QgsCollapsibleGroupBoxBasic, QgsProcessingAlgorithmDialogBase
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtWidgets import QComboBox, QPushButton, QRadioButton, QScrollArea, QTableWidget, QWidget
from qgis.utils import iface
from support.legends import by_use, fields_and_a_road, graduate
from support.product import memory_layer, saved

from tgap.plugin.core.base.text import tr
from tgap.plugin.renderer.layers import reopen

FOLDER = Path(os.environ["TGAP_TEST_FOLDER"])
project, tree = QgsProject.instance(), iface.layerTreeView()


def box(*corners):
    return QgsRectangle(*corners).asWktPolygon()


def added(layer, name):
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:32631"))
    return project.addMapLayer(QgsVectorLayer(str(saved(layer, FOLDER / f"{name}.gpkg")), name))


def opened_dialog(layer):
    iface.setActiveLayer(layer)
    click_toolbar_button()
    yield dialog
    yield pause(0.2)
    return dialog()


def unfolded(window, picture):
    for group in window.findChildren(QgsCollapsibleGroupBoxBasic):
        group.setCollapsed(False)
    yield pause(0.3)
    window.grab().save(str(FOLDER / f"{picture}.png"))
    assert not window.findChild(QScrollArea).horizontalScrollBar().maximum()


def menu_of(layer):
    iface.setActiveLayer(layer)
    menu = tree.menuProvider().createContextMenu()
    return [one.objectName() for one in menu.actions() if one.isVisible()]


def browser_item(name):
    """Through the Browser's model. An item's `children()` wraps them anew, which leaves C++ with freed wrappers."""
    model = iface.browserModel()
    model.initialize()
    model.addFavoriteDirectory(str(FOLDER))
    favourites = model.findPath("favorites:")
    model.dataItem(favourites).populate(True)
    folder = model.index(0, 0, favourites)
    model.dataItem(folder).refresh()

    def items():
        listed = (model.dataItem(model.index(row, 0, folder)) for row in range(model.rowCount(folder)))
        return [one for one in listed if one.providerKey() == "tgap" and one.name().startswith(name)]

    yield items
    (item,) = items()
    return item


def is_outdated(layer):
    marks = tree.indicators(project.layerTreeRoot().findLayer(layer))
    return any(mark.objectName() == "tgapOutdated" for mark in marks)


def districts_are_recognised_and_remembered():
    chance, count = random.Random(1), 36
    cells = [box(x, y, x + 900, y + 900) for x in range(0, 5400, 900) for y in range(0, 5400, 900)]
    columns = {
        "name": [f"Place {number}" for number in range(count + 1)],
        "part": [number // 12 for number in range(count + 1)],
        "population": [chance.randrange(5000) for _ in range(count + 1)],
        "rate": [chance.uniform(0, 100) for _ in range(count + 1)],
    }
    source = graduate(added(memory_layer([*cells, box(9000, 0, 9005, 5)], **columns), "a"), "rate", 0, 50, 100)
    window = yield from opened_dialog(source)
    units, given = window.findChild(QRadioButton, "units"), window.parameters()
    assert units.isChecked() and tr("{kind} (recognised)").format(kind="") in units.text()
    assert [given[name] for name in ("KIND", "SUM_FIELDS", "MEAN_FIELDS")] == [1, ["population"], ["rate"]]
    window.findChild(QRadioButton, "cover").click()
    assert (window.parameters()["KIND"], window.parameters()["SUM_FIELDS"]) == (2, [])
    yield from unfolded(window, "polygons")
    window.findChild(QComboBox, "merge:population").setCurrentIndex(0)
    window.findChild(QComboBox, "REGION_FIELD").setField("part")
    weights = window.findChild(QTableWidget)
    assert [weights.item(row, 0).text() for row in range(weights.rowCount())] == ["0 to 50", "50 to 100"]
    weights.item(1, 2).setData(Qt.ItemDataRole.EditRole, 3.0)
    chosen = window.parameters()
    layer = yield from finished_build()
    assert layer.source().endswith("a_tgap.gpkg|tools=source")

    for start in source, layer:
        window = yield from opened_dialog(start)
        assert {**window.parameters(), "WEIGHTS": None} == {**chosen, "WEIGHTS": None}
        assert window.findChild(QTableWidget).parent().changed() == {"50 to 100": 3}
        window.reject()
    window = yield from opened_dialog(twin := project.addMapLayer(source.clone()))
    assert window.parameters()["OUTPUT"].endswith("a_tgap_2.gpkg")
    window.reject()
    project.removeMapLayer(twin)
    return source, layer


def an_edit_is_marked_until_the_rebuild(source, layer):
    assert "tgapRebuild" in menu_of(layer) and "tgapRebuild" not in menu_of(source)
    os.utime(FOLDER / "a.gpkg")
    yield pause(2.5)
    assert not is_outdated(layer)
    action("tgapUpdateOnSave").trigger()
    with edit(source):
        source.changeAttributeValue(1, source.fields().indexOf("name"), "Renamed")
    yield lambda: is_outdated(layer)
    iface.mainWindow().grab().save(str(FOLDER / "outdated.png"))
    project.removeMapLayer(source)
    iface.setActiveLayer(layer)
    action("tgapRebuild").trigger()
    yield lambda: not is_outdated(layer)
    assert "Renamed" in {feature["name"] for feature in layer.getFeatures()}
    assert "tgapDropped" in menu_of(layer)
    action("tgapDropped").trigger()
    assert [one.source().endswith("|layer=points") for one in project.layerTreeRoot().layerOrder()] == [True, False]
    yield pause(1.5)
    assert not is_outdated(layer)
    iface.newProject()


def toolbox_dialogs_start_with_the_layer(layer):
    iface.setActiveLayer(layer)
    action("tgapTiles").trigger()
    window = next(one for one in iface.mainWindow().findChildren(QgsProcessingAlgorithmDialogBase) if one.isVisible())
    assert (window.algorithm().id(), window.mainWidget().wrappers["INPUT"].parameterValue()) == (
        "tgap:tiles",
        layer.id(),
    )
    window.close()


def every_way_leads_to_the_map():
    path = str(FOLDER / "a_tgap.gpkg")
    item = yield from browser_item("a_tgap")
    assert [(uri.providerKey, uri.uri) for uri in item.mimeUris()] == [("tgap", f"{path}|tools=source")]
    iface.addVectorLayer(f"{path}|layername=tgap_edges", "edges", "ogr")
    assert project.write(str(FOLDER / "tables.qgz"))
    iface.messageBar().findChild(QPushButton, "openTheMap").click()
    assert [one.source() for one in project.mapLayers().values()] == [f"{path}|tools=source"]
    yield from redrawn()
    toolbox_dialogs_start_with_the_layer(*project.mapLayers().values())
    seen = len(messages)
    project.setDirty(False)
    assert iface.addProject(str(FOLDER / "tables.qgz"))
    yield from redrawn()
    assert messages[seen:] == []
    iface.newProject()


def points_get_only_their_options():
    places = [f"POINT ({x * 1000} {x * x * 10})" for x in range(40)]
    source = added(memory_layer(places, geometry_type="Point", pop=[2**n for n in range(40)]), "towns")
    window = yield from opened_dialog(other := added(memory_layer([box(0, 0, 9, 9)], use=["wood"]), "plot"))
    layers = window.findChild(QWidget, "INPUT").findChild(QComboBox)
    layers.setCurrentIndex(layers.findText("towns", Qt.MatchFlag.MatchStartsWith))
    project.removeMapLayer(other)
    yield from unfolded(window, "points")
    shown = {widget.objectName() for widget in window.findChildren(QWidget) if widget.isVisible()}
    assert "IMPORTANCE_FIELD" in shown and not shown & {"KIND", "REGION_FIELD", "SNAP"}
    assert (window.parameters()["IMPORTANCE_FIELD"], window.parameters()["SUM_FIELDS"]) == ("pop", ["pop"])
    layer = yield from finished_build()
    assert (layer.providerType(), layer.geometryType(), layer.featureCount()) == ("tgap", source.geometryType(), 40)


def roads_and_their_lines_are_one_map():
    def shown():
        return [one.source().partition("|")[2] for one in iface.mapCanvas().layers()]

    def rebuilt(ticks):
        window = yield from opened_dialog(faces)
        networks = window.findChild(QgsCheckableComboBox)
        yield lambda: networks.defaultText() == tr("None")
        assert networks.checkedItems() != ticks
        networks.deselectAllOptions()
        networks.setCheckedItems(ticks)
        yield from finished_build()

    iface.newProject()
    window = yield from opened_dialog(by_use(added(fields_and_a_road(), "fields")))
    networks = window.findChild(QgsCheckableComboBox)
    yield networks.checkedItems
    assert (networks.checkedItems(), window.parameters()["NETWORKS"]) == (["Road"], None)
    faces = yield from finished_build()
    assert shown() == ["layer=lines", "tools=source"]
    reopen(faces, detail=2)
    faces.setSubsetString("use <> 'wood'")
    yield lambda: "detail=2" in shown()[0] and "wood" in shown()[0]
    for is_on in False, True:
        project.layerTreeRoot().findLayer(faces).setItemVisibilityChecked(is_on)
        yield lambda is_on=is_on: len(shown()) == 2 * is_on
    yield from rebuilt([])
    assert len(shown()) == 1
    yield from rebuilt(["Road"])
    assert ["layer=lines" in suffix for suffix in shown()] == [True, False]

    iface.newProject()
    item = yield from browser_item("fields_tgap")
    iface.addVectorLayer(item.uri(), item.name(), item.providerKey())
    yield lambda: shown() == ["layer=lines", "tools=source"]
    iface.newProject()
    processing.runAndLoadResults("tgap:rebuild", {"INPUT": str(FOLDER / "fields_tgap.gpkg")})
    yield from redrawn()
    assert shown() == ["layer=lines", "tools=source"]
    node = project.layerTreeRoot().children()[1]
    project.layerTreeRoot().addChildNode(node.clone())  # This is how a drag moves it.
    project.layerTreeRoot().removeChildNode(node)
    yield pause(0.2)
    assert project.count() == 2
    project.layerTreeRoot().removeChildNode(project.layerTreeRoot().children()[1])
    yield lambda: not project.count()


def daily_work():
    """In Dutch, whose words are long."""
    assert QgsApplication.locale()[:2] != "nl" and tr("Class field") == "Klasseveld"
    source, layer = yield from districts_are_recognised_and_remembered()
    yield from an_edit_is_marked_until_the_rebuild(source, layer)
    yield from every_way_leads_to_the_map()
    yield from points_get_only_their_options()
    yield from roads_and_their_lines_are_one_map()


driver.play(daily_work())
