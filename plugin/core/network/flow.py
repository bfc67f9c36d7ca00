"""Recognise rivers by their direction, and measure how much of the network each stretch drains.

Rivers are digitised all downstream or all upstream, so nearly every junction has one way out, or one way in.
Of the junctions of roads, half at most do.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, components, indexes, least_of_each, offsets_of
from .graph import Network

_CONFLUENCES = 0.7  # the least share of a river's junctions
_BORROWED = 5  # A small piece is judged as if it also had this many junctions like the rest of the layer.


class Flow(NamedTuple):
    """All arrays are (stretches,)."""

    drained: Array  # m of river above its lower end; 0 if it is no river
    mouth: Array  # the dart at its lower end
    into: Array  # the stretch that takes its water, or -1

    @property
    def signed(self) -> Array:
        """What each drains, negative if it is digitised upstream."""
        return np.where(self.mouth & 1, self.drained, -self.drained)


def river_flow(network: Network, kind: Array, known: Array | None = None) -> Flow:
    """Where a river splits, all its water takes the arm of the same kind, or else the longer way.

    What each stretch drains may be `known`, as `Flow.signed` gives it.
    """
    downstream, stretch = _directions(network) if known is None else np.sign(known), indexes(len(network.first))
    mouth, into = 2 * stretch + (downstream > 0), np.full(len(stretch), -1)
    river = np.flatnonzero(downstream)
    if not len(river):
        return Flow(np.zeros(len(stretch)), mouth, into)
    top, bottom = network.node[mouth[river] ^ 1], network.node[mouth[river]]
    order, next_one = _courses(top, bottom, network.length[river], kind[river], len(network.degree))
    drained = network.length[river].tolist()
    for one in reversed(order):
        if next_one[one] >= 0:
            drained[next_one[one]] += drained[one]
    into[river] = np.append(river, -1)[next_one]
    return Flow(np.bincount(river, drained, len(stretch)) if known is None else abs(known), mouth, into)


def main_inflows(flow: Flow, kind: Array) -> Array:
    """For each stretch that has any, its inflow of the same kind, or else the largest."""
    inflow = np.flatnonzero(flow.into >= 0)
    score = flow.drained[inflow] + flow.drained.max() * (kind[inflow] == kind[flow.into[inflow]])
    return inflow[least_of_each(flow.into[inflow], -score)]


def _directions(network: Network) -> Array:
    """For each stretch: 1 if it is a river that is digitised downstream, -1 if upstream, and otherwise 0."""
    start, end, degree = network.node[::2], network.node[1::2], network.degree
    piece, is_junction = components(len(degree), start, end), degree > 2
    junctions = np.bincount(piece, is_junction)

    def share_with_one(nodes: Array) -> Array:
        count = np.bincount(piece, is_junction & (np.bincount(nodes, minlength=len(degree)) == 1))
        return (count + _BORROWED * count.sum() / max(junctions.sum(), 1)) / (junctions + _BORROWED)

    down, up = share_with_one(start), share_with_one(end)
    return np.where(np.maximum(down, up) < _CONFLUENCES, 0, np.where(down >= up, 1, -1))[piece[start]]


def _courses(top: Array, bottom: Array, length: Array, kind: Array, nodes: int) -> tuple[list[int], list[int]]:
    """The stretches, each after the one that takes its water, and that one or -1. A circle is cut somewhere."""
    outflows, offsets = np.argsort(top, kind="stable").tolist(), offsets_of(np.bincount(top, minlength=nodes)).tolist()
    below = [outflows[offsets[node] : offsets[node + 1]] for node in bottom.tolist()]
    lengths, kinds = length.tolist(), kind.tolist()
    to_sea, next_one, is_seen, order = [0.0] * len(top), [-1] * len(top), [False] * len(top), []
    stack = list(range(len(top)))
    while stack:
        one = stack.pop()
        if one < 0:  # All below it is done, or is on the circle that led here.
            one = ~one
            ways = [(kinds[way] == kinds[one], to_sea[way], way) for way in below[one] if to_sea[way]]
            _, rest, next_one[one] = max(ways, default=(False, 0.0, -1))
            to_sea[one] = lengths[one] + rest
            order.append(one)
        elif not is_seen[one]:
            is_seen[one] = True
            stack.append(~one)
            stack += below[one]
    return order, next_one
