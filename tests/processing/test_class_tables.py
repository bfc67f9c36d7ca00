"""Weights and compatibility, as people save them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from osgeo import gdal
from qgis.core import QgsProcessingException, QgsVectorLayer
from shapely import box
from support.files import DATA, sql
from support.product import build, memory_layer

from tgap.api import TgapError
from tgap.plugin.core.options.class_tables import Table, read_compatibility, read_weights
from tgap.plugin.core.options.delimited import read_rows

CLASSES = ["forêt", "water", "2101"]
WEIGHTS = "class,weight\nforêt,2.5\nwater,0.5\n2101,4\n"
LIST = "from,to,compatibility\nwater,forêt,0.9\nwater,2101,0.1\n"
MATRIX = ",forêt,water,2101\nforêt,1,0.9,0\nwater,0.9,1,0.1\n2101,0,0.1,1\n"
SPELLINGS = {
    "plain": str.encode,
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "old mac": lambda text: text.replace("\n", "\r").encode("mac_roman"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ",").encode(),
    "declared separator": lambda text: f"sep=;\n{text.replace(',', ';')}".encode(),
    "a stray byte": lambda text: b"Title \xff\n" + text.encode(),
    "full-width digits": lambda text: text.replace("2", "２").encode(),
    "capitals": lambda text: text.upper().encode(),
    "spaces": lambda text: text.replace(",", " , ").encode(),
    "empty rows": lambda text: text.replace("\n", "\n\n,,\n").encode(),
    "title": lambda text: f"Our classes\n\n{text}".encode(),
    "title with a comma": lambda text: f"Our classes, May 2020\n{text}".encode(),
    "class with a thousands point": lambda text: (
        text.replace(",", ";").replace(".", ",").replace("2101", "2.101").encode()
    ),
    "class with a thousands comma": lambda text: text.replace("2101", '"2,101"').encode(),
    "class with a thousands space": lambda text: text.replace("2101", "2\u202f101").encode(),
    "real class": lambda text: text.replace("2101", "2101.0").encode(),
}


def build_with(out, **tables):
    """The water has a short border with the forest and a long one with class 2101."""
    layer = memory_layer([box(0, 0, 100, 20), box(100, 0, 110, 100), box(110, 0, 300, 100)], kind=CLASSES)
    return build(layer, out, CLASS_FIELD="kind", **tables)


def table(out, data):
    (path := out.with_name("table.csv")).write_bytes(data if isinstance(data, bytes) else data.encode())
    return path


def weights_in(path):
    return [weight for (weight,) in sql(path, "SELECT imp_own / area FROM tgap_faces WHERE imp_low = 0")]


def class_that_takes_the_water(path):
    return sql(path, "SELECT class FROM tgap_faces WHERE face_id = 4")[0][0]


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_weights_in_any_spelling(out, spelling):
    build_with(out, WEIGHTS=table(out, SPELLINGS[spelling](WEIGHTS)))
    assert weights_in(out) == [2.5, 0.5, 4]


@pytest.mark.parametrize("spelling", SPELLINGS)
@pytest.mark.parametrize("text", [LIST, MATRIX], ids=["list", "matrix"])
def test_compatibility_in_any_spelling(out, text, spelling):
    assert class_that_takes_the_water(build_with(out).path) == "2101"
    build_with(out, COMPATIBILITY=table(out, SPELLINGS[spelling](text)))
    assert class_that_takes_the_water(out) == "forêt"


@pytest.mark.parametrize("title", ["", "Our classes,,,\n,,,\n"])
@pytest.mark.parametrize("suffix", ["xlsx", "ods", "gpkg"])
def test_spreadsheets_and_table_layers(out, suffix, title):
    def converted(name, text):
        no_header = "Field1,Field2,Field3,Field4\n" * bool(title)  # GDAL does not write these names to a sheet.
        path, source = out.with_name(f"{name}.{suffix}"), table(out, no_header + title + text)
        gdal.VectorTranslate(str(path), gdal.OpenEx(str(source), open_options=["HEADERS=YES"]))
        return QgsVectorLayer(str(path))

    build_with(out, WEIGHTS=converted("weights", WEIGHTS), COMPATIBILITY=converted("matrix", MATRIX))
    assert (weights_in(out), class_that_takes_the_water(out)) == ([2.5, 0.5, 4], "forêt")


@pytest.mark.parametrize("text", ["forêt,2.5\nwater,.5\n2101,4", "weight,note,class\n2.5,,forêt\n0.5,x,water\n4,,2101"])
def test_no_header_or_columns_in_another_order(out, text):
    build_with(out, WEIGHTS=table(out, text))
    assert weights_in(out) == [2.5, 0.5, 4]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("class,weight\nwater,-1", "Row 2 .* negative"),
        ("title\n\nclass,weight\nwater,1\nforêt,much", "Row 5 .*“much” is not a number"),
        ("class,weight\nwater,nan", "Row 2 .* not a number"),
        ("class,weight\nwater,", "Row 2 .* not a number"),
        ("class,weight\nwater,1\nwater,2", "Row 3 .* contradicts row 2"),
        ("class,weight\nwater,1,5\nforêt,2", "row 2|Row 2"),
        ("class,weight\nsand,1", r"No class .*\(sand\)"),
        ("", "no rows"),
        ("class,weight\n", "a header but no rows"),
        ("class,weight\n,1\n,2", "class column .* is empty"),
        (",1\n,2", "class column .* is empty"),
    ],
)
def test_a_bad_table_is_refused_with_row_and_cause(out, text, message):
    with pytest.raises(QgsProcessingException, match=message):
        build_with(out, WEIGHTS=table(out, text))


@pytest.mark.parametrize("name", ["weights-comma.csv", "weights-point.csv"])
def test_the_other_numbers_tell_a_thousands_separator(out, name):
    build(DATA / "faults/pond-and-wood.geojson", out, CLASS_FIELD="use", WEIGHTS=DATA / "faults" / name)
    weights = dict(sql(out, "SELECT class, imp_own / area FROM tgap_faces WHERE imp_low = 0"))
    assert (weights["pond"], weights["wood"]) == (1500, 0.75)


@pytest.mark.parametrize(
    ("cell", "other", "weight", "is_doubted"),
    [
        ("1,500", "0,75", 1.5, False),
        ("1,500", "2", 1.5, True),
        ("1.500", "2.000.000", 1500, False),
        ("1 500", "2", 1500, False),
        ("1'500.5", "2", 1500.5, False),
        ("1.500,5", "2", 1500.5, False),
        ("1,50,000", "2", 150_000, False),
        ("0.500", "2", 0.5, False),
        (1.125, "0,5", 1.125, False),
    ],
)
def test_a_number_is_read_right_or_its_doubt_is_said(cell, other, weight, is_doubted):
    said = []
    assert read_weights(Table("t", [["water", cell], ["forêt", other]]), CLASSES, said.append)[1] == weight
    assert [f"“{cell}”" in text for text in said] == [True] * is_doubted


def test_codes_of_a_thousand_are_no_ones():
    rows = [["1", "2"], ["1,000", "3"], ["2,100", "0.5"]]
    assert read_weights(Table("t", rows), ["1", "1000", "2100"], print).tolist() == [2, 3, 0.5]


@pytest.mark.parametrize("text", ["from,to,compatibility\n", ",forêt,water,2101\n"])
def test_a_compatibility_header_without_rows_is_named(out, text):
    with pytest.raises(QgsProcessingException, match="a header but no rows"):
        build_with(out, COMPATIBILITY=table(out, text))


def test_an_empty_class_field_is_named(out):
    with pytest.raises(QgsProcessingException, match="class field is empty"):
        build(memory_layer([box(0, 0, 1, 1)], kind=[""]), out, CLASS_FIELD="kind", WEIGHTS=table(out, WEIGHTS))


def test_classes_that_match_nothing_are_named(out):
    assert "match no feature: sand, ice" in build_with(out, WEIGHTS=table(out, f"{WEIGHTS}sand,1\nice,2")).log


@settings(max_examples=400)
@given(st.binary() | st.lists(st.sampled_from([*CLASSES, *',;\t\n"-. 01e', "class", "weight"])).map("".join))
def test_any_bytes_give_values_or_a_message(data):
    try:
        rows = Table("fuzz", read_rows(data if isinstance(data, bytes) else data.encode(), "fuzz", CLASSES))
    except TgapError as error:
        assert "fuzz" in str(error)
        return
    for read in (
        lambda: read_weights(rows, CLASSES, print),
        lambda: [score for to in read_compatibility(rows, CLASSES, print).listed.values() for score in to.values()],
    ):
        try:
            assert all(0 <= value < float("inf") for value in read())
        except TgapError as error:
            assert "fuzz" in str(error)
