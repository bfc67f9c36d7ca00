"""Attribute values and coordinate systems, between QGIS and the core's plain Python."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any

from osgeo import osr
from qgis.core import QgsCoordinateReferenceSystem, QgsFields, QgsUnitTypes
from qgis.PyQt.QtCore import QByteArray, QDate, QDateTime, Qt, QTime, QVariant

from ..core.base.units import METRES_PER_DEGREE, Units
from ..core.model.description import Crs, Field
from .compat import new_field

_ISO = Qt.DateFormat.ISODateWithMs


def _to_text(value: Any) -> str | None:
    if isinstance(value, (QDate, QTime, QDateTime)):
        return value.toString(_ISO) if value.isValid() else None
    return value.asWkt() if hasattr(value, "asWkt") else str(value)


def _to_json(value: Any) -> str:
    return json.dumps(
        value, ensure_ascii=False, default=lambda item: None if isinstance(item, QVariant) else _to_text(item)
    )


_TO_PLAIN: dict[str, Callable[[Any], object]] = {
    **dict.fromkeys(["date", "time", "datetime"], _to_text),
    **dict.fromkeys(["json", "list", "text_list"], _to_json),
    "blob": bytes,
}
FROM_PLAIN: dict[str, Callable[[Any], object]] = {
    "boolean": bool,
    "date": lambda text: QDate.fromString(text, Qt.DateFormat.ISODate),
    "time": lambda text: QTime.fromString(text, _ISO),
    "datetime": lambda text: QDateTime.fromString(text, _ISO),
    **dict.fromkeys(["json", "list", "text_list"], json.loads),
    "blob": QByteArray,
}
_PLAIN_TYPES = {int, float, str, bool, type(None)}


def plain_column(values: Sequence[Any], kind: str) -> list[object]:
    """The values of one field, as SQLite takes them."""
    if kind not in _TO_PLAIN and set(map(type, values)) <= _PLAIN_TYPES:
        return list(values)
    convert = _TO_PLAIN.get(kind, lambda value: value if type(value) in _PLAIN_TYPES else _to_text(value))
    return [None if value is None or isinstance(value, QVariant) else convert(value) for value in values]


def qgis_fields(fields: Sequence[Field]) -> QgsFields:
    result = QgsFields()
    for field in fields:
        result.append(new_field(field.name, field.kind))
    return result


def plain_crs(crs: QgsCoordinateReferenceSystem) -> Crs:
    variants = QgsCoordinateReferenceSystem.WktVariant
    authority_id = "" if crs.authid().startswith("USER:") else crs.authid()  # Those hold on one computer only.
    return Crs(crs.description(), crs.toWkt(variants.WKT1_GDAL), authority_id, crs.toWkt(variants.WKT2_2019))


def qgis_crs(crs: Crs) -> QgsCoordinateReferenceSystem:
    known = QgsCoordinateReferenceSystem(crs.authority_id)
    return known if known.isValid() else QgsCoordinateReferenceSystem.fromWkt(crs.wkt2 or crs.wkt)


def has_unknown_unit(crs: QgsCoordinateReferenceSystem) -> bool:
    """Older versions of QGIS do not know chains, Clarke's feet and the like."""
    return bool(crs.mapUnits() == QgsUnitTypes.DistanceUnit.DistanceUnknownUnit) and not crs.isGeographic()


def has_no_unit(crs: QgsCoordinateReferenceSystem) -> bool:
    """R's sf writes such a CRS for data that has none."""
    return has_unknown_unit(crs) and not _metres_per_unit(crs)


def units_of(crs: QgsCoordinateReferenceSystem) -> Units:
    if crs.isGeographic():
        return Units(METRES_PER_DEGREE, geographic=True)
    if has_unknown_unit(crs):
        return Units(_metres_per_unit(crs) or 1.0)
    return Units(QgsUnitTypes.fromUnitToUnitFactor(crs.mapUnits(), QgsUnitTypes.DistanceUnit.DistanceMeters))


def _metres_per_unit(crs: QgsCoordinateReferenceSystem) -> float:
    """0 if the CRS does not say."""
    reference = osr.SpatialReference()
    with suppress(RuntimeError):
        if reference.ImportFromWkt(plain_crs(crs).wkt2) == 0 and 0 < reference.GetLinearUnits() < math.inf:
            return float(reference.GetLinearUnits())
    return 0.0
