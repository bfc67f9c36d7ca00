"""Edges and vertices → lines that know the face on either side."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, offsets_of, ranges
from ..model.rows import Edges, Faces, Vertices


@dataclass(frozen=True)
class Lines:
    x: Array  # ragged by offsets
    y: Array
    offsets: Array
    edge: Array  # (lines,) index of the edge that it is, or is part of
    left: Array  # (lines,) index of the face, or -1 for any other face and the outside
    right: Array


def vertex_ranges(edges: Edges, vertices: Vertices) -> tuple[Array, Array]:
    """For each edge, the first of its vertices among `vertices`, and how many there are."""
    first = np.searchsorted(vertices.id, edges.first_vertex)
    return first, np.searchsorted(vertices.id, edges.first_vertex + edges.segment_count, "right") - first


def lines_of(edges: Edges, vertices: Vertices, faces: Faces) -> Lines:
    """The lines of the edges that border on one of the faces."""
    left, right = np.split(faces.holding(np.append(edges.left_leaf, edges.right_leaf)), 2)
    first, count = vertex_ranges(edges, vertices)
    edge = np.flatnonzero(((left >= 0) | (right >= 0)) & (count > 1))
    vertex = ranges(first[edge], count[edge])
    return Lines(vertices.x[vertex], vertices.y[vertex], offsets_of(count[edge]), edge, left[edge], right[edge])
