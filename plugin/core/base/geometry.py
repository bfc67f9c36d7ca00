"""Plane geometry on arrays. A box is (xmin, ymin, xmax, ymax)."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from .arrays import (
    IN_CACHE,
    Array,
    batches,
    offsets_of,
    owned_ranges,
    owners,
    paired,
    ranges,
    reduce_ranges,
    run_offsets,
    sorting_order,
)

OUTWARDS = np.array([1, 1, -1, -1])  # Times this, the box around boxes is their minimum.
_PAIRS_AT_ONCE = 200_000


class Window(NamedTuple):
    """A rectangle in the coordinates of the data."""

    xmin: float
    ymin: float
    xmax: float
    ymax: float

    @property
    def size(self) -> float:
        """The longer side."""
        return max(self.xmax - self.xmin, self.ymax - self.ymin)

    def grown(self, margin: float) -> Window:
        return Window(self.xmin - margin, self.ymin - margin, self.xmax + margin, self.ymax + margin)

    def within(self, other: Window) -> Window:
        """The part inside `other`, which must meet this window."""
        return Window(*map(max, self[:2], other[:2]), *map(min, self[2:], other[2:]))

    def meets(self, other: Window) -> bool:
        common = self.within(other)
        return common.xmin <= common.xmax and common.ymin <= common.ymax

    def covers(self, other: Window) -> bool:
        return other.within(self) == other

    def halves(self) -> tuple[Window, Window]:
        """The two parts on either side of a cut across the longer side."""
        x, y = (self.xmin + self.xmax) / 2, (self.ymin + self.ymax) / 2
        if self.xmax - self.xmin == self.size:
            return self._replace(xmax=x), self._replace(xmin=x)
        return self._replace(ymax=y), self._replace(ymin=y)


def cross(ax: Array, ay: Array, bx: Array, by: Array, x: Array, y: Array) -> Array:
    """Twice the area of the triangle a, b, (x, y): positive if the point is left of a → b."""
    return (bx - ax) * (y - ay) - (by - ay) * (x - ax)


def distance_to_segment(ax: Array, ay: Array, bx: Array, by: Array, x: Array, y: Array) -> Array:
    """Distance from each point (x, y) to its segment a–b."""
    return np.sqrt(_squared_distance(bx - ax, by - ay, x - ax, y - ay))


def shortcut_errors(x: Array, y: Array, a: Array, b: Array) -> Array:
    """How far the points between each index a and b are at most from the segment a–b. There must be some."""
    span, point = owned_ranges(a + 1, b - a - 1)
    ax, ay = x[a], y[a]
    squared = _squared_distance((x[b] - ax)[span], (y[b] - ay)[span], x[point] - ax[span], y[point] - ay[span])
    return np.sqrt(np.maximum.reduceat(squared, offsets_of(b - a - 1)[:-1]))


def _squared_distance(dx: Array, dy: Array, x: Array, y: Array) -> Array:
    """From (x, y) to the segment between the origin and (dx, dy)."""
    along = np.clip((x * dx + y * dy) / np.maximum(dx * dx + dy * dy, 1e-300), 0, 1)
    return (x - along * dx) ** 2 + (y - along * dy) ** 2


def ring_areas(x: Array, y: Array, offsets: Array) -> Array:
    """Signed area of ragged rings, closed or not: positive if anticlockwise."""
    counts, twice = np.diff(offsets), np.zeros(len(offsets) - 1)
    for some in batches(counts, IN_CACHE):
        first, ring, corners = offsets[some], owners(counts[some]), slice(offsets[some.start], offsets[some.stop])
        dx, dy = x[corners] - x[first][ring], y[corners] - y[first][ring]
        # Each ring now starts at the origin, so the step from one ring to the next adds nothing.
        twice[some] = np.add.reduceat(np.append(dx[:-1] * dy[1:] - dx[1:] * dy[:-1], 0), first - first[0])
    return twice / 2


def line_boxes(x: Array, y: Array, offsets: Array) -> Array:
    """The (n, 4) boxes of ragged, non-empty lines."""
    first, last = offsets[:-1], offsets[1:] - 1
    if len(first) < 1000 or len(x) >= 4 * len(first):
        return np.column_stack([side.reduceat(axis, first) for side in (np.minimum, np.maximum) for axis in (x, y)])
    # `reduceat` is slow on many short lines, and most of those have no more than their ends and a middle.
    picks = [(axis[first], axis[(first + last) >> 1], axis[last]) for axis in (x, y)]
    boxes = np.column_stack([side(side(a, b), c) for side in (np.minimum, np.maximum) for a, b, c in picks])
    long = np.flatnonzero(last - first > 2)
    sizes = last[long] - first[long] + 1
    vertex = ranges(first[long], sizes)
    boxes[long] = line_boxes(x[vertex], y[vertex], offsets_of(sizes))
    return boxes


def group_boxes(boxes: Array, group: Array) -> Array:
    """The box around the `boxes` of each group. No group may be empty."""
    order = sorting_order(group)
    return np.minimum.reduceat(boxes.take(order, axis=0) * OUTWARDS, run_offsets(group[order])[:-1]) * OUTWARDS


def range_boxes(boxes: Array, first: Array, count: Array) -> Array:
    """The box around each range of `boxes`."""
    return reduce_ranges(np.minimum, boxes * OUTWARDS, first, count) * OUTWARDS


class PointIndex:
    """Finds the points in many boxes at once.

    The points are cut into horizontal strips and sorted by x within each, so a box is one
    range of points for each strip that it meets. Queries are quickest if `strip_height` is
    about that of a usual box. `argsort` decides in which order ties are found, which shows in some maps.
    """

    def __init__(self, x: Array, y: Array, strip_height: float, argsort: Callable[[Array], Array] = np.argsort) -> None:
        self._left, self._bottom = x.min(), y.min()
        self._cell = max(x.max() - self._left, 1e-300) / 2**30
        self._height = max(strip_height, (y.max() - self._bottom) / 2**20, 1e-300)
        strip = self._strip(y)
        self._strips_below = offsets_of(np.bincount(strip, minlength=1) > 0)
        key = paired(self._strips_below[strip], self._column(x))
        self._argsort, self._order = argsort, argsort(key)
        self._key, self._y = key[self._order], y[self._order]

    def query(self, xmin: Array, ymin: Array, xmax: Array, ymax: Array) -> Iterator[tuple[Array, Array]]:
        """Yield (box, point) index pairs in batches of bounded size. Near misses may be included."""
        top = len(self._strips_below) - 1
        first = self._strips_below[np.minimum(self._strip(ymin), top)]
        strips = self._strips_below[np.minimum(self._strip(ymax) + 1, top)] - first
        west, east = self._column(xmin), self._column(xmax)
        for some in batches(strips, _PAIRS_AT_ONCE):
            box, strip = owned_ranges(first[some], strips[some])
            box += some.start
            low = paired(strip, west[box])
            order = self._argsort(low)  # Searching in order is several times kinder to the cache.
            box = box[order]
            start = np.searchsorted(self._key, low[order])
            count = np.searchsorted(self._key, paired(strip[order], east[box]), "right") - start
            for few in batches(count, _PAIRS_AT_ONCE):
                span, found = owned_ranges(start[few], count[few])
                asker, y = box[few][span], self._y[found]
                inside = np.flatnonzero((y >= ymin[asker]) & (y <= ymax[asker]))
                yield asker[inside], self._order[found[inside]]

    def _strip(self, y: Array) -> Array:
        return np.clip((y - self._bottom) / self._height, 0, 2**21).astype(np.int64)

    def _column(self, x: Array) -> Array:
        return (np.clip(x - self._left, 0, self._cell * 2**31) / self._cell).astype(np.int64)
