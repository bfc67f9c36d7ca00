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

from ..base.arrays import Array
from ..base.codec import decode, encode
from .difference import WIDTHS, Difference

_EFFORT = 6
_MOST_TEXT = 500_000_000
_SIZE = struct.Struct("<I")


class Page(NamedTuple):
    build_id: str
    step: int  # with this page, the window is complete at this step
    is_last: bool
    change: Difference
    attributes: Sequence[Sequence[object]]  # of each new face


def encode_page(page: Page) -> bytes:
    place, *axes = page.change.vertices
    (x_digits, x, x_extra), (y_digits, y, y_extra) = (_as_integers(bits.view(np.float64)) for bits in axes)
    header = {
        "build_id": page.build_id,
        "step": page.step,
        "last": page.is_last,
        "digits": [x_digits, y_digits],
        "attributes": list(zip(*page.attributes)),
    }
    stays, *matrices, lows = page.change._replace(vertices=np.array([place, x, y]))
    sections = [zlib.compress(data, _EFFORT) for data in (to_json(header), np.packbits(stays).tobytes())]
    sections += [encode(matrix, is_tight=True) for matrix in (*matrices, x_extra[None], y_extra[None])]
    sections += [encode(lows, is_tight=True)] if lows.size else []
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


def _decode_page(text: bytes, bits: bytes, *sections: bytes) -> Page:
    header = from_json(_inflated(text))
    *matrices, x_extra, y_extra = map(decode, sections, [*WIDTHS, 1, 1])
    lows = decode(sections[-1], 1) if len(sections) > len(WIDTHS) + 2 else np.zeros((1, 0), np.int64)
    change = Difference(np.unpackbits(np.frombuffer(_inflated(bits), np.uint8)).astype(bool), *[*matrices, lows])
    for axis, digits, extra in zip(change.vertices[1:], header["digits"], (x_extra, y_extra)):
        axis[:] = _as_bits(digits, axis, extra[0])
    columns, count = header["attributes"], change.faces.shape[1]
    if any(len(column) != count for column in columns):
        raise ValueError("malformed page: the attributes do not fit the faces")
    attributes = list(zip(*columns)) if columns else [()] * count
    return Page(str(header["build_id"]), int(header["step"]), bool(header["last"]), change, attributes)


def _inflated(data: bytes) -> bytes:
    unpacker = zlib.decompressobj()
    plain = unpacker.decompress(data, _MOST_TEXT)
    if not unpacker.eof:
        raise ValueError("malformed page: a section is cut short")
    return plain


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
