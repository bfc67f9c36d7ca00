"""The life of a worker process: take over the caller's paths, answer jobs, and end when the caller does."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from importlib.machinery import ModuleSpec, PathFinder
from typing import IO, NamedTuple

from . import edition, pipes, tether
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
        tether.end_with(caller["pid"])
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
