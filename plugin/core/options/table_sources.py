"""A table of classes, from a text file or from the columns of a layer."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from ..base.errors import TgapError
from ..base.text import tr
from .class_tables import Table
from .delimited import read_rows

_TEXT_SUFFIXES = ".csv", ".tsv", ".txt", ".tab", ".psv"
_LARGEST_FILE = 50_000_000


def is_text_table(path: str) -> bool:
    return path.lower().endswith(_TEXT_SUFFIXES) and Path(path).is_file()


def table_from_file(path: Path, classes: Iterable[str]) -> Table:
    """QGIS would take a title for the header and guess the encoding, so text files are read here."""
    try:
        if path.stat().st_size > _LARGEST_FILE:
            raise TgapError(tr("{path} is too large to be a table of classes. Choose another file.").format(path=path))
        return Table(path.name, read_rows(path.read_bytes(), path.name, classes))
    except OSError as error:
        raise TgapError(tr("{path} cannot be read ({cause}).").format(path=path, cause=error.strerror)) from error


def table_of_columns(name: str, fields: Sequence[str], columns: Sequence[Sequence[object]]) -> Table:
    places = [place for place, field in enumerate(fields) if field.lower() != "fid"]
    # GDAL makes up the names Field1, Field2, … for a sheet without a header, and for empty header cells.
    header = [re.sub(r"(?i)^field_?\d+$", "", fields[place]) for place in places]
    return Table(name, [header] * any(header) + [list(row) for row in zip(*(columns[place] for place in places))])
