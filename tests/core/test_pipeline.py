"""The main job from end to end. These also run on the oldest Python, and with the integers of Windows."""

import io
import json

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from support.core import built, map_at, source_of
from support.files import DATA
from support.oracle import assert_partition, assert_same_area, assert_sound_map
from support.partitions import far_and_rotated, raster_cells, wiggly_cells

from tgap.api import wsgi_application
from tgap.plugin.core.base.geometry import Window
from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.core.check import check
from tgap.plugin.core.forms.classic import classic
from tgap.plugin.core.store.read import Store
from tgap.plugin.core.transfer.client import Client
from tgap.plugin.core.view.faces import clipped_faces

seeds = st.integers(0, 10**6)


def faults(path):
    return [fault for finding in check(path) for fault in finding.faults]


@given(seeds, st.sampled_from([raster_cells, wiggly_cells]))
def test_every_scale_is_a_sound_map(tmp_path_factory, seed, make):
    polygons, kinds = make(seed)
    path = built(source_of(polygons, kind=kinds), tmp_path_factory.mktemp("core") / "a.gpkg", class_field="kind")
    assert_same_area(assert_partition(map_at(path, 0).polygons), shapely.union_all(polygons))
    for scale in 30_000, 120_000:
        assert_sound_map(map_at(path, scale), map_at(path, scale, simplify=False), scale * 0.0005)
    assert faults(path) == []


@given(seeds, st.sampled_from([None, 0.5]))
def test_no_repair_loses_ground_or_a_sum(tmp_path_factory, seed, snap):
    random = np.random.default_rng(seed)
    polygons = wiggly_cells(seed)[0]
    bow_tie = shapely.Polygon(random.uniform(0, 1000, (6, 2)))
    polygons = far_and_rotated([*polygons, polygons[0], polygons[1].buffer(2), polygons[2] | polygons[3], bow_tie])
    people = random.integers(0, 1000, len(polygons)).tolist()
    path = tmp_path_factory.mktemp("core") / "a.gpkg"
    shown = map_at(built(source_of(polygons, people=people), path, sum_fields=["people"], snap=snap), 0)
    ground = shapely.union_all(shapely.make_valid(polygons))
    assert assert_partition(shown.polygons).buffer(2 * (snap or 0.001)).contains(ground)
    assert sum(shown.values("people")) == sum(people)


@given(seeds)
def test_a_raster_whose_cells_join_at_corners_keeps_every_cell_and_its_class(tmp_path_factory, seed):
    """A ring along a diagonal of cells touches itself at each corner, as GDAL's 8-connected polygons do."""
    count = int(np.random.default_rng(seed).integers(1, 6))
    up = [point for n in range(count) for point in ((40 + n + 1, 40 + n), (40 + n + 1, 40 + n + 1))]
    down = [point for n in reversed(range(count)) for point in ((40 + n, 40 + n + 1), (40 + n, 40 + n))]
    wood = shapely.Polygon([(0, 0), (40, 0), (40, 40), *up, *down, (0, 40)])
    around = shapely.box(0, 0, 80, 40 + seed % 3 * 20) - shapely.make_valid(wood)
    source = source_of(far_and_rotated([wood, around], seed % 2 * 30), kind=["wood", "field"])
    shown = map_at(built(source, tmp_path_factory.mktemp("core") / "a.gpkg"), 0)
    is_wood = np.array(shown.values("kind")) == "wood"
    assert shapely.area(shown.polygons[is_wood]).sum() == pytest.approx(1600 + count)
    assert shapely.area(shown.polygons[~is_wood]).sum() == pytest.approx(around.area)


def test_the_papers_example_has_its_classic_rows(out):
    features = json.loads((DATA / "paper-example/faces.geojson").read_text())["features"]
    path = built(source_of([shapely.geometry.shape(feature["geometry"]) for feature in features]), out)
    (edges,) = classic(Store(path), None, UNWATCHED)
    assert 18 < sum(len(lines) for lines, _ in edges.batches) < 40
    assert faults(path) == []


class InProcess:
    url = "here"

    def __init__(self, path):
        self.application = wsgi_application(path)

    def get(self, route, progress):
        path, _, query = route.partition("?")
        request = {
            "REQUEST_METHOD": "GET",
            "PATH_INFO": f"/{path}",
            "QUERY_STRING": query,
            "wsgi.errors": io.StringIO(),
        }
        statuses = []
        body = b"".join(self.application(request, lambda status, headers: statuses.append(status)))
        return int(statuses[0][:3]), body


def test_a_window_from_a_file_or_a_server_is_that_part_of_the_map(out):
    path = built(source_of(wiggly_cells(3, 400, 5000)[0]), out)
    store, client = Store(path), Client(InProcess(path))
    for scale, window in (1000, Window(500, 700, 1500, 1400)), (90_000, Window(900, 100, 4000, 3000)):
        expected = shapely.union_all(map_at(path, scale).polygons) & shapely.box(*window)
        for source in store, client:
            shapes = clipped_faces(source, window, store.description.law.at_scale(scale))
            union = assert_partition(shapely.from_wkb(list(map(bytes, shapes.wkb))))
            assert_same_area(union & shapely.box(*window), expected)
