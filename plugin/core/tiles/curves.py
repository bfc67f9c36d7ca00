"""Paths in the file → paths in the world. What is straight in one is a curve in the other, and may go round it."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from ..base.arrays import Array, indexes, is_run_start, owners, ranges, running_total
from ..base.geometry import Window
from .mercator import EQUATOR, Mercator, nearest_turn
from .paths import Paths

_LONGEST = 1 / 64  # of the world: a segment of this length bends one way only, and cannot go the wrong way round
_SHARPEST = 8 * np.pi  # the curvature in the world that a straight line of any usual CRS stays under
_MOST_HALVINGS = 14
_APPROACHES = 4


def projected(paths: Paths, mercator: Mercator) -> Paths:
    """A path that crosses the antimeridian goes on beyond it. Vertices that have no place are left out."""
    world = Paths(_each_once(mercator.to_world, paths.point), paths.path, paths.feature, paths.point)
    if (is_lost := np.isnan(world.point)).any():
        world = world.take(~is_lost)
    longest_in_file = _LONGEST * EQUATOR / mercator.units.metres

    def is_long(paths: Paths, start: Array) -> Array:
        step = nearest_turn(paths.point[start + 1] - paths.point[start], 0)
        return (abs(step) > _LONGEST) | (abs(paths.in_file[start + 1] - paths.in_file[start]) > longest_in_file)

    world = _halved(world, mercator, is_long, 0)
    jumps = np.rint(np.diff(world.point.real)).astype(np.int64)
    return world.moved(world.point - np.append(0, running_total(jumps))) if jumps.any() else world


def closed_over_pole(rings: Paths, pole: float) -> Paths:
    """A ring round a pole ends one turn from where it began. Lead it back along the edge of the world."""
    offsets = rings.offsets()
    first, last = offsets[:-1], offsets[1:] - 1
    is_open = abs(rings.point[first] - rings.point[last]) > 1e-13
    start, end = rings.point[first[is_open]], rings.point[last[is_open]]
    is_round = abs(start.real - end.real) > 0.5  # Otherwise it has lost its first vertex.
    way_back = [np.where(is_round, one.real + 1j * pole, start) for one in (end, start)]
    return rings.inserted(np.repeat(last[is_open], 3), np.column_stack([*way_back, start]).ravel())


def copied_into(paths: Paths, box: Window) -> Paths:
    """A copy of each path for every turn round the globe at which it reaches into the box."""
    offsets, x = paths.offsets(), paths.point.real
    if not len(x) or (x.min() > box.xmax - 1 and x.max() < box.xmin + 1):
        return paths
    first_turn = np.ceil(box.xmin - np.maximum.reduceat(x, offsets[:-1])).astype(np.int64)
    copies = np.floor(box.xmax - np.minimum.reduceat(x, offsets[:-1])).astype(np.int64) - first_turn + 1
    start, size = np.repeat(offsets[:-1], copies), np.repeat(np.diff(offsets), copies)
    copy, path = paths.take(ranges(start, size)), owners(size)
    return Paths(copy.point + ranges(first_turn, copies)[path], path, paths.feature[paths.path[start]], copy.source)


def crossings(values: Array, paths: Paths, lines: Array) -> tuple[Array, Array, Array]:
    """Where the vertices' `values` pass one of the ascending `lines`: the segment, the share of it, and the line."""
    band = np.searchsorted(lines, values)
    start = np.flatnonzero((band[1:] != band[:-1]) & (paths.path[1:] == paths.path[:-1]))
    before, after = band[start], band[start + 1]
    count, step = abs(after - before), np.sign(after - before)
    line, start = lines[ranges(before - (step < 0), count, step)], np.repeat(start, count)
    return start, (line - values[start]) / (values[start + 1] - values[start]), line


def pinned(paths: Paths, mercator: Mercator, part: Callable[[Array], Array], lines: Array) -> Paths:
    """With a vertex where each true curve crosses a line. Any tile finds the same, wherever it has cut the curve."""
    start, share, line = crossings(part(paths.point), paths, lines)
    if not len(start):
        return paths
    source, near = paths.in_file, paths.point[start]
    begin, span, rise = source[start], source[start + 1] - source[start], part(paths.point[start + 1] - near)
    for _ in range(_APPROACHES):
        along = share
        point = nearest_turn(mercator.to_world(begin + along * span), near)
        miss = np.nan_to_num(line - part(point))
        if abs(miss).max() < 1e-14:
            break
        share = np.clip(along + miss / rise, 0, 1)
    order = np.lexsort((along, start))
    order = order[~np.isnan(point[order])]
    return paths.inserted(start[order], point[order], (begin + along * span)[order])


def bent(paths: Paths, mercator: Mercator, tolerance: float) -> Paths:
    """With enough vertices to stay within the tolerance of the true curves."""
    straight = (8 * tolerance / _SHARPEST) ** 0.5
    return _halved(paths, mercator, lambda all, at: abs(all.point[at + 1] - all.point[at]) > straight, tolerance)


def _halved(paths: Paths, mercator: Mercator, is_long: Callable[[Paths, Array], Array], tolerance: float) -> Paths:
    """Halve the long segments whose true middle is as far as the tolerance from them, again and again."""
    start = paths.segments()
    for _ in range(_MOST_HALVINGS):
        if not len(start := start[is_long(paths, start)]):
            break
        begin, end = paths.point[start], paths.point[start + 1]
        source = (paths.in_file[start] + paths.in_file[start + 1]) / 2
        middle = nearest_turn(mercator.to_world(source), begin)
        is_off = abs(((end - begin).conjugate() * (middle - begin)).imag) >= tolerance * abs(end - begin)
        paths = paths.inserted(start[is_off], middle[is_off], source[is_off])
        start = start[is_off] + indexes(np.count_nonzero(is_off))
        start = np.column_stack([start, start + 1]).ravel()
    return paths


def _each_once(function: Callable[[Array], Array], points: Array) -> Array:
    """Most points are in two rings or more, and sorting is far cheaper than projecting."""
    order = np.argsort(points.real + np.pi * points.imag)
    is_new, result = is_run_start(points[order]), np.empty_like(points)
    result[order] = function(points[order[is_new]])[running_total(is_new) - 1]
    return result
