"""Write a file whole or not at all, and never over other people's data."""

from __future__ import annotations

import glob
import os
import shutil
import sqlite3
import time
import uuid
from collections.abc import Callable, Iterator, Set
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from itertools import chain, count
from pathlib import Path
from typing import Union

from ..base.errors import TgapError
from ..base.text import tr
from . import RETIRED
from .flushing import flush
from .notice import NOTICE
from .readers import readers_held_off
from .sql import connect_read_only, table_names
from .transactions import is_being_changed, recover

STRUCTURE, EXPORT = "tgap_meta", "tgap_export"  # the table that marks each kind of file as ours
Marker = Union[str, Callable[[Path], bool]]  # such a table, or a test for an earlier result
_PARTIAL = ".tgap-partial"
_PAUSES = 0, 0.05, 0.1, 0.2, 0.4, 0.8, 1.0  # seconds before each try
_HOUSEKEEPING = "gpkg_", "rtree_", "sqlite_", "tgap_rtree"
_STRUCTURE_TABLES = {
    NOTICE,
    *RETIRED.values(),
    *(f"tgap_{name}" for name in ("faces", "edges", "nodes", "attributes", "merged_values", "faceless")),
    *(f"tgap_{name}" for name in ("blocks", "lookup", "scale_law", "steps", "counts", "notes", "register", "runs")),
}


def holds_structure(path: Path) -> bool:
    """Whether this is a tGAP file, of any version."""
    recover(path)
    try:
        with closing(connect_read_only(path)) as db:
            return STRUCTURE in table_names(db)
    except (sqlite3.Error, OSError, ValueError):
        return False


def require_replaceable(path: Path, marker: Marker) -> None:
    """Refuse an output that cannot be written, or that holds anything but an earlier result."""
    if not path.parent.is_dir() or not os.access(path.parent, os.W_OK):
        message = tr("The folder {folder} does not exist or is read-only. Choose another output.")
        raise TgapError(message.format(folder=path.parent))
    if not path.exists() or (path.is_file() and not path.stat().st_size):
        return
    if not os.access(path, os.W_OK):
        raise TgapError(tr("{path} is read-only. Choose another output.").format(path=path))
    if callable(marker):
        if not marker(path):
            raise _would_be_lost(path)
        return
    recover(path)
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


def require_only_layer_like(path: Path, columns: Set[str], table: str = "") -> None:
    """Refuse a GeoPackage that holds anything but one layer with these columns, as an earlier result would.

    If only one `table` is to be replaced, the others do not count.
    """
    try:
        with closing(connect_read_only(path)) as db:
            query = "SELECT table_name FROM gpkg_contents WHERE table_name <> 'layer_styles'"
            layers = [
                {column for (column,) in db.execute("SELECT name FROM pragma_table_info(?)", name)}
                for name in ([(table,)] if table else db.execute(query).fetchall())
            ]
    except (sqlite3.Error, OSError, ValueError):
        return
    if len(layers) > 1 or not all(columns <= layer for layer in layers if layer):
        raise _would_be_lost(path)


def _would_be_lost(path: Path) -> TgapError:
    message = tr("{path} holds other data, which would be lost. Choose another output, or delete that file first.")
    return TgapError(message.format(path=path))


@dataclass
class Output:
    partial: Path  # to write to
    path: Path  # where the file is in the end


@contextmanager
def replacing(path: Path, marker: Marker) -> Iterator[Output]:
    """The temporary file takes the place of `path` if the block succeeds.

    If that cannot be, as on Windows while another program has it open, the result gets a free name beside it.
    """
    real = path.resolve()
    require_replaceable(real, marker)
    stem = f".{real.name[:100]}."
    for debris in real.parent.glob(f"{glob.escape(stem)}{'?' * 8}{_PARTIAL}"):
        with suppress(OSError):
            debris.unlink()
    output = Output(real.with_name(stem + uuid.uuid4().hex[:8] + _PARTIAL), path)
    is_finished = False
    try:
        yield output
        flush(output.partial)
        is_finished = True
    except (OSError, sqlite3.Error) as error:
        message = tr(
            "{path} could not be written ({cause}). Check that the disk has room. "
            "An earlier file of that name is unchanged."
        )
        raise TgapError(message.format(path=path, cause=error)) from error
    finally:
        if not is_finished:
            with suppress(OSError):
                output.partial.unlink()
    if not take_place(output.partial, real, marker):
        output.path = _kept_aside(output.partial, free_path(real))


def scratch_beside(partial: Path) -> Path:
    """Another temporary name. If a kill leaves that file behind, the next build of the same output removes it."""
    return partial.with_name(partial.name[: -8 - len(_PARTIAL)] + uuid.uuid4().hex[:8] + _PARTIAL)


def take_place(new: Path, path: Path, marker: Marker) -> bool:
    """Try for a few seconds, as a virus scanner or a server has a file open for a moment only."""
    for pause in _PAUSES:
        time.sleep(pause)
        if is_being_changed(path):  # The journal of that update would be taken for one of the new file.
            continue
        try:
            require_replaceable(path, marker)
            with readers_held_off(path):
                os.replace(new, path)
        except TgapError:
            return False
        except OSError:
            continue
        for log in "-wal", "-shm", "-journal":  # They belong to the old file, and would corrupt the new.
            with suppress(OSError):
                path.with_name(path.name + log).unlink()
        return True
    return False


def free_path(path: Path) -> Path:
    """`path`, or the first of name_2, name_3, … that no file has."""
    numbered = (path.with_name(f"{path.stem}_{number}{path.suffix}") for number in count(2))
    return next(one for one in chain([path], numbered) if not os.path.lexists(one))


def _kept_aside(partial: Path, path: Path) -> Path:
    """A file that cannot even be renamed can still be copied."""
    try:
        return Path(shutil.move(str(partial), path))
    except OSError as error:
        if path.is_file() and path.stat().st_size == partial.stat().st_size:
            return path
        message = tr("The result is complete, but could not be given its name ({cause}). Rename {path} yourself.")
        raise TgapError(message.format(path=partial, cause=error)) from error
