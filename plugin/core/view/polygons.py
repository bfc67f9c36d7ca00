"""Rings → one WKB polygon for each face."""

from __future__ import annotations

import numpy as np

from ..base import wkb
from ..base.arrays import Array, batches, indexes, least_of_each, offsets_of, ranges, run_offsets
from ..base.geometry import cross, ring_areas
from .rings import FaceRings


def assemble(rings: FaceRings, is_cut: Array) -> tuple[Array, list[bytearray]]:
    """The faces that have rings, ascending, and their geometries.

    A whole face has one shell. One that `is_cut` may have several, and is then a multipolygon.
    """
    if not len(rings.face):
        return rings.face, []
    area = ring_areas(rings.x, rings.y, rings.offsets)
    largest = least_of_each(rings.face, -area)
    faces = rings.face[largest]
    shell = largest[np.searchsorted(faces, rings.face)]
    is_shell = shell == indexes(len(shell))
    other_shells = np.flatnonzero(~is_shell & (area > 0) & is_cut[rings.face])
    is_shell[other_shells], shell[other_shells] = True, other_shells
    _rehome_holes(rings, other_shells, np.flatnonzero(~is_shell & is_cut[rings.face]), shell)

    order = np.lexsort((~is_shell, shell, rings.face))
    size = np.diff(rings.offsets)[order]
    vertex = ranges(rings.offsets[order], size)
    polygon_offsets = run_offsets(shell[order])
    parts = wkb.polygons(rings.x[vertex], rings.y[vertex], offsets_of(size), polygon_offsets)
    if len(other_shells):
        runs = run_offsets(rings.face[order[polygon_offsets[:-1]]]).tolist()
        parts = [parts[a] if b - a == 1 else wkb.multipolygon(parts[a:b]) for a, b in zip(runs, runs[1:])]
    return faces, parts


def _rehome_holes(rings: FaceRings, shells: Array, holes: Array, shell_of: Array) -> None:
    """Move holes from the largest shell of their face to the one that they lie in."""
    start = rings.offsets[holes]
    x, y = (rings.x[start] + rings.x[start + 1]) / 2, (rings.y[start] + rings.y[start + 1]) / 2
    hole_face = rings.face[holes]
    for shell in shells[np.isin(rings.face[shells], hole_face)].tolist():
        ring = slice(rings.offsets[shell], rings.offsets[shell + 1])
        sx, sy = rings.x[ring], rings.y[ring]
        near = (hole_face == rings.face[shell]) & (x > sx.min()) & (x < sx.max()) & (y > sy.min()) & (y < sy.max())
        near = np.flatnonzero(near)
        for some in batches(np.full(len(near), len(sx)), 1_000_000):
            shell_of[holes[near[some][_encloses(sx, sy, x[near[some]], y[near[some]])]]] = shell


def _encloses(ring_x: Array, ring_y: Array, x: Array, y: Array) -> Array:
    """Which points have an odd number of the ring's segments to their right."""
    is_below = ring_y <= y[:, None]
    point, a = np.nonzero(is_below[:, :-1] != is_below[:, 1:])
    is_left = cross(ring_x[a], ring_y[a], ring_x[a + 1], ring_y[a + 1], x[point], y[point]) > 0
    return np.bincount(point[is_left == is_below[point, a]], minlength=len(x)) % 2 == 1
