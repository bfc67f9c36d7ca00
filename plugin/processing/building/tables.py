"""A table parameter → rows of cells."""

from __future__ import annotations

import re
from collections.abc import Iterable
from pathlib import Path

from qgis.core import QgsVectorLayer

from ...bridge.compat import kind_of
from ...bridge.values import plain_column
from ...core.base.errors import TgapError
from ...core.base.text import tr
from ...core.options.class_tables import Table
from ...core.options.delimited import read_rows
from ...renderer.layers import file_of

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


def table_or_file(layer: QgsVectorLayer) -> Table | Path:
    """The layer's rows, or its file if that is text and has all that the layer shows."""
    path = file_of(layer)
    if is_text_table(path) and not layer.subsetString() and not layer.isModified():
        return Path(path)
    fields = layer.fields()
    places = [place for place in range(fields.count()) if fields[place].name().lower() != "fid"]
    rows = [feature.attributes() for feature in layer.getFeatures()]
    columns = [plain_column([row[place] for row in rows], kind_of(fields[place])) for place in places]
    # GDAL makes up the names Field1, Field2, … for a sheet without a header, and for empty header cells.
    header = [re.sub(r"(?i)^field_?\d+$", "", fields[place].name()) for place in places]
    return Table(layer.name(), [header] * any(header) + [list(row) for row in zip(*columns)])
