"""A long column with few distinct values."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np

from ..base.arrays import Array

T = TypeVar("T")


class Coded(Sequence[T]):
    """Item i is `values[codes[i]]`. The values are distinct, and in the order in which they first occur."""

    def __init__(self, codes: Array, values: list[T]) -> None:
        self.codes, self.values = codes, values

    @classmethod
    def of(cls, stretches: Iterable[Sequence[T]]) -> Coded[T]:
        code_of: dict[T, int] = {}
        codes = [np.empty(0, np.int32)]
        for items in stretches:
            for item in dict.fromkeys(items):
                code_of.setdefault(item, len(code_of))
            codes.append(np.fromiter(map(code_of.__getitem__, items), np.int32, len(items)))
        return cls(np.concatenate(codes), list(code_of))

    def places_of(self, value: T) -> Array:
        return np.flatnonzero(self.codes == (self.values.index(value) if value in self.values else -1))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, index: Any) -> Any:
        """A slice or an array of indexes gives a list."""
        codes = self.codes[index]
        return [self.values[code] for code in codes.tolist()] if codes.ndim else self.values[codes]

    def __iter__(self) -> Iterator[T]:
        for start in range(0, len(self), 50_000):
            yield from self[start : start + 50_000]
