"""The papers' merges, thousands at a time.

    9   4   7   8   2   6      A face that is less important than all its neighbours keeps its borders until its turn,
        └─→ │   │ ←─┘          for they can only grow meanwhile. So all such faces can pick their hosts at once.

A face goes by its *leader*, the base face whose class it has. Where importances or borders tie, the lesser leader goes
first, and not the older face as in `merge.py`. Without ties, the merges are the same.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import (
    Array,
    counting_order,
    find,
    indexes,
    is_run_start,
    numbered,
    pair_keys,
    paired,
    running_total,
    unpaired,
)
from ..base.progress import Progress
from .classes import Compatibility

_MOST_ROUNDS = 150  # Beyond that they cost more than one merge at a time, as along a row of ever larger plots.
_NOISE = 1e-11  # the share by which a sum may depend on the order of its terms


class Borders(NamedTuple):
    one: Array
    other: Array
    length: Array

    def distinct(self) -> Borders:
        """The lesser face, the greater and their shared length, for each pair of neighbours in ascending order."""
        keys = pair_keys(self.one, self.other)
        pair, first = numbered(keys)
        return Borders(*unpaired(keys[first]), np.bincount(pair, self.length))

    def where(self, is_kept: Array) -> Borders:
        return Borders(*(column.compress(is_kept) for column in self))


def merges_in_rounds(
    borders: Borders, importance: Array, scores: Scores, until: float, may_tie: bool, progress: Progress
) -> tuple[Array, Array] | None:
    """The leaders of guests and hosts, in order. None if it takes too many rounds, or for a tie that may not be."""
    importance, done = importance.astype(np.float64), [(indexes(0), indexes(0), np.zeros(0))]
    for _round in range(_MOST_ROUNDS):
        progress.check()
        is_due, (one, other, _) = importance <= until, borders
        one, other, length = borders.where((one != other) & (is_due[one] | is_due[other])).distinct()
        if not len(one):
            guest, host, at = map(np.concatenate, zip(*done))
            order = np.lexsort((guest, at))
            is_clear = may_tie or not _are_tied(np.append(0, at[order])[:-1], at[order]).any()
            return (guest[order], host[order]) if is_clear else None
        if not may_tie and _are_tied(importance[one], importance[other]).any():
            return None

        is_one_first = importance[one] <= importance[other]
        guest, host = np.where(is_one_first, one, other), np.where(is_one_first, other, one)
        is_due[host] = False
        offers = np.flatnonzero(is_due[guest])
        offers = offers[counting_order(guest[offers])]
        guest, host, shared = guest[offers], host[offers], length[offers]
        score = shared * scores.of(guest, host)
        best = _best_of_each(guest, score, shared, -host)
        if not may_tie and _are_tied(score, score[best]).sum() > is_run_start(guest).sum():
            return None

        guest, host = (side.compress(best == indexes(len(best))) for side in (guest, host))
        done.append((guest, host, importance[guest]))
        importance += np.bincount(host, importance[guest], len(importance))
        leader = indexes(len(importance))
        leader[guest] = host
        borders = Borders(leader[one], leader[other], length)
    return None


def _are_tied(one: Array, other: Array) -> Array:
    return abs(one - other) <= _NOISE * other


def _best_of_each(run: Array, *merits: Array) -> Array:
    """For each item, the one of its run with the highest first merit, and of those the highest second, and so on."""
    is_first = is_run_start(run)
    starts, run, is_best = np.flatnonzero(is_first), running_total(is_first) - 1, np.ones(len(run), bool)
    for merit in merits:
        eligible = np.where(is_best, merit, -np.inf)
        is_best = eligible == np.maximum.reduceat(eligible, starts)[run]
    return np.flatnonzero(is_best)[run]


class Scores:
    """How readily faces merge into others."""

    def __init__(self, face_class: Array, compatibility: Compatibility) -> None:
        listed = compatibility.listed
        pairs = sorted((one, other) for one in listed for other in listed[one])
        self._keys = paired(*np.array(pairs, np.int64).reshape(-1, 2).T)
        self._listed = np.array([*(listed[one][other] for one, other in pairs), np.nan])
        self._class, self._unlisted = face_class, compatibility.unlisted

    def of(self, guest: Array, host: Array) -> Array:
        own, theirs = self._class[guest], self._class[host]
        row = find(self._keys, paired(own, theirs))
        return np.where(row >= 0, self._listed[row], np.where(own == theirs, 1.0, self._unlisted))
