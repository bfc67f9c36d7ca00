"""Lines → one WKB geometry for each feature of a line or point layer."""

from __future__ import annotations

import numpy as np

from ..base import wkb
from ..base.arrays import Array, is_run_start, offsets_of, ranges, run_offsets
from ..model.rows import Edges
from .lines import Lines


def line_strings(lines: Lines, edges: Edges) -> tuple[Array, list[bytearray]]:
    """The features that have lines, ascending, and their geometries. Edges whose places run on are one line."""
    first = edges.first_vertex[lines.edge]
    order = np.lexsort((first, lines.left))
    feature, start, end = lines.left[order], lines.offsets[order], lines.offsets[order + 1]
    runs_on = ~is_run_start(feature)
    runs_on[1:] &= (first + edges.segment_count[lines.edge])[order[:-1]] == first[order[1:]]
    runs_on[1:] &= (lines.x[end[:-1] - 1] == lines.x[start[1:]]) & (lines.y[end[:-1] - 1] == lines.y[start[1:]])
    size = end - start - runs_on
    vertex = ranges(start + runs_on, size)
    parts = wkb.lines(lines.x[vertex], lines.y[vertex], offsets_of(size)[np.append(~runs_on, True)])
    return _by_feature(parts, feature[~runs_on])


def points(lines: Lines, edges: Edges) -> tuple[Array, list[bytearray]]:
    """A point is an edge of two equal vertices."""
    order = np.lexsort((edges.id[lines.edge], lines.left))
    return _by_feature(wkb.points(lines.x[lines.offsets[order]], lines.y[lines.offsets[order]]), lines.left[order])


def _by_feature(parts: list[bytearray], feature: Array) -> tuple[Array, list[bytearray]]:
    offsets = run_offsets(feature)
    return feature[offsets[:-1]], wkb.grouped(parts, offsets)
