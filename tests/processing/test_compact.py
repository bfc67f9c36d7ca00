"""A compact file has no papers' tables, and gives all that the same build with them gives."""

import json
import shutil
from contextlib import nullcontext

import numpy as np
import pytest
import shapely
from qgis.core import QgsFeatureRequest, QgsProcessingException, QgsRectangle, QgsVectorLayer
from support.drawing import drawn
from support.features import MAPS
from support.files import sql
from support.partitions import wiggly_cells
from support.parts import small_tiles
from support.product import build, extract, map_of, memory_layer, run, tgap_layer
from support.servers import fetch, serving
from support.tiles import export

from tgap.api import Structure, TgapError

SCALES = 1, 40_000, 150_000
WINDOW = 500, 500, 1500, 1500


def plain():
    """Features of several parts, so that a face's id is not its record."""
    cells, _ = wiggly_cells(seed=4, count=200, size=5000)
    shapes = [shapely.union_all(cells[start::150]) for start in range(150)]
    return memory_layer(shapes, kind=[number % 4 for number in range(150)], homes=[1] * 150), {"CLASS_FIELD": "kind"}


@pytest.fixture(scope="module", params=["plain", "plain in parts", "units", "lines"])
def pair(request, tmp_path_factory):
    """The file with the tables, and the compact one."""
    layer, parameters = {**MAPS, "plain": plain}[request.param.split()[0]]()
    with small_tiles(60) if "parts" in request.param else nullcontext():
        return [
            build(
                layer, tmp_path_factory.mktemp("pair") / "map.gpkg", SUM_FIELDS=["homes"], COMPACT=one, **parameters
            ).path
            for one in (False, True)
        ]


only_plain = pytest.mark.parametrize("pair", ["plain", "plain in parts"], indirect=True)


def rows(found):
    return sorted(zip(found.ids, shapely.to_wkb(found.polygons), (one.attributes() for one in found.features)))


def assert_same(pair, read):
    full, compact = map(read, pair)
    assert compact == full
    assert len(full)


def test_it_has_no_tables_of_the_papers_and_release_1_0_is_told_to_update(pair):
    tables = {name for (name,) in sql(pair[1], "SELECT name FROM sqlite_master")}
    assert not tables & {"tgap_faces", "tgap_edges", "tgap_nodes"}
    assert sql(pair[1], "SELECT value FROM tgap_meta WHERE key = 'format_version'") == [("2",)]
    full, compact = (sql(path, "SELECT sum(length(data)) FROM tgap_blocks")[0][0] for path in pair)
    assert compact < full


@pytest.mark.parametrize("scale", SCALES)
def test_extracts_draws_and_the_api_give_the_same_maps(pair, scale):
    assert_same(pair, lambda path: rows(extract(path, SCALE=scale)))
    assert_same(pair, lambda path: rows(drawn(tgap_layer(path), WINDOW, scale)))
    assert_same(pair, lambda path: list(Structure(path).faces(Structure(path).imp_sel(scale))))


@pytest.mark.parametrize("scale", SCALES)
def test_features_are_identified_selected_and_found_by_id(pair, scale):
    def found(path):
        layer = tgap_layer(path, f"|scale={scale}|tools=view")
        clicked = map_of(layer.getFeatures(QgsFeatureRequest(QgsRectangle(*WINDOW))))
        layer.selectByIds([*clicked.ids, 10**7])
        assert rows(map_of(layer.getSelectedFeatures())) == rows(clicked)
        return [rows(map_of([layer.getFeature(number)])) for number in sorted(clicked.ids)[:5]]

    assert_same(pair, found)


@pytest.mark.parametrize("pair", ["plain", "plain in parts", "units"], indirect=True)
@pytest.mark.parametrize("scale", SCALES)
def test_edges_and_their_blg_trees_are_the_same(pair, scale):
    def edges(path):
        layer, structure = tgap_layer(path, f"|scale={scale}|layer=edges"), Structure(path)
        ids = sorted(map_of(layer.getFeatures()).ids)[::17]
        trees = [(structure.blg_tree(one).start, structure.edge(one).tolist()) for one in ids]
        with pytest.raises(TgapError, match="no edge"):
            structure.blg_tree(10**7)
        return trees, rows(map_of(layer.getFeatures(ids))), rows(map_of(layer.getFeatures(QgsRectangle(*WINDOW))))

    assert_same(pair, edges)


@only_plain
def test_tiles_are_the_same(pair):
    assert_same(pair, lambda path: export(path, MIN_ZOOM=11, MAX_ZOOM=12).tiles)


@only_plain
def test_a_server_gives_the_same_maps_and_finds_ids(pair):
    def served(path):
        with serving(path) as url:
            layer = tgap_layer(url, "|scale=150000")
            ids = sorted(extract(path, SCALE=150_000).ids)[-3:]
            return rows(map_of(layer.getFeatures(ids))), json.loads(fetch(url, "map?scale=40000")[2])["features"]

    assert_same(pair, served)


@only_plain
def test_the_papers_forms_say_why_not_and_a_scale_series_works(pair, out):
    for form in range(3):
        with pytest.raises(QgsProcessingException, match="without COMPACT"):
            run("tgap:export", INPUT=pair[1], FORM=form, OUTPUT=out)
    run("tgap:export", INPUT=pair[1], FORM=3, SCALES="40000", OUTPUT=out)
    series = map_of(QgsVectorLayer(f"{out}|layername=scale_40000").getFeatures(), "face_id")
    assert np.array_equal(sorted(series.ids), sorted(extract(pair[0], SCALE=40_000).ids))


def test_it_passes_the_check(pair):
    assert run("tgap:check", INPUT=pair[1])["VALID"]


@pytest.mark.parametrize("pair", ["plain"], indirect=True)
@pytest.mark.parametrize(
    "damage", ["DELETE FROM tgap_lookup WHERE kind = 1", "DELETE FROM tgap_attributes WHERE fid = 9"]
)
def test_the_check_notices_damage(pair, out, damage):
    sql(shutil.copy(pair[1], out), damage)
    assert not run("tgap:check", INPUT=out)["VALID"]
