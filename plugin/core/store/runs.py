"""For each giant polygon of a file in parts, a digest and a box of each run of its outline."""

from __future__ import annotations

import sqlite3
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.codec import decode, encode
from .geopackage import add_extension
from .register import from_cells, in_cells


class Runs(NamedTuple):
    digest: Array  # (runs,)
    box: Array  # (runs, 4)


def create_runs(db: sqlite3.Connection) -> None:
    db.execute("CREATE TABLE tgap_runs (record INTEGER PRIMARY KEY, cell REAL, data BLOB NOT NULL)")
    add_extension(db, "tgap_runs")


def put_runs(db: sqlite3.Connection, record: int, runs: Runs) -> None:
    cell, cells = in_cells(runs.box)
    data = encode(np.vstack([runs.digest, cells]), is_tight=True)
    db.execute("INSERT INTO tgap_runs VALUES (?, ?, ?)", (record, cell, data))


def pop_runs(db: sqlite3.Connection, record: int) -> Runs | None:
    if not (row := db.execute("SELECT cell, data FROM tgap_runs WHERE record = ?", (record,)).fetchone()):
        return None
    db.execute("DELETE FROM tgap_runs WHERE record = ?", (record,))
    matrix = decode(row[1], 5)
    return Runs(matrix[0], from_cells(row[0], matrix[1:]))
