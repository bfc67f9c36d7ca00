"""Lines → one WKB geometry for each feature of a line or point layer."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from ..base import wkb
from ..base.arrays import Array, indexes, is_run_start, offsets_of, ranges, run_offsets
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
    if ((tile := first[order] >> 32) != tile[0]).any():
        order, runs_on = _across_tiles(lines, feature, tile, start, end, runs_on)
        feature, start, end = feature[order], start[order], end[order]
    size = end - start - runs_on
    vertex = ranges(start + runs_on, size)
    parts = wkb.lines(lines.x[vertex], lines.y[vertex], offsets_of(size)[np.append(~runs_on, True)])
    return _by_feature(parts, feature[~runs_on])


def _across_tiles(
    lines: Lines, feature: Array, tile: Array, start: Array, end: Array, runs_on: Array
) -> tuple[Array, Array]:
    """In a file in parts, a line may run on in another tile. Returns a new order, and `runs_on` in that."""
    first = np.flatnonzero(~runs_on)
    counts, own = np.diff(np.append(first, len(feature))), feature[first]
    cut = np.flatnonzero(np.isin(own, own[~is_run_start(own) & is_run_start(tile[first])]))
    heads, tails = (
        zip(own[cut].tolist(), lines.x[vertex].tolist(), lines.y[vertex].tolist())
        for vertex in (start[first[cut]], end[(first + counts - 1)[cut]] - 1)
    )
    tiles, starting, onward = tile[first[cut]].tolist(), defaultdict(list), {}
    for run, place in enumerate(heads):
        starting[place].append(run)
    for run, tail in enumerate(tails):
        if others := [other for other in starting.get(tail, ()) if tiles[other] != tiles[run]]:
            onward[run] = others[0]
            starting[tail].remove(others[0])

    leader, nth, is_new = indexes(len(first)), np.zeros(len(first), np.int64), np.ones(len(first), bool)
    following = set(onward.values())
    for head in sorted(onward, key=following.__contains__):  # Rings come last, and open anywhere.
        run, count = head, 0
        while (run := onward.pop(run, head)) != head:
            count += 1
            leader[cut[run]], nth[cut[run]], is_new[cut[run]] = cut[head], count, False
    runs, runs_on = np.lexsort((nth, leader)), runs_on.copy()
    runs_on[first] = ~is_new
    order = ranges(first[runs], counts[runs])
    return order, runs_on[order]


def points(lines: Lines, edges: Edges) -> tuple[Array, list[bytearray]]:
    """A point is an edge of two equal vertices."""
    order = np.lexsort((edges.id[lines.edge], lines.left))
    return _by_feature(wkb.points(lines.x[lines.offsets[order]], lines.y[lines.offsets[order]]), lines.left[order])


def _by_feature(parts: list[bytearray], feature: Array) -> tuple[Array, list[bytearray]]:
    offsets = run_offsets(feature)
    return feature[offsets[:-1]], wkb.grouped(parts, offsets)
