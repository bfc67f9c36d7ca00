"""Which strokes must stay for as long as another does.

A road needs the roads that it ends on, unless they are dead ends, and a river needs the one that it flows into.
If that does not tie it to the most important stroke of its piece, it needs one more that does. So whatever is
shown of a piece is connected, and no road stops short of its junction.
"""

from __future__ import annotations

from heapq import heappop, heappush

import numpy as np

from ..base.arrays import Array, indexes, least_of_each, paired, unpaired
from .flow import Flow
from .graph import Network
from .strokes import Strokes


def needs_of(network: Network, strokes: Strokes, rank: Array, flow: Flow) -> Array:
    """(strokes, 3): the strokes that each needs at its two ends and as a tie. Where it needs none, itself."""
    at_ends = _needed_at_ends(network, strokes, rank)
    stretch = strokes.ends >> 1
    is_mouth = (flow.into[stretch] >= 0) & (flow.mouth[stretch] == strokes.ends)
    at_ends[is_mouth] = strokes.of_stretch[flow.into[stretch[is_mouth]]]
    return np.column_stack([at_ends, _ties(network, strokes, rank, at_ends)])


def _needed_at_ends(network: Network, strokes: Strokes, rank: Array) -> Array:
    """At each end, the most important other stroke that leads on."""
    darts = np.flatnonzero(np.repeat(~_dead_ends(network), 2))
    stroke, node, own = strokes.of_stretch[darts >> 1], network.node[darts], indexes(strokes.count)[:, None]

    def best_at_nodes(among: Array) -> Array:
        best, pick = np.full(len(network.degree), -1), among[least_of_each(node[among], rank[stroke[among]])]
        best[node[pick]] = stroke[pick]
        return best

    at_junctions = np.flatnonzero(np.isin(node, network.node[strokes.ends]))
    first = best_at_nodes(at_junctions)
    second = best_at_nodes(at_junctions[stroke[at_junctions] != first[node[at_junctions]]])
    end = network.node[strokes.ends]
    needed = np.where(first[end] == own, second[end], first[end])
    return np.where(needed < 0, own, needed)


def _dead_ends(network: Network) -> Array:
    """Which stretches lead only to loose ends. They are peeled off from those ends inwards."""
    node, degree = network.node.tolist(), network.degree.tolist()
    dart_sum = np.bincount(network.node, indexes(len(node))).astype(np.int64).tolist()  # The last one left, in the end.
    is_dead = np.zeros(len(network.first), bool)
    for tip in np.flatnonzero(network.degree == 1).tolist():
        while degree[tip] == 1:
            dart = dart_sum[tip] ^ 1
            is_dead[dart >> 1], degree[tip], tip = True, 0, node[dart]
            degree[tip] -= 1
            dart_sum[tip] -= dart
    return is_dead


def _ties(network: Network, strokes: Strokes, rank: Array, at_ends: Array) -> Array:
    """Grow a tree from the most important stroke of each piece, always by the most important one that touches it."""
    by_rank = np.argsort(rank)
    nodes_of, strokes_at = _meetings(network, rank[strokes.of_stretch], strokes.count)
    tie, turn, is_queued, turns = list(range(strokes.count)), [0] * strokes.count, [False] * strokes.count, 0
    for root in range(strokes.count):
        queue = [] if is_queued[root] else [root]
        is_queued[root] = True
        while queue:
            stroke = heappop(queue)
            turn[stroke] = turns = turns + 1
            for node in nodes_of[stroke]:
                for other in strokes_at.pop(node, ()):
                    if not is_queued[other]:
                        is_queued[other], tie[other] = True, stroke
                        heappush(queue, other)
    turn_of = np.array(turn)[rank]
    is_tied_already = turn_of[at_ends].min(axis=1) < turn_of
    return np.where(is_tied_already, indexes(strokes.count), by_rank[np.array(tie)[rank]])


def _meetings(network: Network, stroke: Array, count: int) -> tuple[list[list[int]], dict[int, list[int]]]:
    """The nodes at which each stroke meets others, and the strokes at each of these nodes."""
    node, stroke = unpaired(np.unique(paired(network.node, np.repeat(stroke, 2))))
    is_shared = np.bincount(node)[node] > 1
    nodes_of: list[list[int]] = [[] for _ in range(count)]
    strokes_at: dict[int, list[int]] = {}
    for one_node, one_stroke in zip(node[is_shared].tolist(), stroke[is_shared].tolist()):
        nodes_of[one_stroke].append(one_node)
        strokes_at.setdefault(one_node, []).append(one_stroke)
    return nodes_of, strokes_at
