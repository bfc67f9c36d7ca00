"""What a layer's legend, labels and virtual fields read."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextScope,
    QgsFeatureRenderer,
    QgsFeatureRequest,
    QgsFields,
    QgsGraduatedSymbolRenderer,
    QgsRenderContext,
    QgsRuleBasedRenderer,
    QgsVectorLayer,
)

_OF_THE_ROW = {"$id", "id", "row_number", "rand", "randf", "uuid", "$uuid"}  # functions and variables
_OF_THE_FEATURE = {"$currentfeature", "feature", "geometry", "eval", *_OF_THE_ROW}


class Needs(NamedTuple):
    fields: tuple[str, ...]  # in the layer's order; with a virtual field, also those that it reads
    geometry: bool
    more: bool  # such as the feature's id, so that equal values need not give an equal result
    divides: bool
    compares: bool  # by size


def needs_of(layer: QgsVectorLayer, texts: Iterable[str]) -> Needs:
    """`texts` are expressions or bare names of fields."""
    fields, virtual = layer.fields(), virtual_fields(layer)
    waiting = [_expression(text, fields) for text in texts if text]
    found: set[int] = set()
    geometry = more = divides = compares = False
    while waiting:
        expression = waiting.pop()
        columns = expression.referencedColumns()
        geometry |= expression.needsGeometry()
        more |= QgsFeatureRequest.ALL_ATTRIBUTES in columns or bool(_calls(expression) & _OF_THE_FEATURE)
        divides |= " / " in expression.dump()
        compares |= bool(re.search(r" (?:[<>]=?|BETWEEN) ", expression.dump()))
        new = {fields.lookupField(name) for name in columns} - found - {-1}
        found |= new
        waiting += [QgsExpression(virtual[fields[index].name()]) for index in new if fields[index].name() in virtual]
    return Needs(tuple(fields[index].name() for index in sorted(found)), geometry, more, divides, compares)


def context_of(scopes: Iterable[QgsExpressionContextScope]) -> QgsExpressionContext:
    """Given the list itself, a context would leave the scopes to Python, which frees them."""
    context = QgsExpressionContext()
    for scope in scopes:
        context.appendScope(scope)
    return context


def virtual_fields(layer: QgsVectorLayer) -> dict[str, str]:
    """Name → expression."""
    fields = layer.fields()
    virtual = [index for index in range(fields.count()) if fields.fieldOrigin(index) == QgsFields.OriginExpression]
    return {fields[index].name(): layer.expressionField(index) for index in virtual}


def live_fields(layer: QgsVectorLayer) -> dict[str, str]:
    """The virtual fields that mean the same on another layer. An id or an aggregate would not."""
    aggregates = {function.name() for function in QgsExpression.Functions() if "Aggregates" in function.groups()}
    fixed = aggregates | _OF_THE_ROW
    return {name: text for name, text in virtual_fields(layer).items() if not _calls(QgsExpression(text)) & fixed}


def class_renderer(layer: QgsVectorLayer) -> QgsFeatureRenderer | None:
    """The renderer that sorts features into classes, also inside one that clusters, inverts or merges them."""
    renderer = layer.renderer()
    if renderer is not None and renderer.embeddedRenderer() is not None:
        renderer = renderer.embeddedRenderer()
    kinds = QgsCategorizedSymbolRenderer, QgsGraduatedSymbolRenderer, QgsRuleBasedRenderer
    return renderer if isinstance(renderer, kinds) else None


def legend_needs(layer: QgsVectorLayer) -> Needs:
    renderer = class_renderer(layer)
    if isinstance(renderer, QgsRuleBasedRenderer):
        rules = [rule for rule in renderer.rootRule().descendants() if not rule.isElse()]
        return needs_of(layer, [rule.filterExpression() for rule in rules])
    return needs_of(layer, [] if renderer is None else [renderer.classAttribute()])


def legend_field(layer: QgsVectorLayer) -> str:
    """The one field that the layer's categories or rules go by, or an empty string."""
    names = legend_needs(layer).fields
    return names[0] if len(names) == 1 and not isinstance(class_renderer(layer), QgsGraduatedSymbolRenderer) else ""


def label_fields(layer: QgsVectorLayer) -> tuple[str, ...]:
    labeling = layer.labeling() if layer.labelsEnabled() else None
    names = labeling.subProviders() if labeling is not None else []
    return needs_of(layer, [labeling.settings(name).fieldName for name in names]).fields if labeling else ()


def symbol_fields(layer: QgsVectorLayer) -> tuple[str, ...]:
    """Those that give symbols their size, colour or the like."""
    context, renderer = QgsRenderContext(), layer.renderer()
    symbols = renderer.symbols(context) if renderer is not None else []
    return needs_of(layer, {name for symbol in symbols for name in symbol.usedAttributes(context)}).fields


def _expression(text: str, fields: QgsFields) -> QgsExpression:
    return QgsExpression(QgsExpression.quotedColumnRef(text) if fields.lookupField(text) >= 0 else text)


def _calls(expression: QgsExpression) -> set[str]:
    return set(expression.referencedFunctions() | expression.referencedVariables())
