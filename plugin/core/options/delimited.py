"""Delimited text → rows of cells, whatever its encoding and separator."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable

from ..base.errors import TgapError
from ..base.text import tr

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "cp850", "mac_roman", "cp932", "gbk", "cp949"


def read_rows(data: bytes, name: str, expected_words: Iterable[str] = ()) -> list[list[str]]:
    """Parse a file. Of the legacy code pages, the one that gives most `expected_words` wins."""
    text = _decoded(data, [word.casefold() for word in expected_words if not word.isascii()])
    separators = ["\t", ";", "|", ",", " "]
    if declared := re.match(r'"?sep=(.)"?[ \t]*(?=[\r\n])', text):
        separators, text = [declared[1]], text[declared.end() :]
    try:
        readings = [
            list(csv.reader(io.StringIO(text, newline=None), delimiter=separator, skipinitialspace=True))
            for separator in separators
        ]
    except (csv.Error, ValueError) as error:
        message = tr("“{table}” cannot be read as a table ({cause}). Save it as CSV in UTF-8.")
        raise TgapError(message.format(table=name, cause=error)) from error
    return max(readings, key=_regular_rows)


def _decoded(data: bytes, words: list[str]) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace").lstrip("\N{ZERO WIDTH NO-BREAK SPACE}")
    if data.count(0) > len(data) / 8:
        return data.decode("utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be", "replace")
    data = data.rstrip(b"\x1a\x00")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        texts = [data.decode(page, "replace") for page in (*_CODE_PAGES, "utf-8")]  # or UTF-8 with a stray byte
        return max(texts, key=lambda text: sum(map(text.casefold().__contains__, words)))


def _regular_rows(rows: list[list[str]]) -> int:
    """How many rows have the usual number of cells, which is more than one."""
    widths = Counter(len(row) for row in rows if sum(bool(cell.strip()) for cell in row) > 1)
    return max(widths.values(), default=0)
