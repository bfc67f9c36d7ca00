"""Released files keep opening, and docs/format.md is enough to read one."""

import json
import shutil
import struct
import subprocess
import sys
import zlib
from itertools import accumulate

import numpy as np
import pytest
import shapely
from qgis.core import QgsProject
from support.features import CONTENTS, build_map
from support.files import DATA, sql
from support.partitions import wiggly_cells
from support.parts import small_tiles, telling_scales
from support.product import build, extract, map_of, memory_layer, run

RELEASED = sorted((DATA / "released").iterdir())


def stored_map(folder):
    rows = (line.split("\t") for line in (folder / "map_at_40000.tsv").read_text().splitlines())
    return {int(face): (int(kind), int(people), shapely.from_wkt(wkt)) for face, kind, people, wkt in rows}


def test_a_project_of_release_2_opens_whole(tmp_path):
    copy, project = shutil.copytree(DATA / "released/2", tmp_path / "moved"), QgsProject.instance()
    assert project.read(str(copy / "project.qgs"))
    found = {
        layer.name(): [layer.renderer().type(), sorted(one.id() for one in layer.getFeatures())]
        for layer in project.mapLayers().values()
    }
    assert found == json.loads((copy / "project.json").read_text())


def test_a_project_of_release_1_opens_whole(tmp_path):
    folder = DATA / "released/1"
    copy, project = shutil.copytree(folder, tmp_path / "moved"), QgsProject.instance()
    assert project.read(str(copy / "project.qgs"))
    (faces,), (edges,) = project.mapLayersByName("faces"), project.mapLayersByName("edges")
    found, expected = map_of(faces.getFeatures()), stored_map(folder)
    assert sorted(found.ids) == sorted(expected)
    for face, kind, people, polygon in zip(found.ids, found.values("kind"), found.values("people"), found.polygons):
        assert (kind, people) == expected[face][:2]
        assert polygon.hausdorff_distance(expected[face][2]) < 1e-6
    assert faces.renderer().classAttribute() == "kind"
    assert edges.featureCount() > len(expected)
    assert run("tgap:check", INPUT=copy / "cells_tgap.gpkg")["VALID"]


def unpack(data, width):
    count, *plane_counts = struct.unpack_from(f"<I{width}B", data)
    raw, at, columns = zlib.decompress(data[4 + width :]), 8 * width, []
    for first, planes in zip(struct.unpack_from(f"<{width}q", raw), plane_counts):
        end = at + planes * (count - 1)
        codes = [int.from_bytes(raw[at + row : end : count - 1], "little") for row in range(count - 1)]
        values = accumulate([first, *((code >> 1) ^ -(code & 1) for code in codes)])
        columns.append([(value + 2**63) % 2**64 - 2**63 for value in values])
        at = end
    return list(zip(*columns))


def meta(path, key):
    return json.loads(*sql(path, "SELECT value FROM tgap_meta WHERE key = ?", key)[0])


def shown_rows(path, step, kind, width):
    query = "SELECT data FROM tgap_blocks JOIN tgap_rtree USING (id)"
    query += " WHERE id >> 32 = ? AND step_low <= ? AND step_high > ?"
    rows = [row for (data,) in sql(path, query, kind, step, step) for row in unpack(data, width)]
    return [row for row in rows if kind % 4 == 2 or row[1] <= step < row[2]]


def cut_at(path, scale):
    knots = sql(path, "SELECT scale, step, level FROM tgap_scale_law ORDER BY step")
    step = int(np.interp(scale, *list(zip(*knots))[:2]))
    return step, [level for _, start, level in knots if start <= step][-1]


def read_borders(path, scale, content=""):
    """The lines around or of each feature of a scale, with nothing of the product."""
    step, level = cut_at(path, scale)

    def rows(kind, width):
        return shown_rows(path, step, kind + {"": 0, "lines": 4, "points": 8}[content], width)

    faces, edges, parts = rows(0, 10), rows(1, 11), rows(3, 10)
    points = {place: struct.unpack("<2d", struct.pack("<2q", x, y)) for place, own, x, y in rows(2, 4) if own >= level}
    face_of = {leaf: face for face, _, _, first, count, *_ in faces for leaf in range(first, first + count)}
    if meta(path, "format_version") == 2 and content != "points" and meta(path, "geometry") != "point":
        record_of = {
            leaf: record for *_, first, n, record in (p[:6] for p in parts) for leaf in range(first, first + n)
        }
        face_of = {leaf: face_of.get(record) for leaf, record in record_of.items()}
    borders = {}
    for _, _, _, first, segments, left, right, *_ in edges:
        line = [points[place] for place in range(first, first + segments + 1) if place in points]
        for face in ({face_of.get(left)} ^ {face_of.get(right)}) - {None}:
            borders.setdefault(face, []).append(line)
    return borders


def read_members(path, scale):
    """The labels in full detail that make up each feature of a file in parts, if it has no loose parts."""
    ((plan,),), (step, _) = sql(path, "SELECT data FROM tgap_notes WHERE topic = 'plan'"), cut_at(path, scale)
    tiers = json.loads(zlib.decompress(plan[4 : 4 + struct.unpack_from("<I", plan)[0]]))[0]["tiers"]

    def parts(at):
        """The id and the label of the part that has each leaf."""
        rows = shown_rows(path, at, 3, 10)
        return {leaf: (key, abs(label)) for key, _, _, first, n, label, *_ in rows for leaf in range(first, first + n)}

    leaves = [(label, leaf) for leaf, (_, label) in parts(0).items()]
    for end in (tier["end"] for tier in tiers if tier["end"] <= step):
        lasts, firsts = parts(end - 1), {name: leaf for leaf, name in parts(end).items()}
        leaves = [(label, firsts.get(lasts.get(leaf))) for label, leaf in leaves]
    now, id_of, members = parts(step), {row[3]: row[0] for row in shown_rows(path, step, 0, 10)}, {}
    for label, leaf in leaves:
        if leaf in now:
            members.setdefault(id_of[now[leaf][1]], set()).add(label)
    return members


def read_value(path, feature, field):
    """Of a summed field, in format 2."""
    table, key = ("tgap_attributes", "fid") if feature < 2**28 else ("tgap_merged_values", "face_id")
    return sql(path, f"SELECT {field} FROM {table} WHERE {key} = ?", feature)[0][0]


@pytest.mark.parametrize(("name", "content"), CONTENTS)
def test_a_reader_that_follows_the_docs_gets_the_features_of_format_2(name, content, tmp_path):
    path, seen = build_map(name, tmp_path), 0
    assert meta(path, "format_version") == 2
    for scale in 1, 25_000, 70_000, 400_000:
        found = read_borders(path, scale, content)
        expected = extract(path, SCALE=scale, CONTENT=["", "lines", "points"].index(content))
        assert sorted(found) == sorted(expected.ids)
        for number, shape, homes in zip(expected.ids, expected.polygons, expected.values("homes")):
            if shape.length:
                assert shapely.MultiLineString(found[number]).equals(shape.boundary if shape.area else shape)
            else:
                assert shapely.MultiPoint([line[0] for line in found[number]]).equals(shape)
            assert read_value(path, number, "homes") == homes
        seen += len(found)
    assert seen


@pytest.mark.parametrize("parameters", [{"KIND": 0}, {"KIND": 2, "GAP": 0, "NARROW": 0}], ids=["plain", "cover"])
def test_a_reader_that_follows_the_docs_gets_the_features_and_members_of_a_file_in_parts(parameters, out):
    cells, classes = wiggly_cells(seed=4, count=300, size=8000)
    with small_tiles(250):
        build(memory_layer(cells, kind=classes, homes=[1] * len(cells)), out, SUM_FIELDS=["homes"], **parameters)
    assert meta(out, "format_version") == 2
    for scale in 1, *telling_scales(out)[1::2]:
        borders, members, expected = read_borders(out, scale), read_members(out, scale), extract(out, SCALE=scale)
        assert sorted(borders) == sorted(members) == sorted(expected.ids)
        for number, shape, homes in zip(expected.ids, expected.polygons, expected.values("homes")):
            assert shapely.MultiLineString(borders[number]).hausdorff_distance(shape.boundary) < 1e-9
            assert read_value(out, number, "homes") == homes == len(members[number])


@pytest.mark.parametrize("scale", [1, 70_000, 400_000])
def test_a_reader_that_follows_the_docs_gets_the_map(mosaic, scale):
    borders, expected = read_borders(mosaic, scale), extract(mosaic, SCALE=scale)
    assert sorted(borders) == sorted(expected.ids)
    for face, polygon in zip(expected.ids, expected.polygons):
        assert shapely.MultiLineString(borders[face]).equals(polygon.boundary)


@pytest.mark.parametrize("folder", RELEASED, ids=lambda folder: folder.name)
def test_a_released_script_and_its_model_give_what_they_gave(folder, tmp_path):
    printed = subprocess.check_output([sys.executable, folder / "script.py", tmp_path])
    assert json.loads(printed) == json.loads((folder / "script.json").read_text())
