"""Write a PMTiles archive, version 3: header, root directory, tiles, leaf directories and metadata."""

from __future__ import annotations

import gzip
import hashlib
import json
import struct
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from ..base.arrays import Array, offsets_of
from . import GENERATOR
from .address import Tile
from .cutter import gzipped
from .protobuf import varint, varints

_HEADER = struct.Struct("<8s11Q6B4iB2i")
_MAGIC = b"PMTiles\x03"
_FRONT = 16_384  # bytes that hold the header and the root directory
_GZIP, _MVT = 2, 1
_LIKELY_REPEATED = 2000  # bytes: larger tiles are not compared


def is_ours(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            magic, _, _, offset, length = _HEADER.unpack(file.read(_HEADER.size))[:5]
            if magic != _MAGIC:
                return False
            file.seek(offset)
            return bool(json.loads(gzip.decompress(file.read(min(length, 10**7))))["generator"] == GENERATOR)
    except (OSError, EOFError, LookupError, TypeError, ValueError, struct.error, zlib.error):
        return False


@contextmanager
def writing(path: Path) -> Iterator[Archive]:
    with path.open("wb") as file:
        yield Archive(file)


class Archive:
    def __init__(self, file: BinaryIO) -> None:
        self._file, self._size, self._contents = file, 0, 0
        self._entries: list[list[int]] = []  # tile number, run length, bytes, offset
        self._offset_of: dict[bytes, int] = {}
        file.write(bytes(_FRONT))

    def add(self, tile: Tile, data: bytes) -> None:
        """In the order of their numbers. Equal tiles, as of a sea, are stored once."""
        number, offset = tile.number(), self._size
        if len(data) < _LIKELY_REPEATED:
            offset = self._offset_of.setdefault(hashlib.sha256(data).digest(), offset)
        if offset == self._size:
            self._size, self._contents = self._size + self._file.write(data), self._contents + 1
        if self._entries and (last := self._entries[-1])[3] == offset and last[0] + last[1] == number:
            last[1] += 1
        else:
            self._entries.append([number, 1, len(data), offset])

    def finish(self, tilejson: dict[str, Any]) -> None:
        entries = np.array(self._entries, np.int64).T
        root, leaves = _directories(entries)
        in_header = "tilejson", "scheme", "minzoom", "maxzoom", "bounds", "center"
        described = {key: value for key, value in tilejson.items() if key not in in_header}
        metadata = gzipped(json.dumps({**described, "type": "overlay", "generator": GENERATOR}).encode())
        self._file.write(leaves + metadata)
        leaves_at, (*centre, zoom) = _FRONT + self._size, tilejson["center"]
        header = _HEADER.pack(
            _MAGIC,
            *(
                _HEADER.size,
                len(root),
                leaves_at + len(leaves),
                len(metadata),
                leaves_at,
                len(leaves),
                _FRONT,
                self._size,
            ),
            *(entries[1].sum(), len(self._entries), self._contents),
            *(True, _GZIP, _GZIP, _MVT, tilejson["minzoom"], tilejson["maxzoom"]),
            *(round(angle * 1e7) for angle in tilejson["bounds"]),
            zoom,
            *(round(angle * 1e7) for angle in centre),
        )
        self._file.seek(0)
        self._file.write(header + root)


def _directories(entries: Array) -> tuple[bytes, bytes]:
    """The root, and the leaves that it points to if it has no room for all entries."""
    root, leaves, size = _directory(entries), [], 4096
    while _HEADER.size + len(root) > _FRONT:
        leaves = [_directory(entries[:, start : start + size]) for start in range(0, entries.shape[1], size)]
        lengths = np.array(list(map(len, leaves)), np.int64)
        root, size = (
            _directory(np.stack([entries[0, ::size], 0 * lengths, lengths, offsets_of(lengths)[:-1]])),
            2 * size,
        )
    return root, b"".join(leaves)


def _directory(entries: Array) -> bytes:
    number, run, length, offset = entries
    follows = np.append(False, offset[1:] == offset[:-1] + length[:-1])
    columns = np.diff(number, prepend=0), run, length, np.where(follows, 0, offset + 1)
    return gzipped(varint(len(number)) + varints(np.concatenate(columns)))
