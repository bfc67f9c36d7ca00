"""The forms, the check and a local update, on the papers' tables of a file that is built in parts."""

import shutil
import subprocess
import sys

import numpy as np
import pytest
import shapely
from qgis.core import QgsProcessingException, QgsVectorLayer
from support.files import count, sql
from support.oracle import assert_same_area
from support.partitions import raster_cells
from support.parts import small_tiles, telling_scales
from support.product import Log, build, extract, map_of, memory_layer, run, saved

GAP_TREE, CLASSIC, SCALE_LESS = range(3)


def built_in_parts(folder, kind=0):
    polygons, kinds = raster_cells(1, 26)
    source = saved(memory_layer(polygons, use=kinds, people=list(range(len(kinds)))), folder / "source.gpkg")
    options = {"KIND": kind, "CLASS_FIELD": "use", "SUM_FIELDS": ["people"], "GAP": 0, "NARROW": 0, "WORKERS": 1}
    with small_tiles():
        return build(str(source), folder / "parts.gpkg", **options).path


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    return built_in_parts(tmp_path_factory.mktemp("papers"))


def rows(path, table, condition):
    return map_of(QgsVectorLayer(f"{path}|layername={table}").getFeatures(condition))


def test_the_three_forms_give_the_maps_and_their_sums(plain, tmp_path):
    tree, classic, scale_less = (
        run("tgap:export", INPUT=plain, FORM=form, OUTPUT=tmp_path / f"{form}.gpkg")["OUTPUT"] for form in range(3)
    )
    for scale in (np.array(telling_scales(plain)[:4]) * 1.001).tolist():
        expected, shown = (
            extract(plain, SCALE=scale or 1, SIMPLIFY=False),
            f"scale_from <= {scale} AND {scale} < scale_to",
        )
        faces, edges, points = (
            rows(tree, "faces", shown),
            rows(classic, "edges", shown),
            rows(scale_less, "faces", shown),
        )
        mine, theirs = shapely.STRtree(expected.polygons).query(shapely.point_on_surface(faces.polygons), "within")
        assert (mine.tolist(), sorted(theirs)) == (list(range(len(faces.ids))), list(range(len(expected.ids))))
        for field in "use", "people":
            assert faces.values(field) == np.array(expected.values(field))[theirs].tolist()
        left, right = np.array(edges.values("left_face_id")), np.array(edges.values("right_face_id"))
        point_of = dict(zip(points.values("face_id"), points.polygons))
        for face, polygon, other in zip(faces.values("face_id"), faces.polygons, expected.polygons[theirs]):
            assert_same_area(polygon, other)
            assert shapely.union_all(edges.polygons[(left == face) | (right == face)]).equals(polygon.boundary)
            assert polygon.contains(point_of.pop(face))
        assert not point_of
        lines = rows(scale_less, "edges", f"scale_factor > {scale}").polygons
        assert shapely.union_all(lines).equals(shapely.union_all(edges.polygons))


@pytest.mark.parametrize(
    ("statement", "named"),
    [
        ("SELECT 1", "Blocks agree with the tables: passed"),
        ("DELETE FROM tgap_edges WHERE edge_id = 9", "tgap_edges.edge_id"),
        ("UPDATE tgap_faces SET imp_high = imp_high * 0.999 WHERE parent_face_id < 0", "tgap_faces.imp_high"),
        ("UPDATE tgap_faces SET attributes_id = 1 WHERE face_id = 9", "tgap_faces.attributes_id"),
        ("UPDATE tgap_edges SET left_face_id = right_face_id WHERE parent_edge_id > 0", "tgap_edges.left_face_id"),
        ("UPDATE tgap_edges SET geom = (SELECT geom FROM tgap_edges LIMIT 1) WHERE edge_id = 9", ".geom"),
        ("UPDATE tgap_edges SET geom = NULL WHERE edge_id = 9", "tgap_edges.geom"),
        ("UPDATE tgap_edges SET geom = zeroblob(11) WHERE edge_id = 9", "tgap_edges.geom"),
        ("UPDATE tgap_edges SET start_node_id = end_node_id WHERE geom IS NULL", "from end to end"),
        ("UPDATE tgap_nodes SET geom = (SELECT geom FROM tgap_nodes LIMIT 1) WHERE node_id = 9", "tgap_nodes.geom"),
    ],
)
def test_damaged_tables_are_noticed(plain, out, statement, named):
    sql(shutil.copy(plain, out), statement)
    results = run("tgap:check", INPUT=out)
    assert (results["VALID"], named in results["REPORT"]) == (statement == "SELECT 1", True)


@pytest.mark.parametrize("kind", [0, 1])
def test_a_local_update_retires_the_tables_until_a_full_one(tmp_path, out, kind):
    path, source = built_in_parts(tmp_path, kind), QgsVectorLayer(str(tmp_path / "source.gpkg"))
    subprocess.run([sys.executable, "-m", "osgeo_utils.samples.validate_gpkg", path], check=True)
    run("tgap:rebuild", INPUT=path)
    assert count(path, "tgap_faces")

    source.dataProvider().changeAttributeValues({1: {source.fields().indexOf("people"): 5000}})
    run("tgap:rebuild", log := Log(), INPUT=path, WORKERS=1)
    assert "A rebuild with FULL writes them again" in log.text
    assert count(path, "gpkg_contents", "table_name LIKE '%faces' OR table_name LIKE '%edges'") == 0
    assert run("tgap:check", INPUT=path)["VALID"]
    subprocess.run([sys.executable, "-m", "osgeo_utils.samples.validate_gpkg", path], check=True)
    with pytest.raises(QgsProcessingException, match="a local update has removed"):
        run("tgap:export", INPUT=path, FORM=GAP_TREE, OUTPUT=out)

    run("tgap:rebuild", INPUT=path, FULL=True, WORKERS=1)
    run("tgap:export", INPUT=path, FORM=GAP_TREE, OUTPUT=out)
    assert count(out, "faces") == count(path, "tgap_faces")
