"""With `|tools=source`, only a draw and a click depend on the zoom."""

from types import SimpleNamespace

import numpy as np
import pytest
import shapely
from qgis.core import (
    QgsAggregateCalculator,
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsPrintLayout,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsRectangle,
    QgsVectorLayer,
)
from support.canvas import canvas_with, identified, variables_of
from support.drawing import DrawnIds, drawn, render, settings_for
from support.partitions import wiggly_cells
from support.product import build, extract, map_of, memory_layer, run, saved, tgap_layer, wait_until
from support.servers import serving

from tgap.plugin.gui.export_view import export_view
from tgap.plugin.gui.picking import Picking
from tgap.plugin.renderer import desktop, selection

COARSE, MIDDLE, EVERYWHERE = 900_000, (10_000, 10_000), (0, 0, 20_000, 20_000)
YELLOW = 255, 255, 0


@pytest.fixture(scope="module", params=[0, 2], ids=["plain", "cover"])
def cells(request, tmp_path_factory):
    polygons, classes = wiggly_cells(seed=3, count=500, size=20_000)
    source = memory_layer(polygons, kind=classes, people=list(range(len(polygons))))
    path = tmp_path_factory.mktemp("tools") / "cells.gpkg"
    build(source, path, CLASS_FIELD="kind", SUM_FIELDS=["people"], KIND=request.param)
    return SimpleNamespace(path=path, source=source, count=len(polygons))


@pytest.fixture
def layer(cells):
    return QgsProject.instance().addMapLayer(tgap_layer(cells.path, "|tools=source"))


@pytest.fixture
def canvas(layer, monkeypatch):
    """The main canvas, zoomed far out."""
    with canvas_with(layer, MIDDLE, COARSE) as canvas:
        monkeypatch.setattr(desktop, "_iface", SimpleNamespace(mapCanvas=lambda: canvas))
        monkeypatch.setattr(desktop, "_last_view", None)
        yield canvas


@pytest.fixture
def picking():
    yield (picking := Picking())
    picking.stop()


def test_tools_get_the_source_while_the_canvas_is_generalised(cells, layer, canvas, tmp_path):
    assert len(drawn(layer, EVERYWHERE, COARSE).ids) < cells.count / 3
    assert layer.featureCount() == len(layer.allFeatureIds()) == cells.count
    assert (
        layer.aggregate(QgsAggregateCalculator.Aggregate.Max, "people")[0] == layer.maximumValue(2) == cells.count - 1
    )
    assert QgsVectorLayer(str(saved(layer, tmp_path / "saved.gpkg"))).featureCount() == cells.count
    layer.selectByExpression("people < 165")
    chosen = QgsProcessingFeatureSourceDefinition(layer.id(), True)
    assert run("native:centroids", INPUT=chosen, OUTPUT="memory:")["OUTPUT"].featureCount() == 165
    atlas = (layout := QgsPrintLayout(QgsProject.instance())).atlas()
    atlas.setCoverageLayer(layer)
    assert (atlas.updateFeatures(), layout.atlas().count()) == (cells.count, cells.count)


@pytest.mark.parametrize("suffix", ["", "|tools=view"])
def test_other_layers_give_tools_the_map_on_screen(cells, canvas, suffix):
    assert sorted(tgap_layer(cells.path, suffix).allFeatureIds()) == sorted(extract(cells.path, SCALE=COARSE).ids)


def test_an_algorithm_gets_the_source_though_it_knows_the_scale_and_asks_for_a_speck(cells, layer, canvas):
    context = QgsProcessingContext()
    context.setExpressionContext(variables_of(canvas.mapSettings()))
    context.setInvalidGeometryCheck(QgsFeatureRequest.InvalidGeometryCheck.GeometryAbortOnInvalid)
    for name, parameters in (
        ("native:extractbyextent", {"EXTENT": "9000,11000,9000,11000"}),
        ("native:extractbyexpression", {"EXPRESSION": "people % 7 = 0"}),
    ):
        ours, theirs = (
            map_of(run(name, context=context, INPUT=one, OUTPUT="memory:", **parameters)["OUTPUT"].getFeatures())
            for one in (layer, cells.source)
        )
        assert sorted(ours.values("people")) == sorted(theirs.values("people")) != []


@pytest.mark.parametrize("crs", ["EPSG:28992", "EPSG:3857", "EPSG:4326"])
def test_a_click_gets_what_is_on_screen_and_can_ask_for_it_again(cells, layer, crs):
    with canvas_with(layer, MIDDLE, COARSE, QgsCoordinateReferenceSystem(crs)) as canvas:
        settings, on_screen = canvas.mapSettings(), DrawnIds()
        settings.setExpressionContext(variables_of(settings))
        settings.addRenderedFeatureHandler(on_screen)
        render(settings)
        found = identified(canvas, layer)
    assert {feature.id() for feature in found} <= on_screen.ids
    merged = max(found, key=lambda feature: feature.id())
    assert merged.id() > cells.count
    assert layer.getFeature(merged.id()).geometry().equals(merged.geometry())


def test_a_dragged_rectangle_selects_source_features(cells, layer, canvas):
    for one in layer, cells.source:
        one.selectByRect(QgsRectangle(2000, 2000, 17_000, 12_000))
    assert sorted(layer.selectedFeatureIds()) == sorted(cells.source.selectedFeatureIds())


def test_selecting_a_merged_face_selects_its_members(cells, layer, canvas, picking):
    merged = max(identified(canvas, layer), key=lambda feature: feature.id())
    layer.selectByIds([merged.id()])
    members = map_of(layer.getSelectedFeatures())
    assert len(members.ids) > 1
    assert max(members.ids) <= cells.count
    assert sum(members.values("people")) == merged["people"]


def highlighted(layer):
    settings = settings_for(layer, QgsRectangle(-35_000, -20_000, 55_000, 40_000), size=(450, 300))
    settings.setSelectionColor(settings.selectionColor().fromRgb(*YELLOW))
    return (render(settings) == YELLOW).all(axis=2)


@pytest.mark.parametrize("few", [2000, 10])
@pytest.mark.parametrize("expression", ["people % 40 = 0", "x(centroid($geometry)) < 12000"])
def test_a_selection_stays_visible_where_its_features_have_merged(cells, layer, monkeypatch, expression, few):
    monkeypatch.setattr(selection, "_FEW", few)
    monkeypatch.setattr(selection, "_MANY", few)
    assert not highlighted(layer).any()
    for one in layer, cells.source:
        one.selectByExpression(expression)
    ours, theirs = highlighted(layer), highlighted(cells.source)
    assert theirs.any()
    assert (ours & theirs).sum() > 0.85 * theirs.sum()
    assert ours.sum() < 2 * theirs.sum() + 16 * layer.selectedFeatureCount()
    layer.removeSelection()
    assert not highlighted(layer).any()


def test_a_selected_speck_can_be_seen_from_afar(cells, layer):
    layer.selectByIds([min(layer.getFeatures(), key=lambda feature: feature.geometry().area()).id()])
    assert highlighted(layer).sum() >= 4


@pytest.mark.parametrize("subset", ["people = 77", "people % 9 = 0", "x(centroid($geometry)) < 9000"])
def test_a_filter_on_more_than_the_class_shows_the_ground_of_what_passes(cells, layer, subset):
    if "feature_count" not in layer.fields().names():
        pytest.skip("a plain map tests its faces as they are")
    layer.setSubsetString(subset)
    passing, shown = map_of(layer.getFeatures()), drawn(layer, EVERYWHERE, COARSE)
    assert len(passing.ids) == layer.featureCount() == pytest.approx(sum(shown.values("feature_count")), rel=0.02)
    assert shown.area == pytest.approx(passing.area, rel=0.1)
    assert "geometry" not in subset or len(shown.ids) < len(passing.ids) / 2
    largest = shown.polygons[np.argmax(shapely.area(shown.polygons))]
    with canvas_with(layer, largest.representative_point().coords[0], COARSE) as canvas:
        assert {feature.id() for feature in identified(canvas, layer)} & set(shown.ids)


@pytest.mark.parametrize("subset", ["", "people % 9 = 0"])
def test_export_this_view_writes_what_is_drawn(layer, canvas, out, subset):
    layer.setSubsetString(subset)
    export_view(layer, canvas, str(out))
    (result,) = wait_until(lambda: QgsProject.instance().mapLayersByName(out.stem))
    assert sorted(face["face_id"] for face in result.getFeatures()) == sorted(
        drawn(layer, EVERYWHERE, canvas.scale()).ids
    )


def test_a_filter_on_the_class_tests_the_merged_features(cells, layer):
    everything = drawn(layer, EVERYWHERE, COARSE)
    layer.setSubsetString("kind = 2")
    assert drawn(layer, EVERYWHERE, COARSE).ids == [face.id() for face in everything.features if face["kind"] == 2]


def test_a_large_selection_is_drawn_as_merged_faces(cells, layer):
    before = drawn(layer, EVERYWHERE, COARSE)
    layer.selectAll()
    after = drawn(layer, EVERYWHERE, COARSE)
    assert np.all(shapely.equals(before.polygons, after.polygons[: len(before.ids)]))
    assert len(after.ids) < 1.2 * len(before.ids)  # The others are islands that have dropped out.
    assert set(after.ids) <= set(layer.selectedFeatureIds())


def test_a_server_gives_tools_the_source_too(cells, layer):
    with serving(cells.path) as url:
        remote = tgap_layer(url, "|tools=source")
        for one in layer, remote:
            one.selectByExpression("people < 30")
        assert remote.featureCount() == cells.count
        assert sorted(drawn(remote, EVERYWHERE, COARSE).ids) == sorted(drawn(layer, EVERYWHERE, COARSE).ids)
        with canvas_with(remote, MIDDLE, COARSE) as canvas:
            merged = {max(feature.id() for feature in identified(canvas, remote))}
        with canvas_with(layer, MIDDLE, COARSE) as canvas:
            identified(canvas, layer)
            merged |= set(drawn(layer, (0, 0, 9000, 9000), canvas.scale()).ids)
        assert remote.dataProvider().members_of(merged) == layer.dataProvider().members_of(merged)
        assert len(remote.dataProvider().members_of(merged)[1]) > 100
        assert set(remote.selectedFeatureIds()) <= set(drawn(remote, EVERYWHERE, COARSE).ids)


def test_features_asked_for_one_by_one_are_those_of_the_whole_layer(cells, layer):
    def contents(feature):
        return feature.attributes(), bytes(feature.geometry().asWkb())

    expected = {feature.id(): contents(feature) for feature in layer.getFeatures()}
    bare = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry).setSubsetOfAttributes([1])
    assert [len(list(layer.getFeatures(bare.setFilterFid(number)))) for number in range(9)] == [0] + [1] * 8
    assert {number: contents(layer.getFeature(number)) for number in expected} == expected
    assert not layer.getFeature(cells.count + 1).isValid()
    layer.setSubsetString("people <> 4")
    assert [layer.getFeature(number).isValid() for number in (4, 5)] == [True, False]
