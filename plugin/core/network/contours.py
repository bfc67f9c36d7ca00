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
    features = np.unique(network.source)
    rungs = (_rungs(field, np.unique(field[features]), len(features)) for field in fields)
    return [rung[network.source] for rung in rungs if rung is not None]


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


def _rungs(heights: Array, values: Array, count: int) -> Array | None:
    """The multiple of the interval that each height is, if nearly all are one. Serial numbers are no heights."""
    if len(values) < _FEWEST_RUNGS or not np.isfinite(values).all():
        return None
    interval = float(np.median(np.diff(values)))
    if (interval == 1 and len(values) == count) or abs(values).max() > interval * 2**30:
        return None
    for base in 0, values[len(values) // 2] % interval:  # Some ladders miss 0, as 5, 15, 25 does.
        rung = (values - base) / interval
        if np.mean(abs(rung - np.round(rung)) < 0.01) > 0.9:
            return np.round((np.nan_to_num(heights).clip(values[0], values[-1]) - base) / interval).astype(np.int64)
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
