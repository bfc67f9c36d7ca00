"""Write an MBTiles file, version 1.3."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from ..store.sql import connect_read_only
from . import GENERATOR
from .address import Tile

_SCHEMA = """
PRAGMA application_id = 0x4d504258; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;
CREATE TABLE metadata (name TEXT, value TEXT);
CREATE UNIQUE INDEX metadata_index ON metadata (name);
CREATE TABLE tiles (zoom_level INTEGER, tile_column INTEGER, tile_row INTEGER, tile_data BLOB);
CREATE UNIQUE INDEX tile_index ON tiles (zoom_level, tile_column, tile_row);
"""


def is_ours(path: Path) -> bool:
    try:
        with closing(connect_read_only(path)) as db:
            return db.execute("SELECT value FROM metadata WHERE name = 'generator'").fetchall() == [(GENERATOR,)]
    except (sqlite3.Error, OSError, ValueError):
        return False


@contextmanager
def writing(path: Path) -> Iterator[Archive]:
    with closing(sqlite3.connect(path)) as db, db:
        db.executescript(_SCHEMA)
        yield Archive(db)


class Archive:
    def __init__(self, db: sqlite3.Connection) -> None:
        self._db = db

    def add(self, tile: Tile, data: bytes) -> None:
        """Its rows count from the south."""
        self._db.execute("INSERT INTO tiles VALUES (?, ?, ?, ?)", (tile.z, tile.x, 2**tile.z - 1 - tile.y, data))

    def finish(self, tilejson: dict[str, Any]) -> None:
        metadata: dict[str, str] = {
            **{key: str(tilejson[key]) for key in ("name", "minzoom", "maxzoom", "attribution") if key in tilejson},
            **{key: ",".join(map(str, tilejson[key])) for key in ("bounds", "center")},
            "format": "pbf",
            "type": "overlay",
            "generator": GENERATOR,
            "json": json.dumps({"vector_layers": tilejson["vector_layers"]}),
        }
        self._db.executemany("INSERT INTO metadata VALUES (?, ?)", metadata.items())
