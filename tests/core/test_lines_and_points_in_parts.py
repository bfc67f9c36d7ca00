"""Lines, points and centre lines that are built in parts."""

import shutil
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from shapely import LineString, affinity
from support import towns
from support.core import built, map_at, source_of, spool_of
from support.networks import hill, pieces, river, town, vertices
from support.parts import plan_of, small_tiles, telling_scales

from tgap.plugin.core.base.errors import TgapError
from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.core.base.units import METRES_PER_DEGREE, Units
from tgap.plugin.core.build import build
from tgap.plugin.core.check import check
from tgap.plugin.core.model.description import Kind
from tgap.plugin.core.options.class_tables import Table
from tgap.plugin.core.options.ranking import Options
from tgap.plugin.core.parts import building, supply, tiers
from tgap.plugin.core.parts import pieces as pieces_module
from tgap.plugin.core.parts.lines import long_lines, runs
from tgap.plugin.core.store.read import Store
from tgap.plugin.core.store.transactions import changing
from tgap.plugin.core.workers.resources import Resources

SEEDS = st.integers(0, 10**6)
FEW = settings(max_examples=max(3, settings().max_examples // 15), phases=[Phase.generate])
ONE = Resources(workers=1)


def layer(geometry, shapes, **columns):
    return replace(source_of(list(shapes), homes=[3 + n % 7 for n in range(len(shapes))], **columns), geometry=geometry)


def in_parts(source, path, load, resources=ONE, keeps_plan=False, **options):
    with small_tiles(load):
        choices = Options(sum_fields=["homes"], **options)
        done = build(spool_of(source), choices, path, warn=lambda _: None, resources=resources, keeps_plan=keeps_plan)
    assert len(plan_of(path).tiers[0].tiles) > 1
    return done


def faults(path):
    return [fault for finding in check(path) for fault in finding.faults]


def maps_of(path, content=""):
    maps = [map_at(path, scale, content) for scale in telling_scales(path)]
    return [sorted(zip(one.ids, shapely.to_wkb(one.polygons), one.values("homes"))) for one in maps]


def streets(seed, size=14):
    lines, kinds = town(seed, size)
    return layer("line", lines, kind=kinds)


def villages(seed, count=900):
    """In clumps, with some on top of each other and some features of several points."""
    random = np.random.default_rng(seed)
    xy = random.uniform(0, 20_000, (30, 2))[random.integers(0, 30, count)] + random.normal(0, 900, (count, 2))
    xy[:20] = xy[20:40]
    shapes = [*shapely.points(xy[:-60]), *shapely.multipoints(xy[-60:].reshape(-1, 3, 2))]
    return layer("point", shapes, kind=random.choice(list("aaabbc"), len(shapes)).tolist())


def assert_is_the_source(path, shapes):
    full = map_at(path, 0)
    assert sorted(full.ids) == list(range(1, len(shapes) + 1))
    for shown, record in zip(full.polygons, full.ids):
        ours, theirs = (
            sorted(one.coords[:] for one in shapely.get_parts(shape)) for shape in (shown, shapes[record - 1])
        )
        assert ours == theirs


@FEW
@given(SEEDS, st.sampled_from([{}, {"class_field": "kind"}, {"importance_field": "homes"}]))
def test_points_keep_their_totals_and_rank_as_in_a_whole_build(tmp_path_factory, seed, options):
    folder, source = tmp_path_factory.mktemp("points"), villages(seed)
    path, whole = in_parts(source, folder / "a.gpkg", 100, **options).path, built(source, folder / "b.gpkg", **options)
    assert_is_the_source(path, source.geometries)
    before = vertices(source.geometries)
    for scale in sorted(telling_scales(path)):
        shown = map_at(path, scale)
        assert sum(shown.values("homes")) == sum(source.column("homes"))
        assert sum(shown.values("feature_count")) == len(source.geometries)
        now, theirs = vertices(shown.polygons), vertices(map_at(whole, scale).polygons)
        assert now <= before
        assert len(now ^ theirs) <= 2 + 0.2 * len(now | theirs)
        before = now
    assert vertices(map_at(path, 1e9).polygons) == vertices(map_at(whole, 1e9).polygons)
    assert faults(path) == []


def test_a_crowd_on_one_spot_is_counted_once_and_reported_once(out):
    source = layer("point", [*[shapely.Point(5000, 5000)] * 3000, *villages(1).geometries[40:800]])
    done = in_parts(source, out, 200)
    assert sorted(one.source for one in done.repairs.items) == list(range(1, 3000))
    assert len(map_at(out, 0).ids) == 3760
    assert max(map_at(out, 10_000).values("feature_count")) == 3000
    assert faults(out) == []


def test_points_in_degrees_keep_their_distance_on_the_ground_across_rims(out):
    xy = np.random.default_rng(2).uniform((10, 70), (16, 72), (3000, 2))
    in_parts(replace(layer("point", shapely.points(xy)), units=Units(METRES_PER_DEGREE, True)), out, 400)
    for scale in telling_scales(out)[1:]:
        x, y = shapely.get_coordinates(map_at(out, scale).polygons).T * METRES_PER_DEGREE
        apart = np.hypot((x - x[:, None]) * np.cos((y + y[:, None]) / 2 / 6_371_000), y - y[:, None])
        assert apart[apart > 0].min() > 0.8 * 0.002 * scale
    assert faults(out) == []


@FEW
@given(SEEDS, st.sampled_from(["", "kind"]))
def test_a_town_is_its_source_and_then_hangs_together_with_no_new_crossing(tmp_path_factory, seed, class_field):
    path, source = tmp_path_factory.mktemp("lines") / "a.gpkg", streets(seed)
    in_parts(source, path, 60, class_field=class_field, snap=0)
    lines, piece = source.geometries, pieces(source.geometries)
    assert_is_the_source(path, lines)
    assert sum(map_at(path, 0).values("homes")) == sum(source.column("homes"))
    network, before = shapely.multilinestrings(lines), set(piece)
    for scale in sorted([*telling_scales(path)[1:], 400_000]):
        shown = map_at(path, scale).polygons
        now = pieces(shown)
        assert set(now) <= before
        assert len(set(now.values())) == len({piece[vertex] for vertex in now}), "the network fell apart"
        along = shapely.points(shapely.get_coordinates(shapely.segmentize(shown, 40)))
        assert shapely.distance(along, network).max() <= scale * 0.0005
        before = set(now)
    assert len(before) < len(piece) / 10
    assert faults(path) == []


def test_long_straight_lines_pass_from_tier_to_tier(out):
    rows = [LineString([(x, y + x % 3) for x in range(0, 400_000, 5000)]) for y in range(0, 400_000, 20_000)]
    in_parts(layer("line", rows), out, 30)
    assert faults(out) == []


def test_the_check_finds_a_network_that_falls_apart_at_a_rim(out, monkeypatch):
    def careless(told, settled=tiers.settled):
        found = settled(told)
        return found.adding(high=np.ones_like(found["high"])) if found else found

    monkeypatch.setattr(tiers, "settled", careless)
    in_parts(streets(1), out, 60)
    assert "are apart" in faults(out)[0]


def test_lines_are_as_dense_along_the_rims_as_in_a_whole_build(tmp_path):
    source = streets(3, 60)
    path = in_parts(source, tmp_path / "a.gpkg", 1200, class_field="kind").path
    whole = built(source, tmp_path / "b.gpkg", class_field="kind")
    rims = shapely.union_all([shapely.box(*one.rectangle).boundary for one in plan_of(path).tiers[0].tiles.values()])

    def shares_near_rims(shown, reach):
        places = shapely.centroid(shown.polygons), shapely.points(shapely.get_coordinates(shown.polygons))
        return [np.mean(shapely.distance(points, rims) < reach) for points in places]

    for scale in telling_scales(path)[1:3]:
        ours, theirs = (shares_near_rims(map_at(one, scale), scale * 0.006) for one in (path, whole))
        assert ours == pytest.approx(theirs, rel=0.1)


@FEW
@given(SEEDS, st.booleans())
def test_a_river_never_loses_its_lower_course(tmp_path_factory, seed, is_digitised_upstream):
    lines, path = river(seed, 400)[0], tmp_path_factory.mktemp("lines") / "a.gpkg"
    in_parts(layer("line", shapely.reverse(lines) if is_digitised_upstream else lines), path, 80)
    for scale in *telling_scales(path), 2e6:
        now = pieces(map_at(path, scale).polygons)
        assert (0, 0) in now and len(set(now.values())) == 1


@pytest.mark.parametrize("are_long", [False, True])
def test_contours_keep_one_interval_and_stay_closed(out, monkeypatch, are_long):
    if are_long:
        for module, name in (
            (pieces_module, "MOST_VERTICES"),
            (supply, "MOST_VERTICES"),
            (runs, "BLOCK"),
            (long_lines, "BLOCK"),
        ):
            monkeypatch.setattr(module, name, 8)
    rings, heights = hill(4, count=48)
    source = layer("line", rings, height=heights)
    in_parts(source, out, 50)
    full = map_at(out, 0)
    assert_is_the_source(out, rings)
    assert full.values("homes") == [source.column("homes")[record - 1] for record in full.ids]
    intervals = set()
    for scale in *telling_scales(out), 50_000, 70_000, 140_000:
        shown = map_at(out, scale)
        assert shapely.is_closed(shown.polygons).all() and shapely.is_simple(shapely.multilinestrings(shown.polygons))
        (interval,) = set(np.diff(sorted(shown.values("height"))))
        intervals.add(interval)
    assert intervals >= {10, 20, 40}
    assert faults(out) == []


def test_odd_lines_are_reported_as_in_a_whole_build(tmp_path):
    lines = town(2, 14)[0]
    long = LineString([(x, -90 + x % 7) for x in range(0, 1400, 20)])
    odd = [long, long, LineString([(5, 5), (5, 5)]), None, shapely.Point(9, 9), LineString([(0, 0), (np.inf, 1)])]
    odd += [LineString([(x, -200), (x, -190)]) for x in range(5, 1400, 50)] + [LineString([(0, -200), (1400, -200)])]
    source = layer("line", [*lines, *odd])
    ours = in_parts(source, tmp_path / "a.gpkg", 60)
    theirs = build(spool_of(source), Options(sum_fields=["homes"]), tmp_path / "b.gpkg")
    assert Counter(one[:2] for one in ours.repairs.items) == Counter(one[:2] for one in theirs.repairs.items)
    assert sorted(Store(ours.path).faceless().record) == sorted(Store(theirs.path).faceless().record)
    assert faults(ours.path) == []


@pytest.mark.parametrize(
    ("source", "options", "words"),
    [
        (layer("line", [LineString([(x, 0), (x, 0)]) for x in range(300)]), {}, "no line with a length"),
        (
            streets(1),
            {"class_field": "kind", "compatibility": Table("t", [["main", "street", 1]])},
            "for polygon layers",
        ),
    ],
)
def test_what_cannot_be_built_is_refused(out, source, options, words):
    with pytest.raises(TgapError, match=words):
        in_parts(source, out, 60, **options)


@FEW
@given(SEEDS)
def test_centre_lines_run_on_across_rims_and_tiers(tmp_path_factory, seed):
    folder, (polygons, use) = tmp_path_factory.mktemp("cover"), towns.town(seed)
    source, options = layer("polygon", polygons, use=use), {"kind": Kind.COVER, "class_field": "use"}
    path, whole = in_parts(source, folder / "a.gpkg", 50, **options).path, built(source, folder / "b.gpkg", **options)
    ours, theirs = (map_at(one, 80_000, "lines") for one in (path, whole))
    assert shapely.length(ours.polygons).sum() == pytest.approx(shapely.length(theirs.polygons).sum(), rel=0.15)
    assert set(ours.values("use")) == set(theirs.values("use"))
    assert not set(ours.ids) & set(map_at(path, 80_000).ids)
    largest = [
        max(Counter(pieces(one.polygons).values()).values()) / len(vertices(one.polygons)) for one in (ours, theirs)
    ]
    assert largest[0] > 0.75 * largest[1]
    assert faults(path) == []


@pytest.mark.parametrize(("make", "load"), [(streets, 60), (villages, 100)])
def test_any_number_of_workers_gives_the_same_maps(tmp_path, make, load):
    one, three = (in_parts(make(5), tmp_path / f"{n}.gpkg", load, Resources(workers=n)).path for n in (1, 3))
    assert maps_of(one) == maps_of(three)


@FEW
@given(SEEDS, st.sampled_from([(streets, 50), (villages, 80)]))
def test_updates_give_the_maps_of_a_full_build(tmp_path_factory, seed, case):
    folder, random, source = tmp_path_factory.mktemp("update"), np.random.default_rng(seed), case[0](seed)
    path = in_parts(source, folder / "a.gpkg", case[1], class_field="kind").path
    full = shutil.copy(path, folder / "b.gpkg")
    sizes = np.ptp(shapely.bounds(source.geometries).reshape(-1, 2, 2), axis=1).max(axis=1)
    for index in random.choice(np.flatnonzero(sizes < 130), 3):
        shapes = source.geometries.copy()
        shapes[index] = affinity.translate(shapes[index], *random.normal(0, 40, 2))
        boxes, source = shapely.bounds([source.geometries[index], shapes[index]]), replace(source, geometries=shapes)
        description = Store(path).description
        with changing(path, UNWATCHED) as db, pytest.MonkeyPatch.context() as patch:
            patch.setattr(building, "_MOST_TOUCHED", 1)
            fetch = lambda _, now=source: spool_of(now)  # noqa: E731
            building.update_in_parts(db, description, boxes, fetch, warn=print, progress=UNWATCHED, resources=ONE)
    in_parts(source, full, case[1], keeps_plan=True, class_field="kind")
    assert maps_of(path) == maps_of(full)
    assert faults(path) == []
