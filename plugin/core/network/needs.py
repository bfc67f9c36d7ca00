"""Which strokes stay for the sake of others, so that no road stops short of its junction.

A river needs the one that it flows into, and a road those that it ends on, unless they are dead ends. But these
need others in turn, and so on through the whole town. So the need for a road lapses once that has been crowded
for long: later if it links two roads or is the way on, as it would leave a gap.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, indexes, least_of_each
from .flow import Flow
from .graph import Network
from .strokes import Strokes

_PATIENCE = 2.5  # the factor by which the scale grows until then
_MORE_PATIENCE = 8
_UNSEEN = 1 / 8  # of the smallest size


class Needs(NamedTuple):
    """At the two ends of each stroke. All arrays are (strokes, 2)."""

    stroke: Array  # or itself
    is_mouth: Array
    is_way_on: Array  # the other ends there too, and needs this one

    def in_force(self, stays: Array, goes: Array, overdue: Array, span: Array) -> Array:
        """The needs for strokes that may go now, without those that have lapsed.

        `overdue` is the factor by which the scale has grown since each was crowded. `span` is in smallest sizes.
        """
        one, other = self.stroke[stays].T
        is_link = np.bincount(np.append(one, other[other != one]), minlength=len(stays)) > 1
        leaves_gap = (is_link | (span < 1)) & (span > _UNSEEN)
        closes_gap = leaves_gap[self.stroke] & (overdue < _PATIENCE)[:, None]
        is_patient = overdue[self.stroke] < np.where(self.is_way_on, _MORE_PATIENCE, _PATIENCE)
        holds = goes[self.stroke] & (self.is_mouth | closes_gap | is_patient)
        return np.where(holds, self.stroke, indexes(len(stays))[:, None])


def needs_of(network: Network, strokes: Strokes, rank: Array, flow: Flow) -> Needs:
    needed, stretch, node = _needed_at_ends(network, strokes, rank), strokes.ends >> 1, network.node[strokes.ends]
    is_mouth = (flow.into[stretch] >= 0) & (flow.mouth[stretch] == strokes.ends)
    needed[is_mouth] = strokes.of_stretch[flow.into[stretch[is_mouth]]]
    is_mutual = (node[needed] == node[:, :, None]) & (needed[needed] == indexes(strokes.count)[:, None, None])
    return Needs(needed, is_mouth, is_mutual.any(axis=2))


def keep(strokes: Array, goes: Array, needed: Array) -> None:
    """Take these strokes out of `goes`, with all that they need. `needed` has a row of strokes for each."""
    while len(strokes):
        goes[strokes] = False
        strokes = np.unique(needed[strokes][goes[needed[strokes]]])


def outlast(size: Array, strokes: Array, needed: Array) -> None:
    """Make what these strokes need last as long as they do, and so on."""
    while len(strokes):
        others, least = needed[strokes].ravel(), np.repeat(size[strokes], needed.shape[1])
        is_early = size[others] < least
        np.maximum.at(size, others[is_early], least[is_early])
        strokes = np.unique(others[is_early])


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
