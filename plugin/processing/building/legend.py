"""The classes that a layer's legend puts its features in, as its own renderer finds them."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsFeatureRenderer,
    QgsGraduatedSymbolRenderer,
    QgsRenderContext,
    QgsRuleBasedRenderer,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QVariant

from ...core.generalize.classes import NULL, class_name
from ...core.model.coded import Coded
from ...core.model.source import Legend
from ...styling.expressions import class_renderer, context_of, legend_needs

_AND = " + "  # between the names of rules that draw the same feature
_MOST_KNOWN = 100_000


class LegendReader:
    """Make it on the layer's thread, and use it on any one.

    A category is named by its value, so that a table of weights fits both it and a class field. A range, a rule and
    merged categories are named by their label. A feature that no entry draws is NULL.
    """

    def __init__(self, layer: QgsVectorLayer, renderer: QgsFeatureRenderer) -> None:
        self._renderer, self._fields, self.needs = renderer.clone(), layer.fields(), legend_needs(layer)
        self._context = QgsRenderContext()
        self._context.setRendererScale(0)  # Rules then hold whatever their scale range.
        scopes = QgsExpressionContextUtils.globalProjectLayerScopes(layer)
        self._context.setExpressionContext(context_of(scopes))
        self._name_of_key, self.labels = _entries(self._renderer)
        self._place: dict[str, tuple[int, ...]] = {name: (place,) for place, name in enumerate(self.labels)}
        self._known: dict[object, str] = {}
        self.needs_features = bool(self.needs.geometry or self.needs.more)  # and not only their values
        self.is_graduated = isinstance(renderer, QgsGraduatedSymbolRenderer)
        if not isinstance(renderer, QgsRuleBasedRenderer):  # A class that is switched off is still a class.
            for key in self._name_of_key:
                self._renderer.checkLegendSymbolItem(key, True)

    @classmethod
    def of(cls, layer: QgsVectorLayer) -> LegendReader | None:
        """None if the legend has no classes."""
        renderer = class_renderer(layer)
        reader = None if renderer is None else cls(layer, renderer)
        return reader if reader and reader.labels and any(reader.needs[:3]) else None

    def classes_of(self, columns: list[list[object]], count: int, feature_at: Callable[[int], QgsFeature]) -> list[str]:
        """Features with the same values are asked about once: those in `rows_to_ask`."""
        self._renderer.startRender(self._context, self._fields)
        try:
            if self.needs_features:
                return [self._class_of(feature_at(row)) for row in range(count)]
            keys = self._keys(columns, count)
            self._known.update({keys[row]: self._class_of(feature_at(row)) for row in self._new_rows(keys)})
        finally:
            self._renderer.stopRender(self._context)
        classes = list(map(self._known.__getitem__, keys))
        if len(self._known) > _MOST_KNOWN:
            self._known.clear()
        return classes

    def rows_to_ask(self, columns: list[list[object]], count: int) -> list[int]:
        return self._new_rows(self._keys(columns, count))

    def legend(self, classes: Coded[str]) -> Legend:
        present = sorted(classes.values, key=lambda name: self._place.get(name, (len(self.labels),)))
        return Legend(classes, present, self.is_graduated, self.needs.fields)

    def _keys(self, columns: list[list[object]], count: int) -> Sequence[object]:
        read = [columns[place] for place in map(self._fields.indexOf, self.needs.fields) if place >= 0]
        return read[0] if len(read) == 1 else list(zip(*read)) or [None] * count

    def _new_rows(self, keys: Sequence[object]) -> list[int]:
        return [row for key, row in dict(zip(keys, range(len(keys)))).items() if key not in self._known]

    def _class_of(self, feature: QgsFeature) -> str:
        self._context.expressionContext().setFeature(feature)
        keys = self._renderer.legendKeysForFeature(feature, self._context)
        names = sorted(
            {self._name_of_key[key] for key in keys if key in self._name_of_key}, key=self._place.__getitem__
        )
        if len(names) > 1:
            self._place[_AND.join(names)] = tuple(self._place[name][0] for name in names)
        return _AND.join(names) or NULL


def _entries(renderer: QgsFeatureRenderer) -> tuple[dict[str, str], dict[str, str]]:
    """The name of each legend key, and in the legend's order the label of each name."""
    if isinstance(renderer, QgsRuleBasedRenderer):
        rules = [rule for rule in renderer.rootRule().descendants() if rule.symbol() is not None]
        found = [(rule.ruleKey(), rule.label() or rule.filterExpression(), rule.label()) for rule in rules]
    else:
        items = [item for item in renderer.legendSymbolItems() if item.isCheckable()]
        found = [(item.ruleKey(), item.label(), item.label()) for item in items]
    if isinstance(renderer, QgsCategorizedSymbolRenderer):
        values = [category.value() for category in renderer.categories()]
        found = [(key, _category_name(value, label), label) for (key, _, label), value in zip(found, values)]
    name_of_key, labels = {}, dict[str, str]()
    for place, (key, text, label) in enumerate(found, 1):
        name = class_name(text) if class_name(text) not in labels else f"{class_name(text)} ({place})"
        name_of_key[key], labels[name] = name, label
    return name_of_key, labels


def _category_name(value: object, label: str) -> object:
    if isinstance(value, list):
        return label or ", ".join(map(class_name, value))
    return None if isinstance(value, QVariant) else value
