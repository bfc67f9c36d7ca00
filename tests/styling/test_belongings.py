"""What else a layer has comes along from its source."""

import pytest
from qgis.core import (
    QgsAction,
    QgsAttributeEditorField,
    QgsEditFormConfig,
    QgsEditorWidgetSetup,
    QgsExpressionContextUtils,
    QgsField,
    QgsFillSymbol,
    QgsProcessingContext,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QVariant
from qgis.PyQt.QtGui import QColor
from shapely import box
from support.drawing import render, settings_for, share_that_differs
from support.legends import graduate, rule
from support.partitions import far_and_rotated
from support.product import build, extract, memory_layer, run, tgap_layer

from tgap.plugin.core.store.read import Store

PLOTS = [box(0, 0, 100, 100), box(100, 0, 110, 100)]


def test_rules_find_the_layers_variables(out):
    source = rule(memory_layer(PLOTS, score=[3, 8]), high="score > @limit", low="score <= @limit")
    QgsExpressionContextUtils.setLayerVariable(source, "limit", 5)
    source.setCustomProperty("another/plugin", "its own business")
    layer = tgap_layer(build(source, out).path)
    assert share_that_differs(render(settings_for(layer)), render(settings_for(source))) == 0
    assert layer.customProperty("another/plugin") is None


def test_forms_value_maps_actions_and_scale_limits_follow_a_renamed_field(out):
    source = memory_layer(PLOTS, fid=[1, 2])
    source.setEditorWidgetSetup(0, QgsEditorWidgetSetup("ValueMap", {"map": [{"Wood": "1"}]}))
    form = source.editFormConfig()
    form.setLayout(QgsEditFormConfig.EditorLayout.TabLayout)
    form.clearTabs()
    form.addTab(QgsAttributeEditorField("fid", 0, None))
    source.setEditFormConfig(form)
    source.actions().addAction(QgsAction(QgsAction.ActionType.OpenUrl, "Look up", "https://example.org/[% fid %]"))
    source.setScaleBasedVisibility(True)
    source.setMinimumScale(80_000)
    layer = tgap_layer(build(source, out).path)
    assert layer.editorWidgetSetup(layer.fields().indexOf("source_fid")).config() == {"map": [{"Wood": "1"}]}
    assert [(tab.name(), tab.idx()) for tab in layer.editFormConfig().tabs()] == [("source_fid", 1)]
    assert [action.command() for action in layer.actions().actions()] == ['https://example.org/[% "source_fid" %]']
    assert (layer.isInScaleRange(50_000), layer.isInScaleRange(90_000)) == (True, False)


def test_licence_and_attribution(out):
    source, context = memory_layer(PLOTS), QgsProcessingContext()
    metadata = source.metadata()
    metadata.setLicenses(["CC BY 4.0"])
    metadata.setAbstract("Two plots")
    source.setMetadata(metadata)
    source.setAttribution("© The Survey")
    run("tgap:build", context=context, INPUT=source, OUTPUT=out)
    (layer,) = map(context.getMapLayer, context.layersToLoadOnCompletion())
    assert layer.attribution() == "© The Survey"
    for one in layer.metadata(), tgap_layer(out).metadata():
        assert (one.licenses(), one.rights(), one.abstract()) == (["CC BY 4.0"], ["© The Survey"], "Two plots")
    assert Store(out).description.credit == "© The Survey; CC BY 4.0"


@pytest.mark.parametrize("kind", [0, 2])
def test_a_virtual_field_stays_live_unless_it_is_summed_or_goes_by_the_row(out, kind):
    source = memory_layer(PLOTS)
    QgsExpressionContextUtils.setLayerVariable(source, "unit", 100)
    for name, text in ("ares", "$area / @unit"), ("row", "$id * 10"), ("ones", "1"):
        source.addExpressionField(text, QgsField(name, QVariant.Double))
    build(source, out, KIND=kind, NARROW=0, SUM_FIELDS=["ones"])
    (merged,) = tgap_layer(out, "|scale=20000").getFeatures()
    for face in merged, *extract(out, SCALE=20_000).features:
        assert [face[name] for name in ("ares", "row", "ones")] == [pytest.approx(110, rel=0.01), 10, 2]
        assert face.fields().names().count("ares") == 1


def test_an_export_has_a_virtual_field_once(out, tmp_path):
    source = memory_layer(PLOTS)
    source.addExpressionField("$area", QgsField("size", QVariant.Double))
    build(graduate(source, "size", 0, 5000, 50_000), out, KIND=2)
    run("tgap:export", INPUT=out, FORM=3, SCALES="1", OUTPUT=tmp_path / "series.gpkg")
    layer = QgsVectorLayer(f"{tmp_path / 'series.gpkg'}|layername=scale_1")
    assert (layer.fields().names().count("size"), layer.renderer().classAttribute()) == (1, "size")


@pytest.mark.parametrize("outline", [{"outline_style": "no"}, {"outline_color": "0,0,0,0"}])
def test_a_fill_without_an_outline_shows_no_hairlines(out, outline):
    source = memory_layer(
        far_and_rotated([box(x, y, x + 90, y + 90) for x in range(0, 900, 90) for y in range(0, 900, 90)])
    )
    source.setRenderer(QgsSingleSymbolRenderer(QgsFillSymbol.createSimple({"color": "black", **outline})))

    def seams(layer):
        settings = settings_for(layer, layer.extent().scaled(0.3))
        settings.setBackgroundColor(QColor("white"))
        return share_that_differs(render(settings), 0)

    assert seams(tgap_layer(build(source, out).path)) < 0.0005 < seams(source)
