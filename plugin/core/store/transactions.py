"""Read a file as it is at one moment, and change it in place, whole or not at all.

A change stays in memory until its commit, so readers go on meanwhile, and wait only for the commit itself. A kill
during that leaves SQLite's journal beside the file, from which the next reader puts the old state back.
"""

from __future__ import annotations

import os
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from ..base.errors import TgapError
from ..base.progress import Progress
from ..base.text import tr
from .sql import address_of, connect_read_only

_READERS_WAIT, _WRITERS_WAIT = 60.0, 30.0  # seconds; a waiting writer keeps new readers out, so it gives up first
_PAUSE = 0.2
_MOST_PAGES_IN_MEMORY = 100_000  # A larger change is written early, and keeps readers waiting from then on.
_COARSEST_CLOCK = 2 * 10**9  # ns, of a file system


def snapshot(path: Path) -> sqlite3.Connection:
    """A connection for the caller to close. Until then the file does not change."""
    try:
        return _begun(path, "ro")
    except sqlite3.OperationalError as error:
        if _is_busy(error):
            message = tr("Another program is writing to {path}. Try again when it has finished.")
            raise TgapError(message.format(path=path)) from error
        if not journal_of(path).exists():
            return connect_read_only(path)  # Where nobody can lock a file, nobody can update it.
    try:
        return _begun(path, "rw")
    except sqlite3.OperationalError as error:
        message = tr(
            "An update of {path} was interrupted ({cause}). Open the file once as a user who may write to it, which "
            "brings back the earlier map. Do not delete {journal}."
        )
        raise TgapError(message.format(path=path, cause=error, journal=journal_of(path).name)) from error


def recover(path: Path) -> None:
    """Undo what an interrupted update has left, if that is possible."""
    if journal_of(path).exists():
        with suppress(sqlite3.Error, TgapError):
            snapshot(path).close()


def is_being_changed(path: Path) -> bool:
    if not journal_of(path).exists():
        return False
    try:
        with closing(_connect(path, "rw", 0)) as db:
            db.execute("BEGIN IMMEDIATE")
    except sqlite3.Error as error:
        return _is_busy(error)
    return False


@contextmanager
def changing(path: Path, progress: Progress) -> Iterator[sqlite3.Connection]:
    """One transaction, which is committed if the block succeeds. It waits its turn behind any other."""
    try:
        before = path.stat().st_mtime_ns
        with closing(_connect(path, "rw", _PAUSE)) as db:
            _when_free(db, f"PRAGMA cache_spill = {_MOST_PAGES_IN_MEMORY}", progress, float("inf"))
            db.execute("PRAGMA secure_delete = OFF")  # Some systems would write over all that is dropped.
            _when_free(db, "BEGIN IMMEDIATE", progress, float("inf"))
            yield db
            _when_free(db, "COMMIT", progress, _WRITERS_WAIT)
    except (OSError, sqlite3.Error) as error:
        recover(path)
        message = tr("{path} could not be updated ({cause}). Check that the disk has room. The map is as it was.")
        if _is_busy(error):
            message = tr("{path} could not be updated, as another program keeps reading it. Close that, and try again.")
        raise TgapError(message.format(path=path, cause=error)) from error
    with suppress(OSError):
        if (status := path.stat()).st_mtime_ns == before:  # Layers tell by the time that they must look again.
            os.utime(path, ns=(status.st_atime_ns, before + _COARSEST_CLOCK))


@contextmanager
def finishing(partial: Path) -> Iterator[sqlite3.Connection]:
    """Add to a file that is still under its temporary name, and so needs no journal."""
    with closing(sqlite3.connect(partial)) as db:
        db.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN;")
        yield db
        db.commit()


def _when_free(db: sqlite3.Connection, statement: str, progress: Progress, seconds: float) -> None:
    deadline = time.monotonic() + seconds
    while True:
        progress.check()
        try:
            db.execute(statement)
        except sqlite3.OperationalError as error:
            if not _is_busy(error) or time.monotonic() > deadline:
                raise
        else:
            return


def _begun(path: Path, mode: str) -> sqlite3.Connection:
    db = _connect(path, mode, _READERS_WAIT)
    try:
        db.execute("BEGIN")
        db.execute("PRAGMA schema_version").fetchall()  # The first read takes the lock.
    except sqlite3.Error:
        db.close()
        raise
    return db


def _connect(path: Path, mode: str, patience: float) -> sqlite3.Connection:
    address = f"{address_of(path)}?mode={mode}"
    return sqlite3.connect(address, patience, uri=True, isolation_level=None, check_same_thread=False)


def journal_of(path: Path) -> Path:
    real = path.resolve()
    return real.with_name(real.name + "-journal")


def _is_busy(error: Exception) -> bool:
    return "database is locked" in str(error)
