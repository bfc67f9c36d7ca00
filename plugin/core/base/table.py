"""Named columns, and the bytes in which they travel between processes or rest in a file."""

from __future__ import annotations

import json
import struct
import zlib
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from .arrays import Array, offsets_of
from .codec import decode, encode


class Table(dict[str, Array]):
    """Columns of numbers or of bytes, with a row along the first axis of each."""

    @property
    def count(self) -> int:
        return len(next(iter(self.values()), ()))

    def take(self, rows: Array | slice) -> Table:
        if isinstance(rows, slice):
            return Table({name: column[rows] for name, column in self.items()})
        rows = rows.nonzero()[0] if rows.dtype == bool else rows  # A mask is slow, and so is indexing a matrix.
        return Table({name: column.take(rows, axis=0) for name, column in self.items()})

    def only(self, *names: str) -> Table:
        return Table({name: self[name] for name in names})

    def starting(self, prefixes: str) -> Table:
        """The columns whose names start with one of these characters."""
        return Table({name: column for name, column in self.items() if name[0] in prefixes})

    def adding(self, others: Mapping[str, Array] | None = None, **columns: Array) -> Table:
        return Table({**self, **(others or {}), **columns})

    @classmethod
    def joined(cls, tables: Iterable[Table]) -> Table:
        """One below the other. A table without columns is passed over."""
        some = [table for table in tables if table]
        return cls({name: np.concatenate([table[name] for table in some]) for name in (some[0] if some else ())})


def blobs(items: Iterable[bytes]) -> Array:
    """A column of bytes."""
    listed = list(items)
    column = np.empty(len(listed), object)
    column[:] = listed
    return column


class Parcel(NamedTuple):
    """Tables, and facts that JSON can hold. Equal parcels have equal bytes."""

    tables: dict[str, Table]
    facts: Any = None

    def table(self, name: str) -> Table:
        return self.tables.get(name, Table())

    def pack(self, *, is_tight: bool = False) -> bytes:
        layout: dict[str, list[Any]] = {name: [] for name in self.tables}
        chunks = []
        for name, table in self.tables.items():
            for column, values in table.items():
                chunks.append(_packed(values, is_tight))
                layout[name].append([column, values.dtype.str, values.shape, len(chunks[-1])])
        head = zlib.compress(json.dumps([self.facts, is_tight, layout]).encode(), 1)
        return b"".join([struct.pack("<I", len(head)), head, *chunks])

    @classmethod
    def unpack(cls, data: bytes) -> Parcel:
        at = 4 + struct.unpack_from("<I", data)[0]
        facts, is_tight, layout = json.loads(zlib.decompress(data[4:at]))
        tables = {name: Table() for name in layout}
        for name, columns in layout.items():
            for column, kind, shape, size in columns:
                tables[name][column] = _unpacked(data[at : at + size], np.dtype(kind), shape, is_tight)
                at += size
        return cls(tables, facts)


def _packed(values: Array, is_tight: bool) -> bytes:
    if values.dtype == object:
        raw = b"".join([np.fromiter(map(len, values), "<i8", len(values)).tobytes(), *values])
    elif is_tight and values.itemsize == 8 and values.size:
        return encode(np.ascontiguousarray(values.reshape(len(values), -1).T).view(np.int64), is_tight=True)
    else:
        raw = values.tobytes()
    return zlib.compress(raw, 3) if is_tight else raw


def _unpacked(data: bytes, kind: np.dtype[Any], shape: list[int], is_tight: bool) -> Array:
    if is_tight and kind.kind != "O" and kind.itemsize == 8 and all(shape):
        return np.ascontiguousarray(decode(data, int(np.prod(shape[1:]))).T).view(kind).reshape(shape)
    raw = zlib.decompress(data) if is_tight else data
    if kind.kind != "O":
        return np.frombuffer(raw, kind).reshape(shape).copy()
    cuts = (8 * shape[0] + offsets_of(np.frombuffer(raw, "<i8", shape[0]))).tolist()
    return blobs(raw[start:end] for start, end in zip(cuts, cuts[1:]))
