"""Numbers as people write them: 1500, 1,500, 1.500, 1 500, 0,75, 12%."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable

_PLAIN = re.compile(r"[-+]?(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d+)?")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([., '’])(?:\d{2,3}\1)*\d{3}(?:(?!\1)[.,]\d+)?")


def readings(cell: str) -> dict[str, float]:
    """What a cell means, by the table's decimal mark: "1,500" → {",": 1.5, ".": 1500}. Empty if it is no number."""
    text = unicodedata.normalize("NFKC", cell).replace("\N{MINUS SIGN}", "-")
    text, divisor = (text[:-1].rstrip(), 100) if text.endswith("%") else (text, 1)
    spellings = {}
    if _PLAIN.fullmatch(text):
        spellings = {mark: text for mark, other in (".,", ",.") if other not in text}
    if grouped := _GROUPED.fullmatch(text):
        bare = text.replace(grouped[1], "")
        spellings.update({mark: bare for mark, other in (".,", ",.") if mark != grouped[1] and other not in bare})
    numbers = {mark: float(spelling.replace(",", ".")) / divisor for mark, spelling in spellings.items()}
    return {mark: number for mark, number in numbers.items() if math.isfinite(number)}


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that cells such as 0.75 or 1.000.000 leave no doubt about."""
    return {mark for found in map(readings, cells) if len(found) == 1 for mark in found}


def ungrouped(cell: str) -> str:
    """A code such as "2,101" or "2 101" without its thousands separators; empty if it has none."""
    grouped = _GROUPED.fullmatch(text := unicodedata.normalize("NFKC", cell))
    return text.replace(grouped[1], "") if grouped else ""
