"""Let a writer have a file to itself for a moment. Windows cannot replace one that is open."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Condition

_PATIENCE = 2.0  # seconds; a draw reads for much less

_changed = Condition()
_readers: Counter[str] = Counter()
_held_off: set[str] = set()


@contextmanager
def reading(path: Path) -> Iterator[None]:
    name = _name(path)
    with _changed:
        _changed.wait_for(lambda: name not in _held_off, 2 * _PATIENCE)
        _readers[name] += 1
    try:
        yield
    finally:
        with _changed:
            _readers.subtract([name])
            if not _readers[name]:
                del _readers[name]
            _changed.notify_all()


@contextmanager
def readers_held_off(path: Path) -> Iterator[None]:
    """Wait for the readers of this process to finish, and keep new ones waiting."""
    name = _name(path)
    with _changed:
        _held_off.add(name)
        _changed.wait_for(lambda: name not in _readers, _PATIENCE)
    try:
        yield
    finally:
        with _changed:
            _held_off.discard(name)
            _changed.notify_all()


def _name(path: Path) -> str:
    """Two files of one name merely wait for each other, while a link to a folder cannot hide a file."""
    return os.path.normcase(path.name)
