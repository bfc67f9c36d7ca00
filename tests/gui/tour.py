"""Runs inside the QGIS desktop: all that a user does with the plugin, in one visit."""

import os
from pathlib import Path
from threading import Event

import driver
import processing
import qgis.utils
import shapely
from driver import action, click_toolbar_button, dialog, finished_build, messages, opened_panel, pause, redrawn
from qgis.core import (
    QgsApplication,
    QgsCategorizedSymbolRenderer,
    QgsPalLayerSettings,
    QgsPointLocator,
    QgsPointXY,
    QgsProject,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.gui import QgsCollapsibleGroupBoxBasic, QgsFileWidget, QgsMapTip, QgsMapToolIdentify
from qgis.PyQt.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from qgis.PyQt.QtGui import QDragEnterEvent, QDropEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QCheckBox, QComboBox, QLabel, QLineEdit, QSlider, QTableView, QTableWidget
from qgis.utils import iface

from tgap.api import Structure
from tgap.plugin.gui.export_view import export_view

FOLDER = Path(os.environ["TGAP_TEST_FOLDER"])
OUTPUT = FOLDER / "europe_tgap.gpkg"
SOURCE_COUNT = 29_577
ALPS = QgsPointXY(10.02, 47.02)
canvas, project = iface.mapCanvas(), QgsProject.instance()


tips, drawn = [], {}
may_count = Event()


@qgis.utils.qgsfunction(args="auto", group="test")
def note_tip(value, feature, parent):
    tips.append(value)


@qgis.utils.qgsfunction(args="auto", group="test")
def note_drawn(face, scale, feature, parent):
    drawn.setdefault(scale, set()).add(face)
    return 12


@qgis.utils.qgsfunction(args="auto", group="test", handlesnull=True)
def held_count(face, scale, feature, parent):
    if not scale:
        may_count.wait(60)
    return 12


def faces_at(scale):
    structure = Structure(OUTPUT)
    return {face.face_id: face for face in structure.faces(structure.imp_sel(scale))}


def zoom(scale):
    canvas.setCenter(ALPS)
    canvas.zoomScale(scale)
    yield from redrawn()
    iface.mainWindow().grab().save(str(FOLDER / f"at_{scale}.png"))


def build_the_sample():
    click_toolbar_button()
    assert "Select a polygon" in messages[-1]
    action("tgapSample").trigger()
    yield dialog
    dialog().reject()
    source = iface.activeLayer()
    source.setFieldAlias(1, "Land cover")
    source.setOpacity(0.9)
    source.setMapTipTemplate("Class [% igbp %]")
    labels = QgsPalLayerSettings()
    labels.fieldName = "fid"
    source.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    source.setLabelsEnabled(True)

    click_toolbar_button()
    yield dialog
    window = dialog()
    assert window.parameters()["CLASS_FIELD"] == "igbp"
    assert window.parameters()["OUTPUT"].endswith("Europe_land_cover_tgap.gpkg")
    window.findChild(QgsCollapsibleGroupBoxBasic).setCollapsed(False)
    table = window.findChild(QTableWidget)
    town = table.findItems("Urban and built-up", Qt.MatchFlag.MatchExactly)[0].row()
    table.item(town, 2).setData(Qt.ItemDataRole.EditRole, 8.0)
    table.parent().save(FOLDER / "weights.csv")
    table.item(town, 2).setData(Qt.ItemDataRole.EditRole, 1.0)
    table.parent().load(FOLDER / "weights.csv")
    assert table.parent().weights()["13"] == 8
    window.findChild(QgsFileWidget, "OUTPUT").setFilePath(str(OUTPUT))
    layer = yield from finished_build()

    assert "29,577 faces" in messages[-1]
    assert layer.providerType() == "tgap"
    assert canvas.layers() == [layer]
    assert [one.label() for one in layer.renderer().categories()] == [
        one.label() for one in source.renderer().categories()
    ]
    assert (layer.opacity(), layer.attributeAlias(layer.fields().indexOf("igbp"))) == (0.9, "Land cover")
    assert layer.labelsEnabled()
    assert layer.labeling().settings().fieldName == "source_fid"
    layer.setLabelsEnabled(False)
    return layer


def marks(layer):
    node = project.layerTreeRoot().findLayer(layer)
    return [mark for mark in iface.layerTreeView().indicators(node) if mark.objectName() == "tgapGeneralised"]


def tools_give_the_source_until_the_page_says_otherwise(layer):
    table = iface.showAttributeTable(layer)
    rows = table.findChild(QTableView, "mTableView").model().rowCount
    yield from zoom(40_000_000)
    assert rows() == layer.featureCount() == SOURCE_COUNT
    assert "generalised" in marks(layer)[0].toolTip()
    middle = QPoint(canvas.width() // 2, canvas.height() // 2)
    iface.actionSelect().trigger()
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=middle)
    chosen = set(layer.selectedFeatureIds())
    found = QgsMapToolIdentify(canvas).identify(
        middle.x(), middle.y(), [layer], QgsMapToolIdentify.IdentifyMode.TopDownAll
    )
    counts = [one.mFeature["feature_count"] for one in found]
    assert any(1 < count <= len(chosen) < 1.1 * count for count in counts)  # A collapsed face is counted on one side.
    assert max(chosen) <= SOURCE_COUNT
    yield from zoom(41_000_000)
    yield from zoom(200_000)
    assert (set(layer.selectedFeatureIds()), marks(layer)) == (chosen, [])
    yield from zoom(40_000_000)
    QTest.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ShiftModifier, middle)
    assert not layer.selectedFeatureCount()

    export_view(layer, canvas, str(FOLDER / "screen.gpkg"))
    yield lambda: project.mapLayersByName("screen")
    (screen,) = project.mapLayersByName("screen")
    assert {face["face_id"] for face in screen.getFeatures()} == set(faces_at(canvas.scale()))
    project.removeMapLayer(screen)
    iface.setActiveLayer(layer)
    layer.selectByExpression("igbp = 1")
    panel = yield from opened_panel()
    yield from zoom(39_000_000)
    layer.removeSelection()
    QTest.keyClick(panel.findChild(QComboBox, "tools"), Qt.Key.Key_Down)
    yield lambda: rows() == len(faces_at(canvas.scale()))
    assert layer.source().endswith("|tools=view")
    table.close()


def tools_give_the_faces_on_screen(layer):
    table = iface.showAttributeTable(layer)
    rows = table.findChild(QTableView, "mTableView").model().rowCount
    project.layerTreeRoot().findLayer(layer).setCustomProperty("showFeatureCount", True)
    legend = [item.ruleKey() for item in layer.renderer().legendSymbolItems()]
    locator = canvas.snappingUtils().locatorForLayer(layer)
    for scale in 30_000_000, 15_000_000, 8_000_000:
        yield from zoom(scale)
        faces = faces_at(canvas.scale())
        x, y = canvas.width() // 2, canvas.height() // 2
        (found,) = QgsMapToolIdentify(canvas).identify(x, y, [layer], QgsMapToolIdentify.IdentifyMode.TopDownAll)[:1]
        assert shapely.from_wkb(bytes(found.mFeature.geometry().asWkb())).equals(
            shapely.from_wkb(faces[found.mFeature.id()].wkb)
        )
        iface.actionSelect().trigger()
        QTest.mouseClick(canvas.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(x, y))
        assert len(layer.selectedFeatures()) == 1
        assert set(layer.selectedFeatureIds()) <= set(faces)
        locator.init(-1, False)
        match: QgsPointLocator.Match = locator.nearestVertex(ALPS, 5)
        assert match.featureId() in faces
        yield lambda faces=faces: rows() == len(faces) and f"Total: {len(faces)}," in table.window().windowTitle()
        yield lambda faces=faces: sum(layer.featureCount(key) for key in legend) == len(faces)
    table.close()
    yield from legend_follows_a_zoom_during_its_count(layer, legend)
    project.layerTreeRoot().findLayer(layer).setCustomProperty("showFeatureCount", False)
    tip = QgsMapTip()
    layer.setMapTipTemplate("[% note_tip(face_id) %]")
    tip.showMapTip(layer, ALPS, QPoint(x, y), canvas)
    tip.clear(canvas)
    assert tips
    assert set(tips) <= set(faces)
    layer.removeSelection()


def legend_follows_a_zoom_during_its_count(layer, legend):
    scale = canvas.scale()
    layer.renderer().setClassAttribute("held_count(face_id, @map_scale)")
    for step in 2 * scale, scale:
        canvas.zoomScale(step)
        yield pause(0.5)
    may_count.set()
    count = len(faces_at(canvas.scale()))
    yield lambda: sum(layer.featureCount(key) for key in legend) == count
    layer.renderer().setClassAttribute("igbp")
    yield from redrawn()


def slide_lock_and_export(layer):
    panel = yield from opened_panel()
    yield from zoom(20_000_000)

    def in_view():
        return int(panel.findChild(QLabel, "faces").text().replace(",", ""))

    before = in_view()
    assert before == len(list(layer.getFeatures(canvas.extent())))
    QTest.keyClick(panel.findChild(QSlider), Qt.Key.Key_PageUp)
    yield from redrawn()
    assert "|detail=2" in layer.source()
    assert in_view() > 2 * before
    panel.findChild(QCheckBox).click()
    locked = layer.featureCount()
    yield from zoom(5_000_000)
    assert layer.featureCount() == locked

    export_view(layer, canvas, str(FOLDER / "view.gpkg"))
    yield lambda: project.mapLayersByName("view")
    (view,) = project.mapLayersByName("view")
    assert (view.featureCount(), view.renderer().type()) == (in_view(), "categorizedSymbol")
    project.removeMapLayer(view)
    iface.setActiveLayer(layer)


def save_and_reopen(layer):
    source, count = layer.source(), layer.featureCount()
    iface.layerTreeView().setCurrentLayer(layer)
    iface.actionDuplicateLayer().trigger()
    assert project.write(str(FOLDER / "map.qgz"))
    iface.newProject()
    assert iface.addProject(str(FOLDER / "map.qgz"))
    yield from redrawn()
    layers = [one for one in project.mapLayers().values() if one.providerType() == "tgap"]
    assert [(one.source(), one.featureCount()) for one in layers] == [(source, count)] * 2


def drop(path):
    data, before = QMimeData(), set(project.mapLayers())
    data.setUrls([QUrl.fromLocalFile(str(path))])
    how = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    QApplication.sendEvent(iface.mainWindow(), QDragEnterEvent(QPoint(600, 400), *how))
    QApplication.sendEvent(iface.mainWindow(), QDropEvent(QPointF(600, 400), *how))
    yield lambda: set(project.mapLayers()) - before
    return project.mapLayer((set(project.mapLayers()) - before).pop())


def reload_with_layers_open(layer):
    iface.setActiveLayer(layer)
    yield from opened_panel()
    qgis.utils.unloadPlugin("tgap")
    yield from zoom(9_000_000)
    stray = [widget for widget in QApplication.allWidgets() if widget.objectName().startswith("tgap")]
    assert not stray, [(widget.objectName(), widget) for widget in stray]
    assert action("tgapBuild") is None
    assert QgsApplication.processingRegistry().algorithmById("tgap:build") is None
    assert qgis.utils.loadPlugin("tgap")
    assert qgis.utils.startPlugin("tgap")
    qgis.utils.reloadPlugin("tgap")
    yield from zoom(25_000_000)
    assert len(layer.allFeatureIds()) == SOURCE_COUNT
    assert len(marks(layer)) == 1
    assert (yield from opened_panel()) is not None


def second_view_has_its_own_detail(layer):
    action("mActionNewMapCanvas").trigger()
    yield pause(0.5)
    second = iface.mapCanvases()[-1]
    second.zoomScale(200_000_000)
    yield from redrawn(second)
    layer.setRenderer(QgsCategorizedSymbolRenderer("note_drawn(face_id, @map_scale)", layer.renderer().categories()))
    layer.triggerRepaint()
    yield from redrawn(second)
    assert drawn[second.scale()] == set(faces_at(second.scale())), drawn.keys()
    assert len(drawn[second.scale()]) < len(drawn[canvas.scale()])
    iface.closeMapCanvas(second.objectName())


def toolbox_adds_the_layer_and_a_rebuild_is_followed():
    source = QgsVectorLayer(str(FOLDER / "view.gpkg"), "view")
    parameters = {"INPUT": source, "OUTPUT": str(FOLDER / "again.gpkg")}
    processing.runAndLoadResults("tgap:build", parameters)
    (layer,) = project.mapLayersByName("view (vario-scale)")
    wide = layer.extent()
    source.setSubsetString("igbp = 13")
    processing.runAndLoadResults("tgap:build", parameters)
    yield from redrawn()
    assert project.mapLayersByName("view (vario-scale)") == [layer]
    assert layer.extent() != wide
    assert {face["igbp"] for face in layer.getFeatures()} == {13}


def toolbox_loads_an_export_with_its_style():
    processing.runAndLoadResults(
        "tgap:export", {"INPUT": str(FOLDER / "again.gpkg"), "OUTPUT": str(FOLDER / "tree.gpkg")}
    )
    (layer,) = project.mapLayersByName("tree faces")
    assert "@map_scale" in layer.renderer().rootRule().children()[0].filterExpression()
    project.removeMapLayer(layer)


def open_from_url():
    action("tgapOpenUrl").trigger()
    window = dialog("tgapUrlDialog")
    window.findChild(QLineEdit, "address").setText(os.environ["TGAP_TEST_URL"])
    before = set(project.mapLayers())
    driver.click_ok(window)
    yield lambda: set(project.mapLayers()) - before
    layer = project.mapLayer((set(project.mapLayers()) - before).pop())
    assert (layer.providerType(), layer.renderer().type()) == ("tgap", "categorizedSymbol")
    yield from zoom(7_000_000)
    yield pause(1)
    assert project.write(str(FOLDER / "remote.qgz"))
    assert iface.addProject(str(FOLDER / "remote.qgz"))
    assert [one.isValid() for one in project.mapLayers().values() if one.source() == os.environ["TGAP_TEST_URL"]] == [
        True
    ]


def quit_in_the_middle_of_a_build_and_a_draw():
    (source,) = project.mapLayersByName("Europe land cover")
    iface.setActiveLayer(source)
    click_toolbar_button()
    yield dialog
    dialog().findChild(QgsFileWidget, "OUTPUT").setFilePath(str(FOLDER / "abandoned.gpkg"))
    driver.click_ok(dialog())
    yield pause(0.3)
    canvas.zoomScale(6_000_000)
    yield canvas.isDrawing


def tour():
    layer = yield from build_the_sample()
    yield from tools_give_the_source_until_the_page_says_otherwise(layer)
    yield from tools_give_the_faces_on_screen(layer)
    yield from slide_lock_and_export(layer)
    yield from save_and_reopen(layer)
    assert (yield from drop(FOLDER / "view.gpkg")).providerType() == "ogr"
    layer = yield from drop(OUTPUT)
    assert (layer.providerType(), layer.renderer().type()) == ("tgap", "categorizedSymbol")
    yield from reload_with_layers_open(layer)
    yield from second_view_has_its_own_detail(layer)
    yield from toolbox_adds_the_layer_and_a_rebuild_is_followed()
    toolbox_loads_an_export_with_its_style()
    yield from open_from_url()
    yield from quit_in_the_middle_of_a_build_and_a_draw()


driver.play(tour())
