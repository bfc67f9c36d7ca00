"""Columns of plain values ↔ a table of cells of one size, with the texts and blobs apart."""

from __future__ import annotations

import zlib
from collections.abc import Sequence
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Array, offsets_of, paired
from .digests import mixed
from .tape import Tape

CELL = np.dtype([("tag", "u1"), ("word", "<i8"), ("size", "<u4")])  # The word is a number, or where a text starts.
_NULL, _INTEGER, _REAL, _BOOLEAN, _TEXT, _BLOB = range(6)
_TAGS = {type(None): _NULL, int: _INTEGER, float: _REAL, bool: _BOOLEAN, str: _TEXT, bytes: _BLOB}
_NUMBERS = {_INTEGER: np.int64, _REAL: np.float64, _BOOLEAN: np.bool_}


class Encoded(NamedTuple):
    cells: Array  # (rows, columns) of CELL
    texts: bytes  # each distinct one once, in the order of the rows, so that a row's are read together
    digests: Array  # (rows, columns)


def encode(columns: Sequence[Sequence[Any]], count: int, texts_start: int = 0) -> Encoded:
    cells, content = np.zeros((count, len(columns)), CELL), np.zeros((count, len(columns)), np.int64)
    worded = []
    for place, column in enumerate(columns):
        types = set(map(type, column))
        tags = cells["tag"][:, place]
        tags[:] = _TAGS[type(column[0])] if len(types) == 1 else list(map(_TAGS.__getitem__, map(type, column)))
        for tag in _NUMBERS.keys() & map(_TAGS.__getitem__, types):
            tagged = column if len(types) == 1 else np.array(column, object)[tags == tag]
            numbers: Array = np.array(tagged, _NUMBERS[tag])
            content[tags == tag, place] = numbers.view(np.int64) if tag == _REAL else numbers
        worded += [place] * bool(types & {str, bytes})
    cells["word"] = content
    values = list(chain.from_iterable(zip(*(columns[place] for place in worded))))
    number_of = {value: number for number, value in enumerate(dict.fromkeys(values))}
    texts = [
        value.encode(errors="surrogatepass") if type(value) is str else value if type(value) is bytes else b""
        for value in number_of
    ]
    if worded:
        sizes, checks = (np.fromiter(map(measure, texts), np.int64, len(texts)) for measure in (len, zlib.crc32))
        number = np.fromiter(map(number_of.__getitem__, values), np.int64, len(values)).reshape(count, len(worded))
        row, among = np.nonzero(cells["tag"][:, worded] >= _TEXT)
        where, number = (row, np.array(worded)[among]), number[row, among]
        cells["word"][where], cells["size"][where] = texts_start + offsets_of(sizes)[number], sizes[number]
        content[where] = paired(sizes, checks)[number]
    return Encoded(cells, b"".join(texts), mixed(content, cells["tag"].astype(np.int64)))


def decode(cells: Array, texts: Tape) -> list[list[object]]:
    """The columns of a table of cells."""
    tags, words = cells["tag"].T, cells["word"].T
    values = np.full(tags.shape, None)
    for tag, dtype in _NUMBERS.items():
        numbers = words[tags == tag]
        values[tags == tag] = numbers.view(dtype) if tag == _REAL else numbers.astype(dtype)
    for tag in _TEXT, _BLOB:
        starts, sizes = words[tags == tag], cells["size"].T[tags == tag].astype(np.int64)
        _, first, number = np.unique(2 * starts + (sizes > 0), return_index=True, return_inverse=True)
        pieces = texts.pieces(starts[first], sizes[first])
        distinct = np.empty(len(pieces), object)
        distinct[:] = pieces if tag == _BLOB else [piece.decode(errors="surrogatepass") for piece in pieces]
        values[tags == tag] = distinct[number]
    return list(values.tolist())
