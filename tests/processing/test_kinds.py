"""The kind of a map is recognised, and its legend gives the classes."""

import random

import pytest
from qgis.core import (
    QgsApplication,
    QgsExpressionContextUtils,
    QgsFeatureRequest,
    QgsField,
    QgsInvertedPolygonRenderer,
    QgsProperty,
    QgsRuleBasedRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QVariant
from qgis.PyQt.QtGui import QColor
from shapely import box
from support.legends import graduate, rule, symbol
from support.product import build, extract, memory_layer

from tgap.plugin.core.model.description import Field, Kind
from tgap.plugin.core.options.kinds import guess_merge
from tgap.plugin.gui.proposals import Glance
from tgap.plugin.processing.building.legend import LegendReader
from tgap.plugin.processing.building.open_layer import OpenLayer
from tgap.plugin.processing.building.order import Pick
from tgap.plugin.styling.symbols import categorized

COUNT = 900
STRIPS = [
    box(0, 0, 1000, 1000),
    box(1000, 0, 1050, 1000),
    box(1050, 0, 1800, 500),
]  # The thin one has most border left.


def grid(name, side, /, **columns):
    layer = memory_layer(
        [box(x * side, y * side, (x + 1) * side, (y + 1) * side) for x in range(30) for y in range(30)], **columns
    )
    layer.setName(name)
    return layer


def mixed(*values):
    return random.Random(1).choices(values, k=COUNT)


def words(share=1.0):
    chance = random.Random(2)
    made = ["".join(chance.choices("abcdefgh", k=9)) for _ in range(int(COUNT * share))]
    return (made * 3)[:COUNT]


CODES = [f"K{number:05}" for number in range(COUNT)]
STRIPES = [number // 90 for number in range(COUNT)]
PEOPLE = [int(random.Random(number).paretovariate(1) * 40) for number in range(COUNT)]


@pytest.mark.parametrize(
    ("kind", "name", "side", "columns"),
    [
        (Kind.UNITS, "a", 20_000, {"NAME": words(0.55), "LSAD": mixed("06", "15"), "winner": mixed("red", "blue")}),
        (Kind.UNITS, "a", 3000, {"kunta": words()}),
        (Kind.UNITS, "a", 40, {"GEOID10": CODES, "UR10": mixed("U", "R")}),
        (Kind.UNITS, "a", 500, {"cusec": CODES, "part": STRIPES, "p01": PEOPLE}),
        (Kind.UNITS, "a", 1000, {"id": list(range(COUNT)), "TOT_POP": PEOPLE}),
        (Kind.UNITS, "land use by municipality", 3000, {"naam": words(), "buildings": PEOPLE}),
        (Kind.COVER, "a", 700, {"ID": CODES, "Code_18": mixed("211", "312", "112")}),
        (Kind.COVER, "a", 300, {"osm_id": CODES, "fclass": mixed("forest", "farm"), "name": mixed(*[None] * 9, "x")}),
        (Kind.COVER, "a", 300, {"PARCEL_NO": CODES, "OWNER_NAME": words()}),
        (Kind.COVER, "a", 15, {"ref": CODES, "address": words()}),
        (Kind.COVER, "a", 900, {"UNIT_NAME": mixed("granite", "shale", "till"), "OBJECTID": list(range(COUNT))}),
        (Kind.COVER, "Flurstücke", 300, {"kennung": CODES}),
        (Kind.COVER, "a", 300, {}),
        (Kind.UNITS, "a", 400, {"precinct": list(range(COUNT)), "winner": mixed("red", "blue")}),
        (Kind.UNITS, "a", 9000, {"unemployment": [number / 70 for number in range(COUNT)]}),
        (Kind.COVER, "a", 9000, {"Shape_Area": [number / 7 for number in range(COUNT)]}),
    ],
)
def test_the_kind_of_a_made_up_layer(kind, name, side, columns):
    assert Glance(Pick(grid(name, side, **columns))).kind("") is kind


@pytest.mark.parametrize(
    ("kind", "file"),
    [(Kind.COVER, "buchholz.gpkg"), (Kind.COVER, "top10nl/top10nl.shp"), (Kind.UNITS, "denver-blocks.gpkg")],
)
def test_the_kind_of_a_real_layer_whatever_it_is_called(shared, kind, file):
    assert Glance(Pick(QgsVectorLayer(str(shared / file), "a"))).kind("") is kind


def test_a_dissolved_road_is_cover_although_it_has_a_name():
    road = box(0, 0, 5000, 8).union(box(2000, -3000, 2008, 3000))
    assert Glance(Pick(memory_layer([road], name=["High Street"]))).kind("") is Kind.COVER


def test_the_number_that_sizes_a_marker_is_not_proposed_for_a_sum():
    towns = memory_layer(["POINT (0 0)", "POINT (9 9)"], geometry_type="Point", population=[5, 70], jobs=[1, 30])
    towns.renderer().symbol().setDataDefinedSize(QgsProperty.fromExpression("sqrt(population)"))
    assert Glance(Pick(towns)).guessed_merges(Kind.COVER) == {"jobs": "sum"}


def test_a_script_gets_the_plain_kind_and_a_dialog_starts_at_automatic(out):
    world = f"{QgsApplication.pkgDataPath()}/resources/data/world_map.gpkg|layername=countries"
    layer = QgsVectorLayer(f"{world}|subset=NAME LIKE 'M%'", "a")
    assert [build(layer, out, **given).results["KIND"] for given in ({}, {"KIND": 2}, {"KIND": 1})] == [0, 2, 3]
    assert build(layer, out, KIND=1).results["FACE_COUNT"] == layer.featureCount()
    parameter = QgsApplication.processingRegistry().algorithmById("tgap:build").parameterDefinition("KIND")
    assert parameter.defaultValueForGui() == 1


@pytest.mark.parametrize(
    ("name", "values", "merge"),
    [
        *((name, PEOPLE, "sum") for name in ("TOTPOP20", "population", "aantal_inwoners", "ALAND", "PRES20D")),
        *((name, PEOPLE, "mean") for name in ("pop_density", "MedianIncome", "pct_white", "gdp_per_capita")),
        *((name, PEOPLE, "") for name in ("OBJECTID", "geonameid", "area_code", "year", "Shape_Leng", "COUNTYFP")),
        ("v1", [0.5, 1.25, 7.0], "mean"),
        ("v2", list(range(1, COUNT)), ""),
        ("v4", mixed(*range(40, 1500, 7)), "sum"),
        ("v3", mixed(1, 2, 9), ""),
    ],
)
def test_the_guess_for_a_number(name, values, merge):
    assert guess_merge(Field(name, "real"), values) == merge


def classes(layer):
    return next(OpenLayer(layer, QgsFeatureRequest()).batches(LegendReader.of(layer))).classes


def test_categories_are_named_by_value_also_when_merged_hidden_or_inside_another_renderer():
    layer = memory_layer([box(0, 0, 1, 1)] * 6, code=[1, 2, 3, 4, 9, None])
    entries = ("1", "One"), ([2, 3], "Few"), (4, "Four"), (None, "Other")
    renderer = categorized("code", [(value, label, QColor("red")) for value, label in entries])
    renderer.updateCategoryRenderState(2, False)
    layer.setRenderer(QgsInvertedPolygonRenderer(renderer))
    assert classes(layer) == ["1", "Few", "Few", "4", "NULL", "NULL"]


def test_rules_see_the_layers_variables_at_any_scale():
    layer = rule(memory_layer([box(0, 0, 1, 1)] * 4, score=[1, 6, 60, 6]), high="score > @limit", top="score > 50")
    QgsExpressionContextUtils.setLayerVariable(layer, "limit", 5)
    layer.renderer().rootRule().children()[0].setMinimumScale(1000)
    layer.renderer().rootRule().appendChild(QgsRuleBasedRenderer.Rule(symbol(layer, "red"), 0, 0, "ELSE", "rest"))
    assert classes(layer) == ["rest", "high", "high + top", "high"]


def test_an_expression_of_the_geometry_is_asked_for_every_feature():
    layer = graduate(memory_layer(STRIPS, people=[100] * 3), "people / area($geometry)", 0, 0.001, 1)
    assert classes(layer) == ["0 to 0.001", "0.001 to 1", "0 to 0.001"]


def two_faces(path, field):
    made = extract(path, FACE_COUNT=2)
    return sorted(zip((round(polygon.area) for polygon in made.polygons), made.values(field)))


def test_a_face_joins_its_own_range_and_the_field_is_averaged(out):
    layer = graduate(memory_layer(STRIPS, rate=[7, 91, 88]), "rate", 0, 50, 100)
    mean = pytest.approx((91 * 50 + 88 * 375) / 425)
    assert two_faces(build(layer, out, KIND=2).path, "rate") == [(425_000, mean), (1_000_000, 7)]
    assert two_faces(build(layer, out, KIND=2, SUM_FIELDS=["rate"]).path, "rate") == [
        (425_000, 179),
        (1_000_000, 7),
    ]
    assert two_faces(build(layer, out).path, "rate") == [(375_000, 88), (1_050_000, 7)]


@pytest.mark.parametrize("shown", ["people / area($geometry)", "density"])
def test_the_count_in_a_density_is_summed(out, shown):
    layer = memory_layer(STRIPS, people=[10, 500, 4000])
    layer.addExpressionField("people / area($geometry)", QgsField("density", QVariant.Double))
    build(graduate(layer, shown, 0, 0.001, 1), out, KIND=2)
    assert two_faces(out, "people") == [(425_000, 4500), (1_000_000, 10)]
    assert two_faces(out, "density")[0][1] == pytest.approx(4500 / 425_000, rel=1e-3)


def test_weights_go_by_the_classes_of_the_legend(out, tmp_path):
    (table := tmp_path / "weights.csv").write_text("class,weight\nrare,1000\n")
    layer = rule(memory_layer(STRIPS, rate=[7, 91, 8]), rare="rate > 50", usual="rate <= 50")
    assert 91 not in extract(build(layer, out, KIND=2, NARROW=0).path, FACE_COUNT=2).values("rate")
    assert 91 in extract(build(layer, out, KIND=2, NARROW=0, WEIGHTS=table).path, FACE_COUNT=2).values("rate")
