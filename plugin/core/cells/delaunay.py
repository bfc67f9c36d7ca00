"""A Delaunay triangulation that has given segments among its sides.

GEOS's own needs shapely 2.1 and is slow for many holes. So the plain one is taken, and each segment that it lacks is
put in by filling anew the triangles that it crosses.

Triangle t has the *sides* 3t, 3t + 1 and 3t + 2, anticlockwise. Side s starts at the point `start[s]`.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Array, find, indexes, pair_keys, paired
from ..base.geometry import cross
from ..base.progress import Progress

_FLIPPING_ROUNDS = 6


class Tangled(Exception):
    """The points are too nearly in line, or too close, for floats."""


class Triangulation(NamedTuple):
    x: Array  # the points, and four more around them
    y: Array
    start: Array  # (sides,)
    twin: Array  # (sides,) the same side in the triangle beyond it, or -1
    side_of_segment: Array  # (segments,) the side that runs along it


def following(side: Array) -> Array:
    return side + np.where(side % 3 == 2, -2, 1)


def triangulate(x: Array, y: Array, a: Array, b: Array, progress: Progress) -> Triangulation:
    """The points must be distinct, and the segments from `a` to `b` meet at their ends only."""
    reach = max(np.ptp(x), np.ptp(y))
    x = np.append(x, [x.min() - reach, x.max() + reach, x.max() + reach * 1.1, x.min() - reach * 1.2])
    y = np.append(y, [y.min() - reach, y.min() - reach * 1.3, y.max() + reach, y.max() + reach * 1.4])
    start = progress.call(_plain, x, y)
    twin, along = _sides_along(start, a, b)
    editor, missing = _Editor(x, y, start, twin), np.flatnonzero(along < 0)
    for one, other in zip(a[missing].tolist(), b[missing].tolist()):
        progress.check()
        editor.insert(one, other)
    for _ in range(_FLIPPING_ROUNDS):
        flat = _longest_sides(x, y, start, np.flatnonzero(is_flat(x, y, start)))
        if len(flat):
            flat = flat[~np.isin(pair_keys(start[flat], start[following(flat)]), pair_keys(a, b)) & (twin[flat] >= 0)]
        if not len(flat):
            break
        editor.flip(flat.tolist())
    if editor.has_changed:
        twin, along = _sides_along(start, a, b)
    if (along < 0).any() or np.count_nonzero(twin < 0) != 4:
        raise Tangled
    return Triangulation(x, y, start, twin, along)


def is_flat(x: Array, y: Array, start: Array, roundings: int = 8) -> Array:
    """The triangles that are no higher than so many roundings, or turned over."""
    (ax, bx, cx), (ay, by, cy) = x[start].reshape(-1, 3).T, y[start].reshape(-1, 3).T
    noise = roundings * np.spacing(max(abs(x[:-4]).max(), abs(y[:-4]).max()))
    return cross(ax, ay, bx, by, cx, cy) <= noise * (abs(bx - ax) + abs(by - ay) + abs(cx - ax) + abs(cy - ay))


def _longest_sides(x: Array, y: Array, start: Array, triangles: Array) -> Array:
    side = 3 * triangles[:, None] + indexes(3)
    a, b = start[side], start[following(side)]
    return 3 * triangles + np.hypot(x[a] - x[b], y[a] - y[b]).argmax(axis=1)


def _plain(x: Array, y: Array) -> Array:
    """The points' numbers pass through GEOS as their heights."""
    try:
        triangles = shapely.delaunay_triangles(shapely.linestrings(x - x[0], y - y[0], indexes(len(x))))
    except shapely.GEOSException as error:
        raise Tangled from error
    corners = shapely.get_coordinates(triangles, include_z=True)[:, 2].reshape(-1, 4)[:, :3].astype(np.int64)
    if len(corners) != 2 * len(x) - 6:
        raise Tangled
    return corners.ravel()


def _sides_along(start: Array, a: Array, b: Array) -> tuple[Array, Array]:
    """The twin of each side, and the side from each `a` to its `b`, or -1."""
    end = start[following(indexes(len(start)))]
    key = paired(np.minimum(start, end), 2 * np.maximum(start, end) + (start > end))
    order = np.argsort(key)
    key, twin = key[order], np.full(len(start), -1)
    pairs = np.flatnonzero(key[:-1] >> 1 == key[1:] >> 1)
    twin[order[pairs]], twin[order[pairs + 1]] = order[pairs + 1], order[pairs]
    return twin, np.append(order, -1)[find(key, paired(np.minimum(a, b), 2 * np.maximum(a, b) + (a > b)))]


class _Editor:
    """Changes `start` and `twin` in place, one number at a time."""

    def __init__(self, x: Array, y: Array, start: Array, twin: Array) -> None:
        leaving = np.empty(len(x), np.int64)
        leaving[start] = indexes(len(start))
        self._x, self._y, self._start, self._twin, self._leaving = (one.data for one in (x, y, start, twin, leaving))

        self.has_changed = False

    def insert(self, a: int, b: int) -> None:
        self._fill_anew(a, b, *self._crossed(a, b))

    def flip(self, sides: list[int]) -> None:
        """Replace each side by the other diagonal of its two triangles, unless one of them has just changed."""
        start, changed = self._start, set[int]()
        for side in sides:
            beyond = self._twin[side]
            a, b, both = start[_next(_next(side))], start[_next(_next(beyond))], {side // 3, beyond // 3}
            if changed.isdisjoint(both) and all(start[_next(leaving)] != b for leaving in self._around(a)):
                self._fill_anew(a, b, both, [start[beyond]], [start[side]])
                changed |= both

    def _around(self, point: int) -> list[int]:
        """The sides that leave a point."""
        twin, side, sides = self._twin, self._leaving[point], dict[int, None]()
        while side >= 0 and side not in sides:
            sides[side], side = None, twin[_next(_next(side))]
        return list(sides)

    def _fill_anew(self, a: int, b: int, crossed: set[int], left: list[int], right: list[int]) -> None:
        start, twin, self.has_changed = self._start, self._twin, True
        sides = [side for triangle in crossed for side in range(3 * triangle, 3 * triangle + 3)]
        open_sides = {(start[_next(side)], start[side]): twin[side] for side in sides if twin[side] // 3 not in crossed}
        corners = self._filling(a, b, left) + self._filling(b, a, right[::-1])
        for side, point in zip(sides, corners):
            start[side], self._leaving[point] = point, side
        for side in sides:
            ends = start[side], start[_next(side)]
            if (other := open_sides.pop(ends[::-1], None)) is None:
                open_sides[ends] = side
            else:
                twin[side], twin[other] = other, side

    def _crossed(self, a: int, b: int) -> tuple[set[int], list[int], list[int]]:
        """The triangles that a → b crosses, and their corners on its left and on its right."""
        x, y, start, twin = self._x, self._y, self._start, self._twin
        ax, ay, dx, dy = x[a], y[a], x[b] - x[a], y[b] - y[a]

        def is_left(point: int) -> bool:
            return dx * (y[point] - ay) > dy * (x[point] - ax)

        for side in self._around(a):
            right, left = start[_next(side)], start[_next(_next(side))]
            if b in (right, left):
                return set(), [], []
            if is_left(left) and not is_left(right):
                break
        else:
            raise Tangled
        crossed, lefts, rights, side = {side // 3}, [left], [right], _next(side)
        while (side := twin[side]) >= 0 and side // 3 not in crossed:
            crossed.add(side // 3)
            if (apex := start[_next(_next(side))]) == b:
                return crossed, lefts, rights
            (lefts if is_left(apex) else rights).append(apex)
            side = _next(side) if is_left(apex) else _next(_next(side))
        raise Tangled

    def _filling(self, a: int, b: int, chain: list[int]) -> list[int]:
        """Corners of the triangles between a → b and the points on its left. Each takes the widest angle."""
        x, y, corners = self._x, self._y, list[int]()
        waiting = [(a, b, chain)]
        while waiting:
            a, b, chain = waiting.pop()
            if chain:
                cotangents = []
                for point in chain:
                    ux, uy, vx, vy = x[a] - x[point], y[a] - y[point], x[b] - x[point], y[b] - y[point]
                    turn = ux * vy - uy * vx
                    cotangents.append((ux * vx + uy * vy) / turn if turn > 0 else np.inf)
                best = cotangents.index(min(cotangents))
                corners += a, b, chain[best]
                waiting += (a, chain[best], chain[:best]), (chain[best], b, chain[best + 1 :])
        return corners


def _next(side: int) -> int:
    return side - 2 if side % 3 == 2 else side + 1
