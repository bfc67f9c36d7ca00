"""Styles as QML: the source's look or a default one, and how a layer gets it."""

from __future__ import annotations

from collections.abc import Collection

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsVectorLayer,
)
from qgis.PyQt.QtXml import QDomDocument

from ..bridge.compat import geometry_of, kind_of
from ..core.intake.spool import Spool
from ..core.model.attributes import free_names
from ..core.model.description import Field
from ..renderer.layers import is_tgap
from .credits import credit_properties, give_credit
from .expressions import virtual_fields
from .qml import LOOK, document_of, keep_virtual, qml_of, remove_element, template_layer
from .renaming import rename_fields
from .symbols import hide_seams, made_up_renderer

_VARIABLES = "variableNames", "variableValues"  # The other custom properties are the business of their plugins.


def has_own_style(layer: QgsVectorLayer, context: QgsProcessingContext) -> bool:
    """Not so if Processing has just opened a bare file, and QGIS gave it a random colour."""
    if layer.renderer() is None:
        return False
    return context.temporaryLayerStore().mapLayer(layer.id()) is None or bool(layer.loadDefaultStyle()[1])


def stored_names(layer: QgsVectorLayer) -> dict[str, str]:
    """The name that each of the layer's fields has in a build."""
    names = layer.fields().names()
    return dict(zip(names, names if is_tgap(layer) else free_names(names)))


def own_style(layer: QgsVectorLayer) -> str:
    """What makes a newly opened layer on the same data look like this one."""
    return qml_of(_copy(layer, {name: name for name in layer.fields().names()}, virtual_fields(layer)))


def source_style(layer: QgsVectorLayer, live: Collection[str] = ()) -> str:
    """The layer's look, for the fields as a build stores them. Of its virtual fields, the `live` ones stay so."""
    template = _copy(layer, stored_names(layer), live)
    if template.renderer() is not None:
        hide_seams(template.renderer())
    return qml_of(template)


def default_style(source: Spool, class_field: str, credits: dict[str, str]) -> str:
    """A colour for each class, or one colour."""
    names = [field.name for field in source.fields]
    stored = dict(zip(names, free_names(names)))
    template = template_layer(source.geometry, [Field(stored[field.name], field.kind) for field in source.fields])
    values = (source.distinct(class_field) if class_field else None) or set()
    template.setRenderer(made_up_renderer(source.geometry, stored.get(class_field, ""), values))
    for key, value in credits.items():
        template.setCustomProperty(key, value)
    return qml_of(template)


def apply_style(layer: QgsVectorLayer, qml: str, *, live: bool = True) -> None:
    """Without `live`, the layer has the values of the style's virtual fields as plain fields."""
    document = QDomDocument()
    if qml and document.setContent(qml)[0]:
        if not live:
            keep_virtual(document, ())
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
    document = document_of(layer)
    keep_virtual(document, live)
    remove_element(document, "customproperties")
    if any(old != new for old, new in names.items()):
        rename_fields(document.documentElement(), names)
    plain = [Field(names[field.name()], kind_of(field)) for field in layer.fields() if field.name() not in live]
    template = template_layer(geometry_of(layer.wkbType()), plain)
    template.importNamedStyle(document, LOOK)
    variables = {key: layer.customProperty(key) for key in _VARIABLES if layer.customProperty(key)}
    for key, value in {**variables, **credit_properties(layer)}.items():
        template.setCustomProperty(key, value)
    return template
