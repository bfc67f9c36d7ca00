"""Write a file whole or not at all, and never over other people's data."""

from __future__ import annotations

import glob
import os
import sqlite3
import uuid
from collections.abc import Iterator, Set
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from ..base.errors import TgapError
from ..base.text import tr
from .sql import connect_read_only, table_names

STRUCTURE, EXPORT = "tgap_meta", "tgap_export"  # the table that marks each kind of file as ours
_PARTIAL = ".tgap-partial"
_HOUSEKEEPING = "gpkg_", "rtree_", "sqlite_", "tgap_rtree"
_STRUCTURE_TABLES = {
    f"tgap_{name}"
    for name in ("faces", "edges", "nodes", "attributes", "merged_values", "blocks", "scale_law", "steps")
}


def holds_structure(path: Path) -> bool:
    """Whether this is a tGAP file, of any version."""
    try:
        with closing(connect_read_only(path)) as db:
            return STRUCTURE in table_names(db)
    except (sqlite3.Error, OSError, ValueError):
        return False


def require_replaceable(path: Path, marker: str) -> None:
    """Refuse an output that cannot be written, or that holds anything but an earlier result."""
    if not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
        message = tr("The folder {folder} does not exist or is read-only. Choose another output.")
        raise TgapError(message.format(folder=path.parent))
    if not path.exists() or (path.is_file() and not path.stat().st_size):
        return
    if not os.access(path, os.W_OK):
        raise TgapError(tr("{path} is read-only. Choose another output.").format(path=path))
    try:
        with closing(connect_read_only(path)) as db:
            db.execute("PRAGMA writable_schema = ON")  # Lets SQLite list the tables of a truncated file.
            tables = {name for name in table_names(db) if not name.startswith(_HOUSEKEEPING)}
            own = (
                {name for (name,) in db.execute("SELECT name FROM tgap_export")}
                if marker == EXPORT
                else _STRUCTURE_TABLES
            )
    except sqlite3.Error:
        tables = own = set()
    if marker not in tables or tables - own - {marker, "layer_styles"}:
        raise _would_be_lost(path)


def require_only_layer_like(path: Path, columns: Set[str]) -> None:
    """Refuse a GeoPackage that holds anything but one layer with these columns, as an earlier result would."""
    try:
        with closing(connect_read_only(path)) as db:
            query = "SELECT table_name FROM gpkg_contents WHERE table_name <> 'layer_styles'"
            layers = [
                {column for (column,) in db.execute("SELECT name FROM pragma_table_info(?)", table)}
                for table in db.execute(query).fetchall()
            ]
    except (sqlite3.Error, OSError, ValueError):
        return
    if len(layers) > 1 or not all(columns <= layer for layer in layers):
        raise _would_be_lost(path)


def _would_be_lost(path: Path) -> TgapError:
    message = tr("{path} holds other data, which would be lost. Choose another output, or delete that file first.")
    return TgapError(message.format(path=path))


@contextmanager
def replacing(path: Path, marker: str) -> Iterator[Path]:
    """Yield a temporary path, which takes the place of `path` if the block succeeds."""
    path = path.resolve()
    require_replaceable(path, marker)
    stem = f".{path.name[:100]}."
    for debris in path.parent.glob(f"{glob.escape(stem)}{'?' * 8}{_PARTIAL}"):
        with suppress(OSError):
            debris.unlink()
    partial = path.with_name(stem + uuid.uuid4().hex[:8] + _PARTIAL)
    try:
        yield partial
        with partial.open("rb+") as file:
            os.fsync(file.fileno())
        require_replaceable(path, marker)
        os.replace(partial, path)
        for log in "-wal", "-shm", "-journal":  # They belong to the old file, and would corrupt the new.
            path.with_name(path.name + log).unlink(missing_ok=True)
    except (OSError, sqlite3.Error) as error:
        message = tr(
            "{path} could not be written ({cause}). Check that the disk has room and that no other program has "
            "the file open. An earlier file of that name is unchanged."
        )
        raise TgapError(message.format(path=path, cause=error)) from error
    finally:
        partial.unlink(missing_ok=True)
