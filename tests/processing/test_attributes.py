"""Every field arrives as it left, from any provider."""

import json

import pytest
from qgis.core import (
    NULL,
    QgsFeature,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, Qt, QTime
from shapely import box
from support.files import sql
from support.product import build, extract, memory_layer, run, saved, tgap_layer
from support.servers import serving

from tgap.plugin.bridge.compat import new_field

ROW = [box(0, 0, 100, 100), box(100, 0, 110, 100), box(110, 0, 300, 100)]
VALUES = {
    "integer": 2**62 + 1,
    "real": -0.1,
    "text": "Ελλάδα 東京 'x' \"y\" 🌲",
    "boolean": False,
    "date": QDate(1899, 12, 31),
    "time": QTime(23, 59, 58, 123),
    "datetime": QDateTime(QDate(2020, 2, 29), QTime(1, 2, 3, 4), Qt.TimeSpec.UTC),
    "blob": QByteArray(b"\x00\xff"),
    "text_list": ["a", "ü"],
}


def with_fields(fields, rows):
    layer = memory_layer([])
    assert layer.dataProvider().addAttributes(fields)
    layer.updateFields()
    for shape, row in zip(ROW, rows):
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(shape.wkt))
        feature.setAttributes(row)
        assert layer.dataProvider().addFeature(feature)
    return layer


def by_id(features):
    return sorted((feature.attributes() for feature in features), key=lambda row: row[0])


def test_every_type_and_null_survive_in_a_file_an_extract_and_over_http(out):
    rows = [list(VALUES.values()), [NULL] * len(VALUES)]
    source = with_fields([new_field(kind, kind) for kind in VALUES], rows)
    build(source, out)
    expected = [[1, *rows[0]], [2, *rows[1]]]
    assert by_id(tgap_layer(out).getFeatures()) == by_id(extract(out, IMP_SEL=0).features) == expected
    assert [field.type() for field in tgap_layer(out).fields()][1:] == [field.type() for field in source.fields()]
    with serving(out) as url:
        assert by_id(tgap_layer(url).getFeatures()) == expected


def test_nested_json_survives(out):
    values = {"tags": {"a": [1, 2], "b": None}, "numbers": [1, 2]}
    feature = {"type": "Feature", "properties": values, "geometry": box(0, 0, 1, 1).__geo_interface__}
    (path := out.with_suffix(".geojson")).write_text(json.dumps({"type": "FeatureCollection", "features": [feature]}))
    build(path, out)
    (source,), (face,) = QgsVectorLayer(str(path)).getFeatures(), tgap_layer(out).getFeatures()
    assert face.attributes()[1:] == source.attributes()


def test_awkward_names_survive_and_a_renaming_is_said(out):
    names = ["fid", "Face_ID", "area", "geom", 'say "hi"', "it's", "source_fid", "select", "名前", "class"]
    built = build(with_fields([new_field(name, "text") for name in names], [names]), out, CLASS_FIELD="fid")
    stored = ["source_source_fid", "source_Face_ID", "area", "source_geom", *names[4:]]
    for result in tgap_layer(out), QgsVectorLayer(extracted_to_file(out)):
        assert [next(result.getFeatures())[name] for name in stored] == names
    assert built.log.count("is renamed to") == 3


def extracted_to_file(path):
    return run("tgap:extract", INPUT=path, IMP_SEL=0, OUTPUT=path.with_name("extract.gpkg"))["OUTPUT"]


@pytest.mark.parametrize("suffix", ["shp", "gpkg", "fgb", "sqlite", "geojson"])
def test_any_format_with_its_filter(out, suffix):
    layer = QgsVectorLayer(str(saved(memory_layer(ROW, name=["á", "б", "c"]), out.with_name(f"source.{suffix}"))))
    assert layer.setSubsetString("name <> 'c'")
    build(layer, out)
    assert sorted(extract(out, IMP_SEL=0).values("name")) == ["á", "б"]


def test_a_selection_and_a_virtual_field(out):
    layer = QgsProject.instance().addMapLayer(memory_layer(ROW, number=[1, 2, 3]))
    layer.addExpressionField("number * 10", new_field("tens", "integer"))
    layer.selectByExpression("number > 1")
    build(QgsProcessingFeatureSourceDefinition(layer.id(), True), out)
    assert sorted(extract(out, IMP_SEL=0).values("tens")) == [20, 30]
    assert sql(out, "SELECT source_fid FROM tgap_faces WHERE imp_low = 0") == [(2,), (3,)]


@pytest.mark.parametrize("classes", [[2101, 2101, 7], [2101.0, 2101.0, 7.5], ["2101.0", "2101", "x"], [None, None, 1]])
def test_a_sliver_joins_its_own_class_however_that_is_written(out, classes):
    shapes = [box(0, 0, 100, 20), *ROW[1:]]
    build(memory_layer(shapes, kind=classes), out, CLASS_FIELD="kind")
    assert sql(out, "SELECT face_id FROM tgap_faces WHERE parent_face_id = 4") == [(1,), (2,)]


def test_an_unknown_field_is_named_with_those_that_exist(out):
    with pytest.raises(QgsProcessingException, match=r"no field “type”\. It has: kind"):
        build(memory_layer(ROW, kind=[1, 2, 3]), out, CLASS_FIELD="type")
