"""Small helpers around sqlite3. Names are quoted into statements; values are always parameters."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..base.arrays import Array
from ..base.progress import UNWATCHED, Progress

MOST_PARAMETERS = 8000 if sqlite3.sqlite_version_info >= (3, 32) else 999


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def select(columns: Iterable[str], table: str, rest: str = "") -> str:
    """A SELECT of quoted names. `rest` is SQL of the caller's own, with ? for its values."""
    return " ".join(["SELECT", ", ".join(map(quoted, columns)), "FROM", quoted(table), rest])


def select_by_id(db: sqlite3.Connection, columns: Sequence[str], table: str, ids: Sequence[int]) -> list[Any]:
    """The rows with these ids in the first column, in no particular order."""
    rows: list[Any] = []
    for start in range(0, len(ids), MOST_PARAMETERS):
        some = ids[start : start + MOST_PARAMETERS]
        rows += db.execute(select(columns, table, f"WHERE {quoted(columns[0])} IN ({'?,' * (len(some) - 1)}?)"), some)
    return rows


def insert(
    db: sqlite3.Connection,
    table: str,
    columns: Mapping[str, Array | Sequence[Any]],
    progress: Progress = UNWATCHED,
    *,
    replacing: bool = False,
) -> None:
    """Insert columns of equal length. Many rows to a statement is twice as fast as one."""
    width, count = len(columns), len(next(iter(columns.values())))
    head = " ".join(
        [
            "REPLACE INTO" if replacing else "INSERT INTO",
            quoted(table),
            "(",
            ", ".join(map(quoted, columns)),
            ") VALUES ",
        ]
    )
    at_once = max(1, MOST_PARAMETERS // width)
    for start in range(0, count, at_once):
        progress.reach(start / count)
        rows = min(at_once, count - start)
        values: list[Any] = [None] * (rows * width)
        for place, column in enumerate(columns.values()):
            part = column[start : start + rows]
            values[place::width] = part.tolist() if hasattr(part, "tolist") else part
        db.execute(head + ",".join([f"({'?,' * (width - 1)}?)"] * rows), values)


def insert_row(db: sqlite3.Connection, table: str, **values: Any) -> None:
    insert(db, table, {name: [value] for name, value in values.items()})


def table_names(db: sqlite3.Connection) -> set[str]:
    return {name for (name,) in db.execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')")}


def address_of(path: Path) -> str:
    return path.absolute().as_uri().replace("file://", "file:////" if path.drive.startswith("\\\\") else "file://")


def connect_read_only(path: Path) -> sqlite3.Connection:
    """Open a file without writing anything, also in a read-only folder. It must not be updated meanwhile."""
    # Without a log beside it the file is complete in itself, and SQLite needs no lock files.
    has_log = any(path.with_name(path.name + suffix).exists() for suffix in ("-wal", "-journal"))
    return sqlite3.connect(f"{address_of(path)}?mode=ro&immutable={int(not has_log)}", uri=True)
