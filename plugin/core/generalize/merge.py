"""Decide which face merges into which, and in what order.

The least important face goes to the neighbour that a rule of `hosts.py` picks.
The two end, and a new face with the next free number takes their place.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from heapq import heappop, heappush, heapreplace

import numpy as np

from ..base.arrays import Array, indexes, offsets_of, pair_keys, unpaired
from ..base.progress import Progress
from ..model.planar import OUTSIDE, PlanarGraph
from .classes import Compatibility
from .hosts import MajorityRule, PapersRule


@dataclass(frozen=True)
class Ranking:
    """What decides the merges. The arrays are (base faces,)."""

    importance: Array
    density: float  # the importance of a usual m², which ties importance to size on screen
    face_class: Array
    compatibility: Compatibility
    region: Array | None = None
    cover: Array | None = None  # area × weight, if a face is to be of the class that covers most of it


@dataclass(frozen=True)
class Merges:
    """Merge i makes face `base faces + i`."""

    loser: Array  # (merges,)
    winner: Array  # (merges,)
    importance: Array  # (faces,) of base and merged faces
    heir_of: Array  # (faces,) the base face whose class and attributes a face has
    leaf_count: Array  # (faces,) base faces in a face
    inside_regions: int  # the first so many merges stay inside their region

    @classmethod
    def none(cls, importance: Array) -> Merges:
        faces = indexes(len(importance))
        return cls(faces[:0], faces[:0], importance, faces, np.ones_like(faces), 0)


def merge_faces(graph: PlanarGraph, ranking: Ranking, progress: Progress) -> Merges:
    """Merge until each separate piece is one face; with regions, inside the regions first."""
    merger, region = _Merger(ranking, progress), ranking.region
    inner = (graph.right_face != OUTSIDE) & (graph.right_face != graph.left_face)
    left, right, length = graph.left_face[inner], graph.right_face[inner], graph.edge_length[inner]
    if region is not None:
        inside = region[left] == region[right]
        merger.merge_across(left[inside], right[inside], length[inside])
        slot = merger.current_slots()
        left, right, length = slot[left[~inside]], slot[right[~inside]], length[~inside]
    inside_regions = len(merger.losers)
    merger.merge_across(left, right, length)
    lists = merger.losers, merger.winners, merger.importance, merger.heir_of, merger.leaf_count
    loser, winner, own, heir_of, leaf_count = (np.array(values) for values in lists)
    return Merges(loser.astype(np.int64), winner.astype(np.int64), own, heir_of, leaf_count, inside_regions)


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
        self._face_in = list(range(count))
        self._moved_to = list(range(count))
        self._rule = (
            PapersRule(ranking.face_class, ranking.compatibility, self._face_in)
            if ranking.cover is None
            else MajorityRule(ranking.face_class, ranking.cover, ranking.compatibility, self._face_in)
        )
        self._progress = progress

    def current_slots(self) -> Array:
        """The slot of the face that each base face is part of by now."""
        slot = np.array(self._moved_to)
        while (slot[slot] != slot).any():
            slot = slot[slot]
        return slot

    def merge_across(self, left: Array, right: Array, length: Array) -> None:
        """Merge until none of these borders between slots is left."""
        borders = _neighbour_tables(left, right, length, len(self._face_in), self._progress)
        face_in, importance, rule = self._face_in, self.importance, self._rule
        heir_of, leaf_count = self.heir_of, self.leaf_count
        for slot in self._least_important(borders):
            neighbours = borders[slot]
            host = rule.host(slot, neighbours)
            loser, winner = face_in[slot], face_in[host]
            kept, freed = (slot, host) if len(neighbours) > len(borders[host]) else (host, slot)
            _fold(borders, freed, kept)
            self._moved_to[freed] = kept
            rule.join(slot, host, kept)
            face_in[kept] = len(importance)
            importance.append(importance[loser] + importance[winner])
            heir_of.append(rule.heir_in[kept])
            leaf_count.append(leaf_count[loser] + leaf_count[winner])
            self.losers.append(loser)
            self.winners.append(winner)
            if not len(importance) % 4096:
                self._progress.reach(0.1 + 0.9 * len(self.losers) / len(face_in))

    def _least_important(self, borders: list[dict[int, float]]) -> Iterator[int]:
        """Yield, again and again, the slot of the least important face that has a neighbour.

        Each slot has one entry in the queue. A face only ever gains importance, so an outdated
        entry is too early and can be put back when it comes up. The first entries wait in a
        sorted list, which keeps the heap small.
        """
        face_in, importance = self._face_in, self.importance
        waiting = sorted(((importance[face], face, slot) for slot, face in enumerate(face_in)), reverse=True)
        heap: list[tuple[float, int, int]] = []
        while heap or waiting:
            if waiting and (not heap or waiting[-1] < heap[0]):
                heappush(heap, waiting.pop())
            _, face, slot = heap[0]
            if not borders[slot]:
                heappop(heap)
            elif face != face_in[slot]:
                heapreplace(heap, (importance[face_in[slot]], face_in[slot], slot))
            else:
                yield slot


def _neighbour_tables(
    left: Array, right: Array, length: Array, count: int, progress: Progress
) -> list[dict[int, float]]:
    """For each slot, the shared length by neighbouring slot."""
    pairs, pair = np.unique(pair_keys(left, right), return_inverse=True)
    (one, other), shared = unpaired(pairs), np.bincount(pair, length)
    owner = np.append(one, other)
    order = np.argsort(owner, kind="stable")
    progress.check()
    neighbours, lengths = np.append(other, one)[order].tolist(), np.tile(shared, 2)[order].tolist()
    offsets = offsets_of(np.bincount(owner, minlength=count)).tolist()
    return [dict(zip(neighbours[start:end], lengths[start:end])) for start, end in zip(offsets, offsets[1:])]


def _fold(borders: list[dict[int, float]], freed: int, kept: int) -> None:
    """Hand the borders of slot `freed` to slot `kept`."""
    giving, taking = borders[freed], borders[kept]
    del giving[kept], taking[freed]
    for other, shared in giving.items():
        theirs = borders[other]
        del theirs[freed]
        theirs[kept] = taking[other] = taking.get(other, 0.0) + shared
    giving.clear()
