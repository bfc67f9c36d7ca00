"""A second database for the last rows of some tables, so that two threads can insert at once."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from ..base.progress import Progress
from .output import scratch_beside
from .sql import quoted

_WORK_BETWEEN_CHECKS = 100_000  # of SQLite's steps


@contextmanager
def annex(
    db: sqlite3.Connection, partial: Path, tables: Sequence[str], progress: Progress
) -> Iterator[sqlite3.Connection]:
    """Yields a database with these tables of `db`, empty. After the block, `db` gets their rows, and is committed.

    `db` is open on `partial`, a file under its temporary name. `progress` is that of the copy.
    """
    path = scratch_beside(partial)
    try:
        with closing(sqlite3.connect(path)) as other:
            other.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;")
            for table in tables:
                other.execute(db.execute("SELECT sql FROM sqlite_master WHERE name = ?", (table,)).fetchone()[0])
            yield other
            other.commit()
        _copy(db, partial, path, tables, progress)
    finally:
        with suppress(OSError):
            path.unlink()


def _copy(db: sqlite3.Connection, partial: Path, path: Path, tables: Sequence[str], progress: Progress) -> None:
    """Between tables that are defined alike, SQLite copies rows without reading their values."""

    def should_stop() -> bool:
        progress.show(min((partial.stat().st_size - before) / size, 1))
        return progress.is_cancelled()

    db.commit()
    before, size = partial.stat().st_size, path.stat().st_size
    db.execute("ATTACH ? AS annex", (str(path),))
    db.set_progress_handler(should_stop, _WORK_BETWEEN_CHECKS)
    try:
        for table in map(quoted, tables):
            db.execute(" ".join(["INSERT INTO main.", table, "SELECT * FROM annex.", table]))
        db.commit()
    finally:
        db.set_progress_handler(None, 0)
        with suppress(sqlite3.Error):  # An earlier error tells more.
            db.rollback()
            db.execute("DETACH annex")
        progress.check()
