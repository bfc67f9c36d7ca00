"""The structure is that of the paper, and each of its maps is a sound partition."""

import subprocess
import sys
from itertools import count as counting

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from qgis.core import QgsVectorLayer
from support.files import count, sql
from support.oracle import assert_partition, assert_same_area, assert_sound_map, source_ids_by_face
from support.partitions import far_and_rotated, filled_holes, raster_cells, wiggly_cells
from support.product import build, extract, map_of, memory_layer, run

from tgap.api import Structure
from tgap.plugin.core.store.read import Store

seeds = st.integers(0, 10**6)


def test_the_papers_example_gives_table_1(paper):
    assert sql(paper, "SELECT face_id, parent_face_id, imp_low, imp_high, imp_own, class FROM tgap_faces") == [
        (1, 7, 0, 150, 150, "corn"),
        (2, 10, 0, 505, 505, "lake"),
        (3, 9, 0, 395, 395, "forest"),
        (4, 11, 0, 610, 610, "town"),
        (5, 7, 0, 150, 750, "grass"),
        (6, 8, 0, 325, 325, "grass"),
        (7, 8, 150, 325, 900, "grass"),
        (8, 9, 325, 395, 1225, "grass"),
        (9, 10, 395, 505, 1620, "grass"),
        (10, 11, 505, 610, 2125, "grass"),
        (11, -1, 610, 2735, 2735, "grass"),
    ]


def test_the_papers_example_gives_table_2(paper):
    highs = [150, 150, 325, 325, 395, 395, 505, 610, 2735]
    assert sql(paper, "SELECT imp_low, imp_high FROM tgap_nodes ORDER BY 2") == [(0, high) for high in highs]


def test_the_papers_example_gives_table_4(paper):
    base = [(325, -1, 6), (395, -1, 3), (150, 3, 5), (395, 1, 3), (395, 2, 3), (150, 1, 3), (395, 1, 2)]
    base += [(610, 3, 4), (150, -1, 5), (150, 1, 5), (325, 1, 6), (150, -1, 1), (325, -1, 1)]
    joined = [(150, 395, 3, 7), (150, 325, -1, 7), (325, 395, -1, 8), (395, 2735, -1, 9), (395, 505, 2, 9)]
    sides = "min(left_face_id, right_face_id), max(left_face_id, right_face_id)"
    found = sql(paper, f"SELECT imp_low, imp_high, {sides} FROM tgap_edges")
    assert sorted(found) == sorted([(0, *row) for row in base] + joined)


def test_a_filled_hole_is_one_edge_row_however_often_its_surroundings_change(out):
    build(memory_layer(filled_holes(50)), out)
    assert (count(out, "tgap_faces"), count(out, "tgap_edges")) == (5001, 2501)


def test_gdal_accepts_the_geopackage(mosaic):
    subprocess.run([sys.executable, "-m", "osgeo_utils.samples.validate_gpkg", mosaic], check=True)
    edges = QgsVectorLayer(f"{mosaic}|layername=tgap_edges")
    assert (edges.crs().authid(), edges.featureCount()) == ("EPSG:28992", count(mosaic, "tgap_edges"))


def test_a_build_is_repeatable(tmp_path):
    polygons, kinds = raster_cells(3, side=20)
    one, other = (
        build(memory_layer(polygons, kind=kinds), tmp_path / name, CLASS_FIELD="kind").path
        for name in ("a.gpkg", "b.gpkg")
    )
    for table in "tgap_faces", "tgap_edges", "tgap_blocks":
        assert sql(one, f"SELECT * FROM {table}") == sql(other, f"SELECT * FROM {table}")


@given(seeds)
def test_merges_follow_the_rule_as_a_slow_direct_reading_of_it_does(tmp_path_factory, seed):
    polygons, kinds = raster_cells(seed, side=6)
    path = build(
        memory_layer(polygons, kind=kinds), tmp_path_factory.mktemp("rule") / "a.gpkg", CLASS_FIELD="kind"
    ).path
    faces = dict(enumerate(zip(polygons, kinds), 1))
    parents = {}
    for new in counting(len(faces) + 1):
        shared = {a: {b: faces[a][0].intersection(faces[b][0]).length for b in faces if b != a} for a in faces}
        able = [face for face in faces if any(shared[face].values())]
        if not able:
            break
        loser = min(able, key=lambda face: (faces[face][0].area, face))
        scores = {
            b: (length * (1 if faces[b][1] == faces[loser][1] else 0.02), length, -b)
            for b, length in shared[loser].items()
        }
        winner = max(scores, key=scores.get)
        faces[new] = faces[loser][0].union(faces[winner][0]), faces[winner][1]
        parents[loser] = parents[winner] = new
        del faces[loser], faces[winner]
    assert dict(sql(path, "SELECT face_id, parent_face_id FROM tgap_faces WHERE parent_face_id > 0")) == parents


@pytest.mark.parametrize("make", [raster_cells, wiggly_cells])
@given(seed=seeds, rotate=st.booleans())
def test_every_step_of_a_random_partition_is_sound(tmp_path_factory, make, seed, rotate):
    polygons, kinds = make(seed)
    polygons = far_and_rotated(polygons) if rotate else polygons
    layer = memory_layer(polygons, kind=kinds)
    path = build(layer, tmp_path_factory.mktemp("random") / "a.gpkg", CLASS_FIELD="kind").path
    assert run("tgap:check", INPUT=path)["VALID"]
    events = sql(path, "SELECT imp_high FROM tgap_faces UNION SELECT imp_sel FROM tgap_scale_law")
    for (imp_sel,) in events:
        shown = extract(path, IMP_SEL=imp_sel)
        assert_partition(shown.polygons)
        in_table = sql(path, "SELECT face_id FROM tgap_faces WHERE imp_low <= ? AND ? < imp_high", imp_sel, imp_sel)
        assert sorted(shown.ids) == [face for (face,) in in_table] or (imp_sel,) == events[-1]
    for scale in 3_000, 30_000, 100_000, 300_000:
        exact = extract(path, SCALE=scale, SIMPLIFY=False)
        assert_sound_map(extract(path, SCALE=scale), exact, 0.0005 * scale)
        for face, sources in zip(exact.polygons, source_ids_by_face(path, exact.ids)):
            assert_same_area(face, shapely.union_all([polygons[fid - 1] for fid in sources], grid_size=1e-6), 1e-6)


def test_imp_sel_0_is_the_source_vertex_for_vertex(out):
    polygons, _ = wiggly_cells(5, count=200)
    built = build(memory_layer(polygons), out)
    shown = extract(out, IMP_SEL=0)
    assert "no repairs" in built.log
    assert shapely.equals_exact(
        shapely.normalize(shown.polygons[np.argsort(shown.ids)]), shapely.normalize(polygons), 0
    ).all()


def test_a_joined_edge_loses_the_vertex_that_was_a_node(out):
    build(memory_layer([shapely.box(0, 0, 10, 1000), shapely.box(10, 0, 1000, 1000)]), out)
    assert shapely.get_num_coordinates(extract(out, SCALE=200_000).polygons).max() <= 6
    assert shapely.get_num_coordinates(extract(out, SCALE=200_000, SIMPLIFY=False).polygons).tolist() == [7]


def test_the_last_face_stays(paper):
    assert extract(paper, IMP_SEL=1e30).ids == extract(paper, SCALE=1e11).ids == [11]


def test_an_extent_selects_whole_faces(mosaic):
    box, everything = shapely.box(4000, 4000, 7000, 6000), extract(mosaic, SCALE=100_000)
    some = extract(mosaic, SCALE=100_000, EXTENT="4000,7000,4000,6000 [EPSG:28992]")
    inside = shapely.intersects(everything.polygons, box)
    assert sorted(some.ids) == sorted(np.array(everything.ids)[inside])
    assert some.area == pytest.approx(shapely.area(everything.polygons[inside]).sum())


def test_buchholz_has_the_rows_of_table_5(shared, out):
    build(shared / "buchholz.gpkg", out, CLASS_FIELD="OBJART")
    assert (count(out, "tgap_faces"), count(out, "tgap_edges", "imp_low = 0")) == (11_073, 16_592)
    assert count(out, "tgap_edges") <= 27_647


def ids_in_table(path, ids, scale):
    """In a file in parts, a merged face has another id on the map, which holds its record."""
    if not Store(path).description.is_in_parts:
        return ids
    shown = "imp_low <= {0!r} AND {0!r} < imp_high".format(Structure(path).imp_sel(scale))
    face_of = dict(sql(path, f"SELECT attributes_id, face_id FROM tgap_faces WHERE {shown}"))
    return [face_of[number % 2**28] for number in ids]


@pytest.mark.parametrize(
    ("name", "field", "metres", "scales", "most_growth"),
    [
        ("buchholz", "OBJART", 1, [25_000, 200_000], 2),
        ("europe", "igbp", 111_320, [10_000_000, 40_000_000], 3),
        ("communes", "dept", 111_320, [4_000_000, 20_000_000], 2),
        ("habitat", "class", 1, [600_000], 3),
    ],
)
def test_real_layers_give_sound_maps_in_a_small_file(shared, large, out, name, field, metres, scales, most_growth):
    source_path = (shared if name == "buchholz" else large) / f"{name}.gpkg"
    build(source_path, out, CLASS_FIELD=field)
    assert out.stat().st_size <= most_growth * source_path.stat().st_size
    layer = QgsVectorLayer(str(source_path))
    for scale in scales:
        exact = extract(out, SCALE=scale, SIMPLIFY=False)
        assert_sound_map(extract(out, SCALE=scale), exact, 0.0005 * scale / metres)
        sample = slice(None, None, 1 + len(exact.ids) // 100)
        in_table = ids_in_table(out, exact.ids[sample], scale)
        for face, sources in zip(exact.polygons[sample], source_ids_by_face(out, in_table)):
            parts = shapely.get_parts(shapely.make_valid(map_of(layer.getFeatures(sources)).polygons))
            assert_same_area(face, shapely.union_all(parts[shapely.contains(face, shapely.point_on_surface(parts))]))
            assert len(parts) >= len(sources)
