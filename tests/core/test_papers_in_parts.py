"""The papers' tables of a file that is built in parts."""

import sqlite3
from collections import defaultdict
from contextlib import closing
from types import SimpleNamespace

import numpy as np
import pytest
import shapely
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from shapely import affinity
from support.core import built, map_at, source_of, spool_of
from support.files import count, sql
from support.oracle import assert_partition, assert_same_area, source_ids_by_face
from support.partitions import far_and_rotated, filled_holes, raster_cells, wiggly_cells
from support.parts import small_tiles, telling_scales
from support.towns import town

from tgap.api import Structure
from tgap.plugin.core.base.errors import Cancelled, TgapError
from tgap.plugin.core.base.progress import UNWATCHED, Progress
from tgap.plugin.core.base.table import Table
from tgap.plugin.core.build import build
from tgap.plugin.core.check.tables import TableChecker
from tgap.plugin.core.intake.tape import Tape
from tgap.plugin.core.model.description import Kind
from tgap.plugin.core.options import limits
from tgap.plugin.core.options.ranking import Options
from tgap.plugin.core.parts import giants, pieces, supply, tiling
from tgap.plugin.core.parts.fates import merges_of
from tgap.plugin.core.parts.papers import borders, joins, rows
from tgap.plugin.core.parts.papers.merges import Names, merged
from tgap.plugin.core.parts.papers.shelf import Shelf
from tgap.plugin.core.store import annex
from tgap.plugin.core.store.read import Store
from tgap.plugin.core.workers.resources import Resources

SEEDS = st.integers(0, 10**6)
FEW = settings(max_examples=max(4, settings().max_examples // 15), phases=[Phase.generate])
TABLES = "tgap_faces", "tgap_edges", "tgap_nodes"
SHOWN = "imp_low <= ?1 AND ?1 < imp_high"


def source_with_people(polygons, kinds):
    return source_of(polygons, use=kinds, people=np.random.default_rng(1).integers(0, 1000, len(polygons)).tolist())


def in_parts(path, polygons, kinds, load=150, **options):
    """In batches of a few rows, as a large layer is."""
    options = {"class_field": "use", "sum_fields": ["people"], "gap": 0, "narrow": 0, **options}
    with small_tiles(load), pytest.MonkeyPatch.context() as patch:
        for module, name in (joins, "_AT_ONCE"), (rows, "_AT_ONCE"), (borders, "_VERTICES_AT_ONCE"):
            patch.setattr(module, name, 100)
        built(source_with_people(polygons, kinds), path, **options)
    assert [faults for _, faults in TableChecker(Store(path), UNWATCHED).run() if faults] == []
    return path


def geometry(blob):
    return shapely.from_wkb(blob[8:])


def polygons_by_tables(path, imp_sel):
    """As docs/format.md tells a script to: by face id."""
    parent = dict(sql(path, "SELECT face_id, parent_face_id FROM tgap_faces"))
    shown = {face for (face,) in sql(path, f"SELECT face_id FROM tgap_faces WHERE {SHOWN}", imp_sel)}
    nodes = dict(sql(path, f"SELECT node_id, geom FROM tgap_nodes WHERE {SHOWN}", imp_sel))
    lines, borders_of, used = defaultdict(list), defaultdict(list), set()
    for edge, into, blob in sql(path, "SELECT edge_id, parent_edge_id, geom FROM tgap_edges ORDER BY edge_id"):
        assert into == -1 or into > edge
        lines[edge] += [geometry(blob)] if blob else []
        lines[into] += lines[edge]
    query = f"SELECT edge_id, start_node_id, end_node_id, left_face_id, right_face_id FROM tgap_edges WHERE {SHOWN}"
    for edge, start, end, *sides in sql(path, query, imp_sel):
        starts, ends = ([part.coords[at] for part in lines[edge]] for at in (0, -1))
        assert sorted([*starts, *geometry(nodes[end]).coords]) == sorted([*ends, *geometry(nodes[start]).coords])
        used |= {start, end}
        for face, turn in zip(sides, (lambda parts: parts, shapely.reverse)):
            while face != -1 and face not in shown:
                face = parent[face]
            borders_of[face] += list(turn(lines[edge]))
    assert (used, set(borders_of) - {-1}) == (set(nodes), shown)
    return {face: area_left_of(borders_of[face]) for face in shown}


def area_left_of(lines):
    cells = shapely.get_parts(shapely.polygonize(lines))
    on_left = {pair for line in lines for pair in zip(line.coords, line.coords[1:])}
    rings = (ring if ring.is_ccw else ring.reverse() for ring in shapely.get_exterior_ring(cells))
    return shapely.union_all([cell for cell, ring in zip(cells, rings) if tuple(ring.coords[:2]) in on_left])


def assert_tables_give_the_map(path, scale):
    imp_sel, shown = Structure(path).imp_sel(scale), map_at(path, scale, simplify=False)
    found = polygons_by_tables(path, imp_sel)
    record = dict(sql(path, "SELECT face_id, attributes_id FROM tgap_faces"))
    assert {record[face] for face in found} == {one % 2**28 for one in shown.ids}
    for one in {record[face] for face in found}:
        ours = shapely.union_all([polygon for face, polygon in found.items() if record[face] == one])
        assert_same_area(ours, shapely.union_all(shown.polygons[np.array(shown.ids) % 2**28 == one]), 1e-7)


def mosaic(seed):
    polygons, kinds = raster_cells(seed, 24) if seed % 2 else wiggly_cells(seed, 110, 3000)
    return (far_and_rotated(polygons) if seed % 3 == 0 else polygons), kinds


@FEW
@given(SEEDS, st.sampled_from(list(Kind)))
def test_the_tables_give_the_maps_of_the_blocks(tmp_path_factory, seed, kind):
    path = in_parts(tmp_path_factory.mktemp("papers") / "a.gpkg", *mosaic(seed), kind=kind)
    for scale in *telling_scales(path), 1e9:
        assert_tables_give_the_map(path, scale)


@pytest.mark.parametrize(("seed", "kind"), [(2, Kind.PLAIN), (3, Kind.COVER), (5, Kind.UNITS)])
def test_base_rows_are_those_of_a_whole_build_and_merged_faces_add_up(tmp_path, seed, kind):
    polygons, kinds = mosaic(seed)
    path, source = in_parts(tmp_path / "parts.gpkg", polygons, kinds, kind=kind), source_with_people(polygons, kinds)
    whole = built(source, tmp_path / "whole.gpkg", class_field="use", kind=kind, gap=0, narrow=0)
    figures = "source_fid, attributes_id, class, imp_own, area, xmin, ymin, xmax, ymax"
    ours, theirs = (sql(one, f"SELECT {figures} FROM tgap_faces WHERE imp_low = 0 ORDER BY 1") for one in (path, whole))
    assert np.array(ours) == pytest.approx(np.array(theirs), rel=1e-8)
    for table in TABLES[1:]:
        ours, theirs = (
            sorted(
                geometry(blob).normalize().wkb for (blob,) in sql(one, f"SELECT geom FROM {table} WHERE imp_low = 0")
            )
            for one in (path, whole)
        )
        assert ours == theirs

    faces = sql(
        path,
        "SELECT f.face_id, f.source_fid, class, ifnull(m.people, a.people), area, xmin, ymin, xmax, ymax"
        " FROM tgap_faces f JOIN tgap_attributes a ON a.fid = attributes_id"
        " LEFT JOIN tgap_merged_values m ON m.face_id = values_id",
    )
    for (_, heir, use, people, *size), members in zip(faces, source_ids_by_face(path, [face[0] for face in faces])):
        index = np.array(members) - 1
        assert (heir in members, use) == (True, kinds[heir - 1])
        assert people == np.array(source.column("people"))[index].sum()
        shapes = source.geometries[index]
        assert size == pytest.approx([shapely.area(shapes).sum(), *shapely.total_bounds(shapes)], rel=1e-8)


def test_between_the_merges_of_one_step_the_map_is_a_partition_with_lean_edges(out):
    polygons, kinds = raster_cells(7, 24)
    path = in_parts(out, polygons, kinds)
    moments = [low for (low,) in sql(path, "SELECT imp_low FROM tgap_faces WHERE imp_low > 0 ORDER BY face_id")]
    assert (np.diff(moments) > 0).all()
    assert moments[60] == pytest.approx(moments[0], rel=1e-12)
    for imp_sel in moments[5:100:30]:
        found = polygons_by_tables(path, imp_sel)
        assert_same_area(assert_partition(list(found.values())), shapely.union_all(polygons))
        ends = sql(path, f"SELECT start_node_id, end_node_id FROM tgap_edges WHERE {SHOWN}", imp_sel)
        assert set(np.flatnonzero(np.bincount(np.ravel(ends)) == 2)) <= {start for start, end in ends if start == end}


@FEW
@given(SEEDS, st.sampled_from([None, 0.5]), st.sampled_from(list(Kind)))
def test_tiles_that_repair_a_layer_differently_still_give_closed_faces(tmp_path_factory, seed, snap, kind):
    random, (polygons, kinds) = np.random.default_rng(seed), wiggly_cells(seed, 100, 3000)
    polygons[::7] = shapely.buffer(polygons[::7], 2)
    polygons[1::5] = [affinity.translate(one, *random.normal(0, 0.0003, 2)) for one in polygons[1::5]]
    more = [polygons[0], polygons[2] | polygons[3], shapely.Polygon(random.uniform(0, 2000, (6, 2))), None]
    polygons, kinds = far_and_rotated([*polygons, *more]), [*kinds, 1, 1, 1, 1]
    path = in_parts(tmp_path_factory.mktemp("papers") / "a.gpkg", polygons, kinds, snap=snap, kind=kind)
    for scale in telling_scales(path)[:3]:
        found, shown = polygons_by_tables(path, Structure(path).imp_sel(scale)), map_at(path, scale, simplify=False)
        assert shapely.area(list(found.values())).sum() == pytest.approx(shapely.area(shown.polygons).sum())


@pytest.mark.parametrize("kind", list(Kind))
def test_tiles_that_disagree_on_ground_and_on_merges_give_closed_faces_with_their_area(out, monkeypatch, kind):
    """Each tile misses other polygons, and has next to no halo."""
    tables_for = supply.Supply.tables_for

    def with_gaps(self, tile):
        given = tables_for(self, tile)["pieces"]
        return {"pieces": given.take((given["key"] + tile.number) % 9 > 0)}

    monkeypatch.setattr(tiling, "_HALO", 0.01)
    monkeypatch.setattr(supply.Supply, "tables_for", with_gaps)
    path = in_parts(out, *mosaic(3), kind=kind)
    ground = shapely.union_all(map_at(path, 0).polygons)
    for scale in telling_scales(path)[:4]:
        found = polygons_by_tables(path, Structure(path).imp_sel(scale))
        area = dict(sql(path, "SELECT face_id, area FROM tgap_faces"))
        assert shapely.area(list(found.values())) == pytest.approx([area[face] for face in found], abs=1e-3)
        assert_same_area(assert_partition(list(found.values())), ground, 0.02 if scale else 1e-7)


@given(SEEDS)
def test_any_fates_make_the_groups_that_a_tile_makes_of_them(seed):
    """With rings, and with names that have no shape."""
    random, key, steps = np.random.default_rng(seed), np.arange(1, 41), 6
    roster = Table(key=key, step=random.integers(0, steps, 40), target=random.choice(key, 40))
    roster["at"], has_shape = roster["step"] + random.random(40), (random.random(40) < 0.7) | (key == 1)
    with closing(Tape(None)) as tape:
        shelf, plan = Shelf(tape), SimpleNamespace(tiers=[SimpleNamespace(tiles=[0])])
        plan.rules = SimpleNamespace(last_step=steps)
        shelf.put("faces", 0, Table(key=key, is_drawn=has_shape))
        shelf.put("fates", 0, roster.take(roster["step"] > 0))
        shelf.put("stand-ins", 0, Table(key=key[:0]))
        shelf.put("lasts", 0, Table(key=key, high=np.full(40, steps)))
        lineage = merged(shelf, Names(shelf), plan, UNWATCHED).lineage
    merges, group, base = merges_of(roster), np.arange(40), np.arange(has_shape.sum())
    for step in range(steps):
        for merge in np.flatnonzero(merges.at == step):
            group[np.isin(group, [merges.loser[merge], merges.winner[merge]])] = 40 + merge
        face = lineage.faces_at(base, np.full(len(base), lineage.end_of_step[step]))
        assert np.array_equal(face[:, None] == face, group[has_shape, None] == group[has_shape])


@pytest.mark.parametrize(
    ("polygons", "options"),
    [
        ([shapely.box(0, 0, 9, 9)], {"class_field": ""}),
        ([shapely.box(0, 0, 9, 9), None, shapely.box(20, 0, 29, 9)], {"kind": Kind.UNITS}),
        ([shapely.box(x, 0, x + 100, 100) for x in range(0, 9000, 100)], {"importance_field": "people"}),
        ([shapely.box(x, 0, x + 100, 100) for x in range(0, 300, 100)], {"kind": Kind.COVER, "narrow": 1e-4}),
    ],
)
def test_layers_with_little_to_merge_or_to_cut_have_tables_too(out, polygons, options):
    path = in_parts(out, polygons, [1] * len(polygons), 40, **options)
    for scale in 0, 1e5:
        assert_tables_give_the_map(path, scale)


def test_a_sea_that_no_tile_sees_whole_is_one_face(out, monkeypatch):
    for module in giants, pieces, supply:
        monkeypatch.setattr(module, "MOST_VERTICES", 50)
    polygons = far_and_rotated(filled_holes(20))
    path = in_parts(out, polygons, ["sea"] + ["land"] * 400)
    assert [count(path, table) for table in TABLES] == [801, 401, 401]
    assert sql(path, "SELECT area FROM tgap_faces WHERE face_id = 1") == [(pytest.approx(polygons[0].area),)]
    for scale in telling_scales(path)[:3]:
        assert_tables_give_the_map(path, scale)


@pytest.mark.parametrize("kind", list(Kind))
def test_islands_of_one_feature_go_when_the_blocks_drop_them(out, kind):
    random = np.random.default_rng(3)
    x, y = np.indices((8, 8)).reshape(2, -1) * 1000.0
    islands = shapely.buffer(shapely.points(x, y), 2 ** random.uniform(-1, 8.8, len(x)), quad_segs=2)
    features = [shapely.MultiPolygon(list(some)) for some in islands.reshape(8, -1)]
    path = in_parts(out, features, [1, 2] * 4, 30, kind=kind)
    for scale in *telling_scales(path)[::2], 3e6:
        assert_tables_give_the_map(path, scale)


def test_any_number_of_workers_gives_the_same_tables(tmp_path):
    found = []
    for workers in 1, 3:
        with small_tiles():
            path, spool = tmp_path / f"{workers}.gpkg", spool_of(source_with_people(*mosaic(1)))
            build(spool, Options(class_field="use"), path, resources=Resources(workers=workers))
        found.append([sql(path, f"SELECT * FROM {table}") for table in TABLES])
    assert found[0] == found[1]


def test_a_compact_file_and_one_with_cells_have_no_tables(tmp_path):
    polygons, use = town(4)
    for name, options in ("compact", {"compact": True}), ("cells", {"kind": Kind.COVER}):
        with small_tiles(60):
            path = built(source_of(polygons, use=use), tmp_path / f"{name}.gpkg", class_field="use", **options)
        assert not count(path, "sqlite_master", f"name IN {TABLES}")


def test_tables_that_do_not_fit_in_memory_are_refused_before_any_work(out, monkeypatch):
    monkeypatch.setattr(limits, "_BYTES_PER_TABLE_FACE", 10**12)
    spool, stages = spool_of(source_with_people(*mosaic(1))), []
    with small_tiles():
        with pytest.raises(TgapError, match="COMPACT"):
            build(spool, Options(), out, progress=Progress(show_stage=stages.append))
        assert (stages, out.exists()) == ([], False)
        build(spool, Options(compact=True), out)


def test_a_cancel_while_the_tables_are_written_leaves_nothing(out):
    reached = [0]
    progress = Progress(lambda: reached[-1] > 0.9, reached.append)
    with small_tiles(), pytest.raises(Cancelled):
        build(spool_of(source_with_people(*mosaic(1))), Options(), out, progress=progress)
    assert not list(out.parent.iterdir())


def test_the_bar_moves_on_while_the_second_database_is_copied(tmp_path, monkeypatch):
    monkeypatch.setattr(annex, "_WORK_BETWEEN_CHECKS", 1000)
    shown, out = [], tmp_path / ".map.gpkg.01234567.tgap-partial"
    with closing(sqlite3.connect(out)) as db:
        db.execute("CREATE TABLE rows (data BLOB)")
        with annex.annex(db, out, ["rows"], Progress(show_fraction=shown.append)) as other:
            other.executemany("INSERT INTO rows VALUES (?)", [(bytes(2000),)] * 5000)
    assert count(out, "rows") == 5000
    assert shown == sorted(shown) and any(0.3 < fraction < 0.7 for fraction in shown)
