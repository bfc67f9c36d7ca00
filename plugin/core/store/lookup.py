"""Find rows by their id: where and when a feature or an edge is, and which source feature a leaf is."""

from __future__ import annotations

import sqlite3
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, find, indexes
from ..base.codec import decode, encode
from ..model.content import Content, Shown
from ..model.rows import Grid
from . import EDGES, FACES, PARTS

_IDS_IN_CHUNK = 2048
_WIDTH = {FACES: 6, EDGES: 6, PARTS: 2}


class Chunk(NamedTuple):
    """A row of the table. The chunks of one kind do not overlap in their ids."""

    kind: int
    first_id: int
    data: bytes


def write_lookup(db: sqlite3.Connection, rows: list[Chunk]) -> None:
    db.execute(
        "CREATE TABLE tgap_lookup"
        " (kind INTEGER NOT NULL, first_id INTEGER NOT NULL, data BLOB NOT NULL, UNIQUE (kind, first_id))"
    )
    db.executemany("INSERT INTO tgap_lookup VALUES (?, ?, ?)", rows)


def lookup_rows(first_kind: int, content: Content, grid: Grid) -> list[Chunk]:
    """A source feature that has another id in full detail is found under both."""

    def places(rows: Shown) -> Array:
        return np.vstack([rows.id, rows.low, grid.cells(rows.box).T])

    features = content.features
    matrices = {FACES: places(features), EDGES: places(content.edges)}
    renamed = np.flatnonzero((features.low == 0) & (features.id != features.record))
    matrices[FACES] = np.hstack([matrices[FACES], np.vstack([features.record[renamed], matrices[FACES][1:, renamed]])])
    if content.record_of_leaf is not None:
        matrices[PARTS] = np.vstack([indexes(len(content.record_of_leaf)), content.record_of_leaf])
    return [chunk for kind, matrix in matrices.items() for chunk in chunks_of(first_kind + kind, matrix)]


def chunks_of(kind: int, matrix: Array) -> list[Chunk]:
    """The first row of the matrix has the ids. Columns with the same id stay together."""
    by_id = matrix[:, np.argsort(matrix[0], kind="stable")]
    cuts = np.unique(np.searchsorted(by_id[0], by_id[0, ::_IDS_IN_CHUNK])).tolist()
    return [
        Chunk(kind, int(by_id[0, a]), encode(by_id[:, a:b], is_tight=True)) for a, b in zip(cuts, [*cuts[1:], None])
    ]


def look_up(db: sqlite3.Connection, first_kind: int, kind: int, ids: Array) -> Array:
    """The columns of those ids that exist: id, low and four cells; or for `PARTS`, leaf and record."""
    query = "SELECT first_id, data FROM tgap_lookup WHERE kind = ? AND first_id <= ? ORDER BY first_id DESC LIMIT 1"
    ids, found = np.unique(ids), [np.zeros((_WIDTH[kind], 0), np.int64)]
    while len(ids) and (row := db.execute(query, (first_kind + kind, int(ids[-1]))).fetchone()):
        chunk = decode(row[1], _WIDTH[kind])
        found.append(chunk[:, find(ids, chunk[0]) >= 0])
        ids = ids[: np.searchsorted(ids, row[0])]
    return np.hstack(found[::-1])
