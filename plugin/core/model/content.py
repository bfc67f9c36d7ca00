"""What a file can show, laid out for its blocks: the layer itself, centre lines, or points of dropped faces."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, running_total

GEOMETRY_OF_CONTENT = {"lines": "line", "points": "point"}


@dataclass(frozen=True)
class Shown:
    """Rows that are shown when low <= step < high. All arrays are (rows,)."""

    id: Array
    low: Array
    high: Array
    box: Array  # (rows, 4)

    def counts(self, last_step: int) -> Array:
        """How many are shown at each step."""
        starts, ends = (np.bincount(steps, minlength=last_step + 2) for steps in (self.low, self.high))
        return running_total(starts - ends)[: last_step + 1]


@dataclass(frozen=True)
class ShownFaces(Shown):
    first_leaf: Array
    leaf_count: Array
    record: Array  # its row of attributes, from 1


@dataclass(frozen=True)
class ShownEdges(Shown):
    first_vertex: Array
    last_vertex: Array
    left_leaf: Array
    right_leaf: Array


@dataclass(frozen=True)
class Content:
    features: ShownFaces
    edges: ShownEdges
    parts: ShownFaces | None = (
        None  # If given, an edge's leaves are in these, and a feature's one leaf is their record.
    )
    record_of_leaf: Array | None = None  # from 1; 0 where it stands for none
