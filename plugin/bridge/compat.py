"""What differs between versions of QGIS and Qt."""

from __future__ import annotations

from typing import Any

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsFeatureRequest,
    QgsField,
    QgsMapLayer,
    QgsWkbTypes,
)
from qgis.PyQt.QtCore import QMetaType, QVariant

# Field kind → the name of its type in QVariant and in QMetaType
_TYPE_NAMES = {
    "integer": ("LongLong", "LongLong"),
    "real": ("Double", "Double"),
    "text": ("String", "QString"),
    "boolean": ("Bool", "Bool"),
    "date": ("Date", "QDate"),
    "time": ("Time", "QTime"),
    "datetime": ("DateTime", "QDateTime"),
    "blob": ("ByteArray", "QByteArray"),
    "json": ("Map", "QVariantMap"),
    "list": ("List", "QVariantList"),
    "text_list": ("StringList", "QStringList"),
}
_SMALL_INTEGERS = "Int", "UInt", "ULongLong"

_GEOMETRIES = {
    "polygon": QgsWkbTypes.GeometryType.PolygonGeometry,
    "line": QgsWkbTypes.GeometryType.LineGeometry,
    "point": QgsWkbTypes.GeometryType.PointGeometry,
    "mixed": QgsWkbTypes.GeometryType.UnknownGeometry,
}


def _field_type(kind: str) -> Any:
    old, new = _TYPE_NAMES[kind]
    return getattr(QMetaType.Type, new) if Qgis.QGIS_VERSION_INT >= 33800 else getattr(QVariant, old)


def new_field(name: str, kind: str) -> QgsField:
    field = QgsField(name, _field_type(kind))
    field.setTypeName({"integer": "Integer64", "text": "String", "json": "JSON"}.get(kind, kind.capitalize()))
    return field


def kind_of(field: QgsField) -> str:
    """The kind that a field is stored as. A type with no kind of its own becomes text."""
    kinds = {_number(_field_type(kind)): kind for kind in _TYPE_NAMES}
    kinds.update({_number(getattr(QMetaType.Type, name)): "integer" for name in _SMALL_INTEGERS})
    return kinds.get(_number(field.type()), "text")


def geometry_of(wkb_type: Any) -> str:
    """ "polygon", "line", "point" or "mixed"; an empty string for a table."""
    return next((name for name, member in _GEOMETRIES.items() if member == QgsWkbTypes.geometryType(wkb_type)), "")


def attribution_of(layer: QgsMapLayer) -> Any:
    """What has the layer's `attribution` and `attributionUrl`, and their setters."""
    return layer.serverProperties() if Qgis.QGIS_VERSION_INT >= 33800 else layer


def fields_parameter(algorithm: Any, parameters: dict[str, Any], name: str, context: Any) -> list[str]:
    read = algorithm.parameterAsStrings if Qgis.QGIS_VERSION_INT >= 33200 else algorithm.parameterAsFields
    return list(filter(None, read(parameters, name, context)))


def browser_type(geometry: str) -> Any:
    return getattr(Qgis.BrowserLayerType, geometry.capitalize())


def is_of_collections(wkb_type: Any) -> bool:
    return bool(QgsWkbTypes.flatType(wkb_type) == QgsWkbTypes.Type.GeometryCollection)


def request_transform(request: QgsFeatureRequest, crs: QgsCoordinateReferenceSystem) -> QgsCoordinateTransform | None:
    """What a request asks to be done to coordinates in `crs`. Newer versions let it bring a transform of its own."""
    if hasattr(request, "coordinateTransform") and request.coordinateTransform().isValid():
        return request.coordinateTransform()
    if request.destinationCrs().isValid() and request.destinationCrs() != crs:
        return QgsCoordinateTransform(crs, request.destinationCrs(), request.transformContext())
    return None


def _number(member: Any) -> int:
    return int(getattr(member, "value", member))
