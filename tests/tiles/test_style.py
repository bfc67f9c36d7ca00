"""The MapLibre style, judged by MapLibre's own validator and expressions, beside QGIS's renderer."""

import json
import shutil
import subprocess

import pytest
from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsExpression,
    QgsExpressionContextUtils,
    QgsFillSymbol,
    QgsGraduatedSymbolRenderer,
    QgsLineSymbol,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProperty,
    QgsRenderContext,
    QgsRendererCategory,
    QgsRendererRange,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbolLayer,
    QgsVectorLayerSimpleLabeling,
)
from shapely import LineString, Point, box
from support.browser import MAPLIBRE
from support.product import build, memory_layer
from support.tiles import export

COLUMNS = {
    "use": ["wood", "it's", "sea", None, "town"],
    "code": [1, 2, 3, None, 5],
    "rate": [0.5, 50.0, 1 / 3, None, 120.0],
}
_EVALUATE = """
const spec = require("@maplibre/maplibre-gl-style-spec");
const { style, features } = JSON.parse(require("fs").readFileSync(0));
const at = { zoom: 10 };
const valueOf = (value, feature) =>
  spec.isExpression(value) ? spec.createExpression(value).value.evaluateWithoutErrorHandling(at, feature) : value;
const drawn = (feature) => style.layers
  .filter((layer) => layer.layout.visibility !== "none" && spec.featureFilter(layer.filter).filter(at, feature))
  .flatMap((layer) => Object.entries({ ...layer.paint, ...layer.layout }))
  .map(([name, value]) => [name, valueOf(value, feature)]);
const errors = spec.validateStyleMin(style).map((error) => error.message);
console.log(JSON.stringify([errors, errors.length ? [] : features.map((one) => Object.fromEntries(drawn(one)))]));
"""


def fill(colour):
    return QgsFillSymbol.createSimple({"color": colour, "outline_color": "#102030", "outline_width": "0.5"})


def categories(attribute, *values, hidden=()):
    entries = [
        QgsRendererCategory(value, fill(f"#{20 + number}8040"), f"<{value}>", value not in hidden)
        for number, value in enumerate(values)
    ]
    return QgsCategorizedSymbolRenderer(attribute, entries)


def ranges(attribute, *ends):
    entries = [
        QgsRendererRange(low, high, fill(f"#80{20 + number}40"), f"to {high}")
        for number, (low, high) in enumerate(zip(ends, ends[1:]))
    ]
    return QgsGraduatedSymbolRenderer(attribute, entries)


def styled(renderer, label="", geometry="Polygon"):
    shape = {
        "Polygon": lambda x: box(x, 30_000, x + 1000, 31_000),
        "LineString": lambda x: LineString([(x, 30_000), (x, 31_000)]),
        "Point": lambda x: Point(x, 30_000),
    }[geometry]
    layer = memory_layer([shape(x) for x in range(30_000, 35_000, 1000)], "EPSG:3857", geometry, **COLUMNS)
    layer.setRenderer(renderer)
    if label:
        settings = QgsPalLayerSettings()
        settings.fieldName, settings.isExpression = label, label not in COLUMNS
        layer.setLabeling(QgsVectorLayerSimpleLabeling(settings))
        layer.setLabelsEnabled(True)
    return layer


def published(layer, out):
    """The archive, and what MapLibre would draw for each feature in it."""
    if not shutil.which("node") or not MAPLIBRE.is_dir():
        pytest.skip("needs Node.js and MapLibre, which scripts/test installs")
    archive = export(build(layer, out).path, MIN_ZOOM=8, MAX_ZOOM=8)
    ((ids, _, values),) = archive.at(8).values()
    features = [
        {"id": one, "properties": {k: v for k, v in row.items() if v is not None}} for one, row in zip(ids, values)
    ]
    given = json.dumps({"style": archive.style, "features": features})
    done = subprocess.run(["node", "-e", _EVALUATE], input=given, capture_output=True, text=True, cwd=MAPLIBRE.parent)
    assert done.stderr == ""
    errors, drawn = json.loads(done.stdout)
    assert errors == []
    return archive, drawn


def colours_in_qgis(layer):
    renderer, context = layer.renderer().clone(), QgsRenderContext()
    context.expressionContext().appendScope(QgsExpressionContextUtils.layerScope(layer))
    renderer.startRender(context, layer.fields())
    colours = []
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        symbol = renderer.symbolForFeature(feature, context)
        colours.append(symbol.color().name() if symbol else None)
    renderer.stopRender(context)
    return colours


LEGENDS = {
    "single": lambda: QgsSingleSymbolRenderer(fill("#abcdef")),
    "text": lambda: categories("use", "wood", "it's", "sea", hidden=["sea"]),
    "all other values": lambda: categories("use", ["wood", "town"], "sea", "", hidden=["sea"]),
    "whole numbers": lambda: categories("code", 1, "2", 5, None),
    "fractions": lambda: categories("rate", 0.5, 50.0),
    "an expression": lambda: categories("upper(\"use\") || '!'", "WOOD!", "IT'S!"),
    "graduated": lambda: ranges("rate", 1 / 3, 0.5, 50, 100),
    "graduated from 0": lambda: ranges("code", 0, 2, 9),
    "graduated by a sum": lambda: ranges('"rate" * 2 - (code + 1)', -5, 0, 500),
}


@pytest.mark.parametrize("name", LEGENDS)
def test_each_feature_has_the_colour_that_qgis_gives_it(name, out):
    layer = styled(LEGENDS[name]())
    archive, drawn = published(layer, out)
    assert [one.get("fill-color") for one in drawn] == colours_in_qgis(layer)
    assert (drawn[0]["line-color"], drawn[0]["line-width"]) == ("#102030", 1.89)
    assert "leaves out" not in archive.log
    shown = [
        item.label()
        for item in layer.renderer().legendSymbolItems()
        if layer.renderer().legendSymbolItemChecked(item.ruleKey()) or name == "single"
    ]
    assert [one["label"] for one in archive.style["metadata"]["tgap:legend"]["entries"]] == [
        label or "source" for label in shown
    ]


@pytest.mark.parametrize(
    "label", ["use", "concat(use, '\\n', round(rate / 7, 2))", "coalesce(lower(\"use\"), 'n''a')", "use || ' ' || code"]
)
def test_labels_say_what_they_say_in_qgis(label, out):
    layer = styled(LEGENDS["single"](), label)
    context, expected = layer.createExpressionContext(), []
    for feature in layer.getFeatures():
        context.setFeature(feature)
        expected.append(QgsExpression(label).evaluate(context) or "")
    assert [one["text-field"] for one in published(layer, out)[1]] == expected


def test_lines_and_points(out):
    line = QgsLineSymbol.createSimple({"color": "#ff0000", "width": "3", "width_unit": "Point", "line_style": "dash"})
    layer = styled(QgsSingleSymbolRenderer(line), "use", "LineString")
    layer.setOpacity(0.5)
    drawn = published(layer, out)[1][0]
    assert (drawn["line-color"], drawn["line-width"], drawn["line-dasharray"]) == ("rgba(255,0,0,0.5)", 4, [4, 2])
    assert drawn["symbol-placement"] == "line"
    marker = QgsMarkerSymbol.createSimple(
        {"color": "#00ff00", "size": "10", "size_unit": "Pixel", "outline_style": "no"}
    )
    drawn = published(styled(QgsSingleSymbolRenderer(marker), "use", "Point"), out)[1][0]
    assert (drawn["circle-color"], drawn["circle-radius"], drawn["text-field"]) == ("#00ff00", 5, "wood")


def data_defined():
    symbol = fill("#abcdef")
    symbol.symbolLayer(0).setDataDefinedProperty(QgsSymbolLayer.PropertyFillColor, QgsProperty.fromField("use"))
    return QgsSingleSymbolRenderer(symbol)


@pytest.mark.parametrize(
    ("renderer", "label", "left_out"),
    [
        (lambda: QgsRuleBasedRenderer.convertFromRenderer(LEGENDS["text"]()), "", "the legend, which is rule-based"),
        (lambda: ranges("$area", 0, 1e9), "", "the legend, because of its expression $area"),
        (data_defined, "wordwrap(use, 3)", "data-defined properties; the labels, because of their expression wordwrap"),
    ],
)
def test_what_the_style_cannot_have_is_named_and_the_map_still_shows(renderer, label, left_out, out):
    archive, drawn = published(styled(renderer(), label), out)
    assert left_out in archive.log
    assert left_out in "; ".join(archive.style["metadata"]["tgap:left_out"])
    assert all("fill-color" in one for one in drawn)
