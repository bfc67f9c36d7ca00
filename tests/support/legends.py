"""Legends as users make them."""

from qgis.core import QgsGraduatedSymbolRenderer, QgsRendererRange, QgsRuleBasedRenderer, QgsSymbol
from qgis.PyQt.QtGui import QColor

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
