"""The vario-scale structure of a point layer. The leaves of its tree are points, and its inner nodes clusters."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, indexes, offsets_of
from ..base.plane import Plane
from ..base.progress import Progress
from ..base.text import tr
from ..generalize.axis import Axis, scales_by_law
from ..generalize.face_tree import FaceTree
from ..generalize.forest import Chains, Edges, Nodes
from ..generalize.structure import Structure
from ..model.source import Source
from ..model.stakes import Stakes
from ..options.precedence import given_importance, legend_favour, refuse_polygon_options
from ..options.ranking import Options, Ranker
from ..topology.parts import POINTS, parts_of
from ..topology.repairs import Repairs
from .clusters import cluster


def point_structure(
    source: Source, ranker: Ranker, options: Options, repairs: Repairs, progress: Progress
) -> tuple[Structure, Stakes]:
    refuse_polygon_options(options)
    x, y, _, feature = parts_of(source.geometries, POINTS, source.units, repairs)
    given = given_importance(ranker)
    importance = np.ones(len(x)) if given is None else given[feature]
    class_size = np.bincount(ranker.classes)[ranker.classes[feature]]
    order = np.lexsort((class_size, -legend_favour(ranker)[feature], -importance))
    joins = cluster(Plane.of(x, y, source.units).take(order), progress.part(0.1, 0.9, tr("Clustering points")))
    loser, winner = order[joins.loser], order[joins.winner]
    on_top = loser[joins.distance == 0]
    repairs.add("coincident", feature[on_top], x[on_top], y[on_top])

    scale = scales_by_law(np.append(joins.distance, np.inf), options.law)
    count = np.count_nonzero(np.isfinite(scale))
    tree = point_tree(x, y, importance, loser[:count], winner[:count])
    low = np.append(np.zeros(len(x), np.int64), indexes(count) + 1)
    steps = Axis(scale[:count], options.law).steps(
        scale[:0], low, np.where(tree.parent < 0, count + 1, low[tree.parent])
    )
    high = np.full(len(x), count + 1, np.int64)
    high[loser[:count]] = indexes(count) + 1
    return Structure(tree, steps, *_as_edges(x, y, high)), Stakes.of(feature, indexes(len(x)), np.ones(len(x)))


def point_tree(x: Array, y: Array, importance: Array, loser: Array, winner: Array) -> FaceTree:
    """A cluster lies where its most important point does, and that point is its first leaf."""
    count, joins = len(x), list(zip(loser.tolist(), winner.tolist()))
    cluster_of, size, parent = list(range(count)), [1] * count, [-1] * (count + len(joins))
    for number, (one, other) in enumerate(joins, count):
        size.append(size[cluster_of[one]] + size[cluster_of[other]])
        parent[cluster_of[one]] = parent[cluster_of[other]] = number
        cluster_of[other] = number

    leaf_count, last = np.array(size, np.int64), np.array(cluster_of, np.int64)
    place = offsets_of(leaf_count[last] * (np.array(parent)[last] < 0)).tolist()  # of those that never join
    for (one, other), joined in zip(reversed(joins), reversed(size)):
        place[one] = place[other] + joined - size[cluster_of[one]]
    heir = np.append(indexes(count), winner)
    first_leaf, box = np.array(place, np.int64)[heir], np.column_stack([x, y, x, y])[heir]
    return FaceTree(np.array(parent, np.int64), first_leaf, leaf_count, importance[heir], heir, leaf_count * 1.0, box)


def _as_edges(x: Array, y: Array, high: Array) -> tuple[Chains, Edges, Nodes]:
    """Each point is an edge of two equal vertices, which lasts through all the clusters that it heads."""
    point, none = indexes(len(x)), np.full(len(x), -1)
    twice = np.repeat(point, 2)
    chains = Chains(x[twice], y[twice], twice, np.full(len(twice), high.max()), indexes(len(x) + 1) * 2, high)
    box = np.column_stack([x, y, x, y])
    edges = Edges(np.zeros_like(high), high, 2 * point, 2 * point + 1, point, point, point, none, none, box)
    return chains, edges, Nodes(x, y, high)
