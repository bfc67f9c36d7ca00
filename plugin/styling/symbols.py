"""Symbols and renderers that tGAP makes up, or adapts."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsFeatureRenderer,
    QgsFillSymbol,
    QgsLineSymbol,
    QgsLineSymbolLayer,
    QgsMarkerSymbol,
    QgsProperty,
    QgsRenderContext,
    QgsRendererCategory,
    QgsSimpleFillSymbolLayer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsSymbolLayer,
)
from qgis.PyQt.QtCore import Qt
from qgis.PyQt.QtGui import QColor

from ..core.options.look import PLAIN_COLOURS, PLAIN_OUTLINE, made_up_classes


def made_up_renderer(geometry: str, field: str, values: set[object]) -> QgsFeatureRenderer:
    """A colour for each of the field's values, or else one colour."""
    if classes := made_up_classes(geometry, values):
        return categorized(field, [(value, label, QColor(colour)) for value, label, colour in classes], geometry)
    colour = QColor(PLAIN_COLOURS[geometry])
    return QgsSingleSymbolRenderer(
        _fill(colour, QColor(PLAIN_OUTLINE)) if geometry == "polygon" else _symbol(geometry, colour)
    )


def categorized(
    field: str, classes: Sequence[tuple[object, str, QColor]], geometry: str = "polygon"
) -> QgsCategorizedSymbolRenderer:
    """From (value, label, colour)."""
    categories = [QgsRendererCategory(value, _symbol(geometry, colour), label) for value, label, colour in classes]
    return QgsCategorizedSymbolRenderer(field, categories)


def hide_seams(renderer: QgsFeatureRenderer) -> None:
    """Antialiasing lets the background through between two fills, unless they have a hairline of their own colour."""
    for symbol in renderer.symbols(QgsRenderContext()):
        parts = [part for part in symbol.symbolLayers() if part.enabled()]
        if symbol.opacity() == 1 and not any(isinstance(part, QgsLineSymbolLayer) for part in parts):
            for fill in filter(_is_bare_and_opaque, parts):
                fill.setStrokeStyle(Qt.PenStyle.SolidLine)
                fill.setStrokeWidth(0)
                fill.setStrokeColor(fill.fillColor())
                colour = fill.dataDefinedProperties().property(QgsSymbolLayer.Property.PropertyFillColor)
                fill.setDataDefinedProperty(QgsSymbolLayer.Property.PropertyStrokeColor, QgsProperty(colour))


def recoloured(symbol: QgsSymbol, colour: QColor) -> QgsSymbol:
    """An outline in the colour of its fill, which hides the seams, changes with it."""
    other = symbol.clone()
    for part in other.symbolLayers():
        if isinstance(part, QgsSimpleFillSymbolLayer) and part.strokeColor() == part.fillColor():
            part.setStrokeColor(colour)
    other.setColor(colour)
    return other


def in_same_colours(renderer: QgsFeatureRenderer, geometry: str) -> QgsFeatureRenderer:
    """The same legend for points or lines, in the colours of the fills."""
    other = renderer.clone()
    for item in renderer.legendSymbolItems():
        if item.symbol() is not None:
            other.setLegendSymbolItem(item.ruleKey(), _remnant(geometry, _main_colour(item.symbol())))
    return other


def in_one_colour(renderer: QgsFeatureRenderer | None, geometry: str) -> QgsFeatureRenderer:
    symbols = renderer.symbols(QgsRenderContext()) if renderer is not None else []
    colour = _main_colour(symbols[0]) if len(symbols) == 1 else QColor("gray")
    first = symbols[0].symbolLayer(0) if len(symbols) == 1 else None
    if geometry == "line" and isinstance(first, QgsSimpleFillSymbolLayer) and first.strokeStyle() != Qt.PenStyle.NoPen:
        colour = first.strokeColor()  # In the colour of the one fill, it could not be seen.
    return QgsSingleSymbolRenderer(_remnant(geometry, colour))


def _remnant(geometry: str, colour: QColor) -> QgsSymbol:
    """A road is about half a millimetre wide when it collapses, and its line takes over a little thinner."""
    return _symbol(geometry, colour, size=1.4, width=0.35)


def _is_bare_and_opaque(part: QgsSymbolLayer) -> bool:
    return (
        isinstance(part, QgsSimpleFillSymbolLayer)
        and part.brushStyle() == Qt.BrushStyle.SolidPattern
        and part.fillColor().alpha() == 255
        and (part.strokeStyle() == Qt.PenStyle.NoPen or not part.strokeColor().alpha())
        and set(part.dataDefinedProperties().propertyKeys()) <= {int(QgsSymbolLayer.Property.PropertyFillColor)}
    )


def _main_colour(symbol: QgsSymbol) -> QColor:
    """That of the outline, if there is no fill."""
    first = symbol.symbolLayer(0)
    is_hollow = isinstance(first, QgsSimpleFillSymbolLayer) and (
        first.brushStyle() == Qt.BrushStyle.NoBrush or not first.fillColor().alpha()
    )
    return first.strokeColor() if is_hollow else symbol.color()


def _symbol(geometry: str, colour: QColor, size: float = 1.8, width: float = 0.26) -> QgsSymbol:
    if geometry == "line":
        ends = {"capstyle": "round", "joinstyle": "round"}
        return QgsLineSymbol.createSimple({"color": colour.name(), "width": str(width), **ends})
    if geometry == "point":
        outline = {"outline_color": colour.darker(150).name(), "outline_width": "0"}
        return QgsMarkerSymbol.createSimple({"color": colour.name(), "size": str(size), **outline})
    return _fill(colour, colour)


def _fill(colour: QColor, outline: QColor) -> QgsFillSymbol:
    return QgsFillSymbol.createSimple({"color": colour.name(), "outline_color": outline.name(), "outline_width": "0"})
