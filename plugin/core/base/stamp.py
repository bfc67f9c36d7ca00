"""A few numbers that change when the data in a file does."""

from __future__ import annotations

import os
import time
import zlib
from contextlib import suppress
from pathlib import Path
from threading import Lock

_COMPANIONS = "{stem}.dbf", "{name}-wal"  # files that change when the one with the layer's name does not
_DATABASES, _HEAD = (".gpkg", ".sqlite", ".db"), 65536  # The first pages of a GeoPackage have its time of change.
_ROLLBACK, _WRITE_AHEAD = 1, 2  # SQLite's kinds of journal
_JUST_NOW = 2 * 10**9  # ns

_descriptors: dict[tuple[int, int], int] = {}
_lock = Lock()


def stamp_of(file: str) -> list[int]:
    """Sizes and times, and for a database its count of changes, its kind of journal and a digest of its first pages.

    Empty if there is no such file.
    """
    if not os.path.isfile(file):
        return []
    path, stamp = Path(file), []
    for one in path, *(path.with_name(name.format(stem=path.stem, name=path.name)) for name in _COMPANIONS):
        with suppress(OSError):
            if (status := one.stat()).st_size:
                stamp += [status.st_size, status.st_mtime_ns]
    with suppress(OSError):
        if path.suffix.lower() in _DATABASES and (head := _head(path)).startswith(b"SQLite format 3\0"):
            stamp += [int.from_bytes(head[24:28], "big"), int.from_bytes(head[18:19], "big"), zlib.crc32(head[100:])]
    return stamp


def is_just_opened(stamp: list[int]) -> bool:
    """Whether a database has this moment been given a write-ahead log, as QGIS does to edit it."""
    return len(stamp) == 5 and stamp[3] == _WRITE_AHEAD and abs(time.time_ns() - stamp[1]) < _JUST_NOW


def is_only_opened(before: tuple[int, ...], after: tuple[int, ...]) -> bool:
    """Whether that was the only change since `before`."""
    return len(before) == 5 and (before[0], before[2] + 1, *before[3:]) == (after[0], after[2], _ROLLBACK, after[4])


def _head(path: Path) -> bytes:
    """On POSIX, closing a file takes all locks on it from the whole process. So it stays open while it has a name."""
    if not hasattr(os, "pread"):
        with path.open("rb") as file:
            return file.read(_HEAD)
    with _lock:
        for key in [key for key, number in _descriptors.items() if not os.fstat(number).st_nlink]:
            os.close(_descriptors.pop(key))
        status = path.stat()
        if (key := (status.st_dev, status.st_ino)) not in _descriptors:
            _descriptors[key] = os.open(path, os.O_RDONLY)
        return os.pread(_descriptors[key], _HEAD, 0)
