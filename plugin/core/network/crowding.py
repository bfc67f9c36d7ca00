"""When each stroke is crowded out.

    ──┬───┬──┬──     A stroke goes once all of it is within the smallest size of more important strokes
      │   ╵  │       that stay. That is one test for a short dead end, for a street that splits a small
    ──┴──────┴──     mesh, and for a line beside another. A line with room around it never meets it.

Sizes are taken in rounds that grow by a factor of √2. In each, the more important strokes choose first.
"""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, find, indexes, pair_keys, run_offsets
from ..base.progress import Progress
from .importance import Standing
from .probes import Pieces, Probes, Sightings

_ROUND = 2**0.5
_FIRST_ROUNDS = 20


def crowded_at(probes: Probes, standing: Standing, needs: Array, companions: Array, progress: Progress) -> Array:
    """For each stroke, the smallest size in metres at which it goes, or infinity. None goes before one that needs it.

    The strokes of a pair in `companions` do not crowd each other.
    """
    strokes, (rank, room) = probes.strokes, standing
    size, shown = np.full(strokes.count, np.inf), indexes(strokes.count)
    reach, reached, rounds = _first_reach(probes), 0.0, _FIRST_ROUNDS
    while len(shown) > 1 and reached * room.min() < 2 * strokes.course.diagonal:
        progress.reach(1 - len(shown) / strokes.count)
        seen = _search(probes, standing, shown, reach)
        seen = seen.take(find(companions, pair_keys(probes.stroke[seen.probe], seen.stroke)) < 0)
        for limit in reach / _ROUND ** indexes(rounds)[::-1]:
            seen = seen.take(_of_crowded(probes, seen, np.isinf(size)))
            near = seen.take(seen.distance <= limit)
            goes = _losers(probes, near, np.isinf(size), rank, needs)
            size[goes] = np.maximum(_clearances(probes, near.take(~goes[near.stroke]))[goes], reached)
            hold_needed(size, np.flatnonzero(goes), needs)
            reached = limit
        shown, reach, rounds = np.flatnonzero(np.isinf(size)), reach * _ROUND**2, 2
    return size


def _first_reach(probes: Probes) -> float:
    """One at which a probe sees few strokes, and the strokes are few pieces. Finer rounds share its search."""
    strokes = probes.strokes
    return float(strokes.length.sum() / (len(probes.stroke) + 10_000))


def _search(probes: Probes, standing: Standing, shown: Array, reach: float) -> Sightings:
    """What the probes see, at distances relative to their room. One probe shows that most strokes need no more."""
    rank, room = standing
    pieces, middle = Pieces(probes, shown, reach * np.minimum(room[shown], 1)), probes.middles[shown]
    in_doubt = np.unique(probes.stroke[pieces.seen_from(middle, reach * room[shown], rank).probe])
    asking = probes.of(in_doubt)
    seen = pieces.seen_from(asking, reach * room[probes.stroke[asking]], rank)
    return seen._replace(distance=seen.distance / room[probes.stroke[seen.probe]])


def _of_crowded(probes: Probes, seen: Sightings, is_shown: Array) -> Array:
    """Which sightings are of a shown stroke, and belong to a shown stroke whose every probe sees one."""
    own = probes.stroke[seen.probe]
    is_live = is_shown[own] & is_shown[seen.stroke]
    return is_live & _sees_everywhere(probes, seen.probe[is_live])[own]


def _sees_everywhere(probes: Probes, seeing: Array) -> Array:
    distinct = seeing[run_offsets(seeing)[:-1]]
    return np.bincount(probes.stroke[distinct], minlength=len(probes.counts)) == probes.counts


def _losers(probes: Probes, near: Sightings, is_shown: Array, rank: Array, needs: Array) -> Array:
    """Which strokes go in this round: those that have no room, and that none needs which stays."""
    goes = _sees_everywhere(probes, near.probe)
    kept = np.flatnonzero(is_shown & ~goes)
    while len(kept := np.unique(needs[kept][goes[needs[kept]]])):
        goes[kept] = False

    # A stroke that is crowded only by others that may go has to wait for them.
    is_settled = np.zeros(len(probes.stroke), bool)
    is_settled[near.probe[~goes[near.stroke]]] = True
    doubts = near.take(goes[probes.stroke[near.probe]] & ~is_settled[near.probe])
    offsets = run_offsets(doubts.probe)
    asker, crowders = probes.stroke[doubts.probe[offsets[:-1]]], doubts.stroke.tolist()
    order = np.argsort(rank[asker], kind="stable")
    for stroke, start, end in zip(asker[order].tolist(), offsets[order].tolist(), offsets[order + 1].tolist()):
        if goes[stroke] and all(goes[other] for other in crowders[start:end]):
            _keep(stroke, goes, needs)
    return goes


def _keep(stroke: int, goes: Array, needs: Array) -> None:
    waiting = [stroke]
    while waiting:
        if goes[stroke := waiting.pop()]:
            goes[stroke] = False
            waiting += needs[stroke].tolist()


def _clearances(probes: Probes, near: Sightings) -> Array:
    """For each stroke, how far its freest probe is from what it sees."""
    nearest, starts = np.zeros(len(probes.stroke)), run_offsets(near.probe)[:-1]
    if len(starts):
        nearest[near.probe[starts]] = np.minimum.reduceat(near.distance, starts)
    return np.maximum.reduceat(nearest, probes.offsets[:-1])


def hold_needed(size: Array, strokes: Array, needs: Array) -> None:
    """Make the strokes that these need last as long as they do, and so on."""
    while len(strokes):
        needed, least = needs[strokes].ravel(), np.repeat(size[strokes], needs.shape[1])
        is_early = size[needed] < least
        np.maximum.at(size, needed[is_early], least[is_early])
        strokes = np.unique(needed[is_early])
