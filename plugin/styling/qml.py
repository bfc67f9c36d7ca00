"""A style as a document, and the empty layers on which one is made."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence

from qgis.core import (
    QgsExpressionContextScope,
    QgsExpressionContextUtils,
    QgsMapLayer,
    QgsReadWriteContext,
    QgsVectorLayer,
    QgsVectorSimplifyMethod,
)
from qgis.PyQt.QtXml import QDomDocument, QDomElement

from ..bridge.compat import new_field
from ..core.model.description import Field

_TYPES = {"polygon": "Polygon", "line": "LineString", "point": "Point"}
_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}")
_ATTRIBUTE = re.compile(r' [\w:.-]+="[^"]*"')
CATEGORY = QgsMapLayer.StyleCategory
LOOK = CATEGORY.Symbology | CATEGORY.Labeling | CATEGORY.Diagrams | CATEGORY.Fields | CATEGORY.MapTips
LOOK |= CATEGORY.Rendering | CATEGORY.LayerConfiguration | CATEGORY.Forms | CATEGORY.Actions
LOOK |= CATEGORY.AttributeTable | CATEGORY.Temporal | CATEGORY.Legend | CATEGORY.Notes
LOOK |= CATEGORY.CustomProperties


def template_layer(geometry_type: str, fields: Sequence[Field]) -> QgsVectorLayer:
    """Safe on any thread, as long as nobody asks for its `dataProvider()`.

    PyQt would hear of that object's end on the main thread, too late, and take another at its address for deleted.
    """
    options = QgsVectorLayer.LayerOptions()
    options.skipCrsValidation = True
    layer = QgsVectorLayer(_TYPES.get(geometry_type, geometry_type), "", "memory", options)
    layer.startEditing()
    for field in fields:
        layer.addAttribute(new_field(field.name, field.kind))
    layer.commitChanges()
    return layer


def look_of(layer: QgsVectorLayer) -> str:
    return str(document_of(layer).toString())


def is_same_style(one: str, other: str) -> bool:
    """Each run of QGIS writes the attributes of an element in an order of its own. Symbols get random ids."""

    def in_order(qml: str) -> str:
        return re.sub(
            f"(?:{_ATTRIBUTE.pattern})+",
            lambda found: "".join(sorted(_ATTRIBUTE.findall(found[0]))),
            _UUID.sub("", qml),
        )

    return one == other or in_order(one) == in_order(other)


def without_table_state(qml: str) -> str:
    """Less what QGIS fills in when the attribute table is opened, or the layer is copied."""
    return re.sub(r"(?s)<(attributetableconfig|previewExpression)\b.*?</\1>", "", qml)


def qml_of(layer: QgsVectorLayer) -> str:
    """QGIS's own simplification while drawing goes polygon by polygon and opens gaps, so it is off."""
    method = layer.simplifyMethod()
    method.setSimplifyHints(QgsVectorSimplifyMethod.SimplifyHint.NoSimplification)
    layer.setSimplifyMethod(method)
    return look_of(layer)


def document_of(layer: QgsVectorLayer) -> QDomDocument:
    document = QDomDocument()
    layer.exportNamedStyle(document, QgsReadWriteContext(), LOOK)
    return document


def remove_element(document: QDomDocument, tag: str) -> None:
    document.documentElement().removeChild(document.documentElement().firstChildElement(tag))


def keep_virtual(document: QDomDocument, names: Collection[str]) -> None:
    """The other virtual fields are plain ones of the layer that gets the style."""
    for field in _virtual_elements(document):
        if field.attribute("name") not in names:
            field.parentNode().removeChild(field)


def virtual_fields_in(qml: str) -> dict[str, str]:
    """Name → expression."""
    document = QDomDocument()
    document.setContent(qml)
    return {field.attribute("name"): field.attribute("expression") for field in _virtual_elements(document)}


def variables_in(qml: str) -> QgsExpressionContextScope:
    layer = template_layer("None", [])
    document = QDomDocument()
    if document.setContent(qml)[0]:
        layer.readCustomProperties(document.documentElement())
    return QgsExpressionContextUtils.layerScope(layer)


def _virtual_elements(document: QDomDocument) -> list[QDomElement]:
    nodes = document.documentElement().firstChildElement("expressionfields").childNodes()
    return [nodes.item(index).toElement() for index in range(nodes.count())]
