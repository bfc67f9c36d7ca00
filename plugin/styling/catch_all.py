"""A merged feature may have a value that no source feature has. The legend must draw it, or the map has a hole.

A name becomes NULL, a sum or an area outgrows the top range, and a mean falls between the ranges 1–5 and 6–10.
"""

from __future__ import annotations

from typing import NamedTuple

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsExpression,
    QgsFeatureRenderer,
    QgsGraduatedSymbolRenderer,
    QgsProperty,
    QgsReadWriteContext,
    QgsRenderContext,
    QgsRendererCategory,
    QgsRuleBasedRenderer,
    QgsSymbol,
    QgsSymbolLayer,
)
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtXml import QDomDocument

from ..core.base.text import tr
from .symbols import recoloured

_ENDLESS = 1e15


class Strays(NamedTuple):
    """How the values that a legend reads can differ from the source's."""

    are_new: bool  # a merged feature has a value of its own, or none
    are_unbounded: bool  # it may be outside the source's least and greatest
    count_field: str
    hides_nulls: bool  # the legend leaves out source features that lack a value
    hides_values: bool  # and some that have one


def with_catch_all(qml: str, strays: Strays) -> str:
    """Source features that were not drawn are still not."""
    document = QDomDocument()
    document.setContent(qml)
    element = document.documentElement().firstChildElement("renderer-v2")
    if (outer := QgsFeatureRenderer.load(element, QgsReadWriteContext())) is None:
        return qml
    renderer = outer if outer.embeddedRenderer() is None else outer.embeddedRenderer().clone()
    if isinstance(renderer, QgsGraduatedSymbolRenderer) and not strays.hides_values:
        _widen_ranges(renderer, strays.are_unbounded)
    elif isinstance(renderer, QgsCategorizedSymbolRenderer) and strays.are_new:
        _add_category(renderer, strays)
    elif isinstance(renderer, QgsRuleBasedRenderer):
        _add_rule(renderer, strays)
    if renderer is not outer:
        outer.setEmbeddedRenderer(renderer)
    document.documentElement().replaceChild(outer.save(document, QgsReadWriteContext()), element)
    return str(document.toString())


def _widen_ranges(renderer: QgsGraduatedSymbolRenderer, is_unbounded: bool) -> None:
    """Their labels stay."""
    ranges = sorted((one.lowerValue(), one.upperValue(), index) for index, one in enumerate(renderer.ranges()))
    labels = [one.label() for one in renderer.ranges()]
    for (_, upper, index), (next_lower, _, next_index) in zip(ranges, ranges[1:]):
        if upper < next_lower:
            renderer.updateRangeUpperValue(index, (upper + next_lower) / 2)
            renderer.updateRangeLowerValue(next_index, (upper + next_lower) / 2)
    if is_unbounded and ranges:
        renderer.updateRangeLowerValue(ranges[0][2], 0 if ranges[0][0] >= 0 else min(ranges[0][0], -_ENDLESS))
        renderer.updateRangeUpperValue(ranges[-1][2], max(ranges[-1][1], _ENDLESS))
    for index, label in enumerate(labels):
        renderer.updateRangeLabel(index, label)


def _add_category(renderer: QgsCategorizedSymbolRenderer, strays: Strays) -> None:
    categories = renderer.categories()
    if all(category.value() or category.value() == 0 for category in categories) and (symbol := _neutral(renderer)):
        for part in symbol.symbolLayers() if strays.hides_nulls or strays.hides_values else []:
            enabled = QgsProperty.fromExpression(_is_merged(strays))
            part.setDataDefinedProperty(QgsSymbolLayer.Property.PropertyLayerEnabled, enabled)
        renderer.addCategory(QgsRendererCategory("", symbol, tr("Merged features")))


def _add_rule(renderer: QgsRuleBasedRenderer, strays: Strays) -> None:
    """With rules for some scales only, it would draw where the user wants nothing."""
    root = renderer.rootRule()
    if any(rule.isElse() for rule in root.children()) or any(rule.dependsOnScale() for rule in root.descendants()):
        return
    if symbol := _neutral(renderer):
        is_guarded, label = strays.hides_nulls or strays.hides_values, tr("Merged features")
        rest = QgsRuleBasedRenderer.Rule(None if is_guarded else symbol, 0, 0, "ELSE", "" if is_guarded else label)
        if is_guarded:
            rest.appendChild(QgsRuleBasedRenderer.Rule(symbol, 0, 0, _is_merged(strays), label))
        root.appendChild(rest)


def _is_merged(strays: Strays) -> str:
    return f"{QgsExpression.quotedColumnRef(strays.count_field)} > 1"


def _neutral(renderer: QgsFeatureRenderer) -> QgsSymbol | None:
    symbols = renderer.symbols(QgsRenderContext())
    return recoloured(symbols[0], QColor("#c8c8c8")) if symbols else None
