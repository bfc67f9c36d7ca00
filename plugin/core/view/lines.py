"""Edges and vertices → lines that know the face on either side."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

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


class Sides(NamedTuple):
    """The edges that border on some faces, as in `Lines`."""

    edge: Array
    left: Array
    right: Array


def vertex_ranges(edges: Edges, vertices: Vertices) -> tuple[Array, Array]:
    """For each edge, the first of its vertices among `vertices`, and how many there are."""
    first = vertices.id.searchsorted(edges.first_vertex)
    return first, vertices.id.searchsorted(edges.first_vertex + edges.segment_count, "right") - first


def lines_of(edges: Edges, vertices: Vertices, faces: Faces) -> Lines:
    """The lines of the edges that border on one of the faces."""
    sides = sides_of(edges, faces)
    return lines_along(edges.take(sides.edge), vertices, sides)


def sides_of(edges: Edges, faces: Faces) -> Sides:
    left, right = faces.holding(np.concatenate([edges.left_leaf, edges.right_leaf])).reshape(2, -1)
    edge = ((left >= 0) | (right >= 0)).nonzero()[0]
    return Sides(edge, left[edge], right[edge])


def lines_along(edges: Edges, vertices: Vertices, sides: Sides) -> Lines:
    """`edges` are those that `sides` names."""
    first, count = vertex_ranges(edges, vertices)
    kept = (count > 1).nonzero()[0]
    vertex = ranges(first[kept], count[kept])
    return Lines(vertices.x[vertex], vertices.y[vertex], offsets_of(count[kept]), *(column[kept] for column in sides))
