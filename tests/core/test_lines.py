"""Line layers, with GEOS as the oracle."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import LineString
from support.core import built, map_at, source_of, spool_of
from support.files import sql
from support.networks import assert_sound_lines, hill, river, segments, town, vertices

from tgap.plugin.core.base.errors import TgapError
from tgap.plugin.core.base.units import METRES_PER_DEGREE, Units
from tgap.plugin.core.build import build
from tgap.plugin.core.check import check
from tgap.plugin.core.generalize import simplify
from tgap.plugin.core.generalize.laws import Law, LawSettings
from tgap.plugin.core.model.source import Legend
from tgap.plugin.core.network import crowding
from tgap.plugin.core.options.class_tables import Table
from tgap.plugin.core.options.ranking import Options

seeds = st.integers(0, 10**6)
ROAD = LineString([(0, 0), (1000, 0), (2000, 0), (3000, 0)])


def lines_of(shapes, **columns):
    return replace(source_of(shapes, n=list(range(len(shapes))), **columns), geometry="line")


def faults(path):
    return [fault for finding in check(path) for fault in finding.faults]


def shown(path, scale, **options):
    return map_at(path, scale, **options).polygons


def has(path, scale, line):
    return vertices(line) <= vertices(shown(path, scale, simplify=False))


@settings(max_examples=settings().max_examples // 2)
@given(seeds, st.sampled_from(["", "kind"]))
def test_every_scale_of_a_town_is_sound(tmp_path_factory, seed, class_field):
    lines, kinds = town(seed)
    path = tmp_path_factory.mktemp("lines") / "a.gpkg"
    built(lines_of(lines, kind=kinds), path, class_field=class_field, snap=0)
    full = map_at(path, 0)
    assert sorted(full.values("n")) == list(range(len(lines)))
    for line, n in zip(full.polygons, full.values("n")):
        assert [part.coords[:] for part in shapely.get_parts(line)] == [lines[n].coords[:]]
    before = segments(lines)
    for scale in 15_000, 50_000, 150_000:
        unsimplified = shown(path, scale, simplify=False)
        assert_sound_lines(shown(path, scale), unsimplified, lines, scale * 0.0005)
        assert segments(unsimplified) <= before
        before = segments(unsimplified)
    assert len(before) < 0.9 * len(segments(lines))
    assert faults(path) == []


@settings(max_examples=settings().max_examples // 2)
@given(seeds, st.booleans())
def test_a_river_never_loses_its_lower_course(tmp_path_factory, seed, is_digitised_upstream):
    lines, into = river(seed)
    source = lines_of(list(shapely.reverse(lines)) if is_digitised_upstream else lines)
    path = built(source, tmp_path_factory.mktemp("lines") / "a.gpkg")
    for scale in 100_000, 400_000, 1e9:
        present = vertices(shown(path, scale, simplify=False))
        stays = [vertices(line) <= present for line in lines]
        assert stays[0] and (scale == 100_000 or not all(stays))
        assert all(stays[below] for is_shown, below in zip(stays[1:], into[1:]) if is_shown)


def test_a_river_keeps_its_main_stem_and_not_its_straightest(out):
    mouth, straight = LineString([(0, 0), (0, -100)]), LineString([(0, 900), (0, 0)])
    stem = LineString([(5000, 300), (0, 0)])
    path = built(lines_of([mouth, straight, stem]), out)
    assert [has(path, 1e9, line) for line in (mouth, straight, stem)] == [True, False, True]


@pytest.mark.parametrize("has_heights", [True, False])
def test_contours_thin_out_and_never_cross(out, has_heights):
    rings, heights = hill(1)
    order = np.random.default_rng(0).permutation(len(rings))
    columns = {"höhe": [heights[i] for i in order]} if has_heights else {}
    path = built(lines_of([rings[i] for i in order], **columns), out)
    for scale in 5_000, 50_000, 100_000:
        now = shown(path, scale)
        assert shapely.is_simple(shapely.multilinestrings(shapely.get_parts(now))) and shapely.is_closed(now).all()
    assert 2 <= len(now) <= len(rings) / 2
    if has_heights:
        assert sorted(map_at(path, 100_000).values("höhe")) == [40, 80, 120, 160, 200, 240]
    assert faults(path) == []


@pytest.mark.parametrize("size", [0.002, 0.004])
def test_a_dead_end_goes_at_the_smallest_size_and_its_road_becomes_one(out, size):
    west, east = LineString([(0, 0), (1000, 0)]), LineString([(1000, 0), (2000, 0)])
    path = built(lines_of([west, east, LineString([(1000, 0), (1000, 100)])]), out, law=LawSettings(smallest_size=size))
    assert len(shown(path, 95 / size)) == 3
    (road,) = shown(path, 105 / size, simplify=False)
    assert [part.coords[:] for part in shapely.get_parts(road)] == [[(0, 0), (1000, 0), (2000, 0)]]
    assert map_at(path, 105 / size).values("feature_count") == [2]


@pytest.mark.parametrize(("options", "count"), [({}, 1), ({"class_field": "name"}, 2), ({"label_fields": ["name"]}, 2)])
def test_lines_join_only_if_class_and_label_agree(out, options, count):
    lines = [LineString([(0, 0), (10, 1), (20, 0), (5000, 0)]), LineString([(5000, 0), (9000, 0)])]
    assert len(shown(built(lines_of(lines, name=["a", "b"]), out, **options), 200_000)) == count


def test_lines_that_meet_head_on_become_one_feature_and_keep_their_directions(out):
    lines = [LineString([(0, 0), (1000, 0)]), LineString([(2000, 0), (1000, 0)])]
    (road,) = shown(built(lines_of(lines), out), 1e7)
    assert segments(road) == segments(lines)


def test_a_dense_grid_thins_evenly_and_a_lonely_line_stays(out):
    at = range(0, 2001, 50)
    grid = [LineString([(x, y)[::way] for x in at]) for y in at for way in (1, -1)]
    lonely = LineString([(9000, 0), (9030, 0)])
    path = built(lines_of([*grid, lonely]), out)
    assert shapely.length(shown(path, 10_000)).sum() == shapely.length([*grid, lonely]).sum()
    now = shapely.union_all(shown(path, 100_000))
    assert now.length < 0.35 * shapely.length(grid).sum()
    assert shapely.distance(shapely.points(list(vertices(grid))), now).max() <= 2 * 200
    assert has(path, 1_000_000, lonely)


def test_the_class_whose_roads_run_far_outlasts_the_others(out):
    far = [LineString([(0, y), (20_000, y)]) for y in (5000, 10_000)]
    lanes = [LineString([(x, -5000), (x, -4500)]) for x in range(0, 20_000, 2000)]
    main, lane = LineString([(0, 0), (900, 0)]), LineString([(-50, 100), (950, 100)])
    source = lines_of([*far, main, lane, *lanes], kind=["ב"] * 3 + ["א"] * 11)
    for class_field, survivor in ("kind", main), ("", lane):
        path = built(source, out, class_field=class_field)
        assert [line for line in (main, lane) if has(path, 150_000, line)] == [survivor]


def test_an_importance_field_overrides_the_network(out):
    short, long = LineString([(1000, 0), (1000, 100)]), LineString([(2000, 0), (2000, 200)])
    source = lines_of([ROAD, short, long], rank=[1.0, 100.0, 1.0])
    for field, survivor in ("", long), ("rank", short):
        path = built(source, out, importance_field=field)
        assert has(path, 75_000, survivor) and has(path, 150_000, short) == bool(field)
        assert not has(path, 150_000, long)


@pytest.mark.parametrize(
    ("options", "survivor"),
    [
        ({}, "long"),
        ({"class_field": "kind", "weights": Table("weights", [["short", 5]])}, "short"),
        ({"legend": Legend(["NULL", "short"], ["short", "NULL"])}, "short"),
        ({"legend": Legend(["low", "high"], ["low", "high"], is_ordered=True)}, "short"),
    ],
)
def test_weights_and_the_legend_choose_between_lines(out, options, survivor):
    lines = [LineString([(0, 0), (1000, 0)]), LineString([(50, 70), (950, 70)])]
    path = built(lines_of(lines, kind=["long", "short"]), out, **options)
    assert map_at(path, 200_000).values("kind") == [survivor]


def test_both_carriageways_of_a_road_stay(out):
    there, back = LineString([(0, 0), (9000, 0)]), LineString([(8990, 20), (10, 20)])
    assert len(shown(built(lines_of([there, back]), out), 250_000)) == 2
    assert len(shown(built(lines_of([there, back.reverse()]), out), 250_000)) == 1


@pytest.mark.parametrize(("gap", "snap"), [(0, None), (0.0005, None), (0.5, 1.0)])
@pytest.mark.parametrize("x", [1000, 1500])
def test_an_end_that_touches_a_line_is_a_junction(out, gap, snap, x):
    bent = LineString([(0, -40), (1000, 0), (2000, 0), (3000, -40)])
    path = built(lines_of([bent, LineString([(x, 2500), (x, gap)])]), out, snap=snap)
    parts = shapely.get_parts(shown(path, 400_000))
    assert len(parts) == 2 and vertices(parts[0]) & vertices(parts[1])


def test_laws_are_honoured(out):
    lines, _ = town(3)
    assert len(shown(built(lines_of(lines), out, law=LawSettings(Law.KEEP_FACES)), 1e7)) == len(lines)
    late = built(lines_of(lines), out, law=LawSettings(base_scale=200_000))
    assert segments(shown(late, 200_000)) == segments(lines) != segments(shown(late, 300_000))
    dashes = [LineString([(x * x, 0), (x * x, 1)]) for x in range(100)]
    radical = built(lines_of(dashes), out, law=LawSettings(Law.RADICAL, base_scale=10_000))
    assert len(shown(radical, 40_000)) == pytest.approx(50, abs=3)


def test_degrees_are_measured_on_the_ground(out):
    step = 100 / METRES_PER_DEGREE
    road, spur = LineString([(10, 59.9), (10, 60), (10, 60.1)]), LineString([(10, 60), (10 + 2 * step, 60)])
    path = built(replace(lines_of([road, spur]), units=Units(METRES_PER_DEGREE, True)), out)
    assert has(path, 47_000, spur) and not has(path, 53_000, spur)
    assert faults(path) == []


def test_odd_input_is_kept_or_counted(out):
    kept = [
        "MULTILINESTRING ((0 0, 100 0), (0 500, 100 500), (7 7, 7 7))",
        "LINESTRING Z (0 100 1, 50 100 2, 50 100 3, 100 100 4)",
        "LINESTRING (0 100, 50 100, 100 100)",
        "LINESTRING (0 200, 90 210, 0 200)",
        "GEOMETRYCOLLECTION (POINT (1 1), LINESTRING (0 300, 50 300, 50 350, 0 300))",
    ]
    skipped = ["LINESTRING (5 5, 5 5)", "LINESTRING (0 0, inf 1)", "LINESTRING EMPTY", None, "POINT (3 3)"]
    result = build(spool_of(lines_of(list(shapely.from_wkt(kept + skipped)))), Options(), out)
    assert sorted(map_at(out, 0).values("n")) == list(range(len(kept)))
    counts = sorted((repair.kind, repair.source) for repair in result.repairs.items)
    assert counts == [
        *[("degenerate", 0), ("degenerate", 5), ("degenerate", 6), ("empty", 7), ("empty", 8)],
        *[("empty", 9), ("twin", 2), ("twin", 3)],
    ]
    assert len(result.repairs.summary()) == 3 and faults(out) == []


@pytest.mark.parametrize(
    ("shapes", "options", "words"),
    [([LineString([(1, 1), (1, 1)])], {}, "no line with a length"), ([ROAD], {"regions": [1]}, "for polygon layers")],
)
def test_what_cannot_be_built_is_refused(out, shapes, options, words):
    with pytest.raises(TgapError, match=words):
        built(lines_of(shapes), out, **options)


def test_the_check_finds_lines_that_cross(out, monkeypatch):
    monkeypatch.setattr(simplify._Lines, "_sweeping_nothing", lambda self, batch, *_: batch)
    assert "cross or touch" in faults(built(lines_of(hill(1)[0]), out, law=LawSettings(Law.KEEP_FACES)))[0]


def test_the_check_finds_a_network_that_falls_apart(out, monkeypatch):
    monkeypatch.setattr(crowding.Crowding, "sizes", lambda self, *_: 1.1 ** (self.standing.rank % 40))
    assert "are apart" in faults(built(lines_of(town(1)[0]), out))[0]


def test_the_check_finds_a_line_that_strays(out):
    built(lines_of(hill(1)[0]), out)
    sql(out, "UPDATE tgap_scale_law SET scale = scale / 5")
    assert "more than 0.5 mm" in faults(out)[0]
