"""The `tgap` layer answers every kind of request with the map of the right scale."""

import gc
import os
import shutil
import weakref

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeatureRequest,
    QgsLayoutExporter,
    QgsLayoutItemMap,
    QgsMapRendererParallelJob,
    QgsPrintLayout,
    QgsProject,
    QgsRectangle,
)
from qgis.PyQt.QtCore import QRectF
from support.drawing import DrawnIds, drawn, render, settings_for, share_of_background, share_that_differs
from support.files import count
from support.oracle import assert_partition, assert_same_area
from support.partitions import filled_holes, raster_cells
from support.product import build, extract, map_of, memory_layer, run, tgap_layer

from tgap.plugin.core.store.read import Store
from tgap.plugin.styling.styles import apply_style


def assert_window_shows(shown, whole, box):
    """Inside the box, the drawn faces are exactly the whole ones."""
    window = shapely.box(*box)
    assert_partition(shown.polygons)
    expected = dict(zip(whole.ids, shapely.intersection(whole.polygons, window)))
    assert {face for face, part in expected.items() if part.area} <= set(shown.ids)
    for face, polygon in zip(shown.ids, shown.polygons):
        assert_same_area(polygon.intersection(window), expected[face], 1e-6)


@given(
    x=st.integers(-2000, 20_000),
    y=st.integers(-2000, 20_000),
    size=st.sampled_from([1, 50, 700, 5000]),
    scale=st.sampled_from([1000, 60_000, 500_000]),
)
def test_a_drawn_window_is_that_part_of_the_whole_map(mosaic, x, y, size, scale):
    box = x, y, x + size, y + size / 2
    assert_window_shows(drawn(tgap_layer(mosaic), box, scale), extract(mosaic, SCALE=scale), box)


@given(st.integers(0, 10**6))
def test_clipping_keeps_faces_that_touch_themselves_valid(tmp_path_factory, seed):
    path = build(memory_layer(raster_cells(seed, 16, 2)[0]), tmp_path_factory.mktemp("clip") / "a.gpkg").path
    layer, whole = tgap_layer(path), extract(path, SCALE=100)
    for x, y, width, height in np.random.default_rng(seed).integers(1, 9, (10, 4)) * 100:
        box = x, y, x + width, y + height
        assert_window_shows(drawn(layer, box, 100), whole, box)


def test_a_window_inside_one_face_shows_that_face_and_one_inside_a_hole_nothing(out):
    sea, *islands = filled_holes(5)
    build(memory_layer([sea, *islands[1:]]), out)
    layer = tgap_layer(out)
    assert drawn(layer, (195, 195, 205, 205), 10).ids == [1]
    assert drawn(layer, (45, 145, 55, 155), 10).ids == [2]
    assert drawn(layer, (45, 45, 55, 55), 10).ids == []


def test_a_view_reads_what_is_near_it_and_no_finer(out):
    angle = np.linspace(0, 2 * np.pi, 200_000, endpoint=False)
    radius = 30_000 + 300 * np.sin(300 * angle) + 3 * np.sin(20_000 * angle)
    sea, *islands = filled_holes(100)
    coast = np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])
    build(memory_layer([shapely.Polygon(coast, sea.interiors), *islands]), out)
    store = Store(out)
    law, everything = store.description.law, count(out, "tgap_blocks")
    assert store.count_blocks(store.description.extent, law.at_scale(1_000_000).step) < everything / 15
    for scale in 1000, 19_000, 21_000:
        assert store.count_blocks((5000, 5000, 5300, 5300), law.at_scale(scale).step) < everything / 8


@pytest.mark.parametrize(
    ("crs", "rotation"), [("EPSG:28992", 0), ("EPSG:28992", 40), ("EPSG:4326", 0), ("EPSG:3857", 25)]
)
def test_it_draws_like_an_ordinary_layer_of_that_scale(mosaic, crs, rotation):
    layer = tgap_layer(mosaic)
    settings = settings_for(layer, QgsRectangle(2000, 2000, 11_000, 8000), QgsCoordinateReferenceSystem(crs), rotation)
    plain = run("tgap:extract", INPUT=mosaic, SCALE=settings.scale(), OUTPUT="memory:")["OUTPUT"]
    apply_style(plain, Store(mosaic).style())
    picture = render(settings)
    settings.setLayers([plain])
    assert share_of_background(picture) < 0.3
    assert share_that_differs(picture, render(settings)) < 0.001


def test_with_no_scale_and_no_canvas_it_is_the_source(mosaic):
    layer = tgap_layer(mosaic)
    assert layer.featureCount() == len(list(layer.getFeatures())) == count(mosaic, "tgap_faces", "imp_low = 0")
    assert layer.fields().names() == ["face_id", "kind"]


def test_detail_and_lock_shift_the_scale(mosaic):
    box = 0, 0, 20_000, 20_000
    expected = sorted(extract(mosaic, SCALE=100_000).ids)
    assert sorted(drawn(tgap_layer(mosaic, "|detail=2"), box, 200_000).ids) == expected
    assert sorted(drawn(tgap_layer(mosaic, "|scale=100000"), box, 5000).ids) == expected


@pytest.mark.parametrize("suffix", ["|detail=0", "|scale=x", "|layer=nodes", "|colour=red"])
def test_a_wrong_suffix_is_named(mosaic, suffix):
    layer = tgap_layer(mosaic, suffix)
    assert not layer.isValid()
    assert suffix in layer.dataProvider().error().summary()


def test_requests_by_id_rectangle_expression_limit_and_order(mosaic):
    layer, whole = tgap_layer(mosaic, "|scale=150000"), extract(mosaic, SCALE=150_000)
    shape_of = dict(zip(whole.ids, whole.polygons))

    def ids(request):
        found = map_of(layer.getFeatures(request))
        assert all(shape_of[face].equals(polygon) for face, polygon in zip(found.ids, found.polygons))
        return found.ids

    some = sorted(whole.ids[::40])
    assert sorted(ids(QgsFeatureRequest().setFilterFids([*some, 10**9, -5]))) == some
    assert ids(QgsFeatureRequest(some[0])) == some[:1]
    assert not layer.getFeature(min(set(range(1, 2000)) - set(whole.ids))).isValid()
    in_box = sorted(face for face in whole.ids if shape_of[face].intersects(shapely.box(3000, 3000, 5000, 4000)))
    request = QgsFeatureRequest(QgsRectangle(3000, 3000, 5000, 4000))
    assert sorted(ids(request.setFlags(QgsFeatureRequest.Flag.ExactIntersect))) == in_box
    large = sorted(
        face for face, kind in zip(whole.ids, whole.values("kind")) if kind == 2 and shape_of[face].area > 1e6
    )
    assert (
        sorted(ids(QgsFeatureRequest().setFilterExpression("kind = 2 AND area($geometry) > 1e6").setNoAttributes()))
        == large
    )
    assert len(ids(QgsFeatureRequest().setLimit(7))) == 7
    assert ids(QgsFeatureRequest().addOrderBy("face_id", False).setLimit(3)) == sorted(whole.ids)[:-4:-1]


def test_a_request_in_another_crs_is_answered_in_it(mosaic):
    layer, degrees = tgap_layer(mosaic), QgsCoordinateReferenceSystem("EPSG:4326")
    transform = QgsCoordinateTransform(layer.crs(), degrees, QgsProject.instance())
    box = transform.transformBoundingBox(QgsRectangle(9000, 9000, 9500, 9500))
    request = QgsFeatureRequest(box).setDestinationCrs(degrees, QgsProject.instance().transformContext())
    for source in layer, layer.dataProvider():
        found = list(source.getFeatures(request))
        assert found
        assert all(feature.geometry().boundingBox().intersects(box) for feature in found)


def test_the_edges_layer_has_each_border_once(mosaic):
    layer, faces = tgap_layer(mosaic, "|scale=150000|layer=edges"), extract(mosaic, SCALE=150_000)
    edges, borders = map_of(layer.getFeatures()), shapely.union_all(shapely.boundary(faces.polygons))
    assert shapely.length(edges.polygons).sum() == pytest.approx(borders.length)
    assert {*edges.values("left_face_id"), *edges.values("right_face_id")} == {-1, *faces.ids}
    assert map_of(layer.getFeatures(edges.ids[:1])).polygons[0] == edges.polygons[0]
    window = shapely.box(3000, 3000, 6000, 6000)
    for part in drawn(layer, window.bounds, 1), map_of(layer.getFeatures(QgsRectangle(*window.bounds))):
        assert shapely.length(shapely.intersection(part.polygons, window)).sum() == pytest.approx(
            (borders & window).length
        )


def test_a_filter_holds_and_classify_offers_every_class(mosaic):
    layer = tgap_layer(mosaic, "|scale=1e9")
    assert (layer.featureCount(), layer.uniqueValues(1), layer.minimumValue(1), layer.maximumValue(1)) == (
        1,
        {1, 2, 3, 4},
        1,
        4,
    )
    layer = tgap_layer(mosaic, "|scale=150000")
    assert layer.setSubsetString("kind = 2 OR 'a|b' = '/'")
    assert not layer.setSubsetString("nonsense = ")
    kinds = extract(mosaic, SCALE=150_000).values("kind")
    for one in layer, layer.clone():
        assert map_of(one.getFeatures()).values("kind") == [2] * kinds.count(2) == [2] * one.featureCount()


def test_a_project_can_be_moved_with_its_file(mosaic, tmp_path):
    project, folder = QgsProject.instance(), tmp_path / "here"
    folder.mkdir()
    layer = project.addMapLayer(tgap_layer(shutil.copy(mosaic, folder), "|detail=2|scale=300000"))
    layer.setSubsetString("kind < 3")
    before = sorted(layer.allFeatureIds())
    assert project.write(str(folder / "map.qgz"))
    project.clear()
    assert project.read(str(folder.rename(tmp_path / "there") / "map.qgz"))
    (layer,) = project.mapLayers().values()
    assert before
    assert (sorted(layer.allFeatureIds()), layer.renderer().type()) == (before, "categorizedSymbol")


def layout_with_maps(layer, scales):
    layout = QgsPrintLayout(QgsProject.instance())
    layout.initializeDefaults()
    handlers = []
    for number, scale in enumerate(scales):
        item = QgsLayoutItemMap(layout)
        item.attemptSetSceneRect(QRectF(number * 120, 0, 110, 110))
        item.setLayers([layer])
        item.setCrs(layer.crs())
        item.zoomToExtent(layer.extent())
        item.setScale(scale)
        handlers.append(DrawnIds())
        item.addRenderedFeatureHandler(handlers[-1])
        layout.addLayoutItem(item)
    return layout, handlers


@pytest.mark.parametrize("dpi", [50, 300])
@pytest.mark.parametrize("kind", ["png", "pdf"])
def test_each_map_of_a_layout_has_its_own_detail_whatever_the_dpi(mosaic, tmp_path, kind, dpi):
    scales = 200_000, 600_000
    layout, handlers = layout_with_maps(QgsProject.instance().addMapLayer(tgap_layer(mosaic)), scales)
    exporter = QgsLayoutExporter(layout)
    export, options = (
        (exporter.exportToPdf, exporter.PdfExportSettings())
        if kind == "pdf"
        else (exporter.exportToImage, exporter.ImageExportSettings())
    )
    options.dpi = dpi
    assert export(str(tmp_path / f"page.{kind}"), options) == QgsLayoutExporter.ExportResult.Success
    for scale, handler in zip(scales, handlers):
        assert handler.ids == set(extract(mosaic, SCALE=scale).ids)


def test_each_page_of_an_atlas_has_its_own_detail(mosaic):
    layout, (handler,) = layout_with_maps(QgsProject.instance().addMapLayer(tgap_layer(mosaic)), [1])
    coverage = memory_layer([shapely.Point(10_000, 10_000).buffer(radius) for radius in (11_000, 40_000)])
    item, atlas = layout.referenceMap(), layout.atlas()
    item.setAtlasDriven(True)
    item.setAtlasScalingMode(QgsLayoutItemMap.AtlasScalingMode.Auto)
    atlas.setCoverageLayer(coverage)
    atlas.setEnabled(True)
    atlas.beginRender()
    counts = []
    for page in 0, 1:
        atlas.seekTo(page)
        handler.ids.clear()
        QgsLayoutExporter(layout).renderPageToImage(0, dpi=60)
        assert handler.ids == set(extract(mosaic, SCALE=item.scale()).ids)
        counts.append(len(handler.ids))
    atlas.endRender()
    assert counts[0] > 2 * counts[1]


def test_a_removed_layer_frees_its_cache(mosaic, out):
    layer = tgap_layer(shutil.copy(mosaic, out))
    store = weakref.ref(layer.dataProvider().source)
    render(settings_for(layer))
    next(layer.getFeatures())
    del layer
    gc.collect()
    assert store() is None


def test_cancelled_draws_leave_no_file_open_and_no_view_in_memory(mosaic):
    layer = tgap_layer(mosaic)

    def footprint_after_zooms():
        for number in range(40):
            job = QgsMapRendererParallelJob(settings_for(layer, QgsRectangle(0, 0, 900 * (number + 1), 9000)))
            job.start()
            job.cancel() if number % 2 else job.waitForFinished()
        del job
        layer.dataProvider()._opened.sheets._sheets = []  # They are bounded, but depend on how far each draw got.
        gc.collect()
        return len(os.listdir("/proc/self/fd")) if os.path.isdir("/proc/self/fd") else 0, len(gc.get_objects())

    files, objects = footprint_after_zooms()
    later_files, later_objects = footprint_after_zooms()
    assert later_files <= files
    assert later_objects - objects < 500
