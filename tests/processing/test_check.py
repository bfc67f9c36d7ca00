"""`tgap:check` passes a sound file and notices each kind of damage."""

import os
import shutil

import numpy as np
import pytest
from support.files import sql
from support.product import run

from tgap.plugin.core.base.codec import decode, encode


def test_a_sound_file_passes_every_check(mosaic):
    results = run("tgap:check", INPUT=mosaic)
    assert results["VALID"]
    assert results["REPORT"].count("Valid partition") == 6


@pytest.mark.parametrize(
    ("statement", "named"),
    [
        ("DELETE FROM tgap_faces WHERE face_id = 9", "tgap_faces.face_id"),
        ("DELETE FROM tgap_edges WHERE edge_id = 9", "tgap_edges.edge_id"),
        ("DELETE FROM tgap_edges", "tgap_edges.edge_id"),
        ("DELETE FROM tgap_nodes WHERE node_id = 9", "tgap_edges.start_node_id|tgap_edges.end_node_id"),
        ("DELETE FROM tgap_attributes WHERE fid = 9", "tgap_faces.attributes_id"),
        ("UPDATE tgap_faces SET parent_face_id = 999999 WHERE face_id = 9", "tgap_faces.parent_face_id"),
        ("UPDATE tgap_faces SET parent_face_id = face_id WHERE face_id = 9", "first in row 9"),
        ("UPDATE tgap_faces SET imp_high = imp_high * 2 WHERE face_id = 9", "tgap_faces.imp_high"),
        ("UPDATE tgap_faces SET imp_own = imp_own * 2 WHERE face_id = 9", "tgap_faces.imp_own"),
        ("UPDATE tgap_faces SET imp_low = NULL WHERE face_id = 9", "first in row 9"),
        ("UPDATE tgap_edges SET imp_low = imp_high WHERE edge_id = 9", "tgap_edges.imp_high"),
        ("UPDATE tgap_edges SET left_face_id = right_face_id WHERE edge_id = 9", "tgap_edges.left_face_id"),
        ("UPDATE tgap_edges SET geom = (SELECT geom FROM tgap_edges LIMIT 1) WHERE edge_id = 9", "tgap_edges.geom"),
        ("UPDATE tgap_edges SET geom = NULL WHERE edge_id = 9", "tgap_edges.geom"),
        ("UPDATE tgap_nodes SET imp_high = 0 WHERE node_id = 9", "tgap_nodes.imp_high"),
        ("UPDATE tgap_scale_law SET scale = -scale", "tgap_scale_law"),
        ("UPDATE tgap_blocks SET data = zeroblob(50) WHERE id = 2", "damaged"),
        ("DELETE FROM tgap_blocks WHERE id = (SELECT max(id) FROM tgap_blocks)", "tgap_blocks|damaged"),
        ("DELETE FROM tgap_rtree WHERE id = 2", "tgap_rtree lacks 2"),
        ("UPDATE tgap_rtree SET step_low = 0, step_high = 0 WHERE id >> 32 = 0", "Faces are missing"),
        ("DROP TABLE tgap_nodes", "no such table"),
    ],
)
def test_damaged_tables_are_noticed(mosaic, out, statement, named):
    sql(shutil.copy(mosaic, out), statement)
    results = run("tgap:check", INPUT=out)
    assert not results["VALID"]
    assert any(name in results["REPORT"] for name in named.split("|"))


def test_borders_that_cross_after_simplification_are_noticed(mosaic, out):
    for number, data in sql(shutil.copy(mosaic, out), "SELECT id, data FROM tgap_blocks WHERE id >> 32 = 2"):
        vertices = decode(data, 4)
        vertices[1] = np.where(vertices[1] == 255, 255, 0)
        sql(out, "UPDATE tgap_blocks SET data = ? WHERE id = ?", encode(vertices), number)
    results = run("tgap:check", INPUT=out)
    assert not results["VALID"]
    assert "in full detail: passed" in results["REPORT"]


def test_a_truncated_file_is_not_valid(mosaic, out):
    os.truncate(shutil.copy(mosaic, out), mosaic.stat().st_size - 8192)
    assert not run("tgap:check", INPUT=out)["VALID"]
