"""A GeoPackage is read straight from SQLite, and gives just what QGIS would."""

import sqlite3
from contextlib import closing

import pytest
from osgeo import ogr, osr
from qgis.core import QgsFeatureRequest, QgsGeometry, QgsVectorLayer
from qgis.PyQt.QtGui import QColor
from shapely import box
from support.legends import COLOURS, categorized, graduate
from support.product import memory_layer, saved

from tgap.plugin.core.base.geometry import Window
from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.processing.building.legend import LegendReader
from tgap.plugin.processing.building.open_layer import OpenLayer
from tgap.plugin.processing.building.order import Pick
from tgap.plugin.processing.building.reading import read_checksum, read_some, read_spool

COLUMNS = {
    "INTEGER": [2**62, -1, "text", 1.5],
    "MEDIUMINT": [2**31 - 1, -5, 2**40],
    "SMALLINT": [7, -7, 70_000],
    "BOOLEAN": [0, 1, 2],
    "REAL": [0.1, -1e300, "text"],
    "FLOAT": [0.1, 3.0],
    "TEXT": ["", "ünï 😀", "\ufeffmark", "a\0b", b"\xff\xfe"],
    "TEXT(2)": ["long text", " "],
    "DATE": ["2020-02-29", "2020/01/02", "never"],
    "DATETIME": ["2020-02-29T10:11:12.345Z", "2020-02-29T10:11:12+02:00", "2020-02-29"],
    "BLOB": [b"\0\1", b""],
}
SHAPES = [
    "POLYGON ((0 0, 1 0, 1 1, 0 0))",
    "MULTIPOLYGON Z (((2 0 1, 3 0 1, 3 1 1, 2 0 1)))",
    "CURVEPOLYGON (CIRCULARSTRING (4 0, 5 0, 4 0))",
    "POLYGON EMPTY",
    None,
    "GEOMETRYCOLLECTION (POINT (9 9), POLYGON ((6 0, 7 0, 7 1, 6 0)))",
]


def odd_file(path, values_each):
    """The first two values of each column are as the standard says."""
    file, crs = ogr.GetDriverByName("GPKG").CreateDataSource(str(path)), osr.SpatialReference()
    crs.ImportFromEPSG(28992)
    table = file.CreateLayer("odd", crs, ogr.wkbMultiPolygon, ["SPATIAL_INDEX=NO"])
    for text in SHAPES:
        feature = ogr.Feature(table.GetLayerDefn())
        feature.SetGeometry(text and ogr.CreateGeometryFromWkt(text))
        table.CreateFeature(feature)
    del feature, table, file
    with closing(sqlite3.connect(path)) as db, db:
        for number, (kind, values) in enumerate(COLUMNS.items()):
            db.execute(f"ALTER TABLE odd ADD COLUMN c{number} {kind}")
            mark = "CAST(? AS TEXT)" if kind == "TEXT" else "?"
            db.executemany(f"UPDATE odd SET c{number} = {mark} WHERE fid = ?", zip(values[:values_each], range(1, 9)))
    return QgsVectorLayer(str(path))


def contents(layer, request):
    with closing(OpenLayer(layer, request)) as opened:
        with read_spool(opened, LegendReader.of(layer), lambda _: None, UNWATCHED) as spool:
            batch = next(spool.batches(shapes=False))
        assert read_checksum(opened, UNWATCHED) == spool.checksum
    return opened._table is not None, repr([batch, spool.digest, spool.box, spool.faces, spool.had_z])


@pytest.mark.parametrize("values_each", [2, 9])
@pytest.mark.parametrize("legend", [None, "c6", "c3", "c8", "c4"])
def test_both_routes_give_the_same_values_classes_and_digests(tmp_path, values_each, legend):
    layer = odd_file(tmp_path / "odd.gpkg", values_each)
    if legend == "c4":
        graduate(layer, legend, -1, 0, 1)
    elif legend:
        values = [feature[legend] for feature in layer.getFeatures()]
        layer.setRenderer(categorized(legend, [(value, "", QColor(COLOURS[0])) for value in values[1:]]))
    direct, through_qgis = contents(layer, QgsFeatureRequest()), contents(layer, QgsFeatureRequest().setLimit(99))
    assert (direct[0], through_qgis[0]) == (True, False)
    assert direct[1] == through_qgis[1]


@pytest.fixture(params=["gpkg", "shp"])
def row(request, tmp_path):
    squares = memory_layer([box(10 * x, 0, 10 * x + 9, 9) for x in range(20)], n=list(range(20)))
    return QgsVectorLayer(str(saved(squares, tmp_path / f"row.{request.param}")))


def numbers(pick, **part):
    with closing(OpenLayer(pick.layer, pick.request())) as opened:
        found = [read_some(opened, None, "polygon", UNWATCHED, **part).whole().column("n") for _ in range(2)]
    assert found[0] == found[1]
    return found[0]


def test_a_part_is_read_by_ids_and_windows_within_what_was_picked(row):
    fid = {feature["n"]: feature.id() for feature in row.getFeatures()}
    part = {"ids": [fid[17], fid[3], 999], "windows": [Window(25, 1, 45, 2), Window(101, 1, 102, 2)]}
    assert numbers(Pick(row), **part) == [2, 3, 4, 10, 17]
    assert numbers(Pick(row, [fid[4], fid[5], fid[17]]), **part) == [4, 17]
    assert numbers(Pick(row, condition="n % 2 = 0"), **part) == [2, 4, 10]
    assert numbers(Pick(row, condition="x_min($geometry) > 35"), **part) == [4, 10, 17]
    assert numbers(Pick(row, limit=4), **part) == [2, 3]
    assert numbers(Pick(row)) == numbers(Pick(row), windows=[Window(-9, -9, -8, -8)]) == []
    row.setSubsetString("n > 3")
    assert numbers(Pick(row), **part) == [4, 10, 17]


def test_edits_that_are_not_saved_yet_are_read(row):
    first = next(row.getFeatures()).id()
    row.startEditing()
    row.changeGeometry(first, QgsGeometry.fromWkt(box(0, 50, 9, 59).wkt))
    assert numbers(Pick(row), windows=[Window(0, 51, 1, 52)]) == [0]
    row.rollBack()
