"""Faults are repaired, reported, and leave the rest alone."""

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingException, QgsVectorLayer
from shapely import affinity, box
from support.files import DATA, count
from support.oracle import assert_partition, assert_same_area, count_holes
from support.partitions import far_and_rotated, raster_cells, wiggly_cells
from support.product import build, extract, map_of, memory_layer, run, tgap_layer

CASES = {  # faces, area, merges, what the log says
    "t-junction": (3, 120_000, 2, "no repairs"),
    "holes-touching": (3, 960_000, 2, "no repairs"),
    "hole-touches-shell": (2, 480_000, 1, "no repairs"),
    "checkerboard": (16, 160_000, 15, "no repairs"),
    "corner-only": (2, 130_000, 0, "no repairs"),
    "lying-on-top": (2, 1_000_000, 1, "Overlaps given to the smaller polygon: 1"),
    "duplicate": (2, 100_000, 1, "covered polygons dropped: 1"),
    "hairline-gap": (2, 100_000, 1, "snap"),
    "bow-tie": (3, 200_000, None, "Invalid polygons repaired: 1"),
    "islands": (4, 6_100_000, None, "no repairs"),
    "null-and-empty": (2, 100_000, 1, "without area: 2"),
}


def case(name, degrees=0):
    path = DATA / "cases" / f"{name}.geojson"
    if not degrees:
        return path
    source = map_of(QgsVectorLayer(str(path)).getFeatures())
    classes = [value or None for value in source.values("class")]
    return memory_layer(far_and_rotated(source.polygons, degrees), **{"class": classes})


@pytest.mark.parametrize("degrees", [0, 0.3, 31.7, 117])
@pytest.mark.parametrize("name", CASES)
def test_hard_cases(out, name, degrees):
    faces, area, merges, logged = CASES[name]
    built = build(case(name, degrees), out, CLASS_FIELD="class")
    shown = extract(out, IMP_SEL=0)
    assert (len(shown.ids), shown.area) == (faces, pytest.approx(area))
    assert merges in (None, count(out, "tgap_faces", "imp_low > 0"))
    assert logged in built.log or (degrees and name in ("holes-touching", "hole-touches-shell"))
    for number in range(1, faces + 1):
        shown = extract(out, FACE_COUNT=number)
        assert len(shown.ids) == number
        assert_partition(shown.polygons)


def test_a_polygon_that_lies_on_top_is_not_erased(out):
    build(case("lying-on-top"), out)
    assert sorted(shapely.area(extract(out, IMP_SEL=0).polygons)) == [40_000, 960_000]


def test_an_island_lasts_until_it_is_a_pixel(out):
    build(memory_layer([box(0, 0, 5000, 5000), box(6000, 0, 6100, 100)]), out)
    assert [len(extract(out, SCALE=scale).ids) for scale in (300_000, 400_000)] == [2, 1]


@pytest.mark.parametrize(
    ("wkt", "area"),
    [
        ("POLYGON((0 0,0 10,10 10,10 10,10 0,0 0,0 0))", 100),
        ("POLYGON Z((0 0 1,10 0 2,10 10 3,0 10 4,0 0 1))", 100),
        ("POLYGON M((0 0 1,10 0 2,10 10 3,0 10 4,0 0 1))", 100),
        ("POLYGON((0 0,10 0,10 10,0 10))", 100),
        ("POLYGON((0 0,10 0,10 10,5 10,5 20,5 10,0 10,0 0))", 100),
        ("POLYGON((0 0,10 0,10 10,0 10,0 0),(1 1,2 2,1 1))", 100),
        ("MULTIPOLYGON(((0 0,5 0,5 10,0 10,0 0)),((5 0,10 0,10 10,5 10,5 0)))", 100),
        ("GEOMETRYCOLLECTION(POINT(1 1),MULTIPOLYGON(((0 0,10 0,10 10,0 10,0 0))),LINESTRING(0 0,9 9))", 100),
        ("CURVEPOLYGON(CIRCULARSTRING(0 0,10 0,0 0))", 25 * np.pi),
        ("MULTISURFACE(CURVEPOLYGON(COMPOUNDCURVE(CIRCULARSTRING(0 0,5 5,10 0),(10 0,0 0))))", 12.5 * np.pi),
        ("TRIANGLE((0 0,10 0,0 10,0 0))", 50),
        ("POLYGON((0 0,5 5,10 10,0 0))", 0),
        ("POLYGON EMPTY", 0),
    ],
)
def test_any_kind_of_geometry_works(out, wkt, area):
    table = out.with_name("source.csv")
    table.write_text(f'WKT,name\n"{wkt}",odd\n"{box(100, 0, 110, 10)}",plain\n')
    layer = QgsVectorLayer(f"{table}|geometrytype=Unknown")
    layer.setCrs(QgsCoordinateReferenceSystem("EPSG:28992"))
    built = build(layer, out)
    assert extract(out, IMP_SEL=0).area == pytest.approx(area + 100, rel=1e-3)
    assert ("Z and M" in built.log) == (" Z(" in wkt or " M(" in wkt)


def test_coordinates_that_are_no_numbers_are_skipped(out):
    with np.errstate(invalid="ignore"):
        broken = [shapely.Polygon([(0, 0), (1, 0), (value, 1), (0, 1)]) for value in (np.nan, np.inf)]
    assert "without area: 2" in build(memory_layer([*broken, box(5, 5, 6, 6)]), out).log


def test_snap_closes_narrow_gaps_and_leaves_real_holes(out):
    pond = box(20, 20, 23, 23)
    layer = memory_layer(
        far_and_rotated([box(0, 0, 100, 100) - pond, box(100.3, 0.2, 200, 60), box(100.2, 60.1, 200, 130)])
    )
    build(layer, out)
    assert count(out, "tgap_faces") == 3
    build(layer, out, SNAP=0.5)
    union = assert_partition(extract(out, IMP_SEL=0).polygons)
    assert (count(out, "tgap_faces"), union.geom_type, count_holes(union)) == (5, "Polygon", 1)


@given(st.integers(0, 10**6))
def test_snap_leaves_no_gap_in_a_border_that_was_digitised_twice(tmp_path_factory, seed):
    random, border = np.random.default_rng(seed), np.array([(0, 0), (20, 0), (20.01, 0.005), (40, 10)])
    north, south = (
        shapely.Polygon([*border + random.uniform(-0.02, 0.02, border.shape), (40, y), (0, y)]) for y in (50, -50)
    )
    out = tmp_path_factory.mktemp("twice") / "out.gpkg"
    build(memory_layer(far_and_rotated([north, south])), out, SNAP=0.5)
    assert count_holes(assert_partition(extract(out, IMP_SEL=0).polygons)) == 0


def test_snap_fills_a_thin_notch_but_no_hole_in_one_polygon(out):
    notched = box(0, 0, 100, 50) - shapely.Polygon([(50, 0), (50.01, 20), (50.02, 0)]) - box(10, 10, 10.02, 10.02)
    log = build(memory_layer(far_and_rotated([notched, box(0, -50, 100, 0)])), out, SNAP=0.1).log
    assert count_holes(assert_partition(extract(out, IMP_SEL=0).polygons)) == 1
    assert "Hairline gaps closed: 1" in log


def test_snap_is_in_metres_whatever_the_crs(out):
    layer = memory_layer([box(5, 52, 5.01, 52.01), box(5, 52.010002, 5.01, 52.02)], "EPSG:4326")
    assert [count(build(layer, out, SNAP=snap).path, "tgap_faces") for snap in (0.1, 0.5)] == [2, 3]


def test_slivers_of_a_repair_are_no_faces_but_real_pieces_are(out):
    nearly_the_same = [box(0, 0, 100, 100), box(0.1, 0.1, 100.2, 100.2)]
    field_and_road = [box(200, 0, 300, 100), box(245, -10, 255, 110)]
    tiny_but_real = box(400, 0, 400.1, 0.1)
    build(memory_layer(far_and_rotated([*nearly_the_same, *field_and_road, tiny_but_real])), out)
    areas = sorted(shapely.area(extract(out, IMP_SEL=0).polygons))
    assert areas == pytest.approx([0.01, 1200, 4500, 4500, 10_040], rel=1e-3)


def test_buffers_are_called_no_coverage(out):
    discs = shapely.buffer(shapely.points(np.random.default_rng(0).random((40, 2)) * 100), 20)
    assert "not a coverage" in build(memory_layer(discs), out).log
    assert_same_area(assert_partition(extract(out, IMP_SEL=0).polygons), shapely.union_all(discs), 1e-6)


def test_two_coverages_on_top_of_each_other_become_one(out):
    polygons = wiggly_cells(1, 300)[0] + [affinity.translate(cell, 13, 17) for cell in wiggly_cells(2, 300)[0]]
    build(memory_layer(polygons), out)
    assert_same_area(assert_partition(extract(out, IMP_SEL=0).polygons), shapely.union_all(polygons), 1e-4)


def test_the_repairs_layer_shows_where_and_whose(out):
    bow_tie = "POLYGON((300 0,400 100,400 0,300 100,300 0))"
    layer = memory_layer([box(0, 0, 100, 100), box(90, 0, 140, 100), bow_tie, None])
    repairs = map_of(build(layer, out, REPAIRS="memory:").results["REPAIRS"].getFeatures())
    found = dict(zip(zip(repairs.values("kind"), repairs.values("source_fid")), repairs.polygons))
    assert found.keys() == {("overlap", 1), ("invalid", 3), ("skipped", 4)}
    assert box(90, 0, 100, 100).contains(found["overlap", 1])
    assert found["invalid", 3] == shapely.Point(350, 50)


def test_one_bad_polygon_changes_its_neighbours_alone(out):
    polygons, _ = wiggly_cells(4, 400)
    bad = polygons[50] = polygons[50].buffer(3, quad_segs=1)
    build(memory_layer(polygons, number=list(range(len(polygons)))), out)
    shown = extract(out, IMP_SEL=0)
    sources = np.array(polygons)[shown.values("number")]
    same = shapely.equals_exact(shapely.normalize(shown.polygons), shapely.normalize(sources), 0)
    assert (same | shapely.intersects(sources, bad)).all()
    assert not same.all()


@given(
    seed=st.integers(0, 10**6),
    make=st.sampled_from([raster_cells, wiggly_cells]),
    noise=st.sampled_from([1e-9, 1e-4, 0.3, 8]),
    snap=st.sampled_from([None, 0, 1.0]),
)
def test_any_dirty_partition_becomes_a_partition_of_the_same_ground(tmp_path_factory, seed, make, noise, snap):
    random = np.random.default_rng(seed)

    def jittered(ring):
        return np.array(ring.coords[:-1]) + random.normal(0, noise, (len(ring.coords) - 1, 2))

    clean = far_and_rotated(make(seed)[0], seed % 90)
    dirty = [
        shapely.Polygon(jittered(p.exterior), list(map(jittered, p.interiors))) if random.random() < 0.5 else p
        for p in clean
    ]
    path = build(memory_layer([*dirty, dirty[0], None]), tmp_path_factory.mktemp("dirty") / "a.gpkg", SNAP=snap).path
    shown = extract(path, IMP_SEL=0)
    union = assert_partition(shown.polygons)
    reach = 6 * noise + 4 * (snap or 0.001)
    assert shapely.union_all(clean).buffer(reach).contains(union)
    assert union.contains(shapely.union_all(shapely.buffer(clean, -reach)))
    assert run("tgap:check", INPUT=path)["VALID"]
    if noise < 1e-3 and snap is None:
        assert len(shown.ids) == len(clean)


@given(
    st.lists(st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=3, max_size=8), min_size=1, max_size=6),
    st.booleans(),
)
def test_scribbles_give_a_valid_file_or_a_message(tmp_path_factory, rings, rotate):
    polygons = [shapely.Polygon([*ring, ring[0]]) for ring in rings]
    path = tmp_path_factory.mktemp("fuzz") / "a.gpkg"
    try:
        build(memory_layer(far_and_rotated(polygons) if rotate else polygons), path)
    except QgsProcessingException as error:
        assert "no polygon with an area" in str(error)
    else:
        assert_partition(extract(path, IMP_SEL=0).polygons)
        assert run("tgap:check", INPUT=path)["VALID"]


@pytest.mark.parametrize("name", ["top10nl/top10nl.shp", "denver-precincts/precincts.shp"])
def test_real_dirty_layers_keep_their_ground(shared, out, name):
    built = build(shared / name, out)
    source = map_of(QgsVectorLayer(str(shared / name)).getFeatures()).polygons
    assert "Overlaps given" in built.log
    assert_same_area(
        assert_partition(extract(out, IMP_SEL=0).polygons), shapely.union_all(shapely.make_valid(source)), 1e-6
    )
    assert run("tgap:check", INPUT=out)["VALID"]


def test_a_raster_that_joins_at_corners_keeps_every_cell(out):
    shown = extract(build(DATA / "faults/corner-joined.geojson", out, CLASS_FIELD="cover").path, IMP_SEL=0)
    cover = np.array(shown.values("cover"))
    cells = [shapely.area(shown.polygons[cover == one]).sum() / 900 for one in set(cover)]
    assert (sorted(cells), count_holes(assert_partition(shown.polygons))) == ([1182, 2418], 0)


def test_an_island_of_a_repaired_feature_and_a_corner_that_a_road_cuts_off_stay(out):
    on_a_thread = "POLYGON((0 0,1000 0,1000 500,1100 500,1100 502,1102 502,1102 500,1000 500,1000 1000,0 1000,0 0))"
    road = shapely.LineString([(-300, 310), (310, -300)]).buffer(5)
    shown = extract(build(memory_layer([on_a_thread, road], name=["land", "road"]), out).path, IMP_SEL=0)
    land = shapely.union_all(shown.polygons[np.array(shown.values("name")) == "land"])
    assert_same_area(land, shapely.make_valid(shapely.from_wkt(on_a_thread)) - road)
    assert shapely.get_num_geometries(land) == 3


@pytest.mark.parametrize("scale", [1, 3000, 1e5, 1e9])
def test_flats_that_share_an_outline_keep_their_sum(out, scale):
    build(DATA / "faults/stacked.geojson", out, SUM_FIELDS=["homes"])
    assert sum(extract(out, SCALE=scale).values("homes")) == 60


def test_a_covered_feature_shares_its_sum_among_those_that_cover_it(out):
    layer = memory_layer([box(0, 0, 40, 10), box(0, 0, 10, 10), box(10, 0, 40, 10)], tons=[8.0, None, 1.0])
    assert extract(build(layer, out, SUM_FIELDS=["tons"]).path, IMP_SEL=0).values("tons") == [2, 7]


def test_a_layer_of_geometry_collections_builds(out):
    assert build(DATA / "faults/collections.geojson", out).results["FACE_COUNT"] == 3


def test_a_crs_without_a_unit_is_taken_for_metres(out):
    built = build(DATA / "faults/no-unit.gpkg", out)
    assert (built.results["FACE_COUNT"], tgap_layer(out).featureCount()) == (3, 3)
    assert "has no unit" in built.log
