"""The register: for each record, its id in the source, digests that tell when it has changed, and a rough box."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, find, run_offsets
from ..base.codec import decode, encode
from ..base.progress import UNWATCHED, Progress
from .geopackage import add_extension
from .sql import select_by_id, table_names

_RECORDS_IN_CHUNK = 1024
_BOX_BITS = 15  # of the longer side of a chunk
_WIDTH = 8


class Entries(NamedTuple):
    """All arrays are (features,)."""

    record: Array
    fid: Array
    digest: Array  # of its geometry and its own values
    added: Array  # the digest of what a project adds: joined and virtual values, and its entry in the legend
    box: Array  # (features, 4); NaN if it is nowhere. One that was read from a file is a little too large.

    def take(self, which: Array | slice) -> Entries:
        return Entries(*(column[which] for column in self))

    @classmethod
    def joined(cls, parts: Iterable[Entries]) -> Entries:
        nothing = np.zeros(0, np.int64)
        return cls(*map(np.concatenate, zip((nothing, nothing, nothing, nothing, np.zeros((0, 4))), *parts)))


def has_register(db: sqlite3.Connection) -> bool:
    return "tgap_register" in table_names(db)


def write_register(db: sqlite3.Connection, entries: Entries, progress: Progress) -> None:
    db.execute(
        "CREATE TABLE tgap_register"
        " (id INTEGER PRIMARY KEY, least_fid INTEGER, most_fid INTEGER, cell REAL, data BLOB NOT NULL)"
    )
    db.execute("CREATE INDEX tgap_register_fids ON tgap_register (least_fid, most_fid)")
    add_extension(db, "tgap_register")
    db.executemany("INSERT INTO tgap_register VALUES (?, ?, ?, ?, ?)", _chunks(entries, progress))


def amend_register(db: sqlite3.Connection, gone: Array, entries: Entries) -> None:
    """Drop the records that are `gone`, and put in these entries."""
    touched = np.union1d(gone, entries.record)
    old = _of_chunks(db, chunks := np.unique(touched // _RECORDS_IN_CHUNK).tolist())
    db.executemany("DELETE FROM tgap_register WHERE id = ?", zip(chunks))
    new = Entries.joined([old.take(find(touched, old.record) < 0), entries])
    db.executemany("INSERT INTO tgap_register VALUES (?, ?, ?, ?, ?)", _chunks(new))


def all_entries(db: sqlite3.Connection) -> Entries:
    """Ascending by record."""
    return Entries.joined(_decoded(*row) for row in db.execute("SELECT cell, data FROM tgap_register ORDER BY id"))


def entries_of_fids(db: sqlite3.Connection, fids: Array) -> Entries:
    """Of those that it knows."""
    fids = np.unique(fids)
    spans = np.array(db.execute("SELECT id, least_fid, most_fid FROM tgap_register").fetchall(), np.int64)
    chunk, least, most = spans.reshape(-1, 3).T
    entries = _of_chunks(db, chunk[np.searchsorted(fids, least) < np.searchsorted(fids, most, "right")].tolist())
    return entries.take(find(fids, entries.fid) >= 0)


def boxes_of(db: sqlite3.Connection, records: Array) -> Array:
    """(records, 4) boxes that hold these source features. NaN for one that is nowhere, or is not there."""
    entries = _of_chunks(db, np.unique(records // _RECORDS_IN_CHUNK).tolist())
    return np.vstack([entries.box, np.full(4, np.nan)])[find(entries.record, records)]


def last_record(db: sqlite3.Connection) -> int:
    row = db.execute("SELECT cell, data FROM tgap_register ORDER BY id DESC LIMIT 1").fetchone()
    return int(_decoded(*row).record[-1]) if row else 0


def _of_chunks(db: sqlite3.Connection, chunks: list[int]) -> Entries:
    rows = sorted(select_by_id(db, ["id", "cell", "data"], "tgap_register", chunks))
    return Entries.joined(_decoded(cell, data) for _, cell, data in rows)


def _chunks(entries: Entries, progress: Progress = UNWATCHED) -> Iterator[tuple[int, int, int, float, bytes]]:
    order = np.argsort(entries.record, kind="stable")
    runs = run_offsets(entries.record[order] // _RECORDS_IN_CHUNK).tolist()
    for start, end in zip(runs, runs[1:]):
        progress.reach(start / len(order))
        some = entries.take(order[start:end])
        cell, cells = in_cells(some.box)
        data = encode(np.vstack([*some[:4], cells]), is_tight=True)
        yield int(some.record[0]) // _RECORDS_IN_CHUNK, int(some.fid.min()), int(some.fid.max()), cell, data


def _decoded(cell: float, data: bytes) -> Entries:
    record, fid, digest, added, *cells = decode(data, _WIDTH)
    return Entries(record, fid, digest, added, from_cells(cell, np.array(cells)))


def in_cells(boxes: Array) -> tuple[float, Array]:
    """The size of a cell, and (4, boxes): x, y, width and height in cells. The width is -1 for a box that is none.

    The size is a power of two, so a box does not grow each time that it is stored again.
    """
    is_there = np.asarray(np.isfinite(boxes).all(axis=1))
    known = boxes[is_there] if is_there.any() else np.zeros((1, 4))
    side = (known[:, 2:].max(axis=0) / 2 - known[:, :2].min(axis=0) / 2).max()
    cell = float(np.ldexp(1.0, np.frexp(max(side, abs(known).max() / 2**30, 1e-12))[1] + 1 - _BOX_BITS))
    boxes = np.where(is_there[:, None], boxes, known[0]) / cell
    low, high = np.floor(boxes[:, :2]), np.ceil(boxes[:, 2:])
    return cell, np.hstack([low, np.where(is_there[:, None], high - low, -1)]).T.astype(np.int64)


def from_cells(cell: float, cells: Array) -> Array:
    return np.where(cells[2] < 0, np.nan, np.vstack([cells[:2], cells[:2] + cells[2:]]) * cell).T
