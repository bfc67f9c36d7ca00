"""Increments: the rows that one view adds to others.

A row is the same in every view that has it, so a reader needs each only once.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import find, ranges
from ..base.geometry import Window
from ..base.progress import UNWATCHED, Progress
from ..model.rows import Edges, Faces, R, RowSource, Vertices
from ..model.scale_law import Cut
from .lines import vertex_ranges


class View(NamedTuple):
    window: Window
    cut: Cut


class Increment(NamedTuple):
    faces: Faces
    edges: Edges
    vertices: Vertices  # a vertex's id is its place in the line

    @property
    def nbytes(self) -> int:
        return sum(rows.matrix.nbytes for rows in self)


def rows_of(source: RowSource, view: View, progress: Progress = UNWATCHED) -> Increment:
    """All that it takes to draw a view. The same view always gives the same rows."""
    edges = source.edges(*view, progress)
    return Increment(source.faces(*view, progress), edges, used_vertices(edges, source.vertices(*view, progress)))


def used_vertices(edges: Edges, vertices: Vertices) -> Vertices:
    is_used = np.zeros(len(vertices), bool)
    is_used[ranges(*vertex_ranges(edges, vertices))] = True
    return vertices.take(is_used)


def without(rows: Increment, known: Sequence[Increment]) -> Increment:
    """The rows that are in none of the known ones."""
    faces, edges, vertices = rows
    for other in known:
        faces, edges = _missing(faces, other.faces), _missing(edges, other.edges)
        vertices = _missing(vertices, other.vertices)
    return Increment(faces, edges, vertices)


def increment(source: RowSource, view: View, known: Sequence[View], progress: Progress = UNWATCHED) -> Increment:
    """What `view` adds to the known views."""
    return without(rows_of(source, view, progress), [rows_of(source, other, progress) for other in known])


def pooled(parts: Sequence[Increment]) -> Increment:
    """The rows of all parts, once each and ascending by id."""
    return Increment(
        Faces.joined([part.faces.matrix for part in parts]).once_each(),
        Edges.joined([part.edges.matrix for part in parts]).once_each(),
        Vertices.joined([part.vertices.matrix for part in parts]).once_each(),
    )


def _missing(rows: R, other: R) -> R:
    return rows.take(find(np.sort(other.id, kind="stable"), rows.id) < 0)
