"""Bytes that are written once and read anywhere: in memory while they are few, and then on disk."""

from __future__ import annotations

import tempfile
import threading
from contextlib import suppress
from pathlib import Path

import numpy as np

from ..base.arrays import Array, offsets_of
from ..base.errors import TgapError
from ..base.text import tr

_IN_MEMORY = 16_000_000
_SKIPPED = 2048  # bytes; a smaller gap between two pieces is cheaper to read than to skip


class Tape:
    """Its file has no name, or is marked as temporary on Windows, so the system removes it however the program ends."""

    def __init__(self, folder: Path | None) -> None:
        self.size, self._folder, self._lock = 0, folder, threading.Lock()
        self._file = tempfile.SpooledTemporaryFile(  # noqa: SIM115 (`close` does)
            _IN_MEMORY, prefix=".", suffix=".tgap-scratch", dir=str(folder) if folder else None
        )

    def append(self, data: bytes) -> int:
        """Returns where the data starts."""
        try:
            with self._lock:
                start = self._file.seek(self.size)
                if start + len(data) > _IN_MEMORY:
                    self._file.rollover()
                self._file.write(data)
                self._file.flush()
                self.size += len(data)
        except OSError as error:
            message = tr("Scratch data could not be written in {folder} ({cause}). Check that the disk has room.")
            folder = self._folder or tempfile.gettempdir()
            raise TgapError(message.format(folder=folder, cause=error.strerror)) from error
        return start

    def read(self, start: int, size: int) -> bytes:
        with self._lock:
            self._file.seek(start)
            return self._file.read(size)

    def gather(self, starts: Array, sizes: Array) -> tuple[bytes, Array]:
        """Bytes that hold all these pieces, and where in them each one starts."""
        if not len(starts):
            return b"", starts
        order = np.argsort(starts, kind="stable")
        begin, end = starts[order], np.maximum.accumulate((starts + sizes)[order])
        first = np.flatnonzero(np.append(True, begin[1:] > end[:-1] + _SKIPPED))
        lengths = end[np.append(first[1:], len(end)) - 1] - begin[first]
        places = np.empty(len(starts), np.int64)
        places[order] = begin + np.repeat(offsets_of(lengths)[:-1] - begin[first], np.diff(first, append=len(end)))
        return b"".join(map(self.read, begin[first].tolist(), lengths.tolist())), places

    def pieces(self, starts: Array, sizes: Array) -> list[bytes]:
        data, places = self.gather(starts, sizes)
        return [data[start:end] for start, end in zip(places.tolist(), (places + sizes).tolist())]

    def close(self) -> None:
        with suppress(OSError):  # It would try once more to write what the disk had no room for.
            self._file.close()
