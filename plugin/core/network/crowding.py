"""When each stroke is crowded out.

    ──┬───┬──┬──     A stroke goes once all of it is within the smallest size of more important strokes
      │   ╵  │       that stay. That is one test for a short dead end, for a street that splits a small
    ──┴──────┴──     mesh, and for a line beside another. A line with room around it never meets it.

Sizes are taken in rounds that grow by a factor of √2. In each, the more important strokes choose first.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, find, indexes, pair_keys, run_offsets
from ..base.progress import Progress
from .importance import LEAST_ROOM, Standing
from .needs import Needs, keep, outlast
from .probes import Pieces, Probes, Sightings
from .ties import Ties

_ROUND = 2**0.5
_FIRST_ROUNDS = 16


@dataclass
class Crowding:
    probes: Probes
    standing: Standing
    needs: Needs
    ties: Ties
    companions: Array  # the sorted `pair_keys` of strokes that do not crowd each other

    def sizes(self, progress: Progress, until: float | None = None) -> Array:
        """For each stroke, the smallest size in metres at which it goes, or infinity.

        With the size `until`, it stops there, and the rounds lead up to that. So they are the same in all tiles.
        """
        strokes = self.probes.strokes
        self._size, self._crowded_since = np.full((2, strokes.count), np.inf)
        reach = self.probes.first_radius()  # The finer rounds share one search.
        last = 2 * strokes.course.diagonal / LEAST_ROOM
        if until is not None:
            reach, last = until / 2 ** max(np.ceil(np.log2(until / reach)), 0), min(last, until * 0.999)
        shown, reached, rounds = indexes(strokes.count), 0.0, _FIRST_ROUNDS
        while len(shown) > 1 and reached < last:
            progress.reach(1 - len(shown) / strokes.count)
            seen = self._search(shown, reach)
            for limit in reach / _ROUND ** indexes(rounds)[::-1]:
                self._round(seen.take(np.flatnonzero(seen.distance <= limit)), reached, limit)
                reached = limit
            shown, reach, rounds = np.flatnonzero(np.isinf(self._size)), reach * _ROUND**2, 2
        return self._size

    def _search(self, shown: Array, reach: float) -> Sightings:
        """What the probes see, at distances relative to their room. For most strokes one probe tells enough."""
        probes, rank, room = self.probes, self.standing.rank, self.standing.room(shown)
        by_rank = shown[np.argsort(rank[shown])]
        pieces = Pieces(probes, by_rank, reach * np.minimum(room[by_rank], 1))
        in_doubt = probes.stroke[pieces.seen_from(probes.middles[shown], reach * room[shown], rank).probe]
        asking = probes.of(np.unique(in_doubt))
        seen = pieces.seen_from(asking, reach * room[probes.stroke[asking]], rank)
        own = probes.stroke[seen.probe]
        counts = self._is_crowded(seen)[own] & (find(self.companions, pair_keys(own, seen.stroke)) < 0)
        return seen._replace(distance=seen.distance / room[own]).take(counts)

    def _round(self, near: Sightings, reached: float, limit: float) -> None:
        is_shown = np.isinf(self._size)
        near = near.take(is_shown[near.stroke])
        goes = is_shown & self._is_crowded(near)
        self._crowded_since = np.where(goes, np.minimum(self._crowded_since, limit), np.inf)
        if not goes.any():
            return
        self._spare_the_free(near, goes)
        needed = self.needs.in_force(
            is_shown & ~goes, goes, limit / self._crowded_since, self.probes.strokes.span / limit
        )
        keep(np.flatnonzero(is_shown & ~goes), goes, needed)

        tie, holding = self.ties.of(is_shown & ~goes, goes)
        needed = np.column_stack([needed, tie])
        keep(holding, goes, needed)
        self._size[goes] = np.maximum(self._clearances(near.take(~goes[near.stroke]))[goes], reached)
        outlast(self._size, np.flatnonzero(goes), needed)

    def _is_crowded(self, near: Sightings) -> Array:
        """Which strokes see another from every probe."""
        seeing = self.probes.stroke[near.probe[run_offsets(near.probe)[:-1]]]
        return np.bincount(seeing, minlength=len(self._size)) == self.probes.counts

    def _spare_the_free(self, near: Sightings, goes: Array) -> None:
        """Take out of `goes` the strokes that have room once the more important ones have gone."""
        is_settled = np.zeros(len(self.probes.stroke), bool)
        is_settled[near.probe[~goes[near.stroke]]] = True
        doubts = near.take(goes[self.probes.stroke[near.probe]] & ~is_settled[near.probe])
        offsets = run_offsets(doubts.probe)
        asker, crowders, going = self.probes.stroke[doubts.probe[offsets[:-1]]], doubts.stroke.tolist(), goes.item
        order = np.argsort(self.standing.rank[asker], kind="stable")
        for stroke, start, end in zip(asker[order].tolist(), offsets[order].tolist(), offsets[order + 1].tolist()):
            if all(map(going, crowders[start:end])):
                goes[stroke] = False

    def _clearances(self, near: Sightings) -> Array:
        """For each stroke, how far its freest probe is from what it sees."""
        nearest, starts = np.zeros(len(self.probes.stroke)), run_offsets(near.probe)[:-1]
        nearest[near.probe[starts]] = np.minimum.reduceat(near.distance, starts)
        return np.maximum.reduceat(nearest, self.probes.offsets[:-1])
