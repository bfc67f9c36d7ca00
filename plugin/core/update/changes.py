"""Which features of a source are those that a file knows, and which of them have changed.

file     1:a  2:b  3:c  4:d  5:e        Ids shift when a Shapefile is repacked, or a file is written anew. So a
source   1:a       2:c  3:D  4:e  5:f   feature is known by its digest, and a changed one by its neighbours' ids.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Array, find, indexes, is_run_start, least_of_each
from ..intake.digests import shortened
from ..intake.spool import Spool
from ..model.ids import LAST_RECORD
from ..store.register import Entries

_MOST_BY_PLACE = 3000


class Changes(NamedTuple):
    before: Entries  # the deleted and the changed features, as the file has them
    after: Entries  # the changed and the added ones, as the source has them
    rows: Array  # (after,) their indexes in the spool
    renumbered: Entries  # all that have another id now, changed or not

    @property
    def deleted(self) -> Array:
        return np.setdiff1d(self.before.record, self.after.record)

    @property
    def counts(self) -> tuple[int, int, int]:
        """How many are added, changed and deleted."""
        changed = len(self.before.record) - len(self.deleted)
        return len(self.after.record) - changed, changed, len(self.deleted)

    @property
    def are_none(self) -> bool:
        return not (len(self.before.record) or len(self.after.record) or len(self.renumbered.record))


def entries_of(spool: Spool) -> Entries:
    return Entries(spool.records, spool.feature_ids, shortened(spool.digest), spool.added_digest(), spool.box)


def compare(known: Entries, spool: Spool, last_record: int, *, may_shift: bool = True) -> Changes:
    """Give the spool its records. A feature that is new gets one after `last_record`, while there are any."""
    now, known = entries_of(spool), known.take(np.argsort(known.fid, kind="stable"))
    twin = _twins(known, now) if may_shift else find(known.fid, now.fid)
    if last_record + np.count_nonzero(twin < 0) > LAST_RECORD:
        twin, last_record = np.full(len(twin), -1), 0
    old, new = np.flatnonzero(twin >= 0), np.flatnonzero(twin < 0)
    spool.records = np.empty(len(twin), np.int64)
    spool.records[old], spool.records[new] = known.record[twin[old]], last_record + 1 + indexes(len(new))
    now = now._replace(record=spool.records)

    same = old[(known.digest[twin[old]] == now.digest[old]) & (known.added[twin[old]] == now.added[old])]
    index = np.delete(indexes(len(twin)), same)
    before = known.take(np.delete(indexes(len(known.record)), twin[same]))
    return Changes(before, now.take(index), index, now.take(old[known.fid[twin[old]] != now.fid[old]]))


def _twins(known: Entries, now: Entries) -> Array:
    """For each feature of now, the index of the one that it was, or -1. Both are ascending by id."""
    twin = find(known.fid, now.fid)
    if not len(known.fid):
        return twin
    twin[(known.digest[twin] != now.digest) | ~is_run_start(now.fid)] = -1

    old, new = _unpaired(twin, known)
    found = _by_key(known.digest[old], now.digest[new])
    twin[new] = np.append(old, -1)[found]
    has_shifted = bool((found >= 0).any())

    old, new = _unpaired(twin, known)
    paired = np.flatnonzero(twin >= 0)
    shifts = known.fid[twin[paired]] - now.fid[paired]
    around = np.concatenate([[0], shifts, shifts[-1:] if len(shifts) else [0]]).astype(np.int64)
    after = np.searchsorted(paired, new)
    is_steady = around[after] == around[after + 1]
    twin[new[is_steady]] = np.append(old, -1)[_by_key(known.fid[old], (now.fid[new] + around[after])[is_steady])]

    old, new = _unpaired(twin, known)
    if has_shifted and max(len(old), len(new)) <= _MOST_BY_PLACE:
        twin[new] = np.append(old, -1)[_by_place(known.box[old], now.box[new])]
    return twin


def _unpaired(twin: Array, known: Entries) -> tuple[Array, Array]:
    return np.delete(indexes(len(known.fid)), twin[twin >= 0]), np.flatnonzero(twin < 0)


def _by_key(old: Array, new: Array) -> Array:
    """The index of the same key among the old, or -1. Equal keys pair up in their order."""
    old_order, new_order = np.argsort(old, kind="stable"), np.argsort(new, kind="stable")
    old, new = old[old_order], new[new_order]
    place = np.searchsorted(old, new) + indexes(len(new)) - np.searchsorted(new, new)
    is_there = place < np.searchsorted(old, new, "right")
    found = np.full(len(new), -1, np.int64)
    found[new_order[is_there]] = old_order[place[is_there]]
    return found


def _by_place(old: Array, new: Array) -> Array:
    """The index of the old box that each new one meets and is most like, or -1."""
    one, other = shapely.STRtree(shapely.box(*old.T)).query(shapely.box(*new.T))
    distance = abs(new[one] - old[other]).sum(axis=1)
    best = least_of_each(one, distance)
    best = best[least_of_each(other[best], distance[best])]
    found = np.full(len(new), -1, np.int64)
    found[one[best]] = other[best]
    return found
