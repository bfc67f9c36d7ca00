"""Contours thin out by doubling their interval, so that those which stay still show the slope.

They are recognised by their values: lines that hardly meet, with a field whose values lie on a ladder, and of which
neighbours are on the same rung or the next.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, indexes, least_of_each
from .graph import Network
from .probes import Pieces, Probes

_ROOM = 0.27  # smallest sizes between the contours of a usual slope
_FLAT = 2.5  # Where they are this many times further apart than usual, they stay longer.
_FEWEST_RUNGS = 4


class Ladder(NamedTuple):
    """What holds for all contours of a map."""

    field: int  # among those that were tried
    base: float
    interval: float
    usual_gap: float = 0  # m
    top: float = np.inf  # The contours whose rung is a multiple of this never thin out.

    def rungs(self, heights: Array) -> Array:
        return np.round(np.clip((np.nan_to_num(heights) - self.base) / self.interval, -2e9, 2e9)).astype(np.int64)


class Contours(NamedTuple):
    """The arrays are (strokes,)."""

    ladder: Ladder
    rung: Array
    gap: Array  # m to its neighbours

    def sizes(self, span: Array) -> Array:
        """The smallest size in metres at which each stroke goes."""
        multiple = _multiples(self.rung)
        size = np.maximum(self.ladder.usual_gap, self.gap / _FLAT) * multiple / _ROOM
        size[multiple >= self.ladder.top] = np.inf
        # A ring that is too small to see goes early, unless it is far from all else.
        return np.minimum(size, np.maximum(span * 2, self.gap))

    def last(self, span: Array) -> int:
        """The stroke that stays for good."""
        multiple = _multiples(self.rung)
        return int(np.argmax(np.where(multiple == multiple.max(), span, 0)))


def contours_in(network: Network, probes: Probes, fields: Iterable[Array]) -> Contours | None:
    """None if no field's ladder fits the map. `fields` have numbers by source feature."""
    if not (candidates := list(_ladders(network, fields))):
        return None
    strokes = probes.strokes
    probe, neighbour, distance = _nearest_neighbours(probes)
    for ladder, heights in candidates:
        rung = _of_strokes(probes, ladder.rungs(heights))
        climb = abs(rung[probes.stroke[probe]] - rung[neighbour])
        if len(climb) and np.mean(climb <= 1) > 0.9 and np.mean(climb == 1) > 0.5:
            gap = _gaps(probes, probe, distance)
            order = np.argsort(gap)
            usual = gap[order[np.searchsorted(np.add.accumulate(strokes.length[order]), strokes.length.sum() / 2)]]
            return Contours(ladder._replace(usual_gap=float(usual), top=float(_multiples(rung).max())), rung, gap)
    return None


def contours_on(ladder: Ladder, probes: Probes, heights: Array, gap: Array | None) -> Contours:
    """For a part of a map. The arrays go by stretch, and `gap` is known if some contours have gone already."""
    own = _gaps(probes, *_nearest_neighbours(probes)[::2]) if gap is None else probes.strokes.greatest(gap)
    return Contours(ladder, _of_strokes(probes, ladder.rungs(heights)), own)


def _ladders(network: Network, fields: Iterable[Array]) -> Iterator[tuple[Ladder, Array]]:
    """For each field that might hold heights, also that of each stretch."""
    if np.count_nonzero(network.degree > 2) <= 0.2 * len(network.first):
        features = np.unique(network.source)
        for place, field in enumerate(fields):
            if spacing := _spacing(np.unique(field[features]), len(features)):
                yield Ladder(place, *spacing), field[network.source]


def _spacing(values: Array, count: int) -> tuple[float, float] | None:
    """The base and the interval, if nearly all values are on such a ladder. Serial numbers are no heights."""
    if len(values) < _FEWEST_RUNGS or not np.isfinite(values).all():
        return None
    interval = float(np.median(np.diff(values)))
    if (interval == 1 and len(values) == count) or abs(values).max() > interval * 2**30:
        return None
    for base in 0, values[len(values) // 2] % interval:  # Some ladders miss 0, as 5, 15, 25 does.
        rung = (values - base) / interval
        if np.mean(abs(rung - np.round(rung)) < 0.01) > 0.9:
            return float(base), interval
    return None


def _nearest_neighbours(probes: Probes) -> tuple[Array, Array, Array]:
    """Probes, with the nearest other stroke and its distance."""
    strokes, asking = probes.strokes, indexes(len(probes.stroke))
    found: list[tuple[Array, ...]] = []
    radius = strokes.length.sum() / (probes.most_pieces - strokes.count)
    while not found or (len(asking) and radius < 4 * strokes.course.diagonal):
        seen = Pieces(probes, indexes(strokes.count), radius).seen_from(asking, np.full(len(asking), radius))
        found.append(seen.take(least_of_each(seen.probe, seen.distance))[:3])
        asking, radius = np.setdiff1d(asking, seen.probe), radius * 3
    probe, neighbour, distance = map(np.concatenate, zip(*found))
    return probe, neighbour, distance


def _gaps(probes: Probes, probe: Array, distance: Array) -> Array:
    """The middling one of each stroke."""
    gap = np.zeros(len(probes.stroke))
    gap[probe] = distance
    return gap[np.lexsort((gap, probes.stroke))[probes.middles]]


def _of_strokes(probes: Probes, of_stretch: Array) -> Array:
    rung = np.zeros(probes.strokes.count, np.int64)
    rung[probes.strokes.of_stretch] = of_stretch
    return rung


def _multiples(rung: Array) -> Array:
    return np.where(rung == 0, np.inf, rung & -rung)
