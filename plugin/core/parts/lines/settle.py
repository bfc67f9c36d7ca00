"""Make one map of the proposals of all tiles of a tier. It sees only what they tell of their borders."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ...base.arrays import Array, components, find, indexes, numbered, paired
from ...base.geometry import group_boxes
from ...base.table import Table
from .forest import held_together


def settled(told: Iterable[Table]) -> Table:
    """By `id`: the step `high` at which each stretch goes, and the `reach` and `drained` of its whole stroke."""
    rows = Table.joined(
        one.adding(stroke=np.where(one["stroke"] < 0, -1, paired(place, np.maximum(one["stroke"], 0))))
        for place, one in enumerate(told)
        if one.count
    )
    if not rows:
        return Table()
    piece, first = numbered(np.where(rows["stroke"] < 0, -1 - indexes(rows.count), rows["stroke"]))
    whole = _whole_strokes(piece, rows["joints"])
    stroke, node = whole[piece], numbered(rows["nodes"].ravel())[0]
    high = _greatest(stroke, rows["high"])[stroke]  # It goes once all of it is crowded.
    high = held_together(node[::2], node[1::2], high, _greatest(node, rows["lives"].ravel()))

    number, row = numbered(rows["id"])
    return Table(
        id=rows["id"][row],
        high=_greatest(number, high),
        reach=group_boxes(rows["reach"], stroke)[stroke[row]],
        drained=np.bincount(whole, abs(rows["drained"][first]))[stroke[row]],
    )


def answers_in(settlement: Table, asked: Table) -> Table:
    if not settlement or not asked.count:
        return Table()
    row = find(settlement["id"], asked["id"])
    return settlement.take(row[row >= 0])


def _whole_strokes(piece: Array, joints: Array) -> Array:
    """For each tile's piece of a stroke."""
    count, row = int(piece.max()) + 1, np.nonzero(joints)[0]
    joint = np.unique(joints[joints != 0], return_inverse=True)[1]
    return components(count + len(joint), piece[row], count + joint)[:count]


def _greatest(group: Array, values: Array) -> Array:
    result = np.zeros(int(group.max()) + 1, np.int64)
    np.maximum.at(result, group, values)
    return result
