"""Regions, scale laws, importance, and numbers that stay true."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from qgis.core import QgsProcessingException, QgsVectorLayer
from shapely import box
from support.files import count, sql
from support.oracle import assert_same_area, assert_sound_map
from support.partitions import wiggly_cells
from support.product import build, extract, map_of, memory_layer, run

SMALLEST_AREA, FIXED_COUNT, RADICAL, KEEP_FACES = range(4)


def pieces_of_regions(polygons, regions):
    unions = [shapely.union_all([p for p, own in zip(polygons, regions) if own == region]) for region in set(regions)]
    return shapely.get_parts(unions)


def assert_same_faces(shown, expected, tolerance=1e-9):
    assert len(shown) == len(expected)
    face, piece = shapely.STRtree(shapely.point_on_surface(expected)).query(shown, "contains")
    assert sorted(piece) == list(range(len(expected)))
    for one, other in zip(shown[face], expected[piece]):
        assert_same_area(one, other, tolerance)


@given(st.integers(0, 10**6))
def test_the_map_is_exactly_the_regions_over_the_chosen_range(tmp_path_factory, seed):
    polygons, kinds = wiggly_cells(seed, 40)
    regions = np.random.default_rng(seed).choice([None, "a", "b"], len(polygons)).tolist()
    path, layer = tmp_path_factory.mktemp("regions") / "a.gpkg", memory_layer(polygons, kind=kinds, region=regions)
    build(layer, path, CLASS_FIELD="kind", REGION_FIELD="region", REGION_SCALE_FROM=20_000, REGION_SCALE_TO=90_000)
    pieces = pieces_of_regions(polygons, regions)
    for scale in 20_000, 50_000, 89_999:
        assert_same_faces(extract(path, SCALE=scale, SIMPLIFY=False).polygons, pieces)
    assert len(extract(path, SCALE=19_000).ids) > len(pieces) > len(extract(path, SCALE=400_000).ids)
    assert run("tgap:check", INPUT=path)["VALID"]


def test_regions_from_a_coarser_layer_in_another_crs_go_by_largest_overlap(out):
    cells = [box(x, 0, x + 100, 100) for x in range(0, 600, 100)]
    regions = memory_layer([box(-50, -50, 170, 150), box(170, -50, 390, 150)])
    regions = run("native:reprojectlayer", INPUT=regions, TARGET_CRS="EPSG:4326", OUTPUT="memory:")["OUTPUT"]
    build(memory_layer(cells), out, REGION_LAYER=regions)
    expected = np.array([box(x, 0, x + 200, 100) for x in (0, 200, 400)])
    assert_same_faces(extract(out, FACE_COUNT=3, SIMPLIFY=False).polygons, expected)


@pytest.mark.parametrize("by", ["REGION_FIELD", "REGION_LAYER"])
def test_buchholz_at_734_faces_is_its_makers_map(shared, out, by):
    target = shared / "buchholz-regions.gpkg"
    build(shared / "buchholz.gpkg", out, CLASS_FIELD="OBJART", **{by: "RegionNum" if by == "REGION_FIELD" else target})
    expected = shapely.get_parts(map_of(QgsVectorLayer(str(target)).getFeatures()).polygons)
    assert_same_faces(extract(out, FACE_COUNT=734, SIMPLIFY=False).polygons, expected, 1e-6)


def test_the_islets_of_regions_do_not_bring_their_scale_forward(out):
    plots = [box(x, y, x + 500, y + 500) for x in range(0, 8000, 500) for y in range(0, 4000, 500)]
    islets = [box(x, -100, x + 20, -80) for x in range(0, 8000, 400)]
    regions = [int(polygon.bounds[0] < 4000) for polygon in plots + islets]
    build(memory_layer(plots + islets, region=regions), out, REGION_FIELD="region")
    assert [len(extract(out, SCALE=scale).ids) - len(islets) for scale in (100_000, 600_000)] == [len(plots), 2]


def test_a_short_range_of_regions_starts_after_the_base_scale(out):
    plots = [box(x, 0, x + 10, 10) for x in range(0, 80, 10)]
    layer = memory_layer(plots, region=[n // 4 for n in range(8)])
    build(layer, out, REGION_FIELD="region", BASE_SCALE=50_000, REGION_SCALE_TO=80_000)
    assert [len(extract(out, SCALE=scale).ids) for scale in (50_000, 80_000)] == [8, 2]


def test_communes_pass_through_the_departments(large, out):
    build(large / "communes.gpkg", out, REGION_FIELD="dept", REGION_SCALE_FROM=5e6)
    source = map_of(QgsVectorLayer(str(large / "communes.gpkg")).getFeatures())
    shown = extract(out, SCALE=7e6, SIMPLIFY=False)
    expected, found = {}, {}
    for areas, faces in (expected, source), (found, shown):
        for dept, area in zip(faces.values("dept"), shapely.area(faces.polygons)):
            areas[dept] = areas.get(dept, 0) + area
    assert found == pytest.approx(expected, rel=1e-3)
    assert len(shown.ids) < 243 + 2 * len(expected)


@pytest.fixture(scope="module")
def cells():
    return memory_layer(wiggly_cells(2, 1200, 20_000)[0])


@pytest.mark.parametrize(("law", "exponent"), [(FIXED_COUNT, 2), (RADICAL, 0.5)])
def test_the_number_of_faces_follows_the_law(cells, out, law, exponent):
    build(cells, out, SCALE_LAW=law, BASE_SCALE=10_000)
    for scale in 5000, 10_000, 14_000, 40_000, 90_000:
        expected = cells.featureCount() * min(1, 10_000 / scale) ** exponent
        assert len(extract(out, SCALE=scale).ids) == pytest.approx(expected, rel=0.01, abs=2)


@pytest.mark.parametrize("size", [1, 2, 5])
def test_no_face_with_a_neighbour_is_smaller_than_the_smallest_size(cells, out, size):
    build(cells, out, SMALLEST_SIZE=size)
    for scale in 100_000, 200_000:
        polygons = extract(out, SCALE=scale, SIMPLIFY=False).polygons
        face, other = shapely.STRtree(polygons).query(polygons, "touches")
        able = face[shapely.length(shapely.intersection(polygons[face], polygons[other])) > 0]
        assert 0.95 < shapely.area(polygons[able]).min() ** 0.5 / (size / 1000 * scale) < 1.5


@pytest.mark.parametrize("law", range(4))
@pytest.mark.parametrize("base_scale", [None, 30_000])
def test_the_partition_and_the_bound_hold_under_each_law(cells, out, law, base_scale):
    build(cells, out, SCALE_LAW=law, BASE_SCALE=base_scale)
    for scale in 40_000, 800_000:
        assert_sound_map(extract(out, SCALE=scale), extract(out, SCALE=scale, SIMPLIFY=False), 0.0005 * scale)
    assert run("tgap:check", INPUT=out)["VALID"]


def test_every_face_can_be_kept_while_borders_simplify(cells, out):
    build(cells, out, SCALE_LAW=KEEP_FACES)
    fine, coarse = (extract(out, SCALE=scale).polygons for scale in (100, 5e6))
    assert len(fine) == len(coarse) == cells.featureCount()
    assert shapely.get_num_coordinates(coarse).sum() < shapely.get_num_coordinates(fine).sum() / 4


def test_an_importance_field_outranks_area(out):
    row = [box(0, 0, 10, 100), box(10, 0, 500, 100), box(500, 0, 600, 100)]
    build(memory_layer(row, people=[9000, 5, 70]), out, IMPORTANCE_FIELD="people")
    assert sql(out, "SELECT face_id, imp_high FROM tgap_faces WHERE imp_low = 0 ORDER BY 2, 1")[0][1] == 5
    assert extract(out, FACE_COUNT=1).values("people") == [9000]
    with pytest.raises(QgsProcessingException, match="Feature 2 has -5"):
        build(memory_layer(row, people=[1, -5, 1]), out, IMPORTANCE_FIELD="people")


def test_sums_and_means_stay_true_and_a_multipolygon_counts_once(out):
    both_ends = shapely.MultiPolygon([box(0, 0, 100, 100), box(400, 0, 600, 100)])
    layer = memory_layer([both_ends, box(100, 0, 300, 100), box(300, 0, 400, 100)], n=[100, 7, None], d=[1.0, 6, None])
    build(layer, out, SUM_FIELDS=["n"], MEAN_FIELDS=["d"])
    for faces in 4, 3, 2, 1:
        assert sum(value or 0 for value in extract(out, FACE_COUNT=faces).values("n")) == 107
    assert extract(out, FACE_COUNT=1).values("d") == [pytest.approx(3)]


def test_denver_has_the_same_population_at_every_scale(shared, out):
    path = shared / "denver-blocks.gpkg"
    build(path, out, IMPORTANCE_FIELD="TOTPOP20", SUM_FIELDS=["TOTPOP20"])
    total = sum(feature["TOTPOP20"] for feature in QgsVectorLayer(str(path)).getFeatures())
    assert {sum(extract(out, SCALE=scale).values("TOTPOP20")) for scale in (1e3, 3e4, 1e5, 5e5)} == {total}
    assert len(extract(out, SCALE=5e5).ids) < count(out, "tgap_faces") / 20


def test_buchholz_keeps_its_classes_at_734_faces(shared, out):
    build(shared / "buchholz.gpkg", out, CLASS_FIELD="OBJART")
    source = map_of(QgsVectorLayer(str(shared / "buchholz.gpkg")).getFeatures())
    shown = extract(out, FACE_COUNT=734, SIMPLIFY=False)
    face, part = shapely.STRtree(shapely.point_on_surface(source.polygons)).query(shown.polygons, "contains")
    is_kept = np.array(shown.values("OBJART"))[face] == np.array(source.values("OBJART"))[part]
    assert shapely.area(source.polygons[part[is_kept]]).sum() / source.area >= 0.88


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"REGION_FIELD": "n", "SCALE_LAW": KEEP_FACES}, "Regions only work if faces merge"),
        ({"REGION_FIELD": "n", "REGION_SCALE_FROM": 9, "REGION_SCALE_TO": 5}, "must rise"),
        ({"SUM_FIELDS": ["n"], "MEAN_FIELDS": ["n"]}, "not both"),
        ({"SUM_FIELDS": ["name"]}, "must hold numbers"),
        ({"IMPORTANCE_FIELD": "name"}, "must hold numbers"),
    ],
)
def test_choices_that_do_not_fit_are_refused(out, parameters, message):
    with pytest.raises(QgsProcessingException, match=message):
        build(memory_layer([box(0, 0, 1, 1)], n=[1], name=["x"]), out, **parameters)
