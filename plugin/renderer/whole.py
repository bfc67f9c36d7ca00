"""Which styles would show that a face was clipped for drawing."""

from __future__ import annotations

from qgis.core import (
    QgsExpression,
    QgsPalLayerSettings,
    QgsPropertyCollection,
    QgsRenderContext,
    QgsSymbol,
    QgsVectorLayer,
)

_SAMPLED_SYMBOLS = 50  # The symbols of a longer legend differ in colour only.


def needs_whole_faces(layer: QgsVectorLayer | None) -> bool:
    """Whether anything that is drawn depends on the part of a face that is off screen, as `$area` does."""
    if not isinstance(layer, QgsVectorLayer) or (renderer := layer.renderer()) is None:
        return False
    labeling = layer.labeling() if layer.labelsEnabled() else None
    labels = [labeling.settings(name) for name in labeling.subProviders()] if labeling else []
    return (
        renderer.filterNeedsGeometry()
        or layer.diagramsEnabled()
        or any(_measures(layer.expressionField(index)) for index in layer.attributeList())
        or any(map(_label_needs_whole, labels))
        or any(map(_symbol_needs_whole, renderer.symbols(QgsRenderContext())[:_SAMPLED_SYMBOLS]))
    )


def _label_needs_whole(label: QgsPalLayerSettings) -> bool:
    return (
        label.centroidWhole
        or label.geometryGeneratorEnabled
        or (label.isExpression and _measures(label.fieldName))
        or _any_measures(label.dataDefinedProperties())
    )


def _symbol_needs_whole(symbol: QgsSymbol) -> bool:
    return not symbol.clipFeaturesToExtent() or any(
        part.layerType() in ("GeometryGenerator", "CentroidFill") or _any_measures(part.dataDefinedProperties())
        for part in symbol.symbolLayers()
    )


def _any_measures(properties: QgsPropertyCollection) -> bool:
    return properties.hasActiveProperties() and any(
        _measures(properties.property(key).asExpression()) for key in properties.propertyKeys()
    )


def _measures(expression: str) -> bool:
    return bool(expression) and QgsExpression(expression).needsGeometry()
