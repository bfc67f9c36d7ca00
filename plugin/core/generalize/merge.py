"""Decide which face merges into which, and in what order.

The least important face goes to the neighbour that a rule of `hosts.py` picks.
The two end, and a new face with the next free number takes their place.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Array, counting_order, indexes, is_run_start
from ..base.progress import Progress
from ..model.cells import Cells, Role
from ..model.planar import OUTSIDE, PlanarGraph
from .classes import Compatibility
from .hosts import NO_HOST, CellRule, MajorityRule, PapersRule
from .queue import FIRST_TRY, Queue
from .rounds import Borders, Scores, merges_in_rounds


@dataclass(frozen=True)
class Ranking:
    """What decides the merges. The arrays are (base faces,)."""

    importance: Array
    density: float  # the importance of a usual m², which ties importance to size on screen
    face_class: Array
    compatibility: Compatibility
    region: Array | None = None
    cover: Array | None = None  # area × weight, if a face is to be of the class that covers most of it
    cells: Cells | None = None
    deadline: Array | None = None  # the importance at which each cell is due
    until: float = math.inf  # the importance of the last merge that is wanted
    mixes: dict[int, dict[int, float]] = field(default_factory=dict)  # the cover by class, of faces merged before


@dataclass(frozen=True)
class Merges:
    """Merge i makes face `base faces + i`."""

    loser: Array  # (merges,)
    winner: Array  # (merges,)
    at: Array  # (merges,) the importance at which it happens: that of the loser, unless it had to wait
    importance: Array  # (faces,) of base and merged faces
    heir_of: Array  # (faces,) the base face whose class and attributes a face has
    leaf_count: Array  # (faces,) base faces in a face
    inside_regions: int  # the first so many merges stay inside their region
    alone: Array  # the faces that were due while only open gaps lay around them

    @classmethod
    def none(cls, importance: Array) -> Merges:
        faces = indexes(len(importance))
        return cls(faces[:0], faces[:0], importance[:0], importance, faces, np.ones_like(faces), 0, faces[:0])

    @classmethod
    def of_leaders(cls, guest: Array, host: Array, importance: Array) -> Merges:
        """From the base faces that lead the two sides of each merge. The host goes on leading, and is the heir."""
        count, order = len(importance), counting_order(host)
        base, made, hosts = indexes(count), count + order, host[order]
        winner, last = np.empty_like(order), base.copy()
        winner[order] = np.where(is_run_start(hosts), hosts, np.roll(made, 1))
        is_last = np.roll(is_run_start(hosts), -1)
        last[hosts[is_last]] = made[is_last]
        loser = last[guest]

        total, leaves = importance.tolist(), [1] * count
        for one, other in zip(loser.tolist(), winner.tolist()):
            total.append(total[one] + total[other])
            leaves.append(leaves[one] + leaves[other])
        totals, sizes = np.array(total, np.float64), np.array(leaves, np.int64)
        return cls(loser, winner, totals[loser], totals, np.append(base, host), sizes, 0, base[:0])


def merge_faces(graph: PlanarGraph, ranking: Ranking, progress: Progress, *, ties_by_leader: bool = False) -> Merges:
    """Merge until each separate piece is one face; with regions, inside the regions first.

    The papers' rule goes in rounds if nothing ties, and with `ties_by_leader` also if something does.
    """
    inner, region = (graph.right_face != OUTSIDE) & (graph.right_face != graph.left_face), ranking.region
    if ranking.cells:
        inner &= (ranking.cells.role[graph.left_face] != Role.LONE_WAY) & (
            ranking.cells.role[graph.right_face] != Role.LONE_WAY
        )
    borders = Borders(graph.left_face, graph.right_face, graph.edge_length).where(inner)
    if ranking.cover is None and region is None:
        scores = Scores(ranking.face_class, ranking.compatibility)
        if leaders := merges_in_rounds(borders, ranking.importance, scores, ranking.until, ties_by_leader, progress):
            return Merges.of_leaders(*leaders, ranking.importance)

    merger = (_CellMerger if ranking.cells else _Merger)(ranking, progress)
    if region is not None:
        inside = region[borders.one] == region[borders.other]
        merger.merge_across(borders.where(inside))
        slot = merger.current_slots()
        borders = Borders(slot[borders.one], slot[borders.other], borders.length).where(~inside)
    inside_regions = len(merger.losers)
    merger.merge_across(borders)
    lists = merger.losers, merger.winners, merger.heir_of, merger.leaf_count, merger.alone
    loser, winner, heir_of, leaf_count, alone = (np.array(values, np.int64) for values in lists)
    return Merges(
        loser, winner, np.array(merger.at), np.array(merger.importance), heir_of, leaf_count, inside_regions, alone
    )


class _Merger:
    """Faces sit in *slots*, one for each base face.

    A merged face takes the slot of the child with more neighbours, so that only the other
    child's neighbours need telling. That keeps an ocean with many islands at n log n.
    """

    def __init__(self, ranking: Ranking, progress: Progress) -> None:
        count = len(ranking.importance)
        self.importance: list[float] = ranking.importance.tolist()
        self.heir_of = list(range(count))
        self.leaf_count = [1] * count
        self.losers: list[int] = []
        self.winners: list[int] = []
        self.at: list[float] = []
        self.alone: list[int] = []
        self._deadline: dict[int, float] = {}
        self._face_in = list(range(count))
        self._moved_to = list(range(count))
        self._rule = self._rule_for(ranking)
        self._progress, self._until = progress, ranking.until

    def current_slots(self) -> Array:
        """The slot of the face that each base face is part of by now."""
        slot = np.array(self._moved_to)
        while (slot[slot] != slot).any():
            slot = slot[slot]
        return slot

    def merge_across(self, between: Borders) -> None:
        """Merge until none of these borders between slots is left."""
        borders = _neighbour_tables(between, len(self._face_in), self._progress)
        queue = Queue(self._face_in, self.importance, self._deadline)
        for slot, rank in queue.due(borders, self._until):
            self._handle(slot, rank, borders, queue)

    def _rule_for(self, ranking: Ranking) -> PapersRule:
        if ranking.cover is None:
            return PapersRule(ranking.face_class, ranking.compatibility, self._face_in)
        return MajorityRule(ranking.face_class, ranking.cover, ranking.compatibility, self._face_in, ranking.mixes)

    def _handle(self, slot: int, rank: float, borders: list[dict[int, float]], queue: Queue) -> None:
        self._merge(slot, self._rule.host(slot, borders[slot]), borders, queue.now)

    def _merge(self, guest: int, host: int, borders: list[dict[int, float]], at: float) -> int:
        """Returns the slot of the new face."""
        face_in, importance, leaf_count = self._face_in, self.importance, self.leaf_count
        loser, winner = face_in[guest], face_in[host]
        kept, freed = (guest, host) if len(borders[guest]) > len(borders[host]) else (host, guest)
        _fold(borders, freed, kept)
        self._rule.join(guest, host, kept)
        self._moved_to[freed], face_in[kept] = kept, len(importance)
        importance.append(importance[loser] + importance[winner])
        leaf_count.append(leaf_count[loser] + leaf_count[winner])
        self.heir_of.append(self._rule.heir_in[kept])
        self.losers.append(loser)
        self.winners.append(winner)
        self.at.append(at)
        if not len(importance) % 4096:
            self._progress.reach(0.1 + 0.9 * len(self.losers) / len(face_in))
        return kept


class _CellMerger(_Merger):
    """A face or cell that is due but has no host is *parked*, until a cell beside it has joined something."""

    _rule: CellRule

    def _rule_for(self, ranking: Ranking) -> PapersRule:
        if ranking.cells is None or ranking.cover is None or ranking.deadline is None:
            raise ValueError("cells need a cover and deadlines")
        cells = np.flatnonzero(ranking.cells.role)
        self._deadline.update(zip(cells.tolist(), ranking.deadline[cells].tolist()))
        return CellRule(
            ranking.face_class, ranking.cover, ranking.compatibility, self._face_in, ranking.mixes, ranking.cells
        )

    def _handle(self, slot: int, rank: float, borders: list[dict[int, float]], queue: Queue) -> None:
        role_in, neighbours = self._rule.role_in, borders[slot]
        host = self._target(slot) if role_in[slot] else NO_HOST
        if host not in neighbours or role_in[host] > Role.STRIP:
            if rank == FIRST_TRY:
                queue.postpone()
                return
            host = self._rule.host(slot, neighbours)
        if host == NO_HOST:
            queue.parked.add(slot)
            if not role_in[slot] and all(role_in[other] == Role.GAP for other in neighbours):
                self.alone.append(self._face_in[slot])
        elif role_in[slot]:
            self._merge_cell(slot, host, borders, queue)
        elif self._merge(slot, host, borders, queue.now) in queue.parked:
            queue.wake(host)

    def _merge_cell(self, cell: int, host: int, borders: list[dict[int, float]], queue: Queue) -> None:
        deadline, parked = self._deadline, queue.parked
        woken = parked.intersection(borders[cell])
        deadline.pop(cell)
        hosts_deadline = deadline.pop(host, None)
        if hosts_deadline is not None:
            woken |= parked.intersection(borders[host])
        kept = self._merge(cell, host, borders, queue.now)
        if hosts_deadline is not None:
            woken.add(kept)
            if self._rule.role_in[kept]:
                deadline[kept] = hosts_deadline
        for slot in woken:
            queue.wake(slot)

    def _target(self, cell: int) -> int:
        slot, moved_to = self._rule.target_in[cell], self._moved_to
        while slot >= 0 and moved_to[slot] != slot:
            moved_to[slot] = slot = moved_to[moved_to[slot]]
        return slot


def _neighbour_tables(between: Borders, count: int, progress: Progress) -> list[dict[int, float]]:
    """For each slot, the shared length by neighbouring slot."""
    one, other, shared = (column.tolist() for column in between.distinct())
    borders: list[dict[int, float]] = [{} for _ in range(count)]
    for owners, neighbours in (one, other), (other, one):
        progress.check()
        for owner, neighbour, metres in zip(owners, neighbours, shared):
            borders[owner][neighbour] = metres
    return borders


def _fold(borders: list[dict[int, float]], freed: int, kept: int) -> None:
    """Hand the borders of slot `freed` to slot `kept`."""
    giving, taking = borders[freed], borders[kept]
    del giving[kept], taking[freed]
    for other, shared in giving.items():
        theirs = borders[other]
        del theirs[freed]
        theirs[kept] = taking[other] = taking.get(other, 0.0) + shared
    giving.clear()
