"""The vario-scale layer looks like its source, and shows no seam or trace of clipping."""

import pytest
from qgis.core import (
    QgsFillSymbol,
    QgsLinePatternFillSymbolLayer,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRectangle,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor
from shapely import box
from support.drawing import render, settings_for, share_that_differs
from support.files import sql
from support.partitions import far_and_rotated
from support.product import build, in_another_process, memory_layer, tgap_layer

from tgap.plugin.styling.symbols import categorized


def label_with(layer, field, **options):
    settings = QgsPalLayerSettings()
    settings.fieldName = field
    for name, value in options.items():
        setattr(settings, name, value)
    layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
    layer.setLabelsEnabled(True)


def test_symbology_labels_aliases_and_opacity_travel_in_the_file(out):
    source = memory_layer([box(0, 0, 100, 100), box(100, 0, 200, 100)], fid=[7, 8], name=["wood", "lake"])
    source.setRenderer(categorized("fid", [(7, "Wood", QColor("green")), (8, "Lake", QColor("blue"))]))
    source.setFieldAlias(1, "Toponym")
    source.setOpacity(0.6)
    label_with(source, "name")
    layer = tgap_layer(build(source, out).path)
    assert (layer.attributeAlias(2), layer.opacity(), layer.labelsEnabled()) == ("Toponym", 0.6, True)
    assert share_that_differs(render(settings_for(layer)), render(settings_for(source))) == 0
    assert ("tgap_faces", 1) in sql(out, "SELECT f_table_name, useAsDefault FROM layer_styles")


def test_expressions_follow_a_renamed_field_but_their_text_does_not(out):
    source = memory_layer([box(0, 0, 100, 100), box(100, 0, 200, 100)], fid=[7, 8])
    source.setRenderer(categorized("FID % 2", [(1, "Odd", QColor("green")), (0, "Even", QColor("blue"))]))
    label_with(source, "'fid ' || fid || \"fid\"", isExpression=True)
    source.setMapTipTemplate("fid [% fid %]")
    source.setDisplayExpression("fid")
    layer = tgap_layer(build(source, out).path)
    assert share_that_differs(render(settings_for(layer)), render(settings_for(source))) == 0
    assert (layer.mapTipTemplate(), layer.displayExpression()) == ('fid [% "source_fid" %]', '"source_fid"')


@pytest.mark.parametrize("is_in_sub_symbol", [False, True])
def test_a_symbol_that_goes_by_area_gets_whole_faces(out, is_in_sub_symbol):
    source = memory_layer([box(0, 0, 1000, 100), box(0, 100, 100, 200)])
    symbol = QgsFillSymbol.createSimple({})
    if is_in_sub_symbol:
        symbol.changeSymbolLayer(0, QgsLinePatternFillSymbolLayer.create({"distance": "2", "line_width": "1"}))
    by_area = QgsProperty.fromExpression("if(area($geometry) > 90000, 100, 10)")
    owner = symbol.symbolLayer(0).subSymbol() if is_in_sub_symbol else symbol
    owner.setDataDefinedProperty(QgsSymbol.Property.PropertyOpacity, by_area)
    source.setRenderer(QgsSingleSymbolRenderer(symbol))
    layer = tgap_layer(build(source, out).path)
    pictures = [render(settings_for(one, QgsRectangle(0, 0, 300, 200))) for one in (layer, source)]
    assert share_that_differs(*pictures) < 0.001


def test_classes_that_go_by_area_get_whole_faces(out):
    source = memory_layer([box(0, 0, 1000, 100), box(0, 100, 100, 200)])
    classes = [(1, "Large", QColor("green")), (0, "Small", QColor("blue"))]
    source.setRenderer(categorized("if(area($geometry) > 90000, 1, 0)", classes))
    layer = tgap_layer(build(source, out).path)
    pictures = [render(settings_for(one, QgsRectangle(0, 0, 300, 200))) for one in (layer, source)]
    assert share_that_differs(*pictures) < 0.001


def test_a_changed_style_can_be_saved_as_the_files_default(out):
    layer = tgap_layer(build(memory_layer([box(0, 0, 100, 100)]), out).path)
    layer.setOpacity(0.3)
    layer.saveStyleToDatabase("mine", "", True, "")
    assert tgap_layer(out).opacity() == 0.3


def test_the_default_style_has_no_hairlines(out):
    cells = far_and_rotated([box(x, y, x + 100, y + 100) for x in range(-900, 900, 100) for y in range(-900, 900, 100)])
    layer = tgap_layer(
        build(memory_layer(cells, kind=[n % 5 for n in range(len(cells))]), out, CLASS_FIELD="kind").path
    )
    settings = settings_for(layer, layer.extent().scaled(0.3))
    on_magenta = render(settings)
    settings.setBackgroundColor(QColor("green"))
    assert share_that_differs(on_magenta, render(settings)) < 0.0005


@pytest.mark.parametrize("width", ["0.26", "2", "14"])
def test_an_outline_of_any_width_shows_no_trace_of_clipping(mosaic, out, width):
    source = QgsVectorLayer(str(mosaic.with_name("source.shp")))
    source.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple({"style": "no", "outline_width": width})))
    layer = tgap_layer(build(source, out).path, "|scale=1")
    pictures = [render(settings_for(one, QgsRectangle(12_000, 12_000, 13_500, 13_000))) for one in (layer, source)]
    assert share_that_differs(*pictures) < 0.001  # The source lacks the outlines of faces that are just off screen.


@pytest.mark.parametrize("rotation", [0, 30])
@pytest.mark.parametrize(
    ("text", "options"),
    [("kind", {}), ("kind", {"centroidWhole": True}), ("round(area($geometry))", {"isExpression": True})],
)
def test_outlines_and_labels_show_no_trace_of_clipping(mosaic, out, rotation, text, options):
    source = QgsVectorLayer(str(mosaic.with_name("source.shp")))
    source.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple({"color": "white", "outline_width": "2"})))
    label_with(source, text, displayAll=True, **options)
    layer = tgap_layer(build(source, out).path, "|scale=1")
    for x in 12_000, 14_000, 16_000:
        window = QgsRectangle(x, 12_000, x + 1500, 13_000)
        pictures = [render(settings_for(one, window, rotation=rotation)) for one in (layer, source)]
        # On a rotated map, QGIS centres a label on more than is visible, which can move it a few pixels.
        assert share_that_differs(*pictures) < (0.001 if rotation and not options else 0.00005)


def test_styles_can_be_made_on_another_thread_while_the_main_one_handles_events():
    code = """start()
import time
from qgis.core import QgsApplication
from tgap.plugin.core.base.progress import in_background
from tgap.plugin.core.model.description import Field
from tgap.plugin.styling.qml import template_layer

fields = [Field("a:b %20", "text"), Field("n", "integer")]
names = in_background(lambda: {tuple(template_layer("polygon", fields).fields().names()) for _ in range(1000)})
while not names.done():
    QgsApplication.processEvents()
    time.sleep(0.0005)
print(names.result())"""
    done = in_another_process(code)
    assert (done.returncode, done.stdout) == (0, "{('a:b %20', 'n')}\n"), done.stderr
