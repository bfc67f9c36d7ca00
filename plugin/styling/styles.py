"""Styles as QML: the source's look, a default one, and those of dropped faces and of exports."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from qgis.core import (
    QgsExpressionContextScope,
    QgsExpressionContextUtils,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsReadWriteContext,
    QgsRuleBasedLabeling,
    QgsRuleBasedRenderer,
    QgsVectorLayer,
    QgsVectorSimplifyMethod,
)
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from ..bridge.compat import geometry_of, kind_of, new_field
from ..core.forms.layer import Layer
from ..core.model.attributes import free_names
from ..core.model.description import Field
from ..core.model.source import Source
from ..renderer.layers import is_tgap
from .credits import credit_properties, give_credit
from .expressions import class_renderer, legend_needs, virtual_fields
from .renaming import rename_fields
from .symbols import categorized as categorized
from .symbols import hide_seams, in_one_colour, in_same_colours, made_up_renderer

_TYPES = {"polygon": "Polygon", "line": "LineString", "point": "Point"}
_VARIABLES = "variableNames", "variableValues"  # The other custom properties are the business of their plugins.
_CATEGORY = QgsMapLayer.StyleCategory
_LOOK = _CATEGORY.Symbology | _CATEGORY.Labeling | _CATEGORY.Diagrams | _CATEGORY.Fields | _CATEGORY.MapTips
_LOOK |= _CATEGORY.Rendering | _CATEGORY.LayerConfiguration | _CATEGORY.Forms | _CATEGORY.Actions
_LOOK |= _CATEGORY.AttributeTable | _CATEGORY.Temporal | _CATEGORY.Legend | _CATEGORY.Notes
_LOOK |= _CATEGORY.CustomProperties


def has_own_style(layer: QgsVectorLayer, context: QgsProcessingContext) -> bool:
    """Not so if Processing has just opened a bare file, and QGIS gave it a random colour."""
    if layer.renderer() is None:
        return False
    return context.temporaryLayerStore().mapLayer(layer.id()) is None or bool(layer.loadDefaultStyle()[1])


def stored_names(layer: QgsVectorLayer) -> dict[str, str]:
    """The name that each of the layer's fields has in a build."""
    names = layer.fields().names()
    return dict(zip(names, names if is_tgap(layer) else free_names(names)))


def look_of(layer: QgsVectorLayer) -> str:
    return str(_document(layer).toString())


def own_style(layer: QgsVectorLayer) -> str:
    """What makes a newly opened layer on the same data look like this one."""
    return _qml(_copy(layer, {name: name for name in layer.fields().names()}, virtual_fields(layer)))


def source_style(layer: QgsVectorLayer, live: Collection[str] = ()) -> str:
    """The layer's look, for the fields as a build stores them. Of its virtual fields, the `live` ones stay so."""
    template = _copy(layer, stored_names(layer), live)
    if template.renderer() is not None:
        hide_seams(template.renderer())
    return _qml(template)


def virtual_fields_in(qml: str) -> dict[str, str]:
    """Name → expression."""
    document = QDomDocument()
    document.setContent(qml)
    return {field.attribute("name"): field.attribute("expression") for field in _virtual_elements(document)}


def variables_in(qml: str) -> QgsExpressionContextScope:
    layer = _template("None", [])
    document = QDomDocument()
    if document.setContent(qml)[0]:
        layer.readCustomProperties(document.documentElement())
    return QgsExpressionContextUtils.layerScope(layer)


def default_style(source: Source, class_field: str, credits: dict[str, str]) -> str:
    """A colour for each class, or one colour."""
    names = [field.name for field in source.fields]
    stored = dict(zip(names, free_names(names)))
    template = _template(source.geometry, [Field(stored[field.name], field.kind) for field in source.fields])
    values = set(source.column(class_field)) if class_field else set()
    template.setRenderer(made_up_renderer(source.geometry, stored.get(class_field, ""), values))
    for key, value in credits.items():
        template.setCustomProperty(key, value)
    return _qml(template)


def remnant_style(qml: str, fields: Sequence[Field], geometry: str) -> str:
    """For the points or lines that are left of faces with this style, in the colours of their classes."""
    faces, remnants = _template("polygon", fields), _template(geometry, fields)
    apply_style(faces, qml, live=False)
    document = _document(faces)
    _remove(document, "layerGeometryType")
    remnants.importNamedStyle(document, _LOOK & ~(_CATEGORY.Symbology | _CATEGORY.Labeling | _CATEGORY.Diagrams))
    classes = class_renderer(faces)
    has_classes = classes is not None and not legend_needs(faces).geometry  # They have no area to go by.
    remnants.setRenderer(
        in_same_colours(classes, geometry) if has_classes else in_one_colour(faces.renderer(), geometry)
    )
    return _qml(remnants)


def export_style(layer: Layer, structure_style: str, geometry: str) -> str:
    """The structure's look for a layer of its `geometry`, and for every layer the rule that follows the scale."""
    template = _template(layer.geometry_type, layer.fields)
    if geometry_of(template.wkbType()) == geometry:
        apply_style(template, structure_style, live=False)
    if layer.shown_if:
        _show_only(template, layer.shown_if)
    if layer.scales:
        template.setScaleBasedVisibility(True)
        template.setMaximumScale(layer.scales[0])
        template.setMinimumScale(layer.scales[1])
    return _qml(template)


def apply_style(layer: QgsVectorLayer, qml: str, *, live: bool = True) -> None:
    """Without `live`, the layer has the values of the style's virtual fields as plain fields."""
    document = QDomDocument()
    if qml and document.setContent(qml)[0]:
        if not live:
            _keep_virtual(document, ())
        layer.importNamedStyle(document)
        give_credit(layer)


def style_on_completion(context: QgsProcessingContext, layer_id: str, qml: str) -> None:
    """Give an output layer this style if it gets loaded. It holds the values of the virtual fields."""
    if context.willLoadLayerOnCompletion(layer_id):
        context.layerToLoadOnCompletionDetails(layer_id).setPostProcessor(_Styler(qml))


class _Styler(QgsProcessingLayerPostProcessorInterface):
    waiting: set[_Styler] = set()  # noqa: RUF012 (QGIS does not keep the Python object alive)

    def __init__(self, qml: str) -> None:
        super().__init__()
        self._qml = qml
        self.waiting.add(self)

    def postProcessLayer(self, layer: QgsVectorLayer, *_: object) -> None:
        apply_style(layer, self._qml, live=False)
        self._qml = ""


def _copy(layer: QgsVectorLayer, names: dict[str, str], live: Collection[str]) -> QgsVectorLayer:
    """An empty layer with the same look, whose fields have other names."""
    document = _document(layer)
    _keep_virtual(document, live)
    _remove(document, "customproperties")
    if any(old != new for old, new in names.items()):
        rename_fields(document.documentElement(), names)
    plain = [Field(names[field.name()], kind_of(field)) for field in layer.fields() if field.name() not in live]
    template = _template(geometry_of(layer.wkbType()), plain)
    template.importNamedStyle(document, _LOOK)
    variables = {key: layer.customProperty(key) for key in _VARIABLES if layer.customProperty(key)}
    for key, value in {**variables, **credit_properties(layer)}.items():
        template.setCustomProperty(key, value)
    return template


def _template(geometry_type: str, fields: Sequence[Field]) -> QgsVectorLayer:
    options = QgsVectorLayer.LayerOptions()
    options.skipCrsValidation = True
    layer = QgsVectorLayer(_TYPES.get(geometry_type, geometry_type), "", "memory", options)
    layer.dataProvider().addAttributes([new_field(field.name, field.kind) for field in fields])
    layer.updateFields()
    return layer


def _qml(layer: QgsVectorLayer) -> str:
    """QGIS's own simplification while drawing goes polygon by polygon and opens gaps, so it is off."""
    method = layer.simplifyMethod()
    method.setSimplifyHints(QgsVectorSimplifyMethod.SimplifyHint.NoSimplification)
    layer.setSimplifyMethod(method)
    return look_of(layer)


def _document(layer: QgsVectorLayer) -> QDomDocument:
    document = QDomDocument()
    layer.exportNamedStyle(document, QgsReadWriteContext(), _LOOK)
    return document


def _remove(document: QDomDocument, tag: str) -> None:
    document.documentElement().removeChild(document.documentElement().firstChildElement(tag))


def _keep_virtual(document: QDomDocument, names: Collection[str]) -> None:
    """The other virtual fields are plain ones of the layer that gets the style."""
    for field in _virtual_elements(document):
        if field.attribute("name") not in names:
            field.parentNode().removeChild(field)


def _virtual_elements(document: QDomDocument) -> list[QDomElement]:
    nodes = document.documentElement().firstChildElement("expressionfields").childNodes()
    return [nodes.item(index).toElement() for index in range(nodes.count())]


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
