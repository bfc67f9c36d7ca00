"""The blocks of a file, and the R-tree that finds them. One serves all kinds: the kind is in the id."""

from __future__ import annotations

import sqlite3
from collections.abc import Sequence

from ..base.arrays import Array
from .geopackage import GeoPackage
from .sql import insert


def create_blocks(file: GeoPackage) -> None:
    file.db.execute("CREATE TABLE tgap_blocks (id INTEGER PRIMARY KEY, data BLOB NOT NULL)")
    file.db.execute("CREATE VIRTUAL TABLE tgap_rtree USING rtree(id, xmin, xmax, ymin, ymax, step_low, step_high)")
    for table in "tgap_blocks", "tgap_rtree":
        file.add_extension(table)


def insert_blocks(
    db: sqlite3.Connection, ids: Array, data: Array | Sequence[bytes], boxes: Array, low: Array, high: Array
) -> None:
    insert(db, "tgap_blocks", {"id": ids, "data": data})
    sides = dict(zip(("xmin", "ymin", "xmax", "ymax"), boxes.T))
    insert(db, "tgap_rtree", {"id": ids, **sides, "step_low": low, "step_high": high})


def delete_blocks(db: sqlite3.Connection, first: Array, after: Array) -> None:
    """Those in these ranges of ids."""
    query = "SELECT id FROM tgap_blocks WHERE id >= ? AND id < ?"
    ids = [row for span in zip(first.tolist(), after.tolist()) for row in db.execute(query, span)]
    db.executemany("DELETE FROM tgap_blocks WHERE id = ?", ids)
    db.executemany("DELETE FROM tgap_rtree WHERE id = ?", ids)
