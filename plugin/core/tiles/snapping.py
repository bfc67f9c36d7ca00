"""Snap rounding: put paths on whole numbers so that none comes to cross another.

A cell that holds a vertex is *hot*. A segment goes through the centre of every hot cell that it
passes, so it is bent round the vertices near it, and never jumps over one:

    a ───────────── b         a ──╮       ╭── b
            c          →          ╰── c ──╯
           ╱ ╲                       ╱ ╲

A border is snapped the same way for the faces on either side, so they keep sharing every vertex.
"""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, paired
from ..base.geometry import PointIndex
from .mercator import as_points
from .paths import Paths

_ODD = 3.1830989e-4 + 4.1421356e-4j  # keeps regular data off the sides and corners of cells
_BEYOND = 1024  # cells, more than any buffer


def rounded(points: Array) -> Array:
    return np.rint(points + _ODD)


def cell_keys(cells: Array) -> Array:
    """A number below 2²⁶ for each cell in or near a tile."""
    return paired(cells.real + _BEYOND, cells.imag + _BEYOND, 13)


def snapped(paths: Paths) -> Paths:
    cells, start = rounded(paths.point), paths.segments()
    step = cells[start + 1] - cells[start]
    start = start[abs(step.real) + abs(step.imag) > 1]  # The others have no cell between their ends.
    if not len(start):
        return paths.moved(cells).without_repeats()
    segment, passed = _passed_cells(paths.point[start] + _ODD, paths.point[start + 1] + _ODD, cells)
    order = np.lexsort((abs(passed - cells[start[segment]]), segment))
    return paths.moved(cells).inserted(start[segment[order]], passed[order]).without_repeats()


def _passed_cells(begin: Array, end: Array, cells: Array) -> tuple[Array, Array]:
    """Each segment with each hot cell that it passes between those of its ends."""
    row, column = np.divmod(np.unique(cell_keys(cells)), 2**13)
    hot, first, last = as_points(row - _BEYOND, column - _BEYOND), np.rint(begin), np.rint(end)
    middle, span = (begin + end) / 2, end - begin
    reach = (abs(span.real) + abs(span.imag)) / 2
    boxes = [side(part(first), part(last)) for side in (np.minimum, np.maximum) for part in (np.real, np.imag)]
    index = PointIndex(hot.real, hot.imag, 2 * float(abs(span.imag).mean()) + 1)
    found = []
    for segment, near in index.query(*boxes):
        is_between = (hot[near] != first[segment]) & (hot[near] != last[segment])
        segment, cell = segment[is_between], hot[near[is_between]]
        is_passed = abs((span[segment].conjugate() * (cell - middle[segment])).imag) <= reach[segment]
        found.append((segment[is_passed], cell[is_passed]))
    segments, passed = zip(*found)
    return np.concatenate(segments), np.concatenate(passed)
