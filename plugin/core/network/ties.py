"""Keep connected what the source connects, with as little line as will do."""

from __future__ import annotations

from heapq import heappop, heappush

import numpy as np

from ..base.arrays import Array, components, indexes, least_of_each, offsets_of, paired, unpaired
from .graph import Network
from .importance import Standing
from .strokes import Strokes


class Ties:
    def __init__(self, network: Network, strokes: Strokes, standing: Standing) -> None:
        node, stroke = unpaired(np.unique(paired(network.node, np.repeat(strokes.of_stretch, 2))))
        is_shared = np.bincount(node)[node] > 1
        self._stroke = stroke[is_shared]  # It meets another at the junction of the same index.
        self._junction = np.unique(node[is_shared], return_inverse=True)[1] + strokes.count
        self._size = int(self._junction.max(initial=strokes.count)) + 1
        self._piece = components(self._size, self._stroke, self._junction)[: strokes.count]
        self._rank, self._cost = standing.rank, strokes.length * standing.room(indexes(strokes.count))

    def of(self, stays: Array, goes: Array) -> tuple[Array, Array]:
        """The stroke that ties each going one to its piece, or itself; and those that tie the staying ones together.

        Strokes that stay and touch are one *place*, and so is each other junction. A search spreads from the most
        important stroke of each piece, along the going strokes, and starts to count anew at each place that stays.
        """
        is_kept, is_going = stays[self._stroke], goes[self._stroke]
        place = components(self._size, self._stroke[is_kept], self._junction[is_kept])
        own_place, size = place[: len(stays)], int(place.max()) + 1
        cost, is_firm, stroke_at = np.zeros(size), np.zeros(size + 1, bool), np.full(size + 1, -1)
        cost[own_place[goes]], is_firm[own_place[stays]] = self._cost[goes], True
        stroke_at[own_place[goes]] = np.flatnonzero(goes)

        one, other = unpaired(np.unique(paired(own_place[self._stroke[is_going]], place[self._junction[is_going]])))
        matters = (np.bincount(one)[one] > 1) | ~is_firm[other]  # Most hang on one place that stays, and tie nothing.
        came_from = _search(own_place[self._roots(stays, goes)], one[matters], other[matters], cost, is_firm)

        entry = came_from[own_place]
        tie = np.where(goes & ~is_firm[entry], stroke_at[came_from[entry]], -1)
        holding = stroke_at[came_from[is_firm]]
        return np.where(tie < 0, indexes(len(tie)), tie), holding[holding >= 0]

    def _roots(self, stays: Array, goes: Array) -> Array:
        """The most important stroke of each piece that loses any; one that stays, if there is one."""
        shown = np.flatnonzero((stays | goes) & np.isin(self._piece, self._piece[goes]))
        return shown[least_of_each(self._piece[shown], self._rank[shown] + len(goes) * goes[shown])]


def _search(roots: Array, one: Array, other: Array, cost: Array, is_firm: Array) -> Array:
    """Dijkstra's, along the links one–other, with costs at the places. Returns where each was reached from, or -1."""
    start, end = np.append(one, other), np.append(other, one)
    around = end[np.argsort(start, kind="stable")].tolist()
    offsets = offsets_of(np.bincount(start, minlength=len(cost)))
    came_from, result = dict.fromkeys(roots.tolist(), -1), np.full(len(is_firm), -1)
    queue = [(0.0, root) for root in sorted(came_from)]
    while queue:
        distance, place = heappop(queue)
        for near in around[offsets.item(place) : offsets.item(place + 1)]:
            if near not in came_from:
                came_from[near] = place
                heappush(queue, (0.0 if is_firm[near] else distance + cost.item(near), near))
    result[list(came_from)] = list(came_from.values())
    return result
