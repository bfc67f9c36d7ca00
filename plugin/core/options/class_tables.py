"""Weights and compatibility from tables as people save them.

A table arrives as rows of cells. It may have a title, empty rows and columns, a header in any
language or none, decimal commas and thousands separators.
"""

from __future__ import annotations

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
from .numbers import decimal_marks, readings, ungrouped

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
    reader, weights = _Reader(table, classes, warn), np.ones(len(classes))
    for (matched,), weight in reader.entries(reader.records(2, (_CLASS_HEADERS, _WEIGHT_HEADERS))):
        weights[matched] = weight
    return weights


def read_compatibility(table: Table, classes: Sequence[str], warn: Callable[[str], None]) -> Compatibility:
    """From three columns (from, to, score) or a square matrix (rows from, columns to).

    A pair that is listed in one direction only holds in both.
    """
    reader = _Reader(table, classes, warn)
    rows = reader.matrix() or reader.records(3, (_FROM_HEADERS, _TO_HEADERS, _SCORE_HEADERS))
    listed: dict[int, dict[int, float]] = {}
    for (sources, targets), score in reader.entries(rows):
        for source in sources:
            for target in targets:
                listed.setdefault(source, {})[target] = score
                listed.setdefault(target, {}).setdefault(source, score)
    return Compatibility(listed)


class _Reader:
    def __init__(self, table: Table, classes: Sequence[str], warn: Callable[[str], None]) -> None:
        self._name, self._warn = table.name, warn
        self._rows = _body(table)
        self._is_indented = bool(self._rows) and not _text(table.rows[self._rows[0].number - 1][0])
        self._exact = {name: number for number, name in enumerate(classes)}
        self._loose: dict[str, list[int]] = {}
        for number, name in enumerate(classes):
            for spelling in {_loosely(name), ungrouped(name)} - {""}:
                self._loose.setdefault(spelling, []).append(number)
        self._unmatched: dict[str, None] = {}
        self._matched = False
        self._marks: set[str] = set()
        if list(classes) == [NULL]:
            raise TgapError(tr("The class field is empty in every feature. Choose another, or fill it in."))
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
        elif len(first) == 1 and all(_is_number(row.cells[0]) for row in self._rows[1:]):
            raise self._lacks_classes()
        elif len(first) != width:
            message = tr(
                "The table “{table}” has {found} columns in row {row}. Weights need two (class, weight); "
                "compatibility needs three (from, to, compatibility) or a square matrix."
            )
            raise TgapError(message.format(table=self._name, found=len(first), row=self._rows[0].number))
        rows = [_Row(row.number, [row.cells[place] for place in places]) for row in self._rows]
        is_header = not _is_number(rows[0].cells[-1]) and not self._is_class(rows[0].cells[0])
        return rows[is_header:]

    def matrix(self) -> list[_Row]:
        """The cells of a matrix as (from, to, score) rows; none if the table is no matrix."""
        header, *rows = self._rows
        is_all_classes = len(header.cells) > 2 and all(map(self._is_class, header.cells[1:]))
        if not rows and (not _is_number(header.cells[-1]) or (is_all_classes and self._is_indented)):
            raise self._lacks_rows()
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

    def entries(self, rows: list[_Row]) -> list[tuple[list[list[int]], float]]:
        """For each row the classes that its cells name, and its number. Rows for the same classes must agree."""
        if not rows:
            raise self._lacks_rows()
        if len(rows) > 1 or NULL not in self._exact:  # A lone row may be for the class NULL.
            for column in list(zip(*(row.cells for row in rows)))[:-1]:
                if not any(column):
                    raise self._lacks_classes()
        self._marks = decimal_marks(row.cells[-1] for row in rows)
        entries, seen = [], dict[tuple[str, ...], tuple[float, int]]()
        for row in rows:
            number, names = self._value(row), tuple(map(self._name_of, row.cells[:-1]))
            earlier, earlier_row = seen.setdefault(names, (number, row.number))
            if earlier != number:
                message = tr("Row {row} of “{table}”: {value} contradicts row {other}. Keep one of the two.")
                raise TgapError(
                    message.format(row=row.number, table=self._name, value=row.cells[-1], other=earlier_row)
                )
            entries.append((list(map(self._match, names)), number))
        self._report()
        return entries

    def _value(self, row: _Row) -> float:
        """The table's other numbers tell whether 1,500 is more than a thousand or less than two."""
        found = readings(row.cells[-1])
        where = {"table": self._name, "row": row.number, "value": row.cells[-1]}
        if not found:
            raise TgapError(tr("Row {row} of “{table}”: “{value}” is not a number.").format(**where))
        if min(found.values()) < 0:
            raise TgapError(tr("Row {row} of “{table}”: {value} is negative. Use 0 or more.").format(**where))
        if len(self._marks) == 1 and self._marks <= set(found):
            return found[min(self._marks)]
        if len(set(found.values())) > 1:
            message = tr(
                "Row {row} of “{table}”: “{value}” is read as {least:g}. If you mean {most:g}, write it like that."
            )
            self._warn(message.format(least=min(found.values()), most=max(found.values()), **where))
        return min(found.values())

    def _name_of(self, cell: str) -> str:
        """ "2,100" is class 2100 if there is one, unless it has the table's decimal mark and 2.1 is a class too."""
        name, code = class_name(cell), class_name(ungrouped(cell))
        is_decimal = name in self._exact and any(mark in cell for mark in self._marks)
        return code if code != NULL and code in self._loose and not is_decimal else name

    def _match(self, name: str) -> list[int]:
        """The exact class, or else those spelled nearly so."""
        found = [self._exact[name]] if name in self._exact else self._loose.get(_loosely(name), [])
        self._matched |= bool(found)
        if not found:
            self._unmatched[name] = None
        return found

    def _lacks_rows(self) -> TgapError:
        message = tr("The table “{table}” has a header but no rows. Add a row for each class.")
        return TgapError(message.format(table=self._name))

    def _lacks_classes(self) -> TgapError:
        message = tr("The class column of “{table}” is empty. Write a class before each number.")
        return TgapError(message.format(table=self._name))

    def _report(self) -> None:
        where = {"table": self._name, "classes": _listing(list(self._unmatched))}
        if not self._matched:
            message = tr(
                "No class in “{table}” ({classes}) occurs in the class field ({present}). "
                "Check the class field and the table's first column."
            )
            raise TgapError(message.format(present=_listing(list(self._exact)), **where))
        if self._unmatched:
            self._warn(tr("These classes in “{table}” match no feature: {classes}").format(**where))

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
        return bool(cell) and (_loosely(cell) in self._loose or ungrouped(cell) in self._loose)


def _body(table: Table) -> list[_Row]:
    """Trimmed text cells, without the title, the empty rows and the empty columns."""
    rows = [_Row(number, list(map(_text, cells))) for number, cells in enumerate(table.rows, 1)]
    rows = [row for row in rows if any(row.cells)]
    while rows and _starts_with_title([row.cells for row in rows[:3]]):
        rows.pop(0)
    used = sorted({place for row in rows for place, cell in enumerate(row.cells) if cell})
    return [_Row(number, [cells[place] if place < len(cells) else "" for place in used]) for number, cells in rows]


def _starts_with_title(rows: list[list[str]]) -> bool:
    """A title has no number. If a comma has split it, a header or much wider rows follow it."""
    filled = [sum(map(bool, cells)) for cells in rows]
    is_text = [not any(map(_is_number, cells)) for cells in rows]
    if not is_text[0] or filled[0] < 2:
        return is_text[0]
    is_header = any(cell.casefold() in _WEIGHT_HEADERS | _SCORE_HEADERS for cell in rows[0])
    return len(rows) > 2 and not is_header and (is_text[1] or filled[0] < min(filled[1], filled[2] - 1))


def _text(cell: object) -> str:
    """A sheet's number 1.125 leaves no doubt, and neither may its text."""
    text = "" if cell is None else str(cell).replace("\0", "").strip()
    return f"{text}0" if isinstance(cell, float) and ungrouped(text) else text


def _is_number(cell: str) -> bool:
    return bool(readings(cell))


def _loosely(cell: str) -> str:
    """Ignore letter case and width, and the leading zeros that spreadsheets drop."""
    name = class_name(unicodedata.normalize("NFKC", cell))
    return re.sub(r"^0+(?=\d+$)", "", name).casefold() if name != NULL else "null"


def _listing(names: Sequence[str]) -> str:
    return ", ".join(names[:20]) + (", …" if len(names) > 20 else "")
