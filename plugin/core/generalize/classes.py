"""Classes: when two values are the same class, and how well classes go together."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Array

NULL = "NULL"
_RANK_APART = 0.3


@dataclass(frozen=True)
class Compatibility:
    """How readily a face of one class merges into another. Unless listed, equal classes score 1."""

    listed: dict[int, dict[int, float]] = field(default_factory=dict)  # by class number: from, to
    unlisted: float = 0.02

    @classmethod
    def of_ranks(cls, rank: Sequence[int]) -> Compatibility:
        """For the ranges of a graduated legend: the further apart, the worse. A rank of -1 is no range."""
        ranked = [(name, own) for name, own in enumerate(rank) if own >= 0]
        scores = {
            name: {other: _RANK_APART ** min(abs(own - theirs), 4) for other, theirs in ranked} for name, own in ranked
        }
        return cls(scores, _RANK_APART**4)


def class_name(value: object) -> str:
    """One spelling for each class: 2101, 2101.0 and "2101" all give "2101"."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return NULL
    text = " ".join(unicodedata.normalize("NFC", str(value)).split())
    if re.fullmatch(r"-?\d+[.,]\d+", text):
        text = text.replace(",", ".").rstrip("0").rstrip(".")
    return text or NULL


def number_classes(values: Sequence[object]) -> tuple[Array, list[str]]:
    """The class number of each value, and the name of each class."""
    numbers: dict[str, int] = {}
    number_of = {value: numbers.setdefault(class_name(value), len(numbers)) for value in dict.fromkeys(values)}
    return np.fromiter(map(number_of.__getitem__, values), np.int64, len(values)), list(numbers)
