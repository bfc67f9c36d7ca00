"""Gaps close and narrow faces collapse."""

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from support.core import built, map_at, source_of
from support.files import sql
from support.oracle import assert_is_source, assert_partition, assert_same_area, count_holes
from support.partitions import far_and_rotated, raster_cells, wiggly_cells
from support.towns import LAYERS, blocks, town

from tgap.api import Structure, TgapError
from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.core.cells.delaunay import following, triangulate
from tgap.plugin.core.check import check
from tgap.plugin.core.generalize.laws import Law, LawSettings
from tgap.plugin.core.model.description import Kind

SEEDS = st.integers(0, 10**6)


def cover(path, geometries, use, **options):
    source = source_of(geometries, use=use, people=[7] * len(use))
    return built(source, path, **{"kind": Kind.COVER, "class_field": "use", "sum_fields": ["people"], **options})


def of_class(shown, name):
    return shapely.union_all(shown.polygons[np.array(shown.values("use"), object) == name])


def lines_at(path, scale):
    return map_at(path, scale, "lines") if "lines" in Structure(path).contents else map_at(path, 0, "points")


@given(SEEDS)
def test_a_triangulation_has_every_segment_and_covers_its_hull_once(seed):
    polygons = wiggly_cells(seed, 6)[0] if seed % 2 else raster_cells(seed)[0]
    lines = shapely.get_parts(shapely.simplify(shapely.node(shapely.union_all(shapely.boundary(polygons))), 0))
    xy, line = shapely.get_coordinates(lines, return_index=True)
    points, number = np.unique(xy, axis=0, return_inverse=True)
    a, b = (ends[line[:-1] == line[1:]] for ends in (number.ravel()[:-1], number.ravel()[1:]))
    x, y, start, _, along = triangulate(*points.T.copy(), a, b, UNWATCHED)
    assert (start[along] == a).all() and (start[following(along)] == b).all()
    triangles = shapely.polygons(np.column_stack([x, y])[start.reshape(-1, 3)])
    assert shapely.is_ccw(shapely.get_exterior_ring(triangles)).all()
    assert shapely.area(triangles).sum() == pytest.approx(shapely.MultiPoint(np.column_stack([x, y])).convex_hull.area)


@settings(max_examples=15)
@given(SEEDS, st.sampled_from(LAYERS), st.booleans())
def test_every_scale_of_a_town_is_a_partition_and_full_detail_is_the_source(tmp_path_factory, seed, classes, is_far):
    polygons, use = town(seed, classes)
    polygons = far_and_rotated(polygons) if is_far else polygons
    path = cover(tmp_path_factory.mktemp("town") / "out.gpkg", polygons, use)
    full = map_at(path, 0)
    assert sorted(full.ids) == list(range(1, len(polygons) + 1))
    assert_is_source(full.polygons[np.argsort(full.ids)], polygons)
    road = of_class(full, "road")
    for scale in 3000, 8000, 20_000, 50_000, 200_000:
        shown = map_at(path, scale)
        assert_partition(shown.polygons)
        assert sum(filter(None, shown.values("people"))) <= 7 * len(polygons)
        for line in lines_at(path, scale).polygons:
            assert line.within(shapely.union_all(polygons).buffer(scale * 0.0005))
    assert of_class(map_at(path, 8000), "road").area <= 1.02 * road.area
    assert not any(finding.faults for finding in check(path))


@settings(max_examples=10)
@given(SEEDS)
def test_a_whole_coverage_keeps_its_ground_and_its_sums(tmp_path_factory, seed):
    polygons, use = town(seed)
    whole = shapely.union_all(polygons)
    holes = [shapely.Polygon(ring) for part in shapely.get_parts(whole) for ring in part.interiors]
    main = max(shapely.get_parts(shapely.union_all([whole, *holes])), key=lambda part: part.area)
    polygons, use = zip(*((one, name) for one, name in zip(polygons, use) if main.contains(one.representative_point())))
    path = cover(tmp_path_factory.mktemp("town") / "out.gpkg", list(polygons), list(use))
    for scale in 5000, 20_000, 80_000:
        shown = map_at(path, scale, simplify=False)
        lone_roads = shapely.union_all([one for one, name in zip(polygons, use) if name == "road"]).buffer(1e-6)
        lost = shapely.union_all(polygons).difference(shapely.union_all(shown.polygons))
        assert lost.difference(lone_roads).area < 1e-3 or scale > 20_000
        if lost.area < 1e-3:
            assert sum(shown.values("people")) == 7 * len(polygons)
            assert sum(shown.values("feature_count")) == len(polygons)


def test_a_road_is_split_along_its_middle_and_leaves_that_line(out):
    boxes = shapely.box(0, [0, 500, 510], 2000, [500, 510, 1010])
    path = cover(out, list(boxes), ["wheat", "road", "wood"])
    assert of_class(map_at(path, 12_000), "road").area == pytest.approx(20_000)
    assert not lines_at(path, 12_000).ids
    shown, lines = map_at(path, 30_000, simplify=False), lines_at(path, 30_000)
    assert sorted(shown.values("use")) == ["wheat", "wood"]
    assert shapely.area(shown.polygons) == pytest.approx([1_010_000] * 2, rel=0.003)
    assert sum(shown.values("people")) == 21
    assert lines.values("use") == ["road"]
    assert lines.polygons[0].hausdorff_distance(shapely.LineString([(0, 505), (2000, 505)])) < 5


def test_a_river_is_a_face_at_its_mouth_and_a_line_upstream(out):
    river = shapely.Polygon([(0, -1), (6000, -40), (6000, 40), (0, 1)])
    banks = shapely.get_parts(shapely.box(0, -1000, 6000, 1000).difference(river))
    path = cover(out, [river, *banks], ["river", "wheat", "wood"])
    face, (line,) = of_class(map_at(path, 60_000), "river"), lines_at(path, 60_000).polygons
    assert face.bounds[2] == 6000 and 1200 < face.bounds[0] < 3500
    assert line.bounds[0] < 200 and line.distance(face) < 1e-6


def test_a_lake_stays_when_its_outflow_has_become_a_line(out):
    water = shapely.box(500, -300, 1100, 300).union(shapely.box(1100, -4, 6000, 4))
    path = cover(out, [water, shapely.box(0, -1500, 6000, 1500).difference(water)], ["water", "wood"])
    lake, line = of_class(map_at(path, 50_000), "water"), shapely.union_all(lines_at(path, 50_000).polygons)
    assert lake.area == pytest.approx(360_000, rel=0.03)
    assert line.length > 4800 and line.distance(lake) < 25


@pytest.mark.parametrize("has_streets", [True, False], ids=["as a parcel", "as gaps"])
def test_blocks_join_across_their_streets_with_no_class(out, has_streets):
    squares, streets = blocks(8)
    polygons = [*squares, *[streets] * has_streets]
    path = cover(out, polygons, ["parcel"] * len(polygons), class_field="")
    assert len(map_at(path, 12_000).ids) == len(polygons)
    shown = map_at(path, 35_000)
    assert len(shown.ids) == 64 and count_holes(assert_partition(shown.polygons)) == 0
    assert shapely.area(map_at(path, 80_000).polygons).max() < 0.3 * 890**2


def test_ditches_never_take_in_the_fields(out):
    squares, ditches = blocks(10)
    path = cover(out, [*squares, ditches], ["field"] * 100 + ["ditch"])
    for scale in 10_000, 30_000, 60_000, 200_000:
        assert of_class(map_at(path, scale), "ditch").area <= ditches.area * 1.001
    network = shapely.union_all(lines_at(path, 30_000).polygons)
    assert network.length == pytest.approx(22 * 1100, rel=0.05)
    assert network.buffer(0.01).geom_type == "Polygon"


def test_verges_leave_no_line_and_the_user_may_say_otherwise(out):
    y = np.cumsum([0, 500, 2, 8, 2, 500])
    boxes, use = list(shapely.box(0, y[:-1], 3000, y[1:])), ["1", "2", "3", "2", "1"]
    assert set(lines_at(cover(out, boxes, use), 30_000).values("use")) == {"3"}
    assert "lines" not in Structure(cover(out, boxes, use, networks=[])).contents
    assert set(lines_at(cover(out, boxes, use, networks=["2"]), 30_000).values("use")) == {"2"}
    with pytest.raises(TgapError, match="No feature is of the class “4”"):
        cover(out, boxes, use, networks=["4"])


def test_houses_become_a_town_and_a_lone_one_keeps_its_corners(out):
    houses, farm = blocks(12, size=10, street=6)[0], shapely.box(600, 600, 612, 608)
    path = cover(out, [*houses, farm], ["house"] * 144 + ["farm"])
    assert_same_area(of_class(map_at(path, 20_000), "farm"), farm)
    for scale in 25_000, 100_000, 400_000:
        assert shapely.distance(shapely.union_all(map_at(path, scale).polygons), houses).max() < scale * 0.0005
    assert map_at(path, 100_000, "points").values("use") == ["farm"]


def test_a_hole_closes_before_it_is_a_square_millimetre(out):
    land = shapely.box(0, 0, 2000, 2000).difference(shapely.box(500, 500, 540, 540))
    path = cover(out, [land], ["wood"])
    assert [count_holes(map_at(path, scale).polygons[0]) for scale in (20_000, 41_000)] == [1, 0]
    assert count_holes(map_at(cover(out, [land], ["wood"], gap=0), 200_000).polygons[0]) == 1


def test_a_strait_stays_open_unless_the_user_gives_a_width(out):
    lands = list(shapely.box([0, 505e3], 0, [500e3, 1000e3], 500e3))
    for gap, pieces in (None, 2), (0.0005, 1):
        shown = map_at(cover(out, lands, ["a", "b"], gap=gap), 40e6)
        assert shapely.get_num_geometries(shapely.union_all(shown.polygons)) == pieces


def test_nothing_closes_or_collapses_before_the_base_scale(out):
    squares, streets = blocks(4)
    path = cover(out, [*squares, streets], ["field"] * 16 + ["road"], law=LawSettings(base_scale=45_000))
    assert_same_area(of_class(map_at(path, 45_000), "road"), streets)


@pytest.mark.parametrize("options", [{"kind": Kind.PLAIN}, {"kind": Kind.UNITS}, {"law": LawSettings(Law.RADICAL)}])
def test_a_width_that_cannot_work_is_refused(out, options):
    with pytest.raises(TgapError, match="only in polygons of the kind cover"):
        cover(out, blocks(2)[0], ["a"] * 4, gap=0.001, **options)


@pytest.mark.parametrize(
    ("statement", "named"),
    [
        ("UPDATE tgap_merged_values SET feature_count = feature_count + 1", "feature_count"),
        ("UPDATE tgap_rtree SET step_low = 0, step_high = 0 WHERE id >> 32 = 5", "Centre lines"),
        ("UPDATE tgap_rtree SET step_low = 0, step_high = 0 WHERE id >> 32 = 3", "Faces are missing"),
    ],
)
def test_the_check_notices_damage_to_cover(out, statement, named):
    squares, streets = blocks(6)
    sql(cover(out, [*squares, streets], ["field"] * 36 + ["road"]), statement)
    assert named in " ".join(fault for finding in check(out) for fault in finding.faults)


def test_a_road_in_short_pieces_is_a_road(out):
    x = np.arange(60) * 37.0
    boxes = [*shapely.box(x, 500, x + 37, 510), *shapely.box(0, [0, 510], 60 * 37, [500, 1000])]
    path = cover(out, boxes, ["a"] * 60 + ["b", "c"])
    assert set(map_at(path, 40_000).values("use")) == {"b", "c"}
    assert shapely.line_merge(shapely.union_all(lines_at(path, 40_000).polygons)).length == pytest.approx(
        2220, rel=0.02
    )


def test_a_river_of_pixels_collapses(out):
    x = np.arange(80)
    river = shapely.union_all(shapely.box(x * 30, x * 30 + 300, x * 30 + 30, x * 30 + 360))
    banks = shapely.get_parts(shapely.box(0, 0, 2400, 3000).difference(river))
    path = cover(out, [river, *banks], ["river", "wheat", "wood"])
    assert "river" not in map_at(path, 150_000).values("use")
    assert shapely.union_all(lines_at(path, 150_000).polygons).length > 3000


def test_a_road_on_the_rim_of_a_map_leaves_its_ground_and_its_sums(out):
    y = np.cumsum([0, 3, 8, 500])
    path = cover(out, list(shapely.box(0, y[:-1], 3000, y[1:])), ["path", "road", "wood"])
    shown = map_at(path, 50_000, simplify=False)
    assert (shown.values("people"), shown.polygons[0].area) == ([21], pytest.approx(3000 * 511))


def test_a_lone_net_of_roads_never_grows_and_becomes_lines(out):
    streets = blocks(8)[1]
    path = cover(out, [streets], ["road"], class_field="")
    assert all(shapely.area(map_at(path, scale).polygons).sum() <= streets.area * 1.001 for scale in (15_000, 1e5))
    assert shapely.union_all(lines_at(path, 25_000).polygons).length == pytest.approx(18 * 880, rel=0.02)
