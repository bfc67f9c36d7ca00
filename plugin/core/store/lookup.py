"""Find rows by their id: where and when a feature or an edge is, and which source feature a leaf is."""

from __future__ import annotations

import sqlite3

import numpy as np

from ..base.arrays import Array, find, indexes, paired, run_offsets
from ..base.codec import decode, encode
from ..model.content import Content, Shown
from ..model.rows import Grid
from . import EDGES, FACES, PARTS
from .sql import select_by_id

_IDS_IN_CHUNK = 2048
_WIDTH = {FACES: 6, EDGES: 6, PARTS: 2}


def write_lookup(db: sqlite3.Connection, rows: list[tuple[int, bytes]]) -> None:
    db.execute("CREATE TABLE tgap_lookup (id INTEGER PRIMARY KEY, data BLOB NOT NULL)")
    db.executemany("INSERT INTO tgap_lookup VALUES (?, ?)", rows)


def lookup_rows(first_kind: int, content: Content, grid: Grid) -> list[tuple[int, bytes]]:
    """A source feature that has another id in full detail is found under both."""

    def places(rows: Shown) -> Array:
        return np.vstack([rows.id, rows.low, grid.cells(rows.box).T])

    features = content.features
    matrices = {FACES: places(features), EDGES: places(content.edges)}
    renamed = np.flatnonzero((features.low == 0) & (features.id != features.record))
    matrices[FACES] = np.hstack([matrices[FACES], np.vstack([features.record[renamed], matrices[FACES][1:, renamed]])])
    if content.record_of_leaf is not None:
        matrices[PARTS] = np.vstack([indexes(len(content.record_of_leaf)), content.record_of_leaf])
    found: list[tuple[int, bytes]] = []
    for kind, matrix in matrices.items():
        by_id = matrix[:, np.argsort(matrix[0], kind="stable")]
        chunk = by_id[0] // _IDS_IN_CHUNK
        runs = run_offsets(chunk)
        data = [encode(by_id[:, start:end]) for start, end in zip(runs, runs[1:])]
        found += zip(paired(first_kind + kind, chunk[runs[:-1]]).tolist(), data)
    return found


def look_up(db: sqlite3.Connection, first_kind: int, kind: int, ids: Array) -> Array:
    """The columns of those ids that exist: id, low and four cells; or for `PARTS`, leaf and record."""
    ids = np.unique(ids[(ids >= 0) & (ids < 2**31)])
    chunks = paired(first_kind + kind, np.unique(ids // _IDS_IN_CHUNK)).tolist()
    found = [decode(data, _WIDTH[kind]) for _, data in select_by_id(db, ["id", "data"], "tgap_lookup", chunks)]
    return np.hstack([np.zeros((_WIDTH[kind], 0), np.int64), *(one[:, find(ids, one[0]) >= 0] for one in found)])
