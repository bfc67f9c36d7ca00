"""A legend that draws all of the source draws all of the map."""

import pytest
from qgis.core import QgsGraduatedSymbolRenderer, QgsRectangle, QgsRendererRange
from qgis.PyQt.QtGui import QColor
from shapely import Point, box
from support.drawing import DrawnIds, drawn, render, settings_for, share_of_background
from support.legends import graduate, rule, symbol
from support.product import build, memory_layer, tgap_layer

from tgap.plugin.styling.symbols import categorized

SIDE, COUNT = 12, 144
FAR = QgsRectangle(-20_000, -20_000, 20_000, 20_000)


def cells(side=SIDE):
    squares = [box(x * 100, y * 100, x * 100 + 100, y * 100 + 100) for x in range(side) for y in range(side)]
    return memory_layer(squares, name=[f"n{n}" for n in range(side**2)], score=[1 + n % 2 * 9 for n in range(side**2)])


def undrawn(layer, extent=FAR):
    settings, handler = settings_for(layer, extent), DrawnIds()
    settings.addRenderedFeatureHandler(handler)
    render(settings)
    on_map = set(drawn(layer, (-1e5, -1e5, 1e5, 1e5), settings.scale()).ids)
    assert len(on_map) < layer.featureCount()
    return on_map - handler.ids


def by_name(layer, first=0):
    names = [f"n{n}" for n in range(first, layer.featureCount())]
    layer.setRenderer(categorized("name", [(name, name, QColor("green")) for name in names]))
    return layer


def with_a_gap(layer):
    ranges = [QgsRendererRange(low, high, symbol(layer, "red"), "x") for low, high in ((1, 1), (10, 10))]
    layer.setRenderer(QgsGraduatedSymbolRenderer("score", ranges))
    return layer


def test_merged_units_that_have_no_name_are_drawn_and_a_unit_that_was_left_out_is_not(out):
    source = by_name(cells(71), first=1)
    layer = tgap_layer(build(source, out, KIND=3).path, "|tools=source")
    assert share_of_background(render(settings_for(layer, size=(60, 60)))) < 0.02
    assert share_of_background(render(settings_for(layer, QgsRectangle(10, 10, 90, 90), size=(60, 60)))) == 1


def test_units_that_never_merge_keep_their_legend(out):
    layer = tgap_layer(build(by_name(cells()), out, KIND=3).path)
    assert len(layer.renderer().categories()) == COUNT


@pytest.mark.parametrize(
    ("style", "sums"),
    [
        (lambda layer: graduate(layer, "score", 1, 5, 10), ["score"]),
        (lambda layer: graduate(layer, "$area", 0, 5000, 10_001), []),
        (lambda layer: rule(layer, low="score = 1", high="score = 10"), ["score"]),
        (lambda layer: rule(layer, low="score = 1 AND name <> 'n0'", high="score = 10"), ["score"]),
        (with_a_gap, []),
    ],
    ids=["sum", "area", "rules", "rules that skip one", "mean"],
)
def test_a_merged_face_is_drawn_whatever_its_number(out, style, sums):
    built = build(style(cells()), out, KIND=2, SUM_FIELDS=sums, SMALLEST_SIZE=3)
    assert not undrawn(tgap_layer(built.path, "|tools=source"))


def test_a_city_that_takes_in_its_suburbs_does_not_outgrow_the_legend(out):
    towns = memory_layer([Point(x * 10, 0) for x in range(3)], geometry_type="Point", people=[5, 100, 7])
    built = build(graduate(towns, "people", 5, 50, 100), out, SUM_FIELDS=["people"])
    layer = tgap_layer(built.path, "|tools=source")
    assert not undrawn(layer)
    assert [one.label() for one in layer.renderer().ranges()] == ["5 to 50", "50 to 100"]
