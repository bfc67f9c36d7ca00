"""How far off screen a feature must go on, for its style to show no trace of clipping."""

from __future__ import annotations

from qgis.core import (
    QgsAbstractVectorLayerLabeling,
    QgsCategorizedSymbolRenderer,
    QgsExpression,
    QgsFeatureRenderer,
    QgsFeatureRequest,
    QgsGraduatedSymbolRenderer,
    QgsLabelLineSettings,
    QgsPalLayerSettings,
    QgsPropertyCollection,
    QgsRenderContext,
    QgsRuleBasedLabeling,
    QgsSimpleFillSymbolLayer,
    QgsSimpleLineSymbolLayer,
    QgsSymbol,
    QgsSymbolLayer,
    QgsUnitTypes,
    QgsVectorLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import Qt

_SAMPLED_SYMBOLS = 30  # The symbols of a longer legend differ in colour only.
_WIDE_MARGIN = 0.1  # of the window; QGIS itself clips there
_THIN = 1.0  # mm, points or pixels from the border
_UNIT = QgsUnitTypes.RenderUnit
_UNBROKEN = Qt.PenStyle.SolidLine, Qt.PenStyle.NoPen
_OF_WHOLE_FEATURES = "GeometryGenerator", "CentroidFill", "InterpolatedLine", "ArrowLine", "LinearReferencing"
_SCREEN_UNITS = _UNIT.RenderMillimeters, _UNIT.RenderPoints, _UNIT.RenderPixels


def extra_margin(layer: QgsVectorLayer | None) -> float | None:
    """A share of the window to add to the usual margin, or None if only whole features will do."""
    if not isinstance(layer, QgsVectorLayer) or (renderer := layer.renderer()) is None:
        return 0.0
    context = QgsRenderContext()
    fancy = [symbol for symbol in renderer.symbols(context)[:_SAMPLED_SYMBOLS] if not _is_plain(symbol, context)]
    if _needs_whole(layer) or any(map(_symbol_needs_whole, fancy)):
        return None
    if layer.geometryType() == QgsWkbTypes.GeometryType.PointGeometry:
        return 0.0
    return _WIDE_MARGIN if fancy or _has_effect(renderer) else 0.0


def _is_plain(symbol: QgsSymbol, context: QgsRenderContext) -> bool:
    """A flat fill and a thin, unbroken line. Dashes and markers are counted from where QGIS cuts a line off."""
    for part in symbol.symbolLayers():
        if not _is_flat(part) or part.estimateMaxBleed(context) > _THIN or _has_effect(part):
            return False
    return (
        symbol.clipFeaturesToExtent() and not symbol.hasDataDefinedProperties() and symbol.outputUnit() in _SCREEN_UNITS
    )


def _is_flat(part: QgsSymbolLayer) -> bool:
    if isinstance(part, QgsSimpleLineSymbolLayer):
        return part.penStyle() in _UNBROKEN and not (part.useCustomDashPattern() or _is_trimmed(part))
    return isinstance(part, QgsSimpleFillSymbolLayer) and part.strokeStyle() in _UNBROKEN


def _is_trimmed(line: QgsSimpleLineSymbolLayer) -> bool:
    return bool(line.trimDistanceStart() or line.trimDistanceEnd())


def _has_effect(owner: QgsFeatureRenderer | QgsSymbolLayer) -> bool:
    return (effect := owner.paintEffect()) is not None and effect.enabled()


def _needs_whole(layer: QgsVectorLayer) -> bool:
    """Whether anything that is drawn depends on the part of a face that is off screen, as `$area` does."""
    labeling = layer.labeling() if layer.labelsEnabled() else None
    labels = [labeling.settings(name) for name in labeling.subProviders()] if labeling else []
    return (
        _renderer_measures(layer.renderer())
        or layer.diagramsEnabled()
        or _uses_measuring_field(layer, labeling, labels)
        or any(map(_label_needs_whole, labels))
        or (isinstance(labeling, QgsRuleBasedLabeling) and _rule_needs_whole(labeling.rootRule()))
    )


def _uses_measuring_field(
    layer: QgsVectorLayer, labeling: QgsAbstractVectorLayerLabeling | None, labels: list[QgsPalLayerSettings]
) -> bool:
    """Whether the style reads a virtual field such as `$area`, be it through other virtual fields."""
    fields = layer.fields()
    virtual = {fields[index].name(): text for index in layer.attributeList() if (text := layer.expressionField(index))}
    if not any(map(_measures, virtual.values())):
        return False
    context, renderer = QgsRenderContext(), layer.renderer()
    used = set(renderer.usedAttributes(context)).union(*(label.referencedFields(context) for label in labels))
    used |= renderer.orderBy().usedAttributes() if renderer.orderByEnabled() else set()
    for rule in labeling.rootRule().descendants() if isinstance(labeling, QgsRuleBasedLabeling) else []:
        used |= QgsExpression(rule.filterExpression()).referencedColumns()
    for _ in virtual:
        used = {name.lower() for name in used}
        texts = [text for name, text in virtual.items() if {name.lower(), QgsFeatureRequest.ALL_ATTRIBUTES} & used]
        used = used.union(*(QgsExpression(text).referencedColumns() for text in texts))
    return any(map(_measures, texts))


def _renderer_measures(renderer: QgsFeatureRenderer) -> bool:
    """Asking the two usual renderers themselves would add a third of a millisecond to every request."""
    if isinstance(renderer, (QgsCategorizedSymbolRenderer, QgsGraduatedSymbolRenderer)):
        return _measures(renderer.classAttribute())
    return bool(renderer.filterNeedsGeometry())


def _label_needs_whole(label: QgsPalLayerSettings) -> bool:
    return (
        label.centroidWhole
        or label.lineSettings().anchorClipping() == QgsLabelLineSettings.AnchorClipping.UseEntireLine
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
        part.layerType() in _OF_WHOLE_FEATURES
        or _any_measures(part.dataDefinedProperties())
        or _symbol_needs_whole(part.subSymbol())
    )


def _any_measures(properties: QgsPropertyCollection) -> bool:
    return properties.hasActiveProperties() and any(
        _measures(properties.property(key).asExpression()) for key in properties.propertyKeys()
    )


def _measures(expression: str) -> bool:
    return bool(expression) and QgsExpression(expression).needsGeometry()
