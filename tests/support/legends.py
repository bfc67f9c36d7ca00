"""Legends as users make them."""

from qgis.core import QgsGraduatedSymbolRenderer, QgsRectangle, QgsRendererRange, QgsRuleBasedRenderer, QgsSymbol
from qgis.PyQt.QtGui import QColor

from tgap.plugin.styling.symbols import categorized

from .product import memory_layer

COLOURS = "#fee8c8", "#fdbb84", "#e34a33", "#7f0000"


def symbol(layer, colour):
    made = QgsSymbol.defaultSymbol(layer.geometryType())
    made.setColor(QColor(colour))
    return made


def graduate(layer, expression, *limits):
    pairs = zip(limits, limits[1:], COLOURS)
    ranges = [QgsRendererRange(low, high, symbol(layer, colour), f"{low:g} to {high:g}") for low, high, colour in pairs]
    layer.setRenderer(QgsGraduatedSymbolRenderer(expression, ranges))
    return layer


def rule(layer, **filters):
    """By label."""
    root = QgsRuleBasedRenderer.Rule(None)
    for (label, condition), colour in zip(filters.items(), COLOURS):
        root.appendChild(QgsRuleBasedRenderer.Rule(symbol(layer, colour), 0, 0, condition, label))
    layer.setRenderer(QgsRuleBasedRenderer(root))
    return layer


def fields_and_a_road():
    """The road is 3 km long and 8 m wide."""
    corners = (0, -1500, 3000, 0), (0, 0, 3000, 8), (0, 8, 3000, 1500)
    return memory_layer([QgsRectangle(*one).asWktPolygon() for one in corners], use=["crop", "road", "wood"])


def by_use(layer):
    colours = {"crop": "#ffff00", "road": "#ff0000", "wood": "#008000"}
    layer.setRenderer(categorized("use", [(use, use.title(), QColor(colour)) for use, colour in colours.items()]))
    return layer
