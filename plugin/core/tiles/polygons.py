"""Snapped rings → valid polygons. Where a face was narrower than a cell, its two sides have met, and both go."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, batches, indexes, least_of_each, offsets_of, owners, paired, ranges
from ..base.geometry import PointIndex, cross, line_boxes, ring_areas
from ..view.lines import Lines
from ..view.rings import trace_rings
from .mercator import as_points
from .paths import Paths
from .snapping import cell_keys


def valid_polygons(rings: Paths) -> Paths:
    """Simple rings by feature, each shell before its holes. Shells have a positive area, going in and coming out."""
    rings = rings.take(np.bincount(rings.path, minlength=1)[rings.path] > 3)
    if not len(rings.path):
        return rings
    rings = _untangled(rings)
    if not len(rings.path):
        return rings
    offsets = rings.offsets()
    area, feature = ring_areas(rings.point.real, rings.point.imag, offsets), rings.feature[rings.path[offsets[:-1]]]
    shell = _shells(rings.point, offsets, area, feature)
    order = np.lexsort((area < 0, shell, feature))
    order = order[(area[order] != 0) & (area[shell[order]] > 0)]
    size = np.diff(offsets)[order]
    return Paths(rings.point[ranges(offsets[order], size)], owners(size), feature[order])


def _untangled(rings: Paths) -> Paths:
    """Trace anew the features that pass some cell twice."""
    start, feature, cell = rings.segments(), rings.feature[rings.path], cell_keys(rings.point)
    visits = np.sort(paired(feature[start], cell[start]))
    is_tangled = np.zeros(feature.max() + 1, bool)
    is_tangled[visits[1:][visits[1:] == visits[:-1]] // 2**32] = True
    if not is_tangled.any():
        return rings
    start = start[is_tangled[feature[start]]]
    start = start[_unopposed(feature[start], cell[start], cell[start + 1])]
    simple = rings.take(~is_tangled[feature])
    if not len(start):
        return simple
    traced = trace_rings(_stretches(rings.point, start, feature, cell), is_tangled)
    return Paths(
        np.append(simple.point, as_points(traced.x, traced.y)),
        np.append(simple.path, len(simple.feature) + owners(np.diff(traced.offsets))),
        np.append(simple.feature, traced.face),
    )


def _unopposed(feature: Array, begin: Array, end: Array) -> Array:
    """The segments that are left when those of a feature that run both ways cancel, ascending."""
    direction, link = np.sign(end - begin), paired(np.minimum(begin, end), np.maximum(begin, end))
    order = np.lexsort((direction, link, feature))
    is_new = np.append(True, (np.diff(link[order]) != 0) | (np.diff(feature[order]) != 0))
    offsets = np.append(np.flatnonzero(is_new), len(order))
    surplus = np.add.reduceat(direction[order], offsets[:-1])
    return np.sort(order[ranges(np.where(surplus > 0, offsets[1:] - surplus, offsets[:-1]), abs(surplus))])


def _stretches(point: Array, start: Array, feature: Array, cell: Array) -> Lines:
    """The segments as lines from one fork of their feature to the next."""
    _, visit, visits = np.unique(paired(feature[start], cell[start]), return_inverse=True, return_counts=True)
    first = np.flatnonzero((visits[visit] > 1) | np.append(True, np.diff(start) != 1))
    size = np.diff(np.append(first, len(start))) + 1
    line, nothing = point[ranges(start[first], size)], np.full(len(first), -1)
    return Lines(line.real, line.imag, offsets_of(size), nothing, feature[start[first]], nothing)


def _shells(point: Array, offsets: Array, area: Array, feature: Array) -> Array:
    """For each ring, itself if it is a shell, and else the smallest shell of its feature round it."""
    largest = least_of_each(feature, -area)
    shell = largest[np.searchsorted(feature[largest], feature)]
    holes = np.flatnonzero(area < 0)
    others = np.flatnonzero((area > 0) & (shell != indexes(len(shell))))
    shell[others] = others
    if not len(holes) or not len(others := others[np.isin(feature[others], feature[holes])]):
        return shell
    probe = (point[offsets[holes]] + point[offsets[holes] + 1]) / 2  # It is on no other ring of the feature.
    boxes = line_boxes(point.real, point.imag, offsets)[others]
    pairs = [(others[box], near) for box, near in PointIndex(probe.real, probe.imag, 64).query(*boxes.T)]
    if not pairs:
        return shell
    ring, hole = map(np.concatenate, zip(*pairs))
    is_own = feature[ring] == feature[holes[hole]]
    ring, hole = ring[is_own], hole[is_own]
    is_round = _encloses(point, offsets, ring, probe[hole])
    ring, hole = ring[is_round], hole[is_round]
    smallest = least_of_each(hole, area[ring])
    shell[holes[hole[smallest]]] = ring[smallest]
    return shell


def _encloses(point: Array, offsets: Array, ring: Array, probe: Array) -> Array:
    """For each pair, whether an odd number of the ring's segments is to the right of the probe."""
    size, count = np.diff(offsets)[ring] - 1, np.zeros(len(ring), np.int64)
    for some in batches(size, 500_000):
        start, pair = ranges(offsets[ring[some]], size[some]), owners(size[some]) + some.start
        is_below = point.imag[start] <= probe.imag[pair]
        passes = is_below != (point.imag[start + 1] <= probe.imag[pair])
        a, b, p = point[start[passes]], point[start[passes] + 1], probe[pair[passes]]
        is_left = cross(a.real, a.imag, b.real, b.imag, p.real, p.imag) > 0
        count += np.bincount(pair[passes][is_left == is_below[passes]], minlength=len(ring))
    return count % 2 == 1
