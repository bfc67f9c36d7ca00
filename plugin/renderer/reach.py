"""How far off screen a face must go on, for its style to show no trace of clipping."""

from __future__ import annotations

from qgis.core import (
    QgsExpression,
    QgsPalLayerSettings,
    QgsPropertyCollection,
    QgsRenderContext,
    QgsRuleBasedLabeling,
    QgsSymbol,
    QgsSymbolLayer,
    QgsUnitTypes,
    QgsVectorLayer,
)

_SAMPLED_SYMBOLS = 50  # The symbols of a longer legend differ in colour only.
_WIDE_MARGIN = 0.1  # of the window; QGIS itself clips there
_THIN = 1.0  # mm, points or pixels from the border
_UNIT = QgsUnitTypes.RenderUnit


def extra_margin(layer: QgsVectorLayer | None) -> float | None:
    """A share of the window to add to the usual margin, or None if only whole faces will do."""
    if not isinstance(layer, QgsVectorLayer) or (renderer := layer.renderer()) is None:
        return 0.0
    symbols = renderer.symbols(QgsRenderContext())[:_SAMPLED_SYMBOLS]
    if _needs_whole(layer) or any(map(_symbol_needs_whole, symbols)):
        return None
    effect = renderer.paintEffect()
    is_plain = all(_is_thin(part) for symbol in symbols for part in symbol.symbolLayers())
    return 0.0 if is_plain and not (effect and effect.enabled()) else _WIDE_MARGIN


def _is_thin(part: QgsSymbolLayer) -> bool:
    return (
        part.layerType() in ("SimpleFill", "SimpleLine")
        and part.outputUnit() in (_UNIT.RenderMillimeters, _UNIT.RenderPoints, _UNIT.RenderPixels)
        and part.estimateMaxBleed(QgsRenderContext()) <= _THIN
        and not part.hasDataDefinedProperties()
        and not (part.paintEffect() and part.paintEffect().enabled())
    )


def _needs_whole(layer: QgsVectorLayer) -> bool:
    """Whether anything that is drawn depends on the part of a face that is off screen, as `$area` does."""
    labeling = layer.labeling() if layer.labelsEnabled() else None
    labels = [labeling.settings(name) for name in labeling.subProviders()] if labeling else []
    return (
        layer.renderer().filterNeedsGeometry()
        or layer.diagramsEnabled()
        or any(_measures(layer.expressionField(index)) for index in layer.attributeList())
        or any(map(_label_needs_whole, labels))
        or (isinstance(labeling, QgsRuleBasedLabeling) and _rule_needs_whole(labeling.rootRule()))
    )


def _label_needs_whole(label: QgsPalLayerSettings) -> bool:
    return (
        label.centroidWhole
        or label.geometryGeneratorEnabled
        or (label.isExpression and _measures(label.fieldName))
        or _any_measures(label.dataDefinedProperties())
    )


def _rule_needs_whole(rule: QgsRuleBasedLabeling.Rule) -> bool:
    return _measures(rule.filterExpression()) or any(map(_rule_needs_whole, rule.children()))


def _symbol_needs_whole(symbol: QgsSymbol | None) -> bool:
    return symbol is not None and (
        not symbol.clipFeaturesToExtent()
        or _any_measures(symbol.dataDefinedProperties())
        or any(map(_part_needs_whole, symbol.symbolLayers()))
    )


def _part_needs_whole(part: QgsSymbolLayer) -> bool:
    return (
        part.layerType() in ("GeometryGenerator", "CentroidFill")
        or _any_measures(part.dataDefinedProperties())
        or _symbol_needs_whole(part.subSymbol())
    )


def _any_measures(properties: QgsPropertyCollection) -> bool:
    return properties.hasActiveProperties() and any(
        _measures(properties.property(key).asExpression()) for key in properties.propertyKeys()
    )


def _measures(expression: str) -> bool:
    return bool(expression) and QgsExpression(expression).needsGeometry()
