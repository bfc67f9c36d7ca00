"""Features are kept from draw to draw. The oracle is a layer that has never drawn, or an extract."""

import os
import shutil
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import shapely
from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsCoordinateReferenceSystem,
    QgsFeatureRequest,
    QgsFeedback,
    QgsFillSymbol,
    QgsPalLayerSettings,
    QgsRectangle,
    QgsRendererCategory,
    QgsVectorLayerSimpleLabeling,
)
from support.drawing import DrawnIds, render, settings_for, share_that_differs
from support.oracle import assert_partition, assert_same_area
from support.partitions import raster_cells
from support.product import build, extract, map_of, memory_layer, tgap_layer

from tgap.plugin.renderer import sheets

COLOURS = "red", "green", "blue"
LONG_AGO = 1_600_000_000, 1_600_000_000


def cells(seed):
    shapes, kinds = raster_cells(seed, 60, 3)
    return memory_layer(shapes, kind=kinds)


@pytest.fixture(scope="module", params=[0, 2], ids=["format 1", "format 2"])
def path(request, tmp_path_factory):
    out = tmp_path_factory.mktemp("sheets") / "a.gpkg"
    return build(cells(1), out, CLASS_FIELD="kind", KIND=request.param).path


def styled(path, suffix="", **outline):
    layer = tgap_layer(path, suffix)
    fills = [QgsFillSymbol.createSimple({"color": colour, **outline}) for colour in COLOURS]
    categories = [QgsRendererCategory(kind, fill, "") for kind, fill in enumerate(fills, 1)]
    layer.setRenderer(QgsCategorizedSymbolRenderer("kind", categories))
    return layer


def stroll(seed, width, count=12):
    """Pans by up to a third, and now and then a zoom."""
    random = np.random.default_rng(seed)
    centre = random.uniform(1000, 5000, 2)
    for _ in range(count):
        yield QgsRectangle(*(centre - (width / 2, width / 3)), *(centre + np.array([width / 2, width / 3])))
        centre = centre + random.choice([0.03, 0.1, 0.33]) * random.integers(-1, 2, 2) * width
        width *= random.choice([1, 1, 1, 1, 0.5, 2])


def request_for(layer, window, feedback):
    request = QgsFeatureRequest(window).setExpressionContext(settings_for(layer, window).expressionContext())
    request.setFeedback(feedback)
    return request


def on_map(layer, window):
    feedback = QgsFeedback()
    return map_of(layer.getFeatures(request_for(layer, window, feedback)))


def assert_shows(shown, whole, window):
    box = shapely.box(window.xMinimum(), window.yMinimum(), window.xMaximum(), window.yMaximum())
    assert_partition(shown.polygons)
    expected = dict(zip(whole.ids, zip(shapely.intersection(whole.polygons, box), whole.values("kind"))))
    assert {face for face, (part, _) in expected.items() if part.area} <= set(shown.ids)
    for face, polygon, kind in zip(shown.ids, shown.polygons, shown.values("kind")):
        assert_same_area(polygon.intersection(box), expected[face][0], 1e-6)
        assert kind == expected[face][1]


@pytest.mark.parametrize("width", [30, 700, 4000])
@pytest.mark.parametrize("scale", [1000, 150_000])
def test_every_window_of_a_stroll_is_that_part_of_the_whole_map(path, width, scale):
    layer, whole = tgap_layer(path, f"|scale={scale}"), extract(path, SCALE=scale)
    for window in stroll(width, width):
        assert_shows(on_map(layer, window), whole, window)


def test_threads_may_draw_one_layer_at_once(path):
    layer, whole, feedback = tgap_layer(path, "|scale=1000"), extract(path, SCALE=1000), QgsFeedback()
    windows = list(stroll(5, 700, 8))
    jobs = [(layer.dataProvider().featureSource(), request_for(layer, window, feedback)) for window in windows]
    with ThreadPoolExecutor(4) as pool:
        for window, shown in zip(windows, pool.map(lambda job: map_of(job[0].getFeatures(job[1])), jobs)):
            assert_shows(shown, whole, window)


@pytest.mark.parametrize("crs", ["EPSG:28992", "EPSG:4326"])
@pytest.mark.parametrize("style", ["solid", "dash"])
def test_a_picture_does_not_depend_on_those_before(path, style, crs):
    def labelled():
        layer, label = styled(path, outline_style=style), QgsPalLayerSettings()
        label.fieldName = "face_id"
        layer.setLabeling(QgsVectorLayerSimpleLabeling(label))
        layer.setLabelsEnabled(True)
        return layer

    used = labelled()
    for window in stroll(3, 1200, 6):
        layers = used, labelled()
        ours, fresh = (render(settings_for(one, window, QgsCoordinateReferenceSystem(crs))) for one in layers)
        assert share_that_differs(ours, fresh) <= (0 if style == "dash" else 1e-4)


def test_a_legend_entry_that_is_switched_off_and_on_again_hides_and_shows_its_faces(path):
    layer, window = styled(path), QgsRectangle(1000, 1000, 2200, 1800)
    shown = on_map(layer, window)

    def kinds_drawn():
        settings, handler = settings_for(layer, window), DrawnIds()
        settings.addRenderedFeatureHandler(handler)
        render(settings)
        return {kind for face, kind in zip(shown.ids, shown.values("kind")) if face in handler.ids}

    assert kinds_drawn() == {1, 2, 3}
    layer.renderer().updateCategoryRenderState(1, False)
    assert kinds_drawn() == {1, 3}
    layer.renderer().updateCategoryRenderState(1, True)
    assert kinds_drawn() == {1, 2, 3}


@pytest.mark.parametrize("condition", ["kind IN (1, 3)", "kind > 1 AND face_id % 2", "$id % 3 = 0", "NULL", "kind ="])
def test_the_filter_of_a_draw_holds(path, condition):
    layer, window, feedback = tgap_layer(path), QgsRectangle(1000, 1000, 2200, 1800), QgsFeedback()
    request = request_for(layer, window, feedback).setSubsetOfAttributes([]).setFilterExpression(condition)
    expected = [face.id() for face in on_map(layer, window).features if request.acceptFeature(face)]
    assert [face.id() for face in layer.getFeatures(request)] == expected


def test_what_a_request_does_to_its_features_does_not_reach_the_next(path):
    layer, window, feedback = tgap_layer(path), QgsRectangle(1000, 1000, 2200, 1800), QgsFeedback()
    before = on_map(layer, window)
    for face in layer.dataProvider().getFeatures(request_for(layer, window, feedback)):
        geometry = face.geometry()
        geometry.translate(50, 50)
        face.setGeometry(geometry)
        face.setAttribute("kind", 9)
    after = on_map(layer, window)
    assert (after.ids, after.values("kind")) == (before.ids, before.values("kind"))
    assert all(shapely.equals_exact(after.polygons, before.polygons))


def test_a_cancelled_draw_leaves_nothing_half_made(path):
    layer, window, feedback = tgap_layer(path, "|scale=1000"), QgsRectangle(1000, 1000, 2200, 1800), QgsFeedback()
    feedback.cancel()
    list(layer.dataProvider().getFeatures(request_for(layer, window, feedback)))
    assert_shows(on_map(layer, window), extract(path, SCALE=1000), window)


@pytest.mark.parametrize("is_clock_coarse", [False, True])
def test_a_file_that_changes_in_place_is_drawn_anew(tmp_path, is_clock_coarse):
    builds = [build(cells(seed), tmp_path / f"{seed}.gpkg").path for seed in (1, 2)]
    size = max(one.stat().st_size for one in builds)
    for one in builds:
        os.truncate(one, size)
    out, window = shutil.copy(builds[0], tmp_path / "a.gpkg"), QgsRectangle(1000, 1000, 2200, 1800)
    os.utime(out, (time.time() + 3600,) * 2 if is_clock_coarse else LONG_AGO)
    layer, status = tgap_layer(out, "|scale=1000"), os.stat(out)
    for one in builds:
        for _ in range(2):
            assert_shows(on_map(layer, window), extract(one, SCALE=1000), window)
        shutil.copyfile(builds[1], out)
        if is_clock_coarse:
            os.utime(out, ns=(status.st_atime_ns, status.st_mtime_ns))


def test_a_short_pan_needs_no_file_and_what_is_kept_is_bounded(path, monkeypatch):
    os.utime(path, LONG_AGO)
    layer, feedback = tgap_layer(path, "|scale=1000"), QgsFeedback()
    kept, source = layer.dataProvider()._opened.sheets, layer.dataProvider().featureSource()
    on_map(layer, QgsRectangle(1000, 1000, 1600, 1400))
    moved, window = path.rename(path.with_suffix(".away")), QgsRectangle(1060, 1000, 1660, 1400)
    shown = map_of(source.getFeatures(request_for(layer, window, feedback)))
    assert_shows(shown, extract(moved.rename(path), SCALE=1000), window)

    monkeypatch.setattr(sheets, "_MOST_BYTES", 300_000)
    for window in stroll(1, 1500, 30):
        on_map(layer, window)
        assert sum(sheet.nbytes for sheet in kept._sheets) <= 300_000
