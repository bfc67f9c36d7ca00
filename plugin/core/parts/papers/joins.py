"""The lean edge forest of `generalize/forest.py`, in batches: joints by node, and chains by when they end."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...base.arrays import Array, batches, indexes
from ...base.progress import Progress
from ...base.table import Table
from ...generalize.forest import NEVER, chain_darts, joins, node_joints
from .borders import Borders
from .lineage import Lineage
from .shelf import Shelf

_AT_ONCE = 100_000
_MOST_BATCHES = 24  # Each looks through all items for its own, so more would cost more than linear time.


class Forest(NamedTuple):
    """Of the base edges, and the nodes. The joined edges are on the shelf."""

    high: Array  # (edges,)
    parent: Array
    is_reversed: Array
    node_high: Array  # (nodes,)


def forest_of(borders: Borders, lineage: Lineage, shelf: Shelf, progress: Progress) -> Forest:
    """The shelf gets `joined`, with `low`, `high`, `nodes`, `sides` and `parent`."""
    high = _ends(borders, lineage, progress.part(0, 0.2))
    partner, node_high = _partners(borders.node, high, progress.part(0.2, 0.5))
    count, is_joined = len(high), (partner[::2] >= 0) | (partner[1::2] >= 0)
    forest = Forest(high.copy(), np.full(count, -1, np.int32), np.zeros(count, bool), node_high)
    place = np.zeros(count, np.int32)
    for number, edges in enumerate(_grouped(high, is_joined, progress.part(0.5, 1))):
        place[edges] = indexes(len(edges))
        darts = (2 * edges[:, None] + indexes(2)).ravel()
        other = partner[darts]
        joins_at = np.where(other < 0, NEVER, node_high[borders.node[darts]]).astype(np.int64)
        own = np.where(other < 0, indexes(len(darts)), 2 * place[other >> 1] + (other & 1))
        chained, offsets = chain_darts(own, joins_at)
        dart, joint_moment, heads = darts[chained], joins_at[chained], offsets[:-1]
        of_rings = dart[heads[joint_moment[heads] != NEVER]]
        node_high[borders.node[of_rings]], joint_moment[heads] = high[of_rings >> 1], NEVER

        first, last, low, into = joins(joint_moment)
        until = np.where(into < 0, high[dart[first] >> 1], low[into])
        parent, base = np.where(into < 0, -1, into - len(dart) + count), slice(len(dart))
        forest.high[dart >> 1], forest.parent[dart >> 1] = until[base], parent[base]
        forest.is_reversed[dart >> 1] = dart & 1
        joined = Table(low=low, high=until, parent=parent, first=dart[first], last=dart[last])
        shelf.put("joined", number, _described(joined.take(slice(len(dart), None)), borders, lineage))
        count += len(low) - len(dart)
    return forest


def _ends(borders: Borders, lineage: Lineage, progress: Progress) -> Array:
    sides = borders.face.reshape(-1, 2)
    high = np.empty(len(sides), np.int32)
    for start in range(0, len(sides), _AT_ONCE):
        progress.reach(start / len(sides))
        some = slice(start, start + _AT_ONCE)
        high[some] = lineage.apart_until(*sides[some].T)
        if borders.latest is not None:
            high[some] = np.minimum(high[some], lineage.end_of_step[borders.latest[some]])
    return high


def _partners(node: Array, high: Array, progress: Progress) -> tuple[Array, Array]:
    """For each dart the one that it is joined with, or -1. For each node, when it is lost."""
    partner, node_high = np.full(len(node), -1, np.int32), np.zeros(node.max() + 1, np.int32)
    for dart in _grouped(node, True, progress):
        own_node, ends_at = node[dart], high[dart >> 1]
        other, joins_at, last = node_joints(own_node, ends_at)
        node_high[own_node.min() : own_node.max() + 1] = last
        joined = np.flatnonzero((joins_at != NEVER) & (ends_at == ends_at[other]))
        partner[dart[joined]], node_high[own_node[joined]] = dart[other[joined]], joins_at[joined]
    return partner, node_high


def _described(joined: Table, borders: Borders, lineage: Lineage) -> Table:
    first, low = joined["first"], joined["low"]
    table = joined.only("low", "high", "parent").adding(
        nodes=borders.node[np.column_stack([first, joined["last"] ^ 1])],
        sides=np.column_stack([lineage.faces_at(borders.face[dart], low) for dart in (first, first ^ 1)]),
    )
    return Table({name: column.astype(np.int32) for name, column in table.items()})


def _grouped(group: Array, is_wanted: Array | bool, progress: Progress) -> Iterator[Array]:
    """The wanted items in batches of whole groups."""
    shift = max(int(group.max()).bit_length() - 14, 0)
    bucket = np.where(is_wanted, (group >> shift).astype(np.int16) + 1, np.int16(0))
    counts = sum(np.bincount(some, minlength=2**14 + 1) for some in np.array_split(bucket, _MOST_BATCHES))
    counts = np.asarray(counts)[1:]
    for some in batches(counts, max(_AT_ONCE, int(counts.sum()) // _MOST_BATCHES)):
        progress.reach(counts[: some.start].sum() / max(counts.sum(), 1))
        if len(items := np.flatnonzero((bucket > some.start) & (bucket <= some.stop))):
            yield items
