"""The life of a worker process: take over the caller's paths, answer jobs, and end when the caller does."""

from __future__ import annotations

import ctypes
import os
import signal
import sys
import threading
import time
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder
from typing import IO, NamedTuple

from . import edition, pipes
from .job import answer


class _Libraries(NamedTuple):
    """Finds each of these packages in its own folder, whatever the path has."""

    folders: dict[str, str]

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [self.folders[name]]) if name in self.folders else None


def serve() -> None:
    requests, replies = _private_pipes()
    with suppress(EOFError, BrokenPipeError):
        caller, _ = pipes.receive(requests)
        _end_with(caller["pid"])
        sys.path[:] = caller["path"]
        sys.meta_path.insert(0, _Libraries(caller["libraries"]))
        replies.write(pipes.OPENING)
        pipes.send(replies, (edition.versions(), b""))
        while True:
            pipes.send(replies, answer(pipes.receive(requests)))


def _private_pipes() -> tuple[IO[bytes], IO[bytes]]:
    """Move the pipes off standard input and output, where any library may read or print."""
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    with open(os.devnull, "rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    os.dup2(2, 1)
    return requests, replies


def _end_with(caller: int) -> None:
    """Even in the middle of a job. If the caller is gone already, no job will come and the pipe says so."""
    if sys.platform == "linux":
        set_parent_death_signal = 1  # Unlike the thread below, this does not wait for the interpreter lock.
        ctypes.CDLL(None).prctl(set_parent_death_signal, ctypes.c_ulong(signal.SIGKILL))
    threading.Thread(target=_watch, args=(caller, os.getppid()), daemon=True).start()


def _watch(caller: int, parent: int) -> None:
    if sys.platform == "win32":  # The parent may be the launcher of a virtual environment.
        import _winapi

        _winapi.WaitForSingleObject(_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, caller), _winapi.INFINITE)
    else:
        while os.getppid() == parent:
            time.sleep(0.2)
    os._exit(1)
