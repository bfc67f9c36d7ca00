"""Segments → the longest lines that they make."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, indexes, offsets_of, run_offsets
from ..network.walks import walks


class Polylines(NamedTuple):
    points: Array  # ragged by offsets
    offsets: Array
    segment: Array  # (lines,) its first
    is_turned: Array  # (lines,) whether it runs against that segment


def polylines(a: Array, b: Array, kind: Array, is_node: Array | None = None) -> Polylines:
    """A line runs on where just two segments meet, if they are of one kind and the point is no node."""
    point = np.column_stack([a, b]).ravel()
    order = np.argsort(point, kind="stable")
    runs = run_offsets(point[order])
    first = runs[:-1][np.diff(runs) == 2]
    one, other = order[first], order[first + 1]
    joins = kind[one >> 1] == kind[other >> 1]
    if is_node is not None:
        joins &= ~is_node[point[one]]
    partner = indexes(len(point))
    partner[one[joins]], partner[other[joins]] = other[joins], one[joins]
    entry, offsets = walks(partner)
    points = np.insert(point[entry], offsets[1:], point[entry[offsets[1:] - 1] ^ 1])
    return Polylines(points, offsets_of(np.diff(offsets) + 1), entry[offsets[:-1]] >> 1, entry[offsets[:-1]] % 2 == 1)
