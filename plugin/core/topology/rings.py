"""Polygons as rings of numbered points.

A ring is a list of *corners*, and each corner starts the segment that runs to the next one,
with its polygon on the left. Where two polygons share a segment, its two corners are *twins*.
A corner without a twin is *loose*: it is on the outline of the coverage, or the data is dirty.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ..base.arrays import (
    IN_CACHE,
    Array,
    indexes,
    is_run_start,
    numbered,
    offsets_of,
    owned_ranges,
    owners,
    paired,
    run_offsets,
    running_total,
    sorting_order,
)
from ..base.cores import each
from ..base.geometry import ring_areas
from ..base.progress import UNWATCHED, Progress


@dataclass(frozen=True)
class Rings:
    x: Array  # (points,)
    y: Array
    point: Array  # (corners,)
    ring: Array  # (corners,) ascending
    polygon_of_ring: Array  # (rings,) ascending; a polygon's first ring is its shell

    @classmethod
    def of(cls, polygons: Array, progress: Progress = UNWATCHED) -> Rings:
        """Number the points of valid polygons, and turn each ring the right way."""
        ring_count = shapely.get_num_interior_rings(polygons) + 1
        polygon_of_ring = owners(ring_count)
        size = shapely.get_num_coordinates(polygons)[polygon_of_ring].astype(np.int64)
        holed = ring_count > 1
        size[holed[polygon_of_ring]] = shapely.get_num_coordinates(shapely.get_rings(polygons[holed]))
        xy, offsets = shapely.get_coordinates(polygons).view(np.complex128).ravel(), offsets_of(size)
        forward = (ring_areas(xy.real, xy.imag, offsets) > 0) == is_run_start(polygon_of_ring)
        ring, corner = owned_ranges(
            np.where(forward, offsets[:-1], offsets[1:] - 1), size - 1, np.where(forward, 1, -1)
        )
        point, sample = _numbered(xy := xy[corner], progress)
        xy = xy[sample]
        return cls(xy.real.copy(), xy.imag.copy(), point, ring, polygon_of_ring).without_repeats()

    @cached_property
    def offsets(self) -> Array:
        """Ragged offsets of the rings' corners."""
        return run_offsets(self.ring)

    @cached_property
    def end(self) -> Array:
        """The point at which each corner's segment ends."""
        end = np.roll(self.point, -1)
        end[self.offsets[1:] - 1] = self.point[self.offsets[:-1]]
        return end

    @cached_property
    def polygon(self) -> Array:
        """The polygon of each corner."""
        return self.polygon_of_ring[self.ring]

    @cached_property
    def twin(self) -> Array:
        """The twin of each corner, or -1."""
        one, other = _pairs(np.minimum(self.point, self.end), np.maximum(self.point, self.end), len(self.x))
        opposed = (self.point[one] != self.point[other]) & (self.polygon[one] != self.polygon[other])
        one, other = one.compress(opposed), other.compress(opposed)
        twin = np.full(len(self.point), -1)
        twin[one], twin[other] = other, one
        return twin

    def segments(self, corners: Array | slice) -> tuple[Array, Array, Array, Array]:
        """Start x, start y, end x and end y of the segments of `corners`."""
        start, end = self.point[corners], self.end[corners]
        return self.x[start], self.y[start], self.x[end], self.y[end]

    def with_corners(self, point: Array, ring: Array) -> Rings:
        return Rings(self.x, self.y, point, ring, self.polygon_of_ring)

    def without_repeats(self) -> Rings:
        moves = self.point != self.end
        return self if moves.all() else self.with_corners(self.point.compress(moves), self.ring.compress(moves))

    def polygons(self, wanted: Array) -> Array:
        """Shapely polygons for the ascending indexes `wanted`; None where the shell has collapsed."""
        is_shell = is_run_start(self.polygon_of_ring)
        usable = np.bincount(self.ring, minlength=len(is_shell)) >= 3
        usable &= usable[is_shell][self.polygon_of_ring] & np.isin(self.polygon_of_ring, wanted)
        result = np.full(len(wanted), None)
        if usable.any():
            corners = usable[self.ring]
            xy = np.column_stack([self.x[self.point[corners]], self.y[self.point[corners]]])
            rings = shapely.linearrings(xy, indices=(running_total(usable) - 1)[self.ring[corners]])
            shapely.polygons(rings, indices=np.searchsorted(wanted, self.polygon_of_ring[usable]), out=result)
        return result


def _pairs(low: Array, high: Array, point_count: int) -> tuple[Array, Array]:
    """The two places of each segment that occurs exactly twice.

    Most points are the low end of one segment only. So each point picks one, and only the others have to be sorted.
    """
    place, picks = indexes(len(low)), np.zeros(point_count, np.int64)
    picks[low] = place
    pick = picks[low]
    is_like_pick = high[pick] == high
    again = np.flatnonzero(is_like_pick & (pick != place))
    again = again.compress(np.bincount(low[again])[low[again]] == 1)

    rest = np.flatnonzero(~is_like_pick)
    key = paired(low[rest], high[rest])
    order = sorting_order(key)
    is_first = np.append(is_run_start(key[order]), True)
    pairs = np.flatnonzero(is_first[:-2] & ~is_first[1:-1] & is_first[2:])
    return np.append(again, rest[order[pairs]]), np.append(pick[again], rest[order[pairs + 1]])


def _numbered(points: Array, progress: Progress) -> tuple[Array, Array]:
    """A second core takes the eastern half."""
    if not progress.has_second_core or len(points) < 4 * IN_CACHE:
        return numbered(points)
    is_west = points.real < np.median(points.real[::64])
    west, east = np.flatnonzero(is_west), np.flatnonzero(~is_west)
    (in_west, of_west), (in_east, of_east) = each(lambda half: numbered(points[half]), [west, east], progress)
    number = np.empty(len(points), np.int64)
    number[west], number[east] = in_west, in_east + len(of_west)
    return number, np.append(west[of_west], east[of_east])
