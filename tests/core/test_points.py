"""Point layers, with GEOS as the oracle."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import Point
from support.core import built, map_at, source_of, spool_of
from support.files import sql
from support.networks import vertices

from tgap.plugin.core.base.units import METRES_PER_DEGREE, Units
from tgap.plugin.core.build import build
from tgap.plugin.core.check import check
from tgap.plugin.core.generalize.laws import Law, LawSettings
from tgap.plugin.core.model.source import Legend
from tgap.plugin.core.options.ranking import Options

BY_PEOPLE = {"importance_field": "people", "sum_fields": ["people"]}


def points_of(shapes, **columns):
    return replace(source_of(list(shapes), n=list(range(len(shapes))), **columns), geometry="point")


def faults(path):
    return [fault for finding in check(path) for fault in finding.faults]


def towns(seed, count=200):
    """In clumps, and some on top of each other."""
    random = np.random.default_rng(seed)
    xy = random.choice(random.uniform(0, 20_000, (8, 2)), count) + random.normal(0, 600, (count, 2))
    return shapely.points(np.round(xy / 50) * 50), (random.permutation(count) + 1).tolist()


@settings(max_examples=settings().max_examples // 2)
@given(st.integers(0, 10**6))
def test_every_scale_keeps_the_promises(tmp_path_factory, seed):
    points, people = towns(seed)
    path = built(points_of(points, people=people), tmp_path_factory.mktemp("points") / "a.gpkg", **BY_PEOPLE)
    before = map_at(path, 0).values("n")
    assert sorted(before) == list(range(len(points)))
    for scale in 40_000, 200_000, 1_000_000, 1e9:
        now, size = map_at(path, scale), scale * 0.002
        assert set(now.values("n")) <= set(before) and np.argmax(people) in now.values("n")
        assert vertices(now.polygons) == vertices(points[now.values("n")])
        assert sum(now.values("people")) == sum(people) and sum(now.values("feature_count")) == len(points)
        assert len(shapely.STRtree(now.polygons).query(now.polygons, "dwithin", 0.8 * size).T) == len(now.ids)
        assert shapely.distance(points, shapely.union_all(now.polygons)).max() <= 3 * size
        for gone in set(before) - set(now.values("n")):
            assert shapely.distance(points[gone], points[np.array(people) > people[gone]]).min() <= 1.03 * size
        before = now.values("n")
    assert len(before) == 1 and faults(path) == []


def test_a_point_joins_a_greater_one_at_the_smallest_size(out):
    path = built(points_of([Point(0, 0), Point(100, 0), Point(5000, 0)], people=[1, 7, 3]), out, **BY_PEOPLE)
    assert map_at(path, 49_000).values("people") == [1, 7, 3]
    now = map_at(path, 51_000)
    assert sorted(zip(now.values("n"), now.values("people"), now.values("feature_count"))) == [(1, 8, 2), (2, 3, 1)]


def test_a_row_of_ever_smaller_points_does_not_fall_like_dominoes(out):
    points = shapely.points(np.cumsum(np.linspace(101, 100, 300)), 0)
    path = built(points_of(points, people=list(range(300, 0, -1))), out, **BY_PEOPLE)
    assert shapely.distance(points, shapely.union_all(map_at(path, 60_000).polygons)).max() < 250


@pytest.mark.parametrize(
    ("legend", "last"),
    [
        (Legend(["a", "a", "b"], ["a", "b"]), 2),
        (Legend(["low", "high", "high"], ["low", "high"], is_ordered=True), 1),
        (Legend(["NULL", "a", "a"], ["a", "NULL"]), 1),
    ],
)
def test_the_rarer_class_or_the_higher_range_stays_but_never_one_that_is_not_drawn(out, legend, last):
    path = built(points_of([Point(0, 0), Point(10, 0), Point(30, 0)]), out, legend=legend)
    assert map_at(path, 1e9).values("n") == [last]


def test_laws_are_honoured(out):
    source = points_of(shapely.points(np.random.default_rng(0).uniform(0, 1000, (400, 2))))
    assert len(map_at(built(source, out, law=LawSettings(Law.KEEP_FACES)), 1e9).ids) == 400
    late = built(source, out, law=LawSettings(base_scale=50_000))
    assert len(map_at(late, 50_000).ids) == 400 > len(map_at(late, 60_000).ids)
    fixed = built(source, out, law=LawSettings(Law.FIXED_COUNT, base_scale=10_000))
    assert len(map_at(fixed, 20_000).ids) == pytest.approx(100, abs=3)


def test_degrees_are_measured_on_the_ground(out):
    points = [Point(10, 60), Point(10 + 200 / METRES_PER_DEGREE, 60), Point(0, -90), Point(180, 90)]
    path = built(replace(points_of(points), units=Units(METRES_PER_DEGREE, True)), out)
    assert [len(map_at(path, scale).ids) for scale in (48_000, 52_000)] == [4, 3]
    assert faults(path) == []


def test_odd_input_is_kept_or_counted(out):
    kept = ["MULTIPOINT (0 0, 10 0, 9000 0)", "POINT Z (500 0 3)", "POINT (500 0)"]
    shapes = shapely.from_wkt([*kept, "POINT EMPTY", None, "LINESTRING (0 0, 1 1)", "POINT (inf 0)"])
    result = build(spool_of(points_of(shapes, people=[10, 20, 5, 1, 1, 1, 1])), Options(**BY_PEOPLE), out)
    assert vertices(map_at(out, 0).polygons) == vertices(shapes[:3]) and map_at(out, 0).values("n") == [0, 1, 2]
    for scale in 10_000, 400_000, 1e9:
        assert sum(map_at(out, scale).values("people")) == 35 and sum(map_at(out, scale).values("feature_count")) == 3
    counts = sorted((repair.kind, repair.source) for repair in result.repairs.items)
    assert counts == [("coincident", 2), ("degenerate", 6), ("empty", 3), ("empty", 4), ("empty", 5)]
    assert faults(out) == []


@pytest.mark.parametrize("count", [1, 3])
def test_a_layer_with_no_extent_is_built(out, count):
    path = built(points_of([Point(5, 5)] * count), out)
    assert len(map_at(path, 0).ids) == count and map_at(path, 1e6).values("feature_count") == [count]
    assert faults(path) == []


def test_the_check_finds_a_blank_area(out):
    built(points_of(towns(0)[0]), out)
    sql(out, "UPDATE tgap_scale_law SET scale = scale / 50")
    assert "No point is shown near" in faults(out)[0]
