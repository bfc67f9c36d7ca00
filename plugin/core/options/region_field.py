"""Find the field that groups units into regions, as the department does for communes."""

from __future__ import annotations

from collections.abc import Collection

import numpy as np

from ..base.arrays import Array, components
from ..generalize.classes import number_classes
from ..model.planar import OUTSIDE, PlanarGraph
from ..model.source import Source

_LEAST_MEMBERS = 5  # in the mean region
_MOST_PIECES = 1.5  # for each region, islands apart
_MOST_IN_ONE = 0.5  # of all units


def region_field(source: Source, graph: PlanarGraph, source_of_face: Array, passed_over: Collection[str]) -> str:
    """The finest field whose equal values hang together on the map, or an empty string."""
    is_inner, count = graph.right_face != OUTSIDE, len(source_of_face)
    left, right = graph.left_face[is_inner], graph.right_face[is_inner]
    islands, sizes = graph.piece.max(), {}
    for field, column in zip(source.fields, source.columns):
        is_code = field.kind in ("text", "integer") and field.name not in passed_over
        if is_code and (regions := len(set(column))) * _LEAST_MEMBERS <= count:
            region = number_classes(column)[0][source_of_face]
            inside = region[left] == region[right]
            pieces = components(count, left[inside], right[inside]).max() + 1 - islands
            if pieces <= _MOST_PIECES * regions and np.bincount(region).max() <= _MOST_IN_ONE * count:
                sizes[field.name] = regions
    return max(sizes, key=sizes.__getitem__, default="")
