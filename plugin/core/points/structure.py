"""The vario-scale structure of a point layer. The leaves of its tree are points, and its inner nodes clusters."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.arrays import Array, indexes
from ..base.plane import Plane
from ..base.progress import Progress
from ..base.text import tr
from ..generalize.axis import Axis, scales_by_law
from ..generalize.classes import class_name
from ..generalize.face_tree import FaceTree, face_tree
from ..generalize.forest import Chains, Edges, Nodes
from ..generalize.merge import Merges
from ..generalize.structure import Structure
from ..model.planar import PlanarGraph
from ..model.source import Source
from ..model.stakes import Stakes
from ..options.polygons_only import refuse_polygon_options
from ..options.ranking import Options, Ranker
from ..topology.parts import POINTS, parts_of
from ..topology.repairs import Repairs
from .clusters import cluster


def point_structure(
    source: Source, ranker: Ranker, options: Options, repairs: Repairs, progress: Progress
) -> tuple[Structure, Stakes]:
    refuse_polygon_options(options)
    x, y, _, feature = parts_of(source.geometries, POINTS, source.units, repairs)
    importance = _given_importance(ranker)[feature]
    order = np.lexsort((-_class_rank(ranker)[feature], -importance))
    joins = cluster(Plane.of(x, y, source.units).take(order), progress.part(0.1, 0.9, tr("Clustering points")))
    loser, winner = order[joins.loser], order[joins.winner]
    on_top = loser[joins.distance == 0]
    repairs.add("coincident", feature[on_top], x[on_top], y[on_top])

    scale = scales_by_law(np.append(joins.distance, np.inf), options.law)
    count = np.count_nonzero(np.isfinite(scale))
    tree = _tree(x, y, importance, loser[:count], winner[:count])
    low = np.append(np.zeros(len(x), np.int64), indexes(count) + 1)
    steps = Axis(scale[:count], options.law).steps(
        scale[:0], low, np.where(tree.parent < 0, count + 1, low[tree.parent])
    )
    high = np.full(len(x), count + 1, np.int64)
    high[loser[:count]] = indexes(count) + 1
    return Structure(tree, steps, *_as_edges(x, y, high)), Stakes.of(feature, indexes(len(x)), np.ones(len(x)))


def _given_importance(ranker: Ranker) -> Array:
    importance = np.ones(len(ranker.classes))
    for factor in ranker.weights, ranker.measure:
        if factor is not None:
            importance = importance * factor
    return importance


def _class_rank(ranker: Ranker) -> Array:
    """The higher range of a graduated legend counts for more, and otherwise the rarer class.

    Features that the legend does not draw come last, so that they never hide one that it does.
    """
    rank = 1 / np.bincount(ranker.classes)
    if ranker.legend:
        place = {class_name(name): number for number, name in enumerate(ranker.legend.order, 1)}
        listed = np.array([place.get(name, 0) for name in ranker.class_names])
        rank = listed if ranker.legend.is_ordered else rank * (listed > 0)
    return rank[ranker.classes]


def _tree(x: Array, y: Array, importance: Array, loser: Array, winner: Array) -> FaceTree:
    """A cluster lies where its most important point does."""
    cluster_of, size, children = list(range(len(x))), [1] * len(x), []
    for number, (one, other) in enumerate(zip(loser.tolist(), winner.tolist()), len(x)):
        children += cluster_of[one], cluster_of[other]
        size.append(size[cluster_of[one]] + size[cluster_of[other]])
        cluster_of[other] = number
    heir, pairs = np.append(indexes(len(x)), winner), np.array(children, np.int64)
    merges = Merges(pairs[::2], pairs[1::2], importance[heir], heir, np.array(size, np.int64), 0)
    box, none = np.column_stack([x, y, x, y]), np.zeros(0)
    tree = face_tree(PlanarGraph(x, y, none, none, none, none, none, np.ones(len(x)), box), merges)
    return replace(tree, box=box[heir])


def _as_edges(x: Array, y: Array, high: Array) -> tuple[Chains, Edges, Nodes]:
    """Each point is an edge of two equal vertices, which lasts through all the clusters that it heads."""
    point, none = indexes(len(x)), np.full(len(x), -1)
    twice = np.repeat(point, 2)
    chains = Chains(x[twice], y[twice], twice, np.full(len(twice), high.max()), indexes(len(x) + 1) * 2, high)
    box = np.column_stack([x, y, x, y])
    edges = Edges(np.zeros_like(high), high, 2 * point, 2 * point + 1, point, point, point, none, none, box)
    return chains, edges, Nodes(x, y, high)
