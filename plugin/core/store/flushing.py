"""Get a new file onto the disk. Gigabytes that are left to the end would hold up the bar, and a cancel."""

from __future__ import annotations

import os
from collections.abc import Iterator
from concurrent.futures import wait
from contextlib import contextmanager
from pathlib import Path
from threading import Event

from ..base.progress import in_background

_PAUSE = 0.5  # seconds


def flush(path: Path) -> None:
    with path.open("rb+") as file:
        os.fsync(file.fileno())


@contextmanager
def flushed_meanwhile(path: Path) -> Iterator[None]:
    """Flush a file now and then while the block writes it. The system reports a failure only once, so it is raised."""
    is_over = Event()

    def repeat() -> None:
        while not is_over.wait(_PAUSE):
            if path.exists():
                flush(path)

    flusher = in_background(repeat)
    try:
        yield
    finally:
        is_over.set()
        wait([flusher])
    flusher.result()
