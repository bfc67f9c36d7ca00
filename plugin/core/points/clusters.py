"""Which point joins which, and at what distance.

    a──b─────c     b joins a, the more important, when a–b is the smallest size on screen.
                   c then goes by its distance to a, which is still shown, and not by that to b.

Distances are taken in rounds that grow by a fifth. A point that takes in others stays for the rest of
its round, so a long row of points thins out evenly and cannot fall into its first like dominoes.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, indexes, number_points
from ..base.geometry import PointIndex
from ..base.plane import Plane
from ..base.progress import Progress

_ROUNDS_PER_OCTAVE = 4
_ROUNDS_PER_SEARCH = 6
MOST_DRIFT = (
    1 / (1 - 2 ** (-1 / _ROUNDS_PER_OCTAVE)) + 1
)  # smallest sizes from a point to its cluster: one join a round


class Joins(NamedTuple):
    """Ascending by distance. All arrays are (joins,)."""

    loser: Array
    winner: Array
    distance: Array  # m


def cluster(points: Plane, progress: Progress, until: float | None = None) -> Joins:
    """Join points, which come with the most important first, until one is left.

    With the distance `until`, it stops there, and the rounds lead up to that. So they are the same in all tiles.
    """
    count = len(points.x)
    winner, distance = _first_at_same_place(points), np.zeros(count)
    shown = np.flatnonzero(winner == indexes(count))
    winners, reached = winner.tolist(), 0.0
    radius = _first_radius(points.take(shown))
    if until is not None and radius:
        radius = until * 2 ** (min(np.floor(np.log2(radius / until) * _ROUNDS_PER_OCTAVE), 0) / _ROUNDS_PER_OCTAVE)
    while len(shown) > 1 and reached < (until or np.inf):
        progress.reach(1 - len(shown) / count)
        lesser, greater, apart = _pairs_within(points, shown, radius)
        is_shown = np.ones(count, bool)
        for limit in _limits(max(reached, apart.min(initial=radius)), radius):
            near = np.flatnonzero((apart <= limit) & is_shown[lesser] & is_shown[greater])
            joined = near[_join(lesser[near].tolist(), greater[near].tolist(), winners)]
            distance[lesser[joined]] = np.maximum(apart[joined], reached)
            is_shown[lesser[joined]] = False
            reached = float(np.nextafter(limit, np.inf))
        shown = shown[is_shown[shown]]
        radius = min(radius * 2 ** (_ROUNDS_PER_SEARCH / _ROUNDS_PER_OCTAVE), until or np.inf)
    loser = np.lexsort((-indexes(count), distance))  # In a tie, a point has taken in others before it goes.
    loser = loser[~np.isin(loser, shown)]
    return Joins(loser, np.array(winners, np.int64)[loser], distance[loser])


def _first_at_same_place(points: Plane) -> Array:
    place = number_points(points.x, points.y)[0]
    return np.unique(place, return_index=True)[1][place]


def _first_radius(points: Plane) -> float:
    """One at which points have few neighbours: the grid of this size has about two to a cell, seen from a point."""
    size, x, y = points.diagonal / np.sqrt(len(points.x)), points.x - points.x.min(), points.y - points.y.min()
    while size > 0:
        _, crowd = np.unique(np.floor(x / size) * 2**26 + np.floor(y / size), return_counts=True)
        if (excess := (crowd.astype(float) ** 2).sum() / len(x)) <= 2 or size < points.diagonal * 1e-12:
            break
        size /= max(2, np.sqrt(excess))
    return float(size / np.median(points.stretch(points.y)))


def _limits(nearest: float, radius: float) -> Array:
    """The distances at which the rounds end, up to the radius."""
    rounds = max(int(np.ceil(np.log2(radius / max(nearest, radius * 1e-12)) * _ROUNDS_PER_OCTAVE)), 1)
    return radius * 2 ** (-indexes(rounds)[::-1] / _ROUNDS_PER_OCTAVE)


def _pairs_within(points: Plane, shown: Array, radius: float) -> tuple[Array, Array, Array]:
    """The lesser point, the greater and their distance; ascending by the lesser, and then by distance."""
    some, found = points.take(shown), []
    for asker, hit in PointIndex(some.x, some.y, 2 * radius).query(*some.boxes(radius)):
        lesser, greater = shown[asker[hit < asker]], shown[hit[hit < asker]]
        apart = points.distances(lesser, greater)
        found.append((lesser[apart <= radius], greater[apart <= radius], apart[apart <= radius]))
    lesser, greater, apart = map(np.concatenate, zip(*found))
    order = np.lexsort((apart, lesser))
    return lesser[order], greater[order], apart[order]


def _join(lesser: list[int], greater: list[int], winner: list[int]) -> list[int]:
    """Give each lesser point to its nearest greater one that is still its own winner. Returns the pairs used."""
    used = []
    for pair, (one, other) in enumerate(zip(lesser, greater)):
        if winner[one] == one and winner[other] == other:
            winner[one] = other
            used.append(pair)
    return used
