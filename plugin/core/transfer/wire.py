"""A page of increments as bytes.

A page is a list of sections, and a list is its length in bytes followed by its items, each
preceded by its own length. So a stream is just pages, one after another.
"""

from __future__ import annotations

import base64
import json
import struct
import zlib
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..codec import decode, encode
from ..rows import Edges, Faces, Vertices
from ..view.increments import Increment

_EFFORT = 6
_MOST_TEXT = 500_000_000
_SIZE = struct.Struct("<I")


class Page(NamedTuple):
    build_id: str
    step: int  # with this page, the window is complete at this step
    is_last: bool
    rows: Increment
    attributes: Sequence[Sequence[object]]  # of each face


def encode_page(page: Page) -> bytes:
    faces, edges, vertices = page.rows
    by_leaf = np.argsort(faces.first_leaf)
    face_matrix = faces.take(by_leaf).matrix
    face_matrix[8:10] -= face_matrix[6:8]
    (x_digits, x, x_extra), (y_digits, y, y_extra) = _as_integers(vertices.x), _as_integers(vertices.y)
    header = {
        "build_id": page.build_id,
        "step": page.step,
        "last": page.is_last,
        "digits": [x_digits, y_digits],
        "attributes": list(zip(*(page.attributes[index] for index in by_leaf.tolist()))),
    }
    matrices = [
        face_matrix,
        edges.take(np.argsort(edges.first_vertex)).matrix,
        np.array([vertices.id, vertices.level, x, y]),
        x_extra[None],
        y_extra[None],
    ]
    sections = [zlib.compress(to_json(header), _EFFORT), *(encode(matrix, _EFFORT) for matrix in matrices)]
    return _framed(b"".join(map(_framed, sections)))


def decode_pages(data: bytes) -> Iterator[Page]:
    """Raises ValueError at a page that is cut short or malformed."""
    for body in _unframed(data):
        try:
            yield _decode_page(*_unframed(body))
        except (zlib.error, KeyError, TypeError, IndexError, OverflowError) as error:
            raise ValueError(f"malformed page: {error}") from error


def to_json(data: Any) -> bytes:
    """JSON in which a blob is {"base64": …}."""
    text = json.dumps(data, separators=(",", ":"), default=lambda blob: {"base64": base64.b64encode(blob).decode()})
    return text.encode()


def from_json(data: bytes) -> Any:
    return json.loads(
        data, object_hook=lambda item: base64.b64decode(item["base64"]) if set(item) == {"base64"} else item
    )


def _decode_page(text: bytes, face_data: bytes, edge_data: bytes, vertex_data: bytes, *extras: bytes) -> Page:
    unpacker = zlib.decompressobj()
    header = from_json(unpacker.decompress(text, _MOST_TEXT))
    faces, vertices = decode(face_data, Faces.WIDTH), decode(vertex_data, Vertices.WIDTH)
    faces[8:10] += faces[6:8]
    for axis in 0, 1:
        vertices[2 + axis] = _as_bits(header["digits"][axis], vertices[2 + axis], decode(extras[axis], 1)[0])
    columns = header["attributes"]
    if not unpacker.eof or any(len(column) != faces.shape[1] for column in columns):
        raise ValueError("malformed page: the attributes do not fit the faces")
    rows = Increment(Faces(faces), Edges(decode(edge_data, Edges.WIDTH)), Vertices(vertices))
    attributes = list(zip(*columns)) if columns else [()] * faces.shape[1]
    return Page(str(header["build_id"]), int(header["step"]), bool(header["last"]), rows, attributes)


def _as_integers(values: Array) -> tuple[int | None, Array, Array]:
    """Coordinates as small integers, without loss.

    Decimals become (digits, scaled values, corrections to the bits). Anything else becomes
    (None, indexes, the bits of the distinct values), which suits polygonized rasters.
    """
    distinct, index = np.unique(values.view(np.int64), return_inverse=True)
    sample = values[:: 1 + len(values) // 200]
    if len(distinct) > len(values) / 4:
        for digits in range(10):
            if np.mean(np.round(sample * 10.0**digits) / 10.0**digits == sample) > 0.9 and abs(values).max() < 1e9:
                scaled = np.round(values * 10.0**digits).astype(np.int64)
                return digits, scaled, values.view(np.int64) - (scaled / 10.0**digits).view(np.int64)
    return None, index, distinct


def _as_bits(digits: int | None, integers: Array, extra: Array) -> Array:
    return extra[integers] if digits is None else (integers / 10.0**digits).view(np.int64) + extra


def _framed(data: bytes) -> bytes:
    return _SIZE.pack(len(data)) + data


def _unframed(data: bytes) -> Iterator[bytes]:
    end = 0
    while end < len(data):
        start = end + _SIZE.size
        end = start + int.from_bytes(data[end:start], "little")
        if end > len(data):
            raise ValueError("the reply is cut short")
        yield data[start:end]
