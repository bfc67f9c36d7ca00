"""One layer of a Mapbox Vector Tile, version 2.1."""

from __future__ import annotations

import base64
import math
import struct
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..base.arrays import Array, indexes, is_run_start, offsets_of, ranges, run_offsets
from ..model.description import Field
from .paths import Paths
from .protobuf import bytes_key, delimited, number_key, varint, varint_sizes, varints, zigzag

Ragged = tuple[Array, Array]  # the numbers of all features, and how many each has
_GEOMETRY_TYPES = {"point": 1, "line": 2, "polygon": 3}
_SMALL = 2**62
_MOVE, _LINE, _CLOSE = 1, 2, 7
_LAYER = 3  # the numbers of the fields in vector_tile.proto: of a tile,
_NAME, _FEATURE, _KEY, _VALUE, _EXTENT, _VERSION = 1, 2, 3, 4, 5, 15  # of a layer,
_ID, _TAGS, _TYPE, _GEOMETRY = 1, 2, 3, 4  # of a feature,
_TEXT, _DOUBLE, _SIGNED, _BOOLEAN = 1, 3, 6, 7  # and of a value


def encode_layer(
    name: str,
    geometry: str,
    cells: int,
    paths: Paths,
    ids: Array,
    fields: Sequence[Field],
    rows: Sequence[Sequence[Any]],
) -> bytes:
    """`ids` and `rows` are those of the features that have paths, in their order. Layers join end to end."""
    table, tags = _tags(fields, rows)
    features = _features(ids, tags, _GEOMETRY_TYPES[geometry], _commands(paths, geometry))
    header = varint(number_key(_VERSION)) + varint(2) + delimited(_NAME, name.encode())
    keys = [delimited(_KEY, field.name.encode()) for field in fields]
    return delimited(_LAYER, b"".join([header, varint(number_key(_EXTENT)), varint(cells), *keys, table, features]))


def _commands(paths: Paths, geometry: str) -> Ragged:
    """A ring is move, x, y, line, x, y, …, close. A line is not closed, and a feature's points are one move."""
    if geometry == "polygon":
        paths = paths.take(paths.segments())
    feature = paths.feature[paths.path]
    offsets = run_offsets(feature if geometry == "point" else paths.path)
    first, size, is_first = offsets[:-1], np.diff(offsets), is_run_start(feature)
    step = np.where(is_first, paths.point, paths.point - np.roll(paths.point, 1))

    count = np.full(len(step), 2)  # how many numbers each vertex brings
    count[first] += 1 if geometry == "point" else 2
    count[offsets[1:] - 1] += geometry == "polygon"
    place = offsets_of(count)
    numbers, x_at = np.full(place[-1], _CLOSE + 8, np.int64), place[:-1].copy()
    numbers[place[first]] = _MOVE + 8 * (size if geometry == "point" else 1)
    if geometry != "point":
        numbers[place[first] + 3] = _LINE + 8 * (size - 1)
    x_at[first] += 1
    numbers[x_at], numbers[x_at + 1] = zigzag(step.real), zigzag(step.imag)
    return numbers, np.add.reduceat(count, np.flatnonzero(is_first))


def _tags(fields: Sequence[Field], rows: Sequence[Sequence[Any]]) -> tuple[bytes, Ragged]:
    """The table of distinct values, and each feature's pairs of key and value. NULL is the lack of a pair."""
    columns = list(zip(*rows))
    wholes = sorted(
        {
            value
            for field, column in zip(fields, columns)
            if field.kind == "integer"
            for value in column
            if _is_small(value)
        }
    )
    place_of_whole, others = dict(zip(wholes, range(len(wholes)))), dict[bytes, int]()
    pairs = np.empty((len(rows), len(fields), 2), np.int64)
    pairs[:, :, 0] = indexes(len(fields))
    for key, (field, column) in enumerate(zip(fields, columns)):
        place = place_of_whole if field.kind == "integer" else {}
        for value in dict.fromkeys(column):
            if value not in place:
                data = _value(value, field.kind)
                place[value] = others.setdefault(data, len(wholes) + len(others)) if data else -1
        pairs[:, key, 1] = list(map(place.__getitem__, column))
    numbers = zigzag(np.array(wholes, np.int64))
    table = varints(_each(bytes_key(_VALUE), varint_sizes(numbers) + 1, number_key(_SIGNED), numbers)[0])
    is_set = pairs[:, :, 1] >= 0
    return table + b"".join(others), (pairs[is_set].ravel(), 2 * np.count_nonzero(is_set, axis=1))


def _is_small(value: Any) -> bool:
    """Such whole numbers are the bulk of most tables, and are encoded all at once."""
    return type(value) is int and -_SMALL < value < _SMALL


def _value(value: Any, kind: str) -> bytes:
    """An entry of the table, or nothing for NULL."""
    if isinstance(value, (str, bytes)):
        data = delimited(_TEXT, value.encode(errors="replace") if isinstance(value, str) else base64.b64encode(value))
    elif value is None or not math.isfinite(value):
        return b""
    elif kind == "boolean":
        data = bytes([number_key(_BOOLEAN), bool(value)])
    elif kind == "real" or isinstance(value, float):
        data = struct.pack("<Bd", number_key(_DOUBLE) + 1, value)
    else:
        data = varint(number_key(_SIGNED)) + varint(2 * abs(value) - (value < 0))
    return delimited(_VALUE, data)


def _features(ids: Array, tags: Ragged, geometry_type: int, commands: Ragged) -> bytes:
    """Keys and lengths are varints like all else, so the features are one long list of numbers."""
    body = _side_by_side(
        _each(number_key(_ID), ids, number_key(_TYPE), geometry_type),
        _packed(_TAGS, tags),
        _packed(_GEOMETRY, commands),
    )
    return varints(_packed(_FEATURE, body)[0])


def _packed(field: int, content: Ragged) -> Ragged:
    """Each feature's numbers after a key and their length in bytes, unless there are none."""
    numbers, count = content
    size = np.diff(offsets_of(varint_sizes(numbers))[offsets_of(count)])
    return _side_by_side((_each(bytes_key(field), size[count > 0])[0], 2 * (count > 0)), content)


def _each(*columns: Array | int) -> Ragged:
    matrix = np.column_stack(np.broadcast_arrays(*columns))
    return matrix.ravel(), np.full(len(matrix), len(columns))


def _side_by_side(*parts: Ragged) -> Ragged:
    total = np.stack([count for _, count in parts]).sum(axis=0)
    offsets = offsets_of(total)
    joined, at = np.empty(offsets[-1], np.int64), offsets[:-1]
    for numbers, count in parts:
        joined[ranges(at, count)], at = numbers, at + count
    return joined, total
