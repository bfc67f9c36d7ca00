"""Polygons that are built in parts."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from shapely import affinity
from support.core import built, map_at, source_of, spool_of
from support.oracle import assert_is_source, assert_partition, assert_same_area, count_holes, displacement
from support.partitions import far_and_rotated, filled_holes, raster_cells, wiggly_cells
from support.parts import plan_of, small_tiles, telling_scales
from support.towns import LAYERS, town

from tgap.plugin.core.base.table import Parcel, Table, blobs
from tgap.plugin.core.base.units import METRES_PER_DEGREE, Units
from tgap.plugin.core.build import build
from tgap.plugin.core.generalize.laws import Law, LawSettings
from tgap.plugin.core.model.description import Crs, Kind
from tgap.plugin.core.options.ranking import Options
from tgap.plugin.core.parts import giants, pieces, supply
from tgap.plugin.core.store.read import Store
from tgap.plugin.core.workers.resources import Resources

DEGREES, WGS_84 = Units(METRES_PER_DEGREE, True), Crs("WGS 84", 'GEOGCS["WGS 84"]', "EPSG:4326")
SEEDS = st.integers(0, 10**6)
FEW = settings(max_examples=max(6, settings().max_examples // 10), phases=[Phase.generate])


def mosaic(seed):
    polygons, kinds = raster_cells(seed, 30) if seed % 2 else wiggly_cells(seed, 160, 3000)
    return (far_and_rotated(polygons) if seed % 3 == 0 else polygons), kinds


def in_parts(path, polygons, kinds, load=150, **options):
    people = np.random.default_rng(1).integers(0, 1000, len(polygons)).tolist()
    source = source_of(polygons, use=kinds, people=people)
    with small_tiles(load):
        return built(source, path, **{"class_field": "use", "sum_fields": ["people"], **options}), np.array(people)


def singly(shown):
    """The shapes by id, with a lone part as a polygon."""
    shapes = shown.polygons[np.argsort(shown.ids)]
    return np.where(shapely.get_num_geometries(shapes) == 1, shapely.get_geometry(shapes, 0), shapes)


def members_of(shown, polygons):
    """Pairs of a shown face and a source polygon in it."""
    return shapely.STRtree(shapely.point_on_surface(polygons)).query(shown.polygons, "contains")


@FEW
@given(SEEDS, st.sampled_from(list(Kind)))
def test_every_face_is_whole_source_faces_with_their_sum(tmp_path_factory, seed, kind):
    polygons, kinds = mosaic(seed)
    polygons = np.array(polygons, object)
    path, people = in_parts(tmp_path_factory.mktemp("parts") / "a.gpkg", polygons, kinds, kind=kind, gap=0, narrow=0)
    assert len(plan_of(path).tiers[0].tiles) > 2
    full = map_at(path, 0)
    assert sorted(full.ids) == list(range(1, len(polygons) + 1))
    assert shapely.hausdorff_distance(singly(full), polygons).max() < 1e-9
    for scale in telling_scales(path):
        shown, exact = map_at(path, scale), map_at(path, scale, simplify=False)
        assert count_holes(assert_partition(shown.polygons)) == count_holes(assert_partition(exact.polygons))
        assert sorted(shown.ids) == sorted(exact.ids)
        assert max(map(displacement, singly(shown), singly(exact))) <= max(scale * 0.0005, 1e-6)
        face, member = members_of(exact, polygons)
        assert np.bincount(face, shapely.area(polygons[member])) == pytest.approx(shapely.area(exact.polygons))
        assert np.bincount(face, people[member]).tolist() == exact.values("people")


@FEW
@given(SEEDS, st.sampled_from([None, 0.5]))
def test_no_repair_loses_ground_or_a_sum(tmp_path_factory, seed, snap):
    random, (polygons, kinds) = np.random.default_rng(seed), wiggly_cells(seed, 120, 3000)
    polygons[::7] = shapely.buffer(polygons[::7], 2)
    polygons[1::5] = [affinity.translate(one, *random.normal(0, 0.0003, 2)) for one in polygons[1::5]]
    more = [polygons[0], polygons[2] | polygons[3], shapely.Polygon(random.uniform(0, 2000, (6, 2))), None]
    polygons = far_and_rotated([*polygons, *more])
    path, people = in_parts(tmp_path_factory.mktemp("parts") / "a.gpkg", polygons, [*kinds, 1, 1, 1, 1], snap=snap)
    full = map_at(path, 0)
    assert sum(full.values("people")) == people[:-1].sum()
    assert assert_partition(full.polygons).buffer(0.6).covers(shapely.union_all(polygons[:-2]))
    for scale in telling_scales(path):
        assert_partition(map_at(path, scale).polygons)


@FEW
@given(SEEDS, st.sampled_from(LAYERS))
def test_every_scale_of_a_town_is_a_partition_and_full_detail_is_the_source(tmp_path_factory, seed, classes):
    polygons, use = town(seed, classes)
    path, _ = in_parts(tmp_path_factory.mktemp("parts") / "a.gpkg", polygons, use, 30, kind=Kind.COVER)
    full = map_at(path, 0)
    assert sorted(full.ids) == list(range(1, len(polygons) + 1))
    assert_is_source(full.polygons[np.argsort(full.ids)], polygons)
    for scale in *telling_scales(path), 1e6:
        shown = map_at(path, scale)
        assert len(shown.ids) == Store(path).count(Store(path).description.law.at_scale(scale))
        assert shown.ids or classes == ("road",)
        assert_partition(shown.polygons)


@pytest.mark.parametrize("has_long_shores", [False, True])
def test_a_sea_is_given_to_each_tile_in_part_and_comes_out_whole(out, monkeypatch, has_long_shores):
    for module in giants, pieces, supply:
        monkeypatch.setattr(module, "MOST_VERTICES", 50)
    sea, *islands = filled_holes(24)
    if has_long_shores:
        continent, rim = shapely.Point(1200, 1200).buffer(700, quad_segs=30), shapely.segmentize(sea.exterior, 77)
        islands = [*(one for one in islands if one.disjoint(continent)), continent]
        sea = shapely.Polygon(rim, [one.exterior for one in islands])
    polygons = far_and_rotated([sea, *islands])
    path, people = in_parts(out, polygons, ["sea"] + ["land"] * len(islands))
    assert shapely.hausdorff_distance(singly(map_at(path, 0)), polygons).max() < 1e-6
    for scale in telling_scales(path):
        shown = map_at(path, scale)
        assert count_holes(assert_partition(shown.polygons)) == 0
        assert sum(shown.values("people")) == people.sum()
    assert map_at(path, 2e6).values("use") == ["sea"]


@pytest.mark.parametrize("kind", list(Kind))
def test_a_feature_of_many_far_parts_keeps_its_total(out, kind):
    polygons, kinds = map(np.array, raster_cells(3, 30))
    dissolved = [shapely.MultiPolygon(list(polygons[kinds == one])) for one in range(1, 5)]
    path, people = in_parts(out, dissolved, [1, 2, 3, 4], kind=kind, gap=0, narrow=0)
    full = map_at(path, 0)
    assert len(full.ids) == (len(polygons) if kind is Kind.PLAIN else 4)
    assert_same_area(assert_partition(full.polygons), shapely.union_all(polygons))
    assert np.bincount(full.values("use"), full.values("people"))[1:].tolist() == people.tolist()
    for scale in telling_scales(path)[:4]:
        assert sum(map_at(path, scale).values("people")) == people.sum()


def test_few_units_never_merge_and_lose_only_specks_of_islands(out):
    lands = [shapely.box(x, 0, x + 1000, 1000) for x in range(0, 5000, 1000)]
    isles = [
        [shapely.box(x + dx, y, x + dx + 9, y + 9) for dx in range(0, 999, 50) for y in range(1100, 2000, 50)]
        for x in range(0, 5000, 1000)
    ]
    countries = [
        *map(shapely.MultiPolygon, ([land, *own] for land, own in zip(lands, isles))),
        shapely.box(0, -99, 5, -94),
    ]
    path, people = in_parts(out, countries, list("abcdef"), 300, kind=Kind.UNITS)
    far = map_at(path, 5e6)
    assert sorted(zip(far.values("use"), far.values("people"))) == list(zip("abcdef", people))
    assert shapely.get_num_geometries(far.polygons).sum() == 6


def test_many_units_merge_inside_the_regions_that_a_field_gives(out):
    x, y = np.indices((80, 80)).reshape(2, -1)
    with small_tiles(2000):
        source = source_of(shapely.box(x, y, x + 1, y + 1), district=(x // 8 * 10 + y // 8).tolist())
        path = built(source, out, kind=Kind.UNITS)
    assert Store(path).description.settings["region_field"] == "district"
    for scale in 1000, 2000, 3800:
        shown = map_at(path, scale)
        assert len(shown.ids) < 2500 and None not in shown.values("district")


def test_faces_and_vertices_are_as_dense_along_the_rims_as_in_a_whole_build(tmp_path):
    polygons, kinds = raster_cells(5, 110)
    path, _ = in_parts(tmp_path / "parts.gpkg", polygons, kinds, 2000)
    whole = built(source_of(polygons, use=kinds), tmp_path / "whole.gpkg", class_field="use")
    tier = plan_of(path).tiers[0]
    rims = shapely.union_all([shapely.box(*tile.rectangle).boundary for tile in tier.tiles.values()])

    def shares_near_rims(shown, reach):
        places = shapely.point_on_surface(shown.polygons), shapely.points(shapely.get_coordinates(shown.polygons))
        return np.array([np.mean(shapely.distance(points, rims) < reach) for points in places])

    for scale in telling_scales(path)[1:4]:
        ours, theirs = (shares_near_rims(map_at(one, scale), scale * 0.004) for one in (path, whole))
        assert ours == pytest.approx(theirs, rel=0.1)


def test_a_large_face_keeps_its_class_far_from_the_tile_that_has_its_tallies(out):
    """Its thin tails make the second tier cut it, and each tile then decides about what it has of the rest."""
    x, y = (50 * axis.ravel() for axis in np.mgrid[:800, :4])
    belt, tails = shapely.box(0, 200, 40_000, 600), np.arange(0, 40_000, 5000)
    large = shapely.union_all([shapely.segmentize(belt, 50), *shapely.box(tails, 600, tails + 100, 1800)])
    kinds = np.random.default_rng(0).integers(1, 5, len(x)).tolist()
    path, _ = in_parts(out, [*shapely.box(x, y, x + 50, y + 50), large], [*kinds, 99], kind=Kind.COVER)
    assert len(plan_of(path).tiers[1].tiles) > 2
    for scale in 100_000, 150_000, 400_000:
        shown = map_at(path, scale, simplify=False)
        kept = shapely.intersection(shown.polygons[np.array(shown.values("use")) == 99], belt)
        assert shapely.area(kept).sum() > 0.95 * belt.area


def test_the_last_face_is_not_simplified_away(out):
    x, y = (100 * axis.ravel() for axis in np.mgrid[:24, :24])
    path, _ = in_parts(out, list(shapely.box(x, y, x + 100, y + 100)), [1] * len(x))
    (last,) = map_at(path, 1e11).polygons
    assert last.area == pytest.approx(2400**2, rel=0.1)


def test_a_border_along_a_parallel_can_bend_at_every_scale(out):
    x = np.arange(0, 120, 0.25)
    strips = [shapely.segmentize(shapely.box(west, y, west + 0.25, y + 9), 0.25) for y in (40, 49) for west in x]
    source = replace(source_of(strips, use=["south"] * len(x) + ["north"] * len(x)), crs=WGS_84, units=DEGREES)
    with small_tiles(1200):
        path = built(source, out, class_field="use")
    scale = telling_scales(path)[-1] * 1.5
    corners = shapely.get_coordinates(map_at(path, scale).polygons)
    assert np.diff(np.unique(corners[corners[:, 1] == 49, 0])).max() * DEGREES.metres < 2 * (1200 * scale) ** 0.5


def test_any_number_of_workers_gives_the_same_maps(tmp_path, request):
    polygons, use = town(4)
    options, found = Options(kind=Kind.COVER, class_field="use"), []
    # One worker is this process, and the others would not share its imitation of Windows.
    for workers in 1 + request.config.getoption("--windows-numpy"), 3:
        with small_tiles(30):
            path = tmp_path / f"{workers}.gpkg"
            build(spool_of(source_of(polygons, use=use)), options, path, resources=Resources(workers=workers))
        maps = [map_at(path, scale) for scale in telling_scales(path)]
        found.append([(one.ids, one.values("use"), shapely.to_wkb(one.polygons).tolist()) for one in maps])
    assert found[0] == found[1]


def test_up_to_the_base_scale_the_map_is_the_source(out):
    polygons, kinds = mosaic(1)
    path, _ = in_parts(out, polygons, kinds, law=LawSettings(base_scale=200_000))
    assert shapely.hausdorff_distance(singly(map_at(path, 200_000)), polygons).max() < 1e-6
    assert len(map_at(path, 300_000).ids) < len(polygons) / 4


def test_another_scale_law_builds_a_large_layer_whole(out):
    path, _ = in_parts(out, *mosaic(1), law=LawSettings(Law.RADICAL))
    assert not Store(path).description.is_in_parts


@pytest.mark.parametrize("is_tight", [False, True])
def test_a_parcel_comes_back_as_it_was(is_tight):
    table = Table(box=np.array([[0.1, np.inf], [-3, 4]]), key=np.array([-(2**62), 5]), wkb=blobs([b"", b"\0a\0"]))
    tables = {"full": table.adding(flag=np.array([True, False])), "no rows": table.take(slice(0)), "bare": Table()}
    found = Parcel.unpack(Parcel(tables, {"a": [1]}).pack(is_tight=is_tight))
    assert found.facts == {"a": [1]}
    for name, given_table in tables.items():
        assert list(found.table(name)) == list(given_table)
        for column, values in given_table.items():
            assert found.table(name)[column].dtype == values.dtype
            assert np.array_equal(found.table(name)[column], values)
