"""Messages on a pipe: two lengths, a head in JSON, and a body."""

from __future__ import annotations

import json
import struct
import sys
from contextlib import suppress
from typing import IO

from .job import Message

OPENING = b"tgap worker\n"  # What comes before it was printed while Python started.
_LENGTHS = struct.Struct("<QQ")


def send(pipe: IO[bytes], message: Message) -> None:
    head, body = json.dumps(message[0]).encode(), message[1]
    pipe.write(_LENGTHS.pack(len(head), len(body)) + head)
    pipe.write(body)
    pipe.flush()


def receive(pipe: IO[bytes]) -> Message:
    """Raises `EOFError` if the other end is gone."""
    head, body = _LENGTHS.unpack(_read(pipe, _LENGTHS.size))
    return json.loads(_read(pipe, head)), _read(pipe, body)


def widen(pipe: IO[bytes]) -> None:
    """A reader waits for the interpreter lock after each pipeful, which is 5 ms while another thread is busy."""
    if sys.platform == "linux":
        import fcntl

        set_pipe_size = 1031
        with suppress(OSError):
            fcntl.fcntl(pipe, set_pipe_size, 2**20)


def _read(pipe: IO[bytes], size: int) -> bytes:
    if len(data := pipe.read(size)) < size:
        raise EOFError
    return data
