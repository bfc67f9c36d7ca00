"""The features of someone else's GeoPackage, straight from SQLite, which is many times faster than through QGIS."""

from __future__ import annotations

import re
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

from ..base.errors import TgapError
from ..base.geometry import Window
from ..base.text import tr
from ..model.description import Field
from .sql import MOST_PARAMETERS, quoted, select, table_names

_ROWS_AT_ONCE, _ROWS_A_STEP = 16_000, 200
_WKB_START = {
    b"GP\0" + bytes([envelope * 2 + empty + order]): 8 + 8 * numbers
    for envelope, numbers in enumerate([0, 4, 6, 6, 8])
    for empty in (0, 16)
    for order in (0, 1)
}
_TYPES = {"integer": int, "boolean": int, "real": float, "text": str}
_LARGEST = {"BOOLEAN": 1, "TINYINT": 2**15 - 1, "SMALLINT": 2**15 - 1, "MEDIUMINT": 2**31 - 1}
_ODD_CHARACTER = re.compile("[\0\ufeff\udc80-\udcff]")


class Stretch(NamedTuple):
    ids: list[int]
    wkbs: list[bytes] | None  # None if any is not stored as the standard says
    columns: list[list[Any]]
    doubtful: list[int]  # the columns that GDAL or QGIS may read as something else, such as dates


class SourceTable:
    """Each stretch is a short read of its own, so that nobody has to wait to save an edit."""

    def __init__(self, db: sqlite3.Connection, path: Path, table: str, fields: Sequence[Field]) -> None:
        """Raises `ValueError` unless it is a plain table of features with these fields."""
        layers: dict[str, str] = dict(db.execute("SELECT table_name, column_name FROM gpkg_geometry_columns"))
        (only,) = [name for name in layers if table in (name, "")]
        self._table = only
        columns = db.execute("SELECT name, upper(type), pk FROM pragma_table_info(?)", (self._table,)).fetchall()
        (self._key,) = [name for name, kind, is_key in columns if is_key and kind == "INTEGER"]
        self._db, self._path, self._fields, self._types = db, path, fields, {name: kind for name, kind, _ in columns}
        self._names = [layers[self._table], *(field.name for field in fields)]
        if sorted(self._names) != sorted(self._types) or self._names[1] != self._key:
            raise ValueError("other fields")

    @classmethod
    def open(cls, path: Path, table: str, fields: Sequence[Field]) -> SourceTable | None:
        """`table` is empty for the only one. `fields` start with the fid. None if it has to be left to GDAL."""
        address = (
            path.absolute().as_uri().replace("file://", "file:////" if path.drive.startswith("\\\\") else "file://")
        )
        try:
            db = sqlite3.connect(f"{address}?mode=ro", uri=True, check_same_thread=False)
        except sqlite3.Error:
            return None
        try:
            return cls(db, path, table, fields)
        except (sqlite3.Error, ValueError):
            db.close()
            return None

    def close(self) -> None:
        self._db.close()

    def stretches(self, most_bytes: int, ids: Sequence[int] | None = None) -> Iterator[Stretch]:
        """All features, or those with these ascending ids."""
        key = quoted(self._key)
        if ids is None:
            yield from self._stretches(f"{key} >= ?", [], most_bytes)
        for start in range(0, len(ids or ()), MOST_PARAMETERS - 1):
            some = (ids or ())[start : start + MOST_PARAMETERS - 1]
            yield from self._stretches(f"{key} IN ({','.join('?' * len(some))}) AND +{key} >= ?", some, most_bytes)

    def ids_in(self, window: Window) -> list[int] | None:
        """Of the features whose box meets the window. None if the table has no spatial index."""
        index, meets = (
            f"rtree_{self._table}_{self._names[0]}",
            "WHERE maxx >= ? AND maxy >= ? AND minx <= ? AND miny <= ?",
        )
        try:
            has_index = index in table_names(self._db)
            return [one for (one,) in self._db.execute(select(["id"], index, meets), window)] if has_index else None
        except sqlite3.Error:
            return None

    def _stretches(self, condition: str, values: Sequence[int], most_bytes: int) -> Iterator[Stretch]:
        query, first = select(self._names, self._table, f"WHERE {condition} ORDER BY 2"), -(2**63)
        while first < 2**63 and (rows := self._rows(query, [*values, first], most_bytes)):
            blobs, *columns = (list(map(itemgetter(place), rows)) for place in range(len(self._names)))
            doubtful = [place for place, field in enumerate(self._fields) if not self._is_plain(field, columns[place])]
            for place, field in enumerate(self._fields):
                if field.kind == "boolean" and place not in doubtful:
                    columns[place] = [None if value is None else bool(value) for value in columns[place]]
            first = columns[0][-1] + 1
            yield Stretch(columns[0], _wkbs(blobs), columns, doubtful)

    def _rows(self, query: str, values: Sequence[int], most_bytes: int) -> list[Any]:
        rows: list[Any] = []
        size = 0
        try:
            with closing(self._db.execute(query, values)) as cursor:
                while len(rows) < _ROWS_AT_ONCE and size < most_bytes and (more := cursor.fetchmany(_ROWS_A_STEP)):
                    rows += more
                    size += sum([len(row[0]) for row in more if type(row[0]) is bytes])
        except sqlite3.Error as error:
            if self._db.text_factory is str:  # It may be text that is no UTF-8.
                self._db.text_factory = lambda text: text.decode(errors="surrogateescape")
                return self._rows(query, values, most_bytes)
            message = tr("{path} cannot be read ({cause}). Check that it is whole, and that no program is writing it.")
            raise TgapError(message.format(path=self._path, cause=error)) from error
        return rows

    def _is_plain(self, field: Field, column: list[Any]) -> bool:
        if not set(map(type, column)) <= {_TYPES.get(field.kind), type(None)}:
            return False
        if field.kind == "text":
            return not _ODD_CHARACTER.search("".join(filter(None, set(column))))
        largest = _LARGEST.get(self._types[field.name])
        return largest is None or all(-largest * (largest > 1) <= value <= largest for value in set(column) - {None})


def _wkbs(blobs: list[Any]) -> list[bytes] | None:
    try:
        return [b"" if blob is None else blob[_WKB_START[blob[:4]] :] for blob in blobs]
    except (KeyError, TypeError):
        return None
