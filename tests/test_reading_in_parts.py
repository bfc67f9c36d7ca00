"""A file in parts can be read as a whole one can. GEOS and the source are the oracles."""

import json
from types import SimpleNamespace

import numpy as np
import pytest
import shapely
from qgis.core import QgsFeatureRequest, QgsProject, QgsWkbTypes
from support import towns
from support.drawing import drawn
from support.features import MAPS, build_map
from support.files import sql
from support.oracle import assert_partition, assert_same_area
from support.partitions import far_and_rotated, wiggly_cells
from support.parts import plan_of, small_tiles, telling_scales
from support.product import build, extract, map_of, memory_layer, run, tgap_layer
from support.servers import PlainTransport, fetch, serving

from tgap.api import Structure
from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.core.model.ids import record_of
from tgap.plugin.core.model.scale_law import Cut
from tgap.plugin.core.store import read
from tgap.plugin.core.store.read import Store
from tgap.plugin.core.transfer.client import Client
from tgap.plugin.core.view.faces import clipped_faces, whole_faces
from tgap.plugin.core.view.originals import members

KINDS = {"plain": {"KIND": 0}, "cover": {"KIND": 2, "GAP": 0, "NARROW": 0}, "units": {"KIND": 3}}


def built(shapes, classes, path, load, **parameters):
    layer = memory_layer(shapes, kind=classes, number=list(range(len(shapes))), people=[1] * len(shapes))
    with small_tiles(load):
        build(layer, path, SUM_FIELDS=["people"], **parameters)
    assert len(plan_of(path).tiers) > 1
    scales = telling_scales(path)
    scales = [1, *scales[1:3], *scales[3:][-1:]]
    return SimpleNamespace(path=path, shapes=np.array(shapes), scales=scales, **parameters)


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    """Cells, of which a few are the two parts of one feature, and islands of all sizes off the coast."""
    cells, classes = wiggly_cells(seed=5, count=400, size=10_000)
    islands = [shapely.Point(-900, 500 * place).buffer(4 * 1.22**place, 2) for place in range(20)]
    shapes = [shapely.MultiPolygon(pair) for pair in zip(cells, islands)] + cells[len(islands) :]
    folder, shapes = tmp_path_factory.mktemp("parts"), far_and_rotated(shapes)
    return {name: built(shapes, classes, folder / f"{name}.gpkg", 250, **KINDS[name]) for name in KINDS}


@pytest.fixture(autouse=True)
def tile_by_tile(monkeypatch):
    """As a large map is read."""
    monkeypatch.setattr(read, "_FACES_AT_ONCE", 100)


@pytest.fixture(params=KINDS)
def file(files, request):
    return files[request.param]


def points_of(shapes):
    return set(map(tuple, shapely.get_coordinates(shapes).tolist()))


def test_tools_get_the_source_with_its_very_vertices(file):
    layer = tgap_layer(file.path, "|tools=source")
    found = map_of(layer.getFeatures())
    assert len(set(found.ids)) == len(found.ids) == layer.featureCount()
    for number, shape in enumerate(file.shapes):
        ours = shapely.get_parts(found.polygons[np.array(found.values("number")) == number])
        assert (
            shapely.MultiPolygon(list(ours)).normalize() == shapely.multipolygons(shapely.get_parts(shape)).normalize()
        )
    for number, feature in list(zip(found.ids, found.features))[::7]:
        assert layer.getFeature(number).geometry().equals(feature.geometry())
    assert not any(layer.getFeature(number).isValid() for number in (0, -5, len(file.shapes) + 1, 2**62 + 5))


def test_every_feature_and_edge_is_found_by_its_id(file):
    for scale in file.scales:
        for name in "faces", "edges", "points":
            layer = tgap_layer(file.path, f"|scale={scale}|layer={name}")
            everything = map_of(layer.getFeatures())
            assert len(set(everything.ids)) == len(everything.ids) == layer.featureCount()
            for step in 1, 97:
                again = map_of(layer.getFeatures(QgsFeatureRequest().setFilterFids(everything.ids[::step])))
                assert dict(zip(again.ids, again.polygons)) == dict(
                    zip(everything.ids[::step], everything.polygons[::step])
                )


def test_the_edges_are_the_borders_at_any_detail(file):
    structure = Structure(file.path)
    for scale in file.scales[1:]:
        edges, imp_sel = (
            map_of(tgap_layer(file.path, f"|scale={scale}|layer=edges").getFeatures()),
            structure.imp_sel(scale),
        )
        borders = shapely.union_all(shapely.boundary(extract(file.path, SCALE=scale).polygons))
        assert shapely.union_all(edges.polygons).equals(borders)
        for number, line in list(zip(edges.ids, edges.polygons))[::40]:
            assert shapely.LineString(structure.edge(number, imp_sel)) == line
            assert structure.blg_tree(number).start == line.coords[0]


def test_an_unsimplified_face_is_the_union_of_its_members(file):
    store, source = Store(file.path), map_of(tgap_layer(file.path, "|tools=source").getFeatures())
    shape_of, vertices = dict(zip(source.ids, source.polygons)), points_of(file.shapes)
    for scale in file.scales[1:]:
        exact, shown = extract(file.path, SCALE=scale, SIMPLIFY=False), extract(file.path, SCALE=scale)
        assert sorted(exact.ids) == sorted(shown.ids)
        assert shapely.get_num_geometries(exact.polygons).sum() == shapely.get_num_geometries(shown.polygons).sum()
        assert points_of(exact.polygons) <= vertices
        assert_partition(exact.polygons)
        for number, shape in list(zip(exact.ids, exact.polygons))[:: 1 + len(exact.ids) // 15]:
            whole = shapely.union_all([shape_of[member] for member in members(store, number)])
            assert (shape - whole).area < 1e-3
            if not file.KIND:  # Other kinds have members with an island elsewhere.
                assert_same_area(shape, whole)


def test_members_are_followed_while_they_wait_for_their_gaps_to_close(tmp_path):
    random = np.random.default_rng(1)
    x, y = np.indices((22, 22)).reshape(2, -1) * 40 + random.uniform(0, 8, (2, 484))
    town = built(list(shapely.box(x, y, x + 9, y + 9)), [1] * 484, tmp_path / "town.gpkg", 90, KIND=2, GAP=0.4)
    store = Store(town.path)
    for scale in *town.scales, 300_000:
        shown = extract(town.path, SCALE=scale)
        for number, count in list(zip(shown.ids, shown.values("people")))[:: 1 + len(shown.ids) // 10]:
            assert len(members(store, number)) == count
    assert count > 400


def test_a_map_with_cells_is_valid_and_has_the_sources_vertices_and_unsimplified_maps(tmp_path):
    town = built(*towns.town(3, towns.LAYERS[0]), tmp_path / "town.gpkg", 40, KIND=2, CLASS_FIELD="kind")
    assert run("tgap:check", INPUT=town.path)["VALID"]
    ours, theirs = (
        shapely.transform(one, lambda xy: xy.round(6)) for one in (extract(town.path, IMP_SEL=0).polygons, town.shapes)
    )
    assert points_of(ours) == points_of(theirs)
    for scale in town.scales:
        exact = extract(town.path, SCALE=scale, SIMPLIFY=False)
        assert sorted(exact.ids) == sorted(extract(town.path, SCALE=scale).ids)
        assert_partition(exact.polygons)


def test_the_check_passes_and_finds_a_lost_block(files, tmp_path):
    file = files["units"]
    assert run("tgap:check", INPUT=file.path)["VALID"]
    for kind in 0, 1, 3:
        (copy := tmp_path / f"{kind}.gpkg").write_bytes(file.path.read_bytes())
        query = "SELECT id FROM tgap_blocks WHERE id >> 32 = ? ORDER BY length(data) DESC LIMIT 1"
        for table in "tgap_blocks", "tgap_rtree":
            sql(copy, f"DELETE FROM {table} WHERE id = ?", *sql(file.path, query, kind)[0])
        assert not run("tgap:check", INPUT=copy)["VALID"]


def test_plain_polygons_behave_as_in_release_1_0(files, tmp_path):
    file = files["plain"]
    whole = build(memory_layer(file.shapes[:9], kind=[1] * 9, number=[1] * 9, people=[1] * 9), tmp_path / "whole.gpkg")
    ours, theirs = tgap_layer(file.path), tgap_layer(whole.path)
    assert (ours.wkbType(), ours.fields().names()) == (QgsWkbTypes.Type.Polygon, theirs.fields().names())
    source = extract(file.path, IMP_SEL=0)
    assert len(source.ids) == shapely.get_num_geometries(file.shapes).sum()
    assert record_of(np.array(source.ids)).tolist() == [number + 1 for number in source.values("number")]
    for count in 400, 100, 10:
        shown = extract(file.path, FACE_COUNT=count)
        assert len(shown.ids) == pytest.approx(count, rel=0.02)
        assert set(shapely.get_type_id(shown.polygons)) == {3}
    run("tgap:export", INPUT=file.path, FORM=3, OUTPUT=(series := tmp_path / "series.gpkg"))
    layers = sql(series, "SELECT table_name, geometry_type_name FROM gpkg_geometry_columns")
    assert {kind for _, kind in layers} == {"POLYGON"}
    assert [sql(series, f"SELECT count(*) FROM {name}")[0][0] for name, _ in layers].count(len(source.ids)) == 1
    with serving(file.path) as url:
        assert json.loads(fetch(url)[2])["protocol_version"] == 1


def test_a_plain_face_with_several_shells_comes_as_polygons_that_share_its_sums(tmp_path):
    cells, _ = wiggly_cells(seed=5, count=200, size=10_000)
    shapes = [*cells, shapely.box(-2000, 4000, 12_000, 6000)]  # It loses all but its ends to the others.
    with small_tiles(100):
        path = build(
            memory_layer(shapes, people=[1000] * len(shapes)), tmp_path / "cut.gpkg", SUM_FIELDS=["people"]
        ).path
    found = extract(path, IMP_SEL=0)
    assert len(set(found.ids)) < len(found.ids)
    assert set(shapely.get_type_id(found.polygons)) == {3}
    assert_same_area(assert_partition(found.polygons), shapely.union_all(shapes))
    assert sum(found.values("people")) == 1000 * len(shapes)
    assert sum(face.attributes["people"] for face in Structure(path).faces()) == 1000 * len(shapes)


def test_a_client_follows_the_file_from_tier_to_tier_and_back(file):
    store = Store(file.path)
    window = store.description.extent.grown(-2500)
    with serving(file.path) as url:
        client = Client(PlainTransport(url))
        for scale in *file.scales[::-1], *file.scales:
            cut = store.description.law.at_scale(scale)
            far, near = (clipped_faces(one, window, cut) for one in (client, store))
            assert far.faces.id.tolist() == near.faces.id.tolist()
            assert shapely.equals(*(shapely.from_wkb(list(map(bytes, one.wkb))) for one in (far, near))).all()
            assert client.attributes(far.faces, [1, 2]) == list(map(list, store.attributes(near.faces, [1, 2])))
        ids = list(range(1, 400, 9))
        batches = whole_faces(client, client.faces_with(ids, Cut(0, 0), UNWATCHED), Cut(0, 0))
        assert points_of([shapely.from_wkb(bytes(one)) for some in batches for one in some.wkb]) <= points_of(
            file.shapes
        )


def test_a_selection_is_drawn_as_the_merged_faces_that_it_fills(file):
    layer = QgsProject.instance().addMapLayer(tgap_layer(file.path, "|tools=source"))
    extent, scale = Structure(file.path).extent, file.scales[-1]
    before = drawn(layer, extent, scale)
    layer.selectByExpression("y(centroid($geometry)) < 473000")
    selected, after = map_of(layer.getSelectedFeatures()), drawn(layer, extent, scale)
    assert len(selected.ids) > 260
    assert len(after.ids) < len(before.ids) + len(selected.ids) / 2
    highlighted = shapely.union_all(after.polygons[np.isin(after.ids, selected.ids)])
    assert_same_area(highlighted, shapely.union_all(selected.polygons), 0.1)


@pytest.mark.parametrize("name", ["lines", "points"])
def test_lines_and_points_are_found_by_id_and_know_their_members(name, tmp_path):
    with small_tiles(60):
        path = build_map(name, tmp_path)
    store, layer = Store(path), tgap_layer(path, "|tools=source")
    source, found = map_of(MAPS[name]()[0].getFeatures()), map_of(layer.getFeatures())
    assert dict(zip(found.ids, map(points_of, found.polygons))) == dict(
        zip(source.ids, map(points_of, source.polygons))
    )
    assert len(plan_of(path).tiers) > 1
    for scale in telling_scales(path)[1:7:2]:
        shown, exact = extract(path, SCALE=scale), extract(path, SCALE=scale, SIMPLIFY=False)
        assert sorted(shown.ids) == sorted(exact.ids)
        again = map_of(tgap_layer(path, f"|scale={scale}").getFeatures(QgsFeatureRequest(shown.ids[::3])))
        assert sorted(again.ids) == sorted(shown.ids[::3])
        for number, count in list(zip(shown.ids, shown.values("feature_count")))[::5]:
            assert len(members(store, number)) >= count
    assert run("tgap:check", INPUT=path)["VALID"]
