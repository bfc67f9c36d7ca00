"""Tables of numbers on a tape, in numbered parts, of which any column can be read alone."""

from __future__ import annotations

from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from ...base.arrays import Array, offsets_of
from ...base.table import Table
from ...intake.tape import Tape


class _Place(NamedTuple):
    start: int
    size: int
    kind: np.dtype[Any]
    shape: tuple[int, ...]


class Shelf:
    """Two threads may use it, each for tables of its own. Parts are read by ascending number."""

    def __init__(self, tape: Tape) -> None:
        self._tape = tape
        self._places: dict[str, dict[int, dict[str, _Place]]] = defaultdict(dict)

    def put(self, name: str, number: int, table: Table) -> None:
        """Add columns to a part."""
        places = self._places[name].setdefault(number, {})
        for column, values in table.items():
            places[column] = _Place(self._tape.append(values.tobytes()), values.nbytes, values.dtype, values.shape)

    def numbers(self, name: str) -> list[int]:
        return sorted(self._places[name])

    def columns(self, name: str) -> list[str]:
        return list(next(iter(self._places[name].values()), ()))

    def offsets(self, name: str) -> Array:
        """Where the rows of each part start, if all were one table."""
        return offsets_of(np.array([place.shape[0] for place in self._of(name, *self.columns(name)[:1])], np.int64))

    def part(self, name: str, number: int, *columns: str) -> Table:
        """These columns or all, not to be written to."""
        places = self._places[name][number]
        return Table({column: self._read(places[column]) for column in columns or places})

    def column(self, name: str, column: str) -> Array:
        places, offsets = self._of(name, column), self.offsets(name).tolist()
        whole = np.empty((offsets[-1], *places[0].shape[1:]), places[0].kind)
        for place, start, end in zip(places, offsets, offsets[1:]):
            whole[start:end] = self._read(place)
        return whole

    def ranges(self, name: str, column: str, first: Array, count: Array) -> Array:
        """Ranges of a column's rows, end to end. Each lies within one part."""
        places, offsets = self._of(name, column), self.offsets(name)
        kind, shape = places[0].kind, places[0].shape[1:]
        width, part = kind.itemsize * int(np.prod(shape)), np.searchsorted(offsets[:-1], first, "right") - 1
        starts = np.array([place.start for place in places], np.int64)[part] + (first - offsets[part]) * width
        data = b"".join(self._tape.pieces(starts, count.astype(np.int64) * width))
        return np.frombuffer(data, kind).reshape(-1, *shape)

    def _of(self, name: str, column: str = "") -> list[_Place]:
        return [self._places[name][number][column] for number in self.numbers(name)]

    def _read(self, place: _Place) -> Array:
        return np.frombuffer(self._tape.read(place.start, place.size), place.kind).reshape(place.shape)
