"""Well-known binary for many geometries at once.

A WKB header is one byte and some 32-bit words. With three spare bytes before it, a whole
geometry is words, so numpy can lay out thousands in one buffer.
"""

from __future__ import annotations

import struct
from collections.abc import Sequence

import numpy as np

from .arrays import Array, indexes, owners

_LITTLE_ENDIAN = 2**24
_POINT, _LINE, _POLYGON = 1, 2, 3
_MULTI = 3  # added to the type of the parts


def polygons(x: Array, y: Array, ring_offsets: Array, polygon_offsets: Array) -> list[bytearray]:
    """Polygons that are ragged lists of closed rings, each with its shell first."""
    ring_counts = np.diff(polygon_offsets)
    ring_at = 4 * ring_offsets[:-1] + indexes(len(ring_offsets) - 1) + 3 * (owners(ring_counts) + 1)
    start = ring_at[polygon_offsets[:-1]] - 3
    headers = (start, _LITTLE_ENDIAN), (start + 1, _POLYGON), (start + 2, ring_counts), (ring_at, np.diff(ring_offsets))
    return _lay_out(x, y, start, headers)


def lines(x: Array, y: Array, offsets: Array, prefix: bytes = b"") -> list[bytearray]:
    """Ragged line strings, each after a `prefix` of whole words."""
    words = _header_words(prefix, _LINE)
    start = 4 * offsets[:-1] + (len(words) + 1) * indexes(len(offsets) - 1)
    headers = [(start + place, word) for place, word in enumerate(words)]
    return _lay_out(x, y, start, [*headers, (start + len(words), np.diff(offsets))])


def points(x: Array, y: Array, prefix: bytes = b"") -> list[bytearray]:
    words = _header_words(prefix, _POINT)
    start = (4 + len(words)) * indexes(len(x))
    return _lay_out(x, y, start, [(start + place, word) for place, word in enumerate(words)])


def multi(parts: Sequence[bytearray]) -> bytearray:
    """One geometry of parts that have one type."""
    return bytearray(struct.pack("<BII", 1, parts[0][1] + _MULTI, len(parts))) + b"".join(parts)


def grouped(parts: list[bytearray], offsets: Array) -> list[bytearray]:
    """A geometry for each ragged list of parts. A part that is alone stays as it is."""
    if len(offsets) > len(parts):
        return parts
    runs = offsets.tolist()
    return [parts[a] if b - a == 1 else multi(parts[a:b]) for a, b in zip(runs, runs[1:])]


def as_multi(geometry: bytearray) -> bytearray:
    return geometry if geometry[1] > _POLYGON else multi([geometry])


def polygons_in(geometry: bytearray) -> list[bytearray]:
    """Of a polygon or a multipolygon."""
    if geometry[1] == _POLYGON:
        return [geometry]
    found, end = [], 9
    while (start := end) < len(geometry):
        end += 9
        for _ in range(struct.unpack_from("<I", geometry, start + 5)[0]):
            end += 4 + 16 * struct.unpack_from("<I", geometry, end)[0]
        found.append(geometry[start:end])
    return found


def _header_words(prefix: bytes, kind: int) -> list[int]:
    return np.frombuffer(bytes(3) + prefix + struct.pack("<BI", 1, kind), "<u4").tolist()


def _lay_out(x: Array, y: Array, start: Array, headers: Sequence[tuple[Array, Array | int]]) -> list[bytearray]:
    """Put the header words in their places and the coordinates in all others."""
    size = 4 * len(x) + sum(len(place) for place, _ in headers)
    buffer = bytearray(4 * size)
    words, is_coordinate = np.frombuffer(buffer, "<u4"), np.ones(size, bool)
    for place, value in headers:
        words[place], is_coordinate[place] = value, False
    words[is_coordinate] = np.column_stack([x, y]).astype("<f8", copy=False).view("<u4").ravel()
    cuts = (4 * start).tolist()
    return [buffer[begin + 3 : end] for begin, end in zip(cuts, [*cuts[1:], len(buffer)])]
