"""Rings → one WKB polygon for each face."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..base import wkb
from ..base.arrays import Array, indexes, least_of_each, offsets_of, paired, ranges, run_offsets, unpaired
from ..base.geometry import PointIndex, cross, ring_areas
from .rings import FaceRings

_PAIRS_WITHOUT_INDEX = 100_000


def assemble(rings: FaceRings, is_split: Array) -> tuple[Array, list[bytearray]]:
    """The faces that have rings, ascending, and their geometries.

    A whole face has one shell. One that `is_split` may have several, and is then a multipolygon.
    """
    if not len(rings.face):
        return rings.face, []
    area = ring_areas(rings.x, rings.y, rings.offsets)
    largest = least_of_each(rings.face, -area)
    faces = rings.face[largest]
    shell = largest[faces.searchsorted(rings.face)]
    is_shell = shell == indexes(len(shell))
    other_shells = (~is_shell & (area > 0) & is_split[rings.face]).nonzero()[0]
    if len(other_shells):
        is_shell[other_shells], shell[other_shells] = True, other_shells
        holes = (
            ~is_shell & (np.bincount(rings.face[other_shells], minlength=len(is_split)) > 0)[rings.face]
        ).nonzero()[0]
        has_holes = np.bincount(rings.face[holes], minlength=len(is_split)) > 0
        hole, around = _shells_around(rings, holes, other_shells[has_holes[rings.face[other_shells]]])
        hole, around = hole[area[around] > -area[hole]], around[area[around] > -area[hole]]
        nearest = least_of_each(hole, area[around])
        shell[hole[nearest]] = around[nearest]
    order = np.lexsort((~is_shell, shell, rings.face))
    size = rings.offsets[order + 1] - rings.offsets[order]
    vertex = ranges(rings.offsets[order], size)
    polygon_offsets = run_offsets(shell[order])
    parts = wkb.polygons(rings.x[vertex], rings.y[vertex], offsets_of(size), polygon_offsets)
    return faces, wkb.grouped(parts, run_offsets(rings.face[order[polygon_offsets[:-1]]]))


def _shells_around(rings: FaceRings, holes: Array, shells: Array) -> tuple[Array, Array]:
    """Pairs of a hole and a shell of its face that a ray from the hole crosses an odd number of times."""
    if not len(shells):
        return shells, shells
    x, y, start = rings.x, rings.y, rings.offsets[holes]
    probe_x, probe_y = (x[start] + x[start + 1]) / 2, (y[start] + y[start + 1]) / 2
    size = rings.offsets[shells + 1] - rings.offsets[shells] - 1
    a, shell = ranges(rings.offsets[shells], size), shells.repeat(size)
    crossings = [a[:0]]
    for segment, probe in _candidates(rings, a, size, probe_x, probe_y):
        at, px, py = a[segment], probe_x[probe], probe_y[probe]
        is_below, is_left = y[at] <= py, cross(x[at], y[at], x[at + 1], y[at + 1], px, py) > 0
        crosses = (is_below != (y[at + 1] <= py)) & (is_left == is_below)
        crosses &= rings.face[holes[probe]] == rings.face[shell[segment]]
        crossings.append(paired(holes[probe[crosses]], shell[segment[crosses]]))
    pairs, count = np.unique(np.concatenate(crossings), return_counts=True)
    return unpaired(pairs[count % 2 == 1])


def _candidates(rings: FaceRings, a: Array, size: Array, x: Array, y: Array) -> Iterable[tuple[Array, Array]]:
    """Pairs of a segment and a point whose ray may cross it. The segments start at `a`, and are ragged by `size`."""
    south, north = np.minimum(rings.y[a], rings.y[a + 1]), np.maximum(rings.y[a], rings.y[a + 1])
    if len(a) * len(x) <= _PAIRS_WITHOUT_INDEX:
        segment, point = ((south[:, None] <= y) & (y <= north[:, None])).nonzero()
        return [(segment, point)]
    west = np.minimum.reduceat(rings.x[a], offsets_of(size)[:-1]).repeat(size)
    east = np.maximum(rings.x[a], rings.x[a + 1])
    return PointIndex(x, y, float(np.mean(north - south))).query(west, south, east, north)
