"""A layer that is open for reading, wherever it is stored."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from datetime import date, datetime, time
from typing import Any, NamedTuple

import pyproj

from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.base.units import METRES_PER_DEGREE, Units
from ..core.intake.spool import Batch
from ..core.model.description import Crs, Field

FEATURES_AT_ONCE = 4000


class Wanted(NamedTuple):
    source: str
    layer: str = ""
    where: str = ""
    sql: str = ""
    encoding: str = ""


class Opened(NamedTuple):
    """Fields, values and ids are as QGIS has them for the same data."""

    name: str
    crs: str  # anything that PROJ knows; empty for none
    fields: tuple[Field, ...]
    geometry: str  # "polygon", "line", "point", "mixed", or empty for a table
    id_field: str
    expected: int  # features, or -1
    batches: Iterator[Batch]
    provider: str  # of QGIS, with the address that it opens and its filter
    address: str
    subset: str
    file: str = ""


def only_layer(names: Sequence[str], wanted: str) -> str:
    """The wanted one of a source's layers. With several, a guess could cost an hour's build."""
    found = [name for name in names if name == wanted] or [
        name for name in names if wanted.lower() in (name.lower(), "")
    ]
    if len(found) == 1:
        return found[0]
    if not names:
        raise TgapError(tr("The source has no layer of polygons, lines or points. Give a source with geometry."))
    listing = ", ".join(names[:30]) + ", …" * (len(names) > 30)
    if found:
        raise TgapError(tr("The source has several layers. Choose one with --layer: {layers}").format(layers=listing))
    raise TgapError(tr("The source has no layer “{layer}”. It has: {layers}").format(layer=wanted, layers=listing))


def plain_values(values: list[Any], kind: str) -> list[object]:
    convert = _TO_PLAIN.get(kind)
    return values if convert is None else [None if value is None else convert(value) for value in values]


def crs_of(text: str) -> tuple[Crs, Units]:
    """The metres of the units are NaN if the CRS has none."""
    try:
        crs = pyproj.CRS.from_user_input(text)
    except pyproj.exceptions.CRSError as error:
        raise TgapError(
            tr("The CRS {crs} is unknown. Give one such as EPSG:28992 with --crs.").format(crs=text)
        ) from error
    wkt = wkt2 = crs.to_wkt("WKT2_2019")
    with suppress(pyproj.exceptions.CRSError):  # Not every CRS can be put in the older words.
        wkt = crs.to_wkt("WKT1_GDAL") or wkt2
    plain = Crs(crs.name, wkt, ":".join(crs.to_authority(min_confidence=90) or ()), wkt2)
    if crs.is_geographic:
        return plain, Units(METRES_PER_DEGREE, geographic=True)
    return plain, Units(crs.axis_info[0].unit_conversion_factor or math.nan if crs.axis_info else math.nan)


def _iso(value: date | time) -> str:
    text = value.isoformat(timespec="milliseconds") if isinstance(value, (datetime, time)) else value.isoformat()
    return text.replace("+00:00", "Z")


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, sort_keys=True, default=str)


def _json_text(text: str) -> str:
    try:
        return _json(json.loads(text))
    except ValueError:
        return _json(text)


_TO_PLAIN: dict[str, Callable[[Any], object]] = {
    **dict.fromkeys(["date", "time", "datetime"], _iso),
    **dict.fromkeys(["list", "text_list"], _json),
    "json": _json_text,
    "blob": bytes,
}
