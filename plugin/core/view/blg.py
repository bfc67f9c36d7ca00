"""Edges as BLG-trees: the importances of an edge's vertices, read as a binary tree."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array
from ..base.errors import TgapError
from ..base.geometry import distance_to_segment
from ..base.progress import UNWATCHED
from ..base.text import tr
from ..model.rows import Edges
from ..model.scale_law import Cut
from ..store.read import Store
from .increments import used_vertices


@dataclass(repr=False, eq=False)
class BlgNode:
    """The most important vertex between two more important ones."""

    x: float
    y: float
    importance: float  # shown while imp_sel is below this
    error: float  # without this node, the line is at most this far from the source, in CRS units
    left: BlgNode | None = None  # towards the start of the edge
    right: BlgNode | None = None


@dataclass(frozen=True)
class BlgTree:
    start: tuple[float, float]
    end: tuple[float, float]
    root: BlgNode | None  # None for a straight edge


def edge_vertices(store: Store, edge_id: int) -> tuple[Array, Array]:
    """All (n, 2) vertices of a base or joined edge, and the importance of each; infinite at the ends."""
    cut, window = store.first_cut_of_edge(edge_id), store.locate("edges", [edge_id], UNWATCHED)
    edges = Edges() if cut is None or window is None else store.edges(window, cut, UNWATCHED)
    if cut is None or window is None or edge_id not in edges.id:
        raise TgapError(tr("There is no edge {id}.").format(id=edge_id))
    edge = edges.take(edges.id == edge_id)
    vertices = used_vertices(edge, store.vertices(window, Cut(cut.step, store.finest_near(cut).level), UNWATCHED, edge))
    of_level = np.full(256, np.inf)
    steps = store.description.law.level_steps()
    of_level[: len(steps)] = store.step_importances()[steps]
    importance = of_level[vertices.level]
    importance[[0, -1]] = np.inf
    return np.column_stack([vertices.x, vertices.y]), importance


def blg_tree(points: Array, importance: Array) -> BlgTree:
    """Split at the most important vertex, again and again. Of equals, the one furthest off goes first."""
    x, y = points.T
    top = BlgNode(0, 0, 0, 0)
    spans = [(top, "left", 0, len(x) - 1)]
    while spans:
        parent, side, a, b = spans.pop()
        if b - a > 1:
            inner = slice(a + 1, b)
            distance = distance_to_segment(x[a], y[a], x[b], y[b], x[inner], y[inner])
            pick = a + 1 + int(np.argmax(np.where(importance[inner] == importance[inner].max(), distance, -1)))
            node = BlgNode(float(x[pick]), float(y[pick]), float(importance[pick]), float(distance.max()))
            setattr(parent, side, node)
            spans += [(node, "left", a, pick), (node, "right", pick, b)]
    return BlgTree((float(x[0]), float(y[0])), (float(x[-1]), float(y[-1])), top.left)
