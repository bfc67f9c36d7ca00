"""A view as GeoJSON, for clients that know nothing of tGAP."""

from __future__ import annotations

import base64
import json
import math
import struct
from typing import Any

import numpy as np

from ..base.progress import Progress
from ..model.rows import RowSource
from ..view.faces import clipped_faces
from ..view.increments import View

_TYPES = dict(enumerate(["Point", "LineString", "Polygon", "MultiPoint", "MultiLineString", "MultiPolygon"], 1))


def geojson(source: RowSource, view: View, progress: Progress) -> bytes:
    """The faces, clipped to the window, in the coordinates of the file."""
    shapes = clipped_faces(source, *view, progress, margin=0)
    fields, crs = source.description.fields, source.description.crs
    features = []
    for face, wkb, row in zip(
        shapes.faces.id.tolist(), shapes.wkb, source.attributes(shapes.faces, range(len(fields)))
    ):
        progress.check()
        values = {field.name: _value(value, field.kind) for field, value in zip(fields, row)}
        geometry = _geometry(wkb, 0)[0]
        features.append(
            {"type": "Feature", "id": face, "properties": {"face_id": face, **values}, "geometry": geometry}
        )
    collection: dict[str, Any] = {"type": "FeatureCollection"}
    if crs.authority_id != "EPSG:4326":
        name = "urn:ogc:def:crs:" + crs.authority_id.replace(":", "::") if crs.authority_id else crs.wkt
        collection["crs"] = {"type": "name", "properties": {"name": name}}
    return json.dumps({**collection, "features": features}, separators=(",", ":")).encode()


def _value(value: Any, kind: str) -> object:
    if value is None or (isinstance(value, float) and not math.isfinite(value)):
        return None
    if kind in ("json", "list", "text_list"):
        return json.loads(value)
    return base64.b64encode(value).decode() if isinstance(value, bytes) else bool(value) if kind == "boolean" else value


def _geometry(wkb: bytearray, at: int) -> tuple[dict[str, Any], int]:
    """The geometry that starts at byte `at`, and where it ends."""
    kind, at = wkb[at + 1], at + 5
    if _TYPES[kind] == "Point":
        return {"type": "Point", "coordinates": struct.unpack_from("<2d", wkb, at)}, at + 16
    if _TYPES[kind] == "LineString":
        parts, at = _points(wkb, at)
    else:
        (count,), parts, at = struct.unpack_from("<I", wkb, at), [], at + 4
        for _ in range(count):
            if _TYPES[kind] == "Polygon":
                ring, at = _points(wkb, at)
                parts.append(ring)
            else:
                part, at = _geometry(wkb, at)
                parts.append(part["coordinates"])
    return {"type": _TYPES[kind], "coordinates": parts}, at


def _points(wkb: bytearray, at: int) -> tuple[list[Any], int]:
    (count,) = struct.unpack_from("<I", wkb, at)
    return np.frombuffer(wkb, "<f8", 2 * count, at + 4).reshape(-1, 2).tolist(), at + 4 + 16 * count
