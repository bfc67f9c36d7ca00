"""Layers of format 2: lines, points, features of many parts, and the points of dropped faces."""

import numpy as np
import pytest
import shapely
from qgis.core import (
    QgsArrowSymbolLayer,
    QgsFeatureRequest,
    QgsField,
    QgsLineSymbol,
    QgsMarkerLineSymbolLayer,
    QgsPalLayerSettings,
    QgsRectangle,
    QgsSimpleLineSymbolLayer,
    QgsSingleSymbolRenderer,
    QgsVectorLayerSimpleLabeling,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import Qt, QVariant
from support.drawing import drawn, render, settings_for, share_that_differs
from support.product import build, extract, map_of, memory_layer, tgap_layer
from support.servers import serving

EVERYWHERE, COARSE = (-1000, -1000, 21_000, 21_000), 2_000_000


def roads():
    """A grid of wavy stretches, one of them twice, and a feature without a geometry."""
    t, steps = np.linspace(0, 1000, 12), range(0, 10_000, 1000)
    wave = 60 * np.sin(t * np.pi / 500)
    wave[[0, -1]] = 0
    lines = [shapely.LineString(np.column_stack([x + t, y + wave])) for x in steps for y in steps]
    lines += [shapely.LineString(np.column_stack([x + wave, y + t])) for x in steps for y in steps]
    return [*map(shapely.multilinestrings, ([line] for line in [*lines, lines[0]])), None], "MultiLineString"


def towns():
    points = list(shapely.points(np.random.default_rng(0).uniform(0, 20_000, (300, 2))))
    return [*map(shapely.multipoints, ([point] for point in [*points, points[0]])), None], "MultiPoint"


def islands():
    main = [shapely.box(x, 0, x + 2000, 9000) for x in range(0, 20_000, 2000)]
    specks = [shapely.box(x, 15_000, x + 50, 15_050) for x in range(0, 20_000, 2000)]
    return [*map(shapely.multipolygons, zip(main, specks)), None], "MultiPolygon"


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    def make(shapes):
        geometries, kind = shapes()
        numbers = list(range(len(geometries)))
        source = memory_layer(geometries, geometry_type=kind, kind=[n % 3 for n in numbers], people=numbers)
        path = tmp_path_factory.mktemp(shapes.__name__) / "built.gpkg"
        return source, build(source, path, KIND=1, CLASS_FIELD="kind", SUM_FIELDS=["people"]).path

    return {shapes.__name__: make(shapes) for shapes in (roads, towns, islands)}


each_geometry = pytest.mark.parametrize("name", ["roads", "towns", "islands"])


@each_geometry
def test_tools_get_every_row_of_the_source_in_its_order(built, name):
    source, path = built[name]
    layer = tgap_layer(path, "|tools=source|scale=2000000")
    ours, theirs = (map_of(one.getFeatures(QgsFeatureRequest().addOrderBy("people"))) for one in (layer, source))
    assert (layer.wkbType(), layer.featureCount()) == (source.wkbType(), source.featureCount())
    assert ours.values("source_fid") == ours.ids == theirs.ids
    assert all(shapely.equals(ours.polygons[:-1], theirs.polygons[:-1]))
    assert {feature.geometry().wkbType() for feature in ours.features[:-1]} == {source.wkbType()}
    assert not ours.features[-1].hasGeometry()
    assert layer.uniqueValues(2) == source.uniqueValues(1)
    assert (layer.minimumValue(2), layer.maximumValue(2)) == (0, source.featureCount() - 1)
    for one in layer, source:
        one.setSubsetString("people IN (3, 5)")
    assert (layer.featureCount(), layer.extent()) == (2, source.extent())


@each_geometry
@pytest.mark.parametrize("scale", [1000, 300_000, COARSE])
def test_a_view_counts_and_draws_what_an_extract_has(built, name, scale):
    layer, whole = tgap_layer(built[name][1], f"|scale={scale}"), extract(built[name][1], SCALE=scale)
    assert layer.featureCount() == len(whole.ids)
    assert sorted(drawn(layer, EVERYWHERE, 1).ids) == sorted(layer.allFeatureIds()) == sorted(whole.ids)


@each_geometry
def test_a_server_shows_what_the_file_shows(built, name):
    path = built[name][1]
    with serving(path) as url:
        remote, local = (tgap_layer(place, "|tools=source") for place in (url, path))
        ours, theirs = (drawn(layer, (2000, 2000, 8000, 16_000), 500_000) for layer in (remote, local))
        assert (ours.ids, ours.values("people")) == (theirs.ids, theirs.values("people"))
        assert all(shapely.equals(ours.polygons, theirs.polygons))
        assert (remote.wkbType(), remote.featureCount()) == (local.wkbType(), len(remote.allFeatureIds()))


@pytest.mark.parametrize("name", ["roads", "towns"])
def test_a_merged_feature_names_its_members_and_a_hidden_selection_is_drawn(built, name):
    layer = tgap_layer(built[name][1], "|tools=source")
    shown = drawn(layer, EVERYWHERE, COARSE)
    merged = max(shown.features, key=lambda feature: feature["feature_count"])
    _, members = layer.dataProvider().members_of({merged.id()})
    assert len(members) == merged["feature_count"] > 1
    layer.selectByIds(list(members))
    assert set(drawn(layer, EVERYWHERE, COARSE).ids) == {*shown.ids, *members}


@pytest.mark.parametrize("name", ["roads", "towns"])
@pytest.mark.parametrize(("suffix", "advice"), [("|layer=edges", "polygons"), ("|layer=points", "points")])
def test_a_content_that_the_file_cannot_have_is_refused(built, name, suffix, advice):
    layer = tgap_layer(built[name][1], suffix)
    assert not layer.isValid()
    assert advice in layer.dataProvider().error().summary()


def test_dropped_faces_are_points_from_a_file_and_from_a_server(built):
    path = built["islands"][1]
    with serving(path) as url:
        for place in path, url:
            layer = tgap_layer(place, "|layer=points|tools=source")
            assert layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry
            assert drawn(layer, EVERYWHERE, 1000).ids == []
            points = drawn(layer, EVERYWHERE, 500_000).polygons
            assert np.allclose(shapely.get_coordinates(points)[:, 1], [15_025] * 10, atol=25)
            assert tgap_layer(place, "|layer=points|scale=500000").featureCount() == 10


def test_a_narrow_face_leaves_a_centre_line(out):
    shapes = [shapely.box(0, low, 9000, high) for low, high in ((0, 3000), (3000, 3010), (3010, 6000))]
    build(memory_layer(shapes, use=["field", "road", "wood"]), out, KIND=2, CLASS_FIELD="use", NARROW=0.5)
    layer = tgap_layer(out, "|layer=lines|tools=source")
    assert drawn(layer, EVERYWHERE, 1000).ids == []
    lines = drawn(layer, EVERYWHERE, 60_000)
    assert (lines.values("use"), shapely.length(lines.polygons).sum()) == (["road"], pytest.approx(9000, rel=0.02))


def dashed():
    return QgsSimpleLineSymbolLayer(width=1, penStyle=Qt.PenStyle.DashLine)


@pytest.mark.parametrize("part", [dashed, QgsMarkerLineSymbolLayer, QgsArrowSymbolLayer])
def test_dashes_markers_and_labels_show_no_trace_of_clipping(out, part):
    x = np.arange(0, 9000, 150)
    wave = shapely.LineString(np.column_stack([x, x / 3 + 60 * (x % 300 > 0)]))
    source = memory_layer([wave], geometry_type="LineString", name=["Long Road"])
    pictures = []
    for layer in source, tgap_layer(build(source, out).path):
        label = QgsPalLayerSettings()
        label.fieldName, label.placement = "name", QgsPalLayerSettings.Placement.Line
        layer.setLabeling(QgsVectorLayerSimpleLabeling(label))
        layer.setLabelsEnabled(True)
        symbol = QgsLineSymbol.createSimple({})
        symbol.changeSymbolLayer(0, part())
        layer.setRenderer(QgsSingleSymbolRenderer(symbol))
        pictures.append(render(settings_for(layer, QgsRectangle(3000, 700, 4500, 1700))))
    assert share_that_differs(*pictures) == 0


def test_a_virtual_field_stays_live_and_needs_whole_faces_only_if_the_style_reads_it(out):
    source = memory_layer([shapely.box(0, 0, 1000, 1000), shapely.box(1000, 0, 3000, 1000)], name=["a", "b"])
    source.addExpressionField("area($geometry)", QgsField("size", QVariant.Double))
    source.addExpressionField("size / 1e6", QgsField("km2", QVariant.Double))
    layer = tgap_layer(build(source, out, KIND=3).path, "|tools=source")
    assert "size" not in layer.dataProvider().fields().names()
    assert [(face["name"], face["source_fid"], face["km2"]) for face in layer.getFeatures()] == [
        ("a", 1, 1),
        ("b", 2, 2),
    ]
    assert drawn(layer, (100, 100, 200, 200), 500).area < 1e5
    label = QgsPalLayerSettings()
    label.fieldName = "km2"
    layer.setLabeling(QgsVectorLayerSimpleLabeling(label))
    layer.setLabelsEnabled(True)
    assert drawn(layer, (100, 100, 200, 200), 500).values("km2") == [1]
