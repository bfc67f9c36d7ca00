"""Follow renamed fields through a QML style."""

from __future__ import annotations

import re

from qgis.core import QgsExpression
from qgis.PyQt.QtXml import QDomElement

_NAMES = "attr", "field", "fieldName", "fieldname", "startField", "endField"  # attributes that may hold a bare name
_NAMING_TAGS = "field", "attributeEditorField", "column"  # elements whose `name` is that of a field
_EXPRESSIONS = (
    *("attr", "fieldName", "filter", "expression", "geometryGenerator", "geometryModifier", "previewExpression"),
    *("visibilityExpression", "sortExpression", "exp", "rule", "startExpression", "endExpression"),
)
_TOKEN = re.compile(r"""'(?:[^'\\]|\\.)*'|"((?:[^"]|"")*)"|[@$]\w+|\w+\s*(?:\(|:=)|(\w+)""")


def rename_fields(element: QDomElement, renamed: dict[str, str]) -> None:
    """`renamed` has every field of the source, so that a name in another case finds the field that QGIS would."""
    is_naming_element = element.tagName() in _NAMING_TAGS or element.attribute("name") == "field"
    attributes = element.attributes()
    for attribute in [attributes.item(index).toAttr() for index in range(attributes.count())]:
        text, key = attribute.value(), attribute.name()
        role = element.attribute("name", element.attribute("k")) if key in ("value", "v") else key
        if text in renamed and (key in _NAMES or is_naming_element):
            attribute.setValue(renamed[text])
        elif role in _EXPRESSIONS:
            attribute.setValue(_in_expression(text, renamed))
        elif key == "action":
            attribute.setValue(_in_template(text, renamed))
    children = element.childNodes()
    for child in [children.item(index) for index in range(children.count())]:
        if child.isElement():
            rename_fields(child.toElement(), renamed)
        elif element.tagName() in (*_EXPRESSIONS, "orderByClause"):
            child.setNodeValue(_in_expression(child.nodeValue(), renamed))
        elif element.tagName() == "mapTip":
            child.setNodeValue(_in_template(child.nodeValue(), renamed))


def _in_template(text: str, renamed: dict[str, str]) -> str:
    return re.sub(r"(?s)\[%.*?%]", lambda part: _in_expression(part[0], renamed), text)


def _in_expression(text: str, renamed: dict[str, str]) -> str:
    """Strings, variables and functions are left alone."""

    def replace(token: re.Match[str]) -> str:
        name = (token[1] or token[2] or "").replace('""', '"')
        old = name if name in renamed else next((one for one in renamed if one.lower() == name.lower()), "")
        return str(QgsExpression.quotedColumnRef(renamed[old])) if name and renamed.get(old, old) != old else token[0]

    return _TOKEN.sub(replace, text)
