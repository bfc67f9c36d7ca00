"""A cache of arrays with a bound in bytes."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Hashable
from threading import Lock
from typing import Generic, Protocol, TypeVar

_BYTES_PER_ENTRY = 2000  # Counting this much keeps the number of empty values bounded too.


class _Sized(Protocol):
    @property
    def nbytes(self) -> int: ...


V = TypeVar("V", bound=_Sized)


class Cache(Generic[V]):
    """Forgets what was used longest ago. Safe to use from several threads."""

    def __init__(self, most_bytes: int) -> None:
        self._room = most_bytes
        self._values: OrderedDict[Hashable, V] = OrderedDict()
        self._lock = Lock()

    def get(self, key: Hashable) -> V | None:
        with self._lock:
            if key in self._values:
                self._values.move_to_end(key)
            return self._values.get(key)

    def keep(self, key: Hashable, value: V) -> V:
        with self._lock:
            if key not in self._values:
                self._values[key] = value
                self._room -= value.nbytes + _BYTES_PER_ENTRY
            while self._room < 0:
                self._room += self._values.popitem(last=False)[1].nbytes + _BYTES_PER_ENTRY
        return value
