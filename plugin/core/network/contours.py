"""Contours thin out by doubling their interval, so that those which stay still show the slope.

They are recognised by their values: lines that hardly meet, with a field whose values lie on a ladder, and of which
neighbours are on the same rung or the next.
"""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..base.arrays import Array, indexes, least_of_each
from .graph import Network
from .probes import Pieces, Probes

_ROOM = 0.27  # smallest sizes between the contours of a usual slope
_FLAT = 2.5  # Where they are this many times further apart than usual, they stay longer.
_FEWEST_RUNGS = 4


def ladders(network: Network, fields: Iterable[Array]) -> list[Array]:
    """For each field that might hold heights, the rung of each stretch. `fields` have numbers by source feature."""
    if np.count_nonzero(network.degree > 2) > 0.2 * len(network.first):
        return []
    found = []
    for field in fields:
        heights = field[network.source]
        values = np.unique(heights)
        if np.isfinite(values).all() and len(values) >= _FEWEST_RUNGS:
            interval = np.median(np.diff(values))
            rung = (heights - values[np.argmin(abs(values))] % interval * _is_offset(values, interval)) / interval
            if np.mean(abs(rung - np.round(rung)) < 0.01) > 0.9 and abs(rung).max() < 2**30:
                found.append(np.round(rung).astype(np.int64))
    return found


def contour_sizes(probes: Probes, candidates: list[Array]) -> Array | None:
    """The smallest size in metres at which each stroke goes, or None if no ladder fits the map."""
    strokes = probes.strokes
    probe, neighbour, distance = _nearest_neighbours(probes)
    for of_stretch in candidates:
        rung = np.zeros(strokes.count, np.int64)
        rung[strokes.of_stretch] = of_stretch
        climb = abs(rung[probes.stroke[probe]] - rung[neighbour])
        if len(climb) and np.mean(climb <= 1) > 0.9 and np.mean(climb == 1) > 0.5:
            gap = np.zeros(len(probes.stroke))
            gap[probe] = distance
            return _sizes(probes, rung, gap)
    return None


def _is_offset(values: Array, interval: float) -> bool:
    """Whether the ladder misses 0, as 5, 15, 25 does."""
    rung = values / interval
    return bool(np.median(abs(rung - np.round(rung))) > 0.01)


def _nearest_neighbours(probes: Probes) -> tuple[Array, Array, Array]:
    """Probes, with the nearest other stroke and its distance."""
    strokes, asking, found = probes.strokes, indexes(len(probes.stroke)), []
    radius = strokes.length.sum() / min(len(strokes.along) + 10_000, 8 * len(asking))
    while not found or (len(asking) and radius < 4 * strokes.course.diagonal):
        seen = Pieces(probes, indexes(strokes.count), radius).seen_from(asking, np.full(len(asking), radius))
        found.append(seen.take(least_of_each(seen.probe, seen.distance))[:3])
        asking, radius = np.setdiff1d(asking, seen.probe), radius * 3
    probe, neighbour, distance = map(np.concatenate, zip(*found))
    return probe, neighbour, distance


def _sizes(probes: Probes, rung: Array, gap: Array) -> Array:
    strokes = probes.strokes
    own = gap[np.lexsort((gap, probes.stroke))[probes.middles]]
    order = np.argsort(own)
    usual = own[order[np.searchsorted(np.add.accumulate(strokes.length[order]), strokes.length.sum() / 2)]]
    multiple = np.where(rung == 0, np.inf, rung & -rung)
    size = np.maximum(usual, own / _FLAT) * multiple / _ROOM
    size[multiple == multiple.max()] = np.inf
    # A ring that is too small to see goes early, unless it is far from all else.
    size = np.minimum(size, np.maximum(strokes.span * 2, own))
    size[np.argmax(np.where(multiple == multiple.max(), strokes.span, 0))] = np.inf
    return size
