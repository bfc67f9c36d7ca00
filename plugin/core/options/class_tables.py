"""Weights and compatibility from tables as people save them.

A table arrives as rows of cells. It may have a title, empty rows and columns, a header in any
language or none, and decimal commas.
"""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.errors import TgapError
from ..base.text import tr
from ..generalize.classes import NULL, Compatibility, class_name

_CLASS_HEADERS = {"class", "code", "klasse", "classe"}
_WEIGHT_HEADERS = {"weight", "weights", "gewicht", "poids"}
_FROM_HEADERS, _TO_HEADERS = {"from", "van", "von", "source"}, {"to", "naar", "nach", "target"}
_SCORE_HEADERS = {"compatibility", "score", "value", "compatibiliteit", "kompatibilität"}


@dataclass(frozen=True)
class Table:
    name: str
    rows: Sequence[Sequence[object]]  # from the first row of the file, header included


class _Row(NamedTuple):
    number: int
    cells: list[str]


def read_weights(table: Table, classes: Sequence[str], warn: Callable[[str], None]) -> Array:
    """The weight of each class; 1 where the table is silent."""
    reader = _Reader(table, classes)
    rows = reader.records(2, (_CLASS_HEADERS, _WEIGHT_HEADERS))
    weights = np.ones(len(classes))
    for row in rows:
        weight = reader.value(row, row.cells[1], row.cells[:1])
        weights[reader.match(row.cells[0])] = weight
    reader.report(warn)
    return weights


def read_compatibility(table: Table, classes: Sequence[str], warn: Callable[[str], None]) -> Compatibility:
    """From three columns (from, to, score) or a square matrix (rows from, columns to).

    A pair that is listed in one direction only holds in both.
    """
    reader = _Reader(table, classes)
    entries = reader.matrix() or reader.records(3, (_FROM_HEADERS, _TO_HEADERS, _SCORE_HEADERS))
    listed: dict[int, dict[int, float]] = {}
    for row in entries:
        score = reader.value(row, row.cells[2], row.cells[:2])
        sources, targets = reader.match(row.cells[0]), reader.match(row.cells[1])
        for source in sources:
            for target in targets:
                listed.setdefault(source, {})[target] = score
                listed.setdefault(target, {}).setdefault(source, score)
    reader.report(warn)
    return Compatibility(listed)


class _Reader:
    def __init__(self, table: Table, classes: Sequence[str]) -> None:
        self._name = table.name
        self._rows = _body(table)
        self._exact = {name: number for number, name in enumerate(classes)}
        self._loose: dict[str, list[int]] = {}
        for number, name in enumerate(classes):
            self._loose.setdefault(_loosely(name), []).append(number)
        self._unmatched: dict[str, None] = {}
        self._matched = False
        self._values: dict[tuple[str, ...], tuple[float, int]] = {}
        if not self._rows:
            raise TgapError(tr("The table “{table}” has no rows with a class and a number.").format(table=self._name))

    def records(self, width: int, headers: Sequence[set[str]]) -> list[_Row]:
        """The data rows, with `width` cells each: classes, then the number."""
        first = [cell.casefold() for cell in self._rows[0].cells]
        self._require_no_surplus(width)
        named = [next((place for place, cell in enumerate(first) if cell in names), None) for names in headers]
        places = list(range(width))
        if None not in named:
            places = [place for place in named if place is not None]
        elif len(first) == width + 1 and first[0] in ("fid", "id", ""):
            places = list(range(1, width + 1))
        elif len(first) != width:
            message = tr(
                "The table “{table}” has {found} columns in row {row}. Weights need two (class, weight); "
                "compatibility needs three (from, to, compatibility) or a square matrix."
            )
            raise TgapError(message.format(table=self._name, found=len(first), row=self._rows[0].number))
        rows = [_Row(row.number, [row.cells[place] for place in places]) for row in self._rows]
        is_header = _number(rows[0].cells[-1]) is None and not self._is_class(rows[0].cells[0])
        return rows[is_header:]

    def matrix(self) -> list[_Row]:
        """The cells of a matrix as (from, to, score) rows; none if the table is no matrix."""
        header, *rows = self._rows
        labels = {_loosely(row.cells[0]) for row in rows}
        shared = [cell for cell in header.cells[1:] if cell and _loosely(cell) in labels]
        is_list = len(header.cells) == 3 and (len(shared) < 2 or self._is_class(header.cells[0]))
        if is_list or 2 * len(shared) < len(header.cells) - 1:
            return []
        return [
            _Row(row.number, [row.cells[0], target, cell])
            for row in rows
            for target, cell in zip(header.cells[1:], row.cells[1:])
            if cell
        ]

    def value(self, row: _Row, cell: str, key: Sequence[str]) -> float:
        """The number in `cell`, which must agree with any earlier row for the same classes."""
        number = _number(cell)
        where = {"table": self._name, "row": row.number, "value": cell}
        if number is None:
            raise TgapError(tr("Row {row} of “{table}”: “{value}” is not a number.").format(**where))
        if number < 0:
            raise TgapError(tr("Row {row} of “{table}”: {value} is negative. Use 0 or more.").format(**where))
        earlier, earlier_row = self._values.setdefault(tuple(map(class_name, key)), (number, row.number))
        if earlier != number:
            message = tr("Row {row} of “{table}”: {value} contradicts row {other}. Keep one of the two.")
            raise TgapError(message.format(other=earlier_row, **where))
        return number

    def match(self, cell: str) -> list[int]:
        """The classes that a cell names: the exact one, or else those spelled nearly so."""
        name = class_name(cell)
        found = [self._exact[name]] if name in self._exact else self._loose.get(_loosely(name), [])
        self._matched |= bool(found)
        if not found:
            self._unmatched[name] = None
        return found

    def report(self, warn: Callable[[str], None]) -> None:
        where = {"table": self._name, "classes": _listing(list(self._unmatched))}
        if not self._matched:
            message = tr(
                "No class in “{table}” ({classes}) occurs in the class field ({present}). "
                "Check the class field and the table's first column."
            )
            raise TgapError(message.format(present=_listing(list(self._exact)), **where))
        if self._unmatched:
            warn(tr("These classes in “{table}” match no feature: {classes}").format(**where))

    def _require_no_surplus(self, width: int) -> None:
        """Between commas, a weight of 1,5 would read as 1."""
        end = max(width, *(place + 1 for place, cell in enumerate(self._rows[0].cells) if cell))
        for row in self._rows:
            if any(cell.isdigit() for cell in row.cells[end:]):
                message = tr(
                    "Row {row} of “{table}” has too many cells. Write decimals with a point, or use semicolons."
                )
                raise TgapError(message.format(row=row.number, table=self._name))

    def _is_class(self, cell: str) -> bool:
        return bool(cell) and _loosely(cell) in self._loose


def _body(table: Table) -> list[_Row]:
    """Trimmed text cells, without the title, the empty rows and the empty columns."""
    rows = [
        _Row(number, ["" if cell is None else str(cell).replace("\0", "").strip() for cell in cells])
        for number, cells in enumerate(table.rows, 1)
    ]
    rows = [row for row in rows if any(row.cells)]
    while rows and _starts_with_title([row.cells for row in rows[:3]]):
        rows.pop(0)
    used = sorted({place for row in rows for place, cell in enumerate(row.cells) if cell})
    return [_Row(number, [cells[place] if place < len(cells) else "" for place in used]) for number, cells in rows]


def _starts_with_title(rows: list[list[str]]) -> bool:
    """A title has no number. If a comma has split it, a header or much wider rows follow it."""
    filled = [sum(map(bool, cells)) for cells in rows]
    is_text = [all(_number(cell) is None for cell in cells) for cells in rows]
    if not is_text[0] or filled[0] < 2:
        return is_text[0]
    is_header = any(cell.casefold() in _WEIGHT_HEADERS | _SCORE_HEADERS for cell in rows[0])
    return len(rows) > 2 and not is_header and (is_text[1] or filled[0] < min(filled[1], filled[2] - 1))


def _number(cell: str) -> float | None:
    text = unicodedata.normalize("NFKC", cell).replace("\N{MINUS SIGN}", "-")
    match = re.fullmatch(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?)\s*(%?)", text)
    number = float(match[1].replace(",", ".")) / (100 if match[2] else 1) if match else math.inf
    return number if math.isfinite(number) else None


def _loosely(cell: str) -> str:
    """Ignore letter case and width, and the leading zeros that spreadsheets drop."""
    name = class_name(unicodedata.normalize("NFKC", cell))
    return re.sub(r"^0+(?=\d+$)", "", name).casefold() if name != NULL else "null"


def _listing(names: Sequence[str]) -> str:
    return ", ".join(names[:20]) + (", …" if len(names) > 20 else "")
