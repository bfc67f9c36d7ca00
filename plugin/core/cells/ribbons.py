"""Find the faces that are long and narrow, wholly or for a good stretch."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, accumulate_runs, batches, components, indexes, offsets_of, ranges
from ..base.plane import Plane
from ..base.units import METRES_PER_DEGREE, Units
from ..model.planar import OUTSIDE, PlanarGraph

LONG = 10  # widths: the least length of a ribbon. Anything shorter is too small before it is too narrow.
_RAYS, _NARROW_RAYS = 12, 4  # Its width is what a third of its border has, or less.
_WIDEST_CHAIN = 60  # m
_THREAD = 0.08  # A face that fills less of its box, and is four times as long, is a ribbon however ragged.
_MOST_TURNING = 0.6  # radians for each width along its border. A ragged blob or a staircase of pixels turns more.


@dataclass(frozen=True)
class Measures:
    """All arrays are (faces,), in m."""

    perimeter: Array
    width: Array
    is_ribbon: Array


def measures_of(graph: PlanarGraph, face_class: Array, units: Units) -> Measures:
    side, count = np.append(graph.left_face, graph.right_face), len(graph.face_area)
    perimeter = np.bincount(side + 1, np.tile(graph.edge_length, 2), count + 1)[1:]
    width, is_ribbon = 2 * graph.face_area / perimeter, np.zeros(count, bool)
    is_long = perimeter > 2 * LONG * width
    if is_long.any():
        borders = _Borders(graph, np.append(is_long, False), units)
        if not borders.are_pixels():
            width[is_long] = np.minimum(borders.narrow_widths(), 2 * width[is_long])
        is_ribbon[is_long] = borders.turning() * width[is_long] < _MOST_TURNING * perimeter[is_long]
    box_area = np.prod(graph.face_box[:, 2:] - graph.face_box[:, :2], axis=1) * units.metres**2
    if units.geographic:
        box_area *= np.cos(np.radians(graph.face_box[:, 1] * units.metres / METRES_PER_DEGREE))
    is_ribbon |= (perimeter > 8 * LONG * width) & (graph.face_area < _THREAD * box_area)
    chain_width = _chain_widths(graph, face_class, 2 * graph.face_area / perimeter)
    is_link = ~is_ribbon & (chain_width > 0)
    return Measures(perimeter, np.where(is_link, chain_width, width), is_ribbon | is_link)


def _chain_widths(graph: PlanarGraph, face_class: Array, mean_width: Array) -> Array:
    """For each face, the width of the ribbon that it makes with others of its class, end to end; or 0.

    Base maps cut their roads into short pieces. A row of houses is not end to end, and a patchy wood not even.
    """
    left, right, length = graph.left_face, graph.right_face, graph.edge_length
    joins = (right != OUTSIDE) & (face_class[left] == face_class[right])
    chain = components(len(face_class), left[joins], right[joins])
    area, pieces = np.bincount(chain, graph.face_area), np.bincount(chain)
    shared = np.bincount(chain[left[joins]], length[joins], len(area))
    outline = np.bincount(chain, 2 * graph.face_area / mean_width) - 2 * shared
    width = 2 * area / outline
    is_even = np.bincount(chain, graph.face_area * (mean_width < 1.2 * width[chain])) > 0.9 * area
    is_end_to_end = (shared < 0.3 * outline) & (shared > 0.7 * width * (pieces - 1))
    is_long = (pieces > 3) & (outline > 8 * LONG * width) & (width < _WIDEST_CHAIN)
    return (width * (is_long & is_even & is_end_to_end))[chain]


class _Borders:
    """The segments of some faces, face by face, each with its face on the left."""

    def __init__(self, graph: PlanarGraph, is_wanted: Array, units: Units) -> None:
        side, edge_count = np.append(graph.left_face, graph.right_face), len(graph.left_face)
        half = np.flatnonzero(is_wanted[side])
        half = half[np.argsort(side[half], kind="stable")]
        edge, step = half % edge_count, np.where(half < edge_count, 1, -1)
        sizes = np.diff(graph.edge_offsets)[edge] - 1
        corner = ranges(graph.edge_offsets[edge] + np.where(step > 0, 0, sizes), sizes, step)
        self._a, self._b = graph.edge_points[corner], graph.edge_points[corner + np.repeat(step, sizes)]
        self._face = np.repeat(side[half], sizes)
        self._counts = np.bincount(self._face)[np.flatnonzero(is_wanted)]
        self._first = offsets_of(self._counts)[:-1]
        self._plane = plane = Plane.of(graph.x, graph.y, units)
        self._x, self._y = plane.x[self._a], plane.y[self._a]
        self._dx, self._dy = plane.x[self._b] - self._x, plane.y[self._b] - self._y

    def are_pixels(self) -> bool:
        """A polygonized raster has too many ragged faces to measure them all, and no fine detail to find."""
        return len(self._dx) > 10_000 and bool(np.mean((self._dx == 0) | (self._dy == 0)) > 0.99)

    def turning(self) -> Array:
        """The sum of each face's turns, but for those at nodes."""
        dx, dy = self._dx, self._dy
        turn = np.arctan2(dx[:-1] * dy[1:] - dy[:-1] * dx[1:], dx[:-1] * dx[1:] + dy[:-1] * dy[1:])
        runs_on = (self._b[:-1] == self._a[1:]) & (self._face[:-1] == self._face[1:])
        return np.add.reduceat(np.append(abs(turn) * runs_on, 0), self._first)

    def narrow_widths(self) -> Array:
        """By rays that cross each face from points spread evenly along its border."""
        length = np.hypot(self._dx, self._dy)
        total = np.add.reduceat(length, self._first)
        place = np.repeat(indexes(len(total)), self._counts)
        along = place + accumulate_runs(np.add, length, place) / total[place]
        wanted = indexes(len(total))[:, None] + (indexes(_RAYS) + 0.5) / _RAYS
        origin = np.searchsorted(along, wanted)
        reach = np.column_stack([self._reach(segment, place, length) for segment in origin.T])
        return np.sort(reach, axis=1)[:, _NARROW_RAYS - 1] / self._plane.stretch(self._y[self._first])

    def _reach(self, segment: Array, place: Array, length: Array) -> Array:
        """How far it is from the middle of one segment of each face to the border opposite."""
        x, y = self._x[segment] + self._dx[segment] / 2, self._y[segment] + self._dy[segment] / 2
        ux, uy = self._dx[segment] / length[segment], self._dy[segment] / length[segment]
        reach = np.full(len(segment), np.inf)
        for some in batches(self._counts, 500_000):
            rows = slice(self._first[some.start], self._first[some.stop - 1] + self._counts[some.stop - 1])
            face = place[rows]
            px, py, dx, dy = self._x[rows] - x[face], self._y[rows] - y[face], self._dx[rows], self._dy[rows]
            before, onward = px * ux[face] + py * uy[face], dx * ux[face] + dy * uy[face]
            hit = np.flatnonzero((before > 0) & (before + onward <= 0))
            share, face = -before[hit] / onward[hit], face[hit]
            distance = (py[hit] + share * dy[hit]) * ux[face] - (px[hit] + share * dx[hit]) * uy[face]
            np.minimum.at(reach, face[distance > 0], distance[distance > 0])
        return reach
