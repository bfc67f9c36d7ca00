"""Let a writer have a file to itself for a moment. Windows cannot replace one that is open."""

from __future__ import annotations

import math
import os
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import Condition, local

from .transactions import journal_of

_PATIENCE = 2.0  # seconds; a draw reads for much less
_LONGEST_STREAK = 0.5  # seconds for which readers may overlap while an update is under way

_changed = Condition()
_readers: Counter[str] = Counter()
_held_off: set[str] = set()
_read_since: dict[str, float] = {}
_thread = local()


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """On POSIX the threads of a process share one lock on a file. So they pause now and then, or a busy server would
    never let an update commit.
    """
    name, is_nested = _name(path), getattr(_thread, "is_reading", False)
    with _changed:
        since = _read_since.get(name, math.inf)
        if not is_nested and time.monotonic() - since > _LONGEST_STREAK and journal_of(path).exists():
            _changed.wait_for(lambda: _read_since.get(name) != since, 4 * _PATIENCE)
        _changed.wait_for(lambda: name not in _held_off, 2 * _PATIENCE)
        _readers[name] += 1
        _read_since.setdefault(name, time.monotonic())
    _thread.is_reading = True
    try:
        yield
    finally:
        _thread.is_reading = is_nested
        with _changed:
            _readers.subtract([name])
            if not _readers[name]:
                del _readers[name], _read_since[name]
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
