"""Features stay features, and a merged one says nothing false."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from support.core import built, map_at, source_of
from support.oracle import assert_partition, assert_same_area
from support.partitions import raster_cells, wiggly_cells

from tgap.plugin.core.check import check
from tgap.plugin.core.generalize.laws import Law, LawSettings
from tgap.plugin.core.model.description import Kind
from tgap.plugin.core.store.read import Store
from tgap.plugin.core.view.originals import members, source_features

UNCUT = {"kind": Kind.COVER, "gap": 0, "narrow": 0}


def scattered(seed):
    """Multipolygons whose parts lie all over the map, and may touch."""
    polygons = (raster_cells if seed % 2 else wiggly_cells)(seed)[0]
    owner = np.random.default_rng(seed).integers(0, len(polygons) // 3 + 1, len(polygons))
    return [shapely.union_all(np.array(polygons)[owner == one]) for one in np.unique(owner)]


@given(st.integers(0, 10**6), st.sampled_from([UNCUT, {"kind": Kind.UNITS, "law": LawSettings(Law.FIXED_COUNT)}]))
def test_full_detail_has_the_rows_of_the_source_and_totals_hold(tmp_path_factory, seed, options):
    features = scattered(seed)
    people = list(range(3, 3 + len(features)))
    source = source_of(features, people=people, rate=[float(one) for one in people])
    path = built(
        source, tmp_path_factory.mktemp("rows") / "out.gpkg", sum_fields=["people"], mean_fields=["rate"], **options
    )
    full = map_at(path, 0)
    assert sorted(full.ids) == list(range(1, len(features) + 1)) and full.values("source_fid") == full.ids
    assert full.values("people") == full.values("rate") == [number + 2 for number in full.ids]
    for number, polygon in zip(full.ids, full.polygons):
        assert_same_area(polygon, features[number - 1])
    for scale in 30_000, 100_000, 250_000:
        shown = map_at(path, scale, simplify=False)
        assert_partition(map_at(path, scale).polygons)
        assert len(set(shown.ids)) == len(shown.ids)
        if assert_partition(shown.polygons).area == pytest.approx(shapely.area(features).sum()):
            assert sum(filter(None, shown.values("people"))) == sum(people)
            assert sum(shown.values("feature_count")) == len(features)
    assert not any(finding.faults for finding in check(path))


@given(st.integers(0, 10**6))
def test_a_merged_face_has_the_class_that_covers_most_of_it(tmp_path_factory, seed):
    polygons, kinds = wiggly_cells(seed)
    path = built(
        source_of(polygons, kind=kinds), tmp_path_factory.mktemp("most") / "out.gpkg", class_field="kind", **UNCUT
    )
    for scale in 80_000, 150_000, 300_000:
        shown = map_at(path, scale, simplify=False)
        for face, kind in zip(shown.polygons, shown.values("kind")):
            covered = np.bincount(kinds, shapely.area(shapely.intersection(face, polygons)))
            assert covered[kind] == pytest.approx(covered.max())


def test_a_small_country_never_merges_and_keeps_its_last_island(out):
    malta = shapely.MultiPolygon(list(shapely.box([2e6, 2.1e6], 0, [2.02e6, 2.105e6], [2e4, 5e3])))
    countries = [shapely.box(0, 0, 1e6, 1e6), shapely.box(1e6, 0, 1.01e6, 1e4), malta]
    source = source_of(countries, name=["large", "tiny", "Malta"], people=[1, 2, 3])
    path = built(source, out, kind=Kind.UNITS, sum_fields=["people"])
    for scale, parts in (1e6, 4), (1e9, 3):
        shown = map_at(path, scale)
        assert (shown.ids, shown.values("people")) == ([1, 2, 3], [1, 2, 3])
        assert shapely.get_num_geometries(shown.polygons).sum() == parts
    points = map_at(path, 1e9, "points")
    assert points.values("name") == ["Malta"] and points.polygons[0].within(malta.geoms[1])


def test_many_units_merge_inside_their_regions_and_show_only_what_they_share(out):
    x, y = np.indices((72, 72)).reshape(2, -1)
    county = [f"county {one}" for one in (x // 12 * 6 + y // 12).tolist()]
    columns = {"name": [f"unit {one}" for one in range(72 * 72)], "county": county, "area": (x * y).tolist()}
    path = built(
        source_of(list(shapely.box(x * 100, y * 100, x * 100 + 100, y * 100 + 100)), **columns), out, kind=Kind.UNITS
    )
    shown = map_at(path, 200_000)
    assert sorted(shown.values("county")) == sorted(set(county))
    assert set(shown.values("feature_count")) == {144}
    assert {*shown.values("name"), *shown.values("area"), *shown.values("source_fid")} == {None}
    assert len(members(Store(path), shown.ids[0])) == 144


def test_features_without_a_face_are_still_rows_of_the_source(out):
    house, other = shapely.box(0, 0, 10, 10), shapely.box(10, 0, 20, 10)
    path = built(source_of([house, house, other, None], homes=[1, 2, 4, 8]), out, sum_fields=["homes"], **UNCUT)
    shown, store = map_at(path, 0), Store(path)
    assert sorted(zip(shown.values("homes"), shown.values("feature_count"))) == [(3, 2), (4, 1)]

    def homes(ids):
        batches = source_features(store, None, ids, True)
        return sorted(row[0] for shapes in batches for row in store.attributes(shapes.faces, [0]))

    assert (homes(None), homes([1]), homes([2, 4])) == ([1, 2, 4, 8], [1], [2, 8])
    assert members(store, max(shown.ids)) == [1, 2]


def test_a_source_field_keeps_its_name_where_ours_would_clash(out):
    source = source_of([shapely.box(0, 0, 1, 1)], source_fid=[70], Feature_Count=[80])
    shown = map_at(built(source, out, kind=Kind.UNITS), 0)
    names = "source_fid", "Feature_Count", "tgap_source_fid", "tgap_feature_count"
    assert [shown.values(name) for name in names] == [[70], [80], [1], [1]]
