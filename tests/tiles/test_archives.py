"""PMTiles and MBTiles files, as other programs read them."""

import base64
import json
import os

import numpy as np
import pytest
from osgeo import gdal
from pmtiles.tile import Compression, TileType, zxy_to_tileid
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProcessingException,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QByteArray, QDate
from shapely import box
from support.files import DATA, sql
from support.product import Log, build, memory_layer, run
from support.tiles import export, pmtiles_reader, read_tiles, transformed

from tgap.plugin.core.store.read import Store
from tgap.plugin.core.tiles import pmtiles
from tgap.plugin.core.tiles.address import Tile
from tgap.plugin.core.tiles.tileset import Tileset

ROW = [box(x, 400_000, x + 1000, 401_000) for x in (100_000, 101_000)]


@pytest.fixture
def built(out):
    return build(memory_layer(ROW, kind=["a", "b"]), out).path


def test_both_archives_have_the_same_tiles_and_describe_them(mosaic):
    one, other = (export(mosaic, name, MIN_ZOOM=3, MAX_ZOOM=11) for name in ("a.pmtiles", "b.mbtiles"))
    assert one.tiles == other.tiles
    assert {z for z, _, _ in one.tiles} == set(range(3, 12))
    reader, metadata = pmtiles_reader(one.path), dict(sql(other.path, "SELECT * FROM metadata"))
    header = reader.header()
    assert (header["tile_type"], header["tile_compression"], header["clustered"]) == (
        TileType.MVT,
        Compression.GZIP,
        True,
    )
    assert (header["min_zoom"], header["max_zoom"], header["addressed_tiles_count"]) == (3, 11, len(one.tiles))
    assert all(reader.get(*tile) == data for tile, data in one.tiles.items())
    assert (metadata["format"], metadata["minzoom"], metadata["maxzoom"]) == ("pbf", "3", "11")
    layer, points = reader.metadata()["vector_layers"]
    assert [layer, points] == json.loads(metadata["json"])["vector_layers"]
    assert (layer["id"], list(layer["fields"]), points["id"]) == ("source", ["kind"], "points")
    corners = transformed([(0, 0), (0, 2e4), (2e4, 0), (2e4, 2e4)], "EPSG:28992", "EPSG:4326")
    bounds = [header[f"{side}_{axis}_e7"] / 1e7 for side in ("min", "max") for axis in ("lon", "lat")]
    assert bounds == list(map(float, metadata["bounds"].split(",")))
    assert bounds == pytest.approx([*corners.min(axis=0), *corners.max(axis=0)], abs=0.005)
    for archive in [other, one] if gdal.GetDriverByName("PMTiles") else [other]:
        dataset = gdal.OpenEx(str(archive.path), gdal.OF_VECTOR)
        assert len({feature["mvt_id"] for feature in dataset.GetLayer("source")}) > 1400


def test_an_archive_of_many_tiles_has_leaf_directories_and_stores_equal_tiles_once(built):
    random, path = np.random.default_rng(0), built.with_name("many.pmtiles")
    tiles = {Tile(12, x, y): random.bytes(size) for x, y, size in random.integers(1, 200, (30_000, 3)) * [20, 20, 1]}
    tiles = {Tile(*map(int, tile)): data for tile, data in tiles.items()}
    tiles |= {Tile(5, x, y): b"the sea" for x in range(32) for y in range(32)}
    with pmtiles.writing(path) as archive:
        for tile in sorted(tiles, key=lambda tile: zxy_to_tileid(*tile)):
            archive.add(tile, tiles[tile])
        archive.finish(Tileset(Store(built)).tilejson())
    header = pmtiles_reader(path).header()
    assert read_tiles(path) == tiles
    assert header["leaf_directory_length"] > 0
    assert (header["tile_entries_count"], header["tile_contents_count"]) == (
        len(tiles) - 1023,
        len(set(tiles.values())),
    )


def test_values_keep_their_types_and_null_is_left_out(out):
    kinds = {"whole": "long", "real": "double", "text": "string", "flag": "boolean", "day": "date", "blob": "binary"}
    layer = QgsVectorLayer(
        "Polygon?crs=EPSG:28992&" + "&".join(f"field={n}:{k}" for n, k in kinds.items()), "", "memory"
    )
    rows = [-(2**62) - 1, 0.1, "Zoë 東京" * 20, True, QDate(2020, 2, 29), QByteArray(b"\0\xff")], [1, 1.0, "", False]
    for shape, row in zip(ROW, rows):
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(shape.wkt))
        feature.setAttributes([*row, None, None][:6])
        layer.dataProvider().addFeature(feature)
    ((_, _, values),) = export(build(layer, out).path, MIN_ZOOM=6, MAX_ZOOM=6).at(6).values()
    expected = [*rows[0][:4], "2020-02-29", base64.b64encode(b"\0\xff").decode()], [*rows[1], None, None]
    assert values == [dict(zip(kinds, row)) for row in expected]
    assert [type(value) for value in values[1].values()][:4] == [int, float, str, bool]


def test_a_bulky_field_is_left_out_before_any_face_is(out):
    essays = [np.random.default_rng(seed).bytes(300_000).hex() for seed in (0, 1)]
    archive = export(build(memory_layer(ROW, kind=["a", "b"], essay=essays), out).path, MIN_ZOOM=8, MAX_ZOOM=8)
    assert [tile.values for tile in archive.at(8).values()] == [[{"kind": "a"}, {"kind": "b"}]]
    assert "leaves out these fields: essay" in archive.log


def test_a_file_of_release_1_has_tiles(tmp_path):
    path = tmp_path / "old.pmtiles"
    run("tgap:tiles", INPUT=DATA / "released/1/cells_tgap.gpkg", OUTPUT=path, MAX_ZOOM=10)
    assert max(read_tiles(path))[0] == 10


@pytest.mark.parametrize("name", ["tiles.pmtiles", "tiles.mbtiles"])
def test_an_export_replaces_an_earlier_one_but_nothing_else(built, name):
    export(built, name, MAX_ZOOM=9)
    archive = export(built, name, MAX_ZOOM=8)
    assert max(archive.tiles)[0] == 8
    for path in built.with_name("tiles.style.json"), archive.path:
        path.write_text("{}")
        with pytest.raises(QgsProcessingException, match=f"{path.name} holds other data"):
            export(built, name)
        assert path.read_text() == "{}"


def test_a_cancel_leaves_nothing(built):
    log = Log()
    log.progressChanged.connect(lambda percent: percent > 30 and log.cancel())
    run("tgap:tiles", log, INPUT=built, OUTPUT=built.with_name("tiles.pmtiles"))
    assert os.listdir(built.parent) == [built.name]


@pytest.mark.parametrize(
    ("parameters", "reason"),
    [
        ({"MIN_ZOOM": 9, "MAX_ZOOM": 8}, "must not be above the last"),
        ({"MAX_ZOOM": 23}, "MAX_ZOOM"),
        ({"name": "tiles.gpkg"}, "must end in .pmtiles or .mbtiles"),
        ({"name": "nowhere/tiles.pmtiles"}, "does not exist"),
    ],
)
def test_what_cannot_be_done_gets_its_reason(built, parameters, reason):
    with pytest.raises(QgsProcessingException, match=reason):
        export(built, **parameters)
    assert os.listdir(built.parent) == [built.name]


@pytest.mark.parametrize(
    ("crs", "shape"),
    [
        ("EPSG:3413", box(-1e5, -1e5, 1e5, 1e5)),
        ('LOCAL_CS["Site",UNIT["metre",1]]', ROW[0]),
        ("ESRI:104905", box(0, 0, 1, 1)),
    ],
    ids=["at the pole", "a building site", "Mars"],
)
def test_a_map_that_web_mercator_has_no_place_for(crs, shape, out):
    assert QgsCoordinateReferenceSystem(crs).isValid()
    with pytest.raises(QgsProcessingException, match="no place for this map"):
        export(build(memory_layer([shape], crs), out).path)


def test_a_map_that_is_smaller_than_a_cell(out):
    with pytest.raises(QgsProcessingException, match="too small to see"):
        export(build(memory_layer([box(0, 0, 5, 5)]), out).path, MAX_ZOOM=3)


def test_the_toolbox_offers_pmtiles_first():
    algorithm = QgsApplication.processingRegistry().algorithmById("tgap:tiles")
    assert algorithm.parameterDefinition("OUTPUT").defaultFileExtension() == "pmtiles"
