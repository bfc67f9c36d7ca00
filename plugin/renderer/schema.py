"""The fields and the geometry type of a layer."""

from __future__ import annotations

from typing import Any, NamedTuple

from qgis.core import QgsFields, QgsWkbTypes
from qgis.PyQt.QtXml import QDomDocument

from ..bridge.values import qgis_fields
from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.model.description import Description, Field
from ..core.model.rows import RowSource

_FACE_ID = Field("face_id", "integer")
_EDGE_FIELDS = [Field(name, "integer") for name in ("edge_id", "left_face_id", "right_face_id")]


class Schema(NamedTuple):
    fields: QgsFields
    columns: tuple[int, ...]  # for each field after the id, its index in the description
    wkb_type: Any

    @classmethod
    def of(cls, source: RowSource, layer: str) -> Schema:
        """A virtual field of the source is left to the style if that computes it, so that it stays live."""
        description = source.description
        if layer == "edges":
            if description.geometry != "polygon":
                raise TgapError(tr("Only a map of polygons has borders. Open this one without |layer=edges."))
            return cls(qgis_fields(_EDGE_FIELDS), (), QgsWkbTypes.Type.LineString)
        live = _virtual_fields(source.style()) & set(description.live_fields) if description.live_fields else set()
        columns = tuple(index for index, field in enumerate(description.fields) if field.name not in live)
        fields = qgis_fields([_FACE_ID, *(description.fields[column] for column in columns)])
        return cls(fields, columns, wkb_type_of(description))


def fields_of(description: Description) -> QgsFields:
    """The id and all that is stored."""
    return qgis_fields([_FACE_ID, *description.fields])


def wkb_type_of(description: Description) -> Any:
    types = QgsWkbTypes.Type
    single = {"polygon": types.Polygon, "line": types.LineString, "point": types.Point}[description.geometry]
    return single if description.is_plain else QgsWkbTypes.multiType(single)


def _virtual_fields(qml: str) -> set[str]:
    document = QDomDocument()
    document.setContent(qml)
    fields = document.documentElement().firstChildElement("expressionfields").elementsByTagName("field")
    return {fields.at(place).toElement().attribute("name") for place in range(fields.count())}
