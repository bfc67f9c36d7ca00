"""One face tree for the whole layer, kept as a forest of leaders: each base face goes at some moment, to a host.

    moment   1    2    3    4    5        A *moment* is a merge, or the end of the step that it is in. Faces that
             a→b  ·    c→d  d→b  ·        merge within one step get importances just below that step's.
    step     └─ 1 ┘    └─── 2 ───┘

A guest is less important than its host, so this forest is shallow however deep the binary tree is.
"""

from __future__ import annotations

import numpy as np

from ...base.arrays import (
    Array,
    accumulate_runs,
    counting_order,
    indexes,
    is_run_start,
    paired,
    run_offsets,
    running_total,
    sorting_order,
)
from ...generalize.forest import NEVER


class Lineage:
    """Faces are the base faces and then the merged ones. One more base face, -1, is the outside, which never merges."""

    def __init__(self, count: int, guest: Array, host: Array, step: Array, step_count: int) -> None:
        """The merges are in their order, and no host has gone before its guest."""
        self.base_count, self.face_count = count, count + len(guest)
        self.moment = (step + indexes(len(step))).astype(np.int32)  # (merges,)
        self.end_of_step = (indexes(step_count) + running_total(np.bincount(step, minlength=step_count))).astype(
            np.int32
        )
        self._goes, self._host = np.full(count + 1, NEVER, np.int32), indexes(count + 1).astype(np.int32)
        self._goes[guest], self._host[guest] = self.moment, host
        self.root, depth = self._host, (self._goes != NEVER).astype(np.int32)
        while ((further := self.root[self.root]) != self.root).any():
            self.root, depth = further, depth + depth[self.root]
        self.high = np.zeros(count + 1, np.int32)  # of a base face: when the last face that it is part of ends

        # From here on, merges go by host.
        keys = paired(host, self.moment)
        self._merge = sorting_order(keys).astype(np.int32)
        self._keys, self._guest, self._into = keys[self._merge], guest[self._merge], host[self._merge]
        order = counting_order(depth[self._into]).astype(np.int32)
        self._levels = np.split(order, run_offsets(depth[self._into[order]])[1:-1])[::-1]

    def end(self, leader: Array, step: Array) -> None:
        """Let each last face last to the latest step that is given for any of its leaders, and outlast its merges."""
        np.maximum.at(self.high, self.root[leader], self.end_of_step[step])
        last = np.flatnonzero(np.roll(is_run_start(self._into), -1))
        born = np.zeros_like(self.high)
        born[self._into[last]] = self.moment[self._merge[last]]
        self.high = np.maximum(self.high, self.end_of_step[np.searchsorted(self.end_of_step, born, "right")])[self.root]
        self.high[-1] = 0

    def importances(self, of_steps: Array) -> Array:
        """Of each moment."""
        counts = np.diff(self.end_of_step, prepend=-1)
        bits = np.repeat(of_steps.view(np.int64) - self.end_of_step, counts)
        return (bits + indexes(len(bits))).view(np.float64)

    def parents_and_highs(self) -> tuple[Array, Array]:
        """For each face."""
        count, is_first = self.base_count, is_run_start(self._into)
        merged, last, is_last = count + self._merge, indexes(count).astype(np.int32), np.roll(is_first, -1)
        last[self._into[is_last]] = merged[is_last]
        parent = np.full(self.face_count, -1, np.int32)
        parent[last[self._guest]] = parent[np.where(is_first, self._into, np.roll(merged, 1))] = merged
        high, roots = np.zeros_like(parent), np.flatnonzero(self._goes[:-1] == NEVER)
        high[parent >= 0], high[last[roots]] = self.moment[parent[parent >= 0] - count], self.high[roots]
        return parent, high

    def totals(self, ufunc: np.ufunc, own: Array) -> Array:
        """For each face, the sum or the extreme of the `own` values of its base faces."""
        result, so_far = np.empty(self.face_count, own.dtype), own.copy()
        result[: self.base_count] = own
        for some in self._levels:
            host = self._into[some]
            total = ufunc(accumulate_runs(ufunc, so_far[self._guest[some]], host), own[host])
            is_last = np.roll(is_run_start(host), -1)
            result[self.base_count + self._merge[some]], so_far[host[is_last]] = total, total[is_last]
        return result

    def apart_until(self, one: Array, other: Array) -> Array:
        """The moment at which two base faces become one, or both have gone."""
        until = np.maximum(self.high[one], self.high[other])
        waiting = np.flatnonzero(self.root[one] == self.root[other])
        one, other = one[waiting], other[waiting]
        while len(waiting):
            goes, other_goes = self._goes[one], self._goes[other]
            until[waiting] = np.minimum(np.minimum(goes, other_goes), self.high[one])
            one, other = (
                np.where(goes < other_goes, self._host[one], one),
                np.where(other_goes < goes, self._host[other], other),
            )
            is_apart = one != other
            waiting, one, other = waiting[is_apart], one[is_apart], other[is_apart]
        return until

    def faces_at(self, face: Array, moment: Array) -> Array:
        """The face that each base face is part of at its moment, or -1 if that has gone."""
        leader, waiting = face.copy(), indexes(len(face))
        while len(waiting := waiting[self._goes[leader[waiting]] <= moment[waiting]]):
            leader[waiting] = self._host[leader[waiting]]
        if len(self._keys):
            last = np.searchsorted(self._keys, paired(leader, moment), "right") - 1
            leader = np.where((last >= 0) & (self._into[last] == leader), self.base_count + self._merge[last], leader)
        return np.where(moment < self.high[face], leader, -1)
