"""Styles as QML: the source's look, a default one, and those of exports."""

from __future__ import annotations

from collections.abc import Sequence

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsExpression,
    QgsFillSymbol,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsReadWriteContext,
    QgsRendererCategory,
    QgsRuleBasedLabeling,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsVectorLayer,
    QgsVectorSimplifyMethod,
)
from qgis.PyQt.QtGui import QColor
from qgis.PyQt.QtXml import QDomDocument

from ..bridge.compat import kind_of, new_field
from ..core.forms.layer import Layer
from ..core.model.attributes import free_names
from ..core.model.description import Field
from ..core.model.source import Source
from ..renderer.layers import is_tgap
from .renaming import rename_fields

_MOST_CATEGORIES = 200
_CATEGORY = QgsMapLayer.StyleCategory
_LOOK = _CATEGORY.Symbology | _CATEGORY.Labeling | _CATEGORY.Diagrams | _CATEGORY.Fields | _CATEGORY.MapTips
_LOOK |= _CATEGORY.Rendering | _CATEGORY.LayerConfiguration


def has_own_style(layer: QgsVectorLayer, context: QgsProcessingContext) -> bool:
    """Not so if Processing has just opened a bare file, and QGIS gave it a random colour."""
    if layer.renderer() is None:
        return False
    return context.temporaryLayerStore().mapLayer(layer.id()) is None or bool(layer.loadDefaultStyle()[1])


def legend_field(layer: QgsVectorLayer) -> str:
    """The one field that the layer's categories or rules go by, or an empty string."""
    renderer = layer.renderer()
    if isinstance(renderer, QgsCategorizedSymbolRenderer):
        attribute = renderer.classAttribute()
        names = (
            {attribute} if layer.fields().lookupField(attribute) >= 0 else QgsExpression(attribute).referencedColumns()
        )
    elif isinstance(renderer, QgsRuleBasedRenderer):
        rules = [rule.filterExpression() for rule in renderer.rootRule().descendants() if not rule.isElse()]
        names = set().union(*(QgsExpression(rule).referencedColumns() for rule in rules))
    else:
        return ""
    index = layer.fields().lookupField(names.pop()) if len(names) == 1 else -1
    return str(layer.fields()[index].name()) if index >= 0 else ""


def source_style(layer: QgsVectorLayer) -> str:
    """The layer's look, for the fields as a build stores them."""
    document = QDomDocument()
    layer.exportNamedStyle(document, QgsReadWriteContext(), _LOOK)
    root = document.documentElement()
    root.removeChild(root.firstChildElement("expressionfields"))  # Their values are stored as plain fields.
    names = layer.fields().names()
    stored = names if is_tgap(layer) else free_names(names)
    if stored != names:
        rename_fields(root, dict(zip(names, stored)))
    template = _template("Polygon", [Field(name, kind_of(field)) for name, field in zip(stored, layer.fields())])
    template.importNamedStyle(document, _LOOK)
    template.setScaleBasedVisibility(False)  # People set it to hide a slow layer, and this one is not.
    return _qml(template)


def default_style(source: Source, class_field: str) -> str:
    """A colour for each class, or one colour with thin borders."""
    names = [field.name for field in source.fields]
    stored = dict(zip(names, free_names(names)))
    template = _template("Polygon", [Field(stored[field.name], field.kind) for field in source.fields])
    values = set(source.column(class_field)) if class_field else set()
    if 0 < len(values) <= _MOST_CATEGORIES:
        ordered = sorted(values - {None}, key=lambda value: (isinstance(value, str), value))
        colours = (
            QColor.fromHsvF((0.25 + 0.618 * number) % 1, 0.3 + number % 3 / 8, 0.92 - number % 2 / 8)
            for number in range(len(ordered))
        )
        classes = [(value, str(value), colour) for value, colour in zip(ordered, colours)]
        template.setRenderer(
            categorized(stored[class_field], [*classes, *[(None, "", QColor("#cccccc"))] * (None in values)])
        )
    else:
        template.setRenderer(QgsSingleSymbolRenderer(_fill(QColor("#d9e4c8"), QColor("#66735a"))))
    return _qml(template)


def categorized(field: str, classes: Sequence[tuple[object, str, QColor]]) -> QgsCategorizedSymbolRenderer:
    """From (value, label, colour). An outline in the fill's colour hides the seams of antialiasing."""
    categories = [QgsRendererCategory(value, _fill(colour, colour), label) for value, label, colour in classes]
    return QgsCategorizedSymbolRenderer(field, categories)


def export_style(layer: Layer, structure_style: str) -> str:
    """The structure's look for polygons, and for every layer the rule that follows the scale."""
    template = _template(layer.geometry_type, layer.fields)
    if layer.geometry_type == "POLYGON":
        apply_style(template, structure_style)
    if layer.shown_if:
        _show_only(template, layer.shown_if)
    if layer.scales:
        template.setScaleBasedVisibility(True)
        template.setMaximumScale(layer.scales[0])
        template.setMinimumScale(layer.scales[1])
    return _qml(template)


def apply_style(layer: QgsVectorLayer, qml: str) -> None:
    document = QDomDocument()
    if qml and document.setContent(qml)[0]:
        layer.importNamedStyle(document)


def style_on_completion(context: QgsProcessingContext, layer_id: str, qml: str) -> None:
    """Give an output layer this style if it gets loaded."""
    if context.willLoadLayerOnCompletion(layer_id):
        context.layerToLoadOnCompletionDetails(layer_id).setPostProcessor(_Styler(qml))


class _Styler(QgsProcessingLayerPostProcessorInterface):
    waiting: set[_Styler] = set()  # noqa: RUF012 (QGIS does not keep the Python object alive)

    def __init__(self, qml: str) -> None:
        super().__init__()
        self._qml = qml
        self.waiting.add(self)

    def postProcessLayer(self, layer: QgsVectorLayer, *_: object) -> None:
        apply_style(layer, self._qml)
        self._qml = ""


def _fill(colour: QColor, outline: QColor) -> QgsFillSymbol:
    return QgsFillSymbol.createSimple({"color": colour.name(), "outline_color": outline.name(), "outline_width": "0"})


def _template(geometry_type: str, fields: Sequence[Field]) -> QgsVectorLayer:
    options = QgsVectorLayer.LayerOptions()
    options.skipCrsValidation = True
    layer = QgsVectorLayer(geometry_type, "", "memory", options)
    layer.dataProvider().addAttributes([new_field(field.name, field.kind) for field in fields])
    layer.updateFields()
    return layer


def _qml(layer: QgsVectorLayer) -> str:
    """QGIS's own simplification while drawing goes polygon by polygon and opens gaps, so it is off."""
    method = layer.simplifyMethod()
    method.setSimplifyHints(QgsVectorSimplifyMethod.SimplifyHint.NoSimplification)
    layer.setSimplifyMethod(method)
    document = QDomDocument()
    layer.exportNamedStyle(document, QgsReadWriteContext(), _LOOK)
    return str(document.toString())


def _show_only(layer: QgsVectorLayer, condition: str) -> None:
    rules = QgsRuleBasedRenderer.convertFromRenderer(layer.renderer())
    gate = QgsRuleBasedRenderer.Rule(None, 0, 0, condition)
    for rule in rules.rootRule().children() if rules else []:
        gate.appendChild(rule.clone())
    root = QgsRuleBasedRenderer.Rule(None)
    root.appendChild(gate)
    layer.setRenderer(QgsRuleBasedRenderer(root))

    if (labeling := layer.labeling()) is not None:
        is_simple = labeling.type() == "simple"
        label_gate = QgsRuleBasedLabeling.Rule(labeling.settings() if is_simple else None, 0, 0, condition)
        for rule in [] if is_simple else labeling.rootRule().children():
            label_gate.appendChild(rule.clone())
        label_root = QgsRuleBasedLabeling.Rule(None)
        label_root.appendChild(label_gate)
        layer.setLabeling(QgsRuleBasedLabeling(label_root))
