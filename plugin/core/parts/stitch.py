"""Close what tiles leave open along their rims.

Nearly always, both sides of a rim show the same feature at every step, and nothing is needed. Elsewhere, as where two
tiles have cut a road into other cells, a *stub* runs along the rim. A view leaves it out while both sides are alike.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..base.arrays import Array, indexes
from ..base.table import Table
from ..generalize.forest import NEVER, Chains
from ..model.content import ShownEdges
from .plan import Tier
from .rim import EAST, NORTH, SOUTH, WEST, Rim
from .sheets import leaves_of, owner_of
from .tile import Tile


def rim_table(rim: Rim, leaf: Array, past: Array, tile: Tile) -> Table:
    """The stretches with a face: `side`, `start`, `end`, `leaf` and `past`. The arrays go by face, then the outside."""
    x, y = rim.ends
    ends = np.sort(np.where(np.repeat(rim.side, 2) % 2, y, x).reshape(-1, 2), axis=1)
    table = Table(
        side=rim.side,
        start=ends[:, 0],
        end=ends[:, 1],
        leaf=leaves_of(owner_of(tile), leaf[rim.face]),
        past=past[rim.face],
    )
    return table.take(table["past"] != 0)


def addressed(rim: Table, tile: Tile, tier: Tier) -> Iterator[tuple[int, Table]]:
    """A tile stitches its own east and north side."""
    if not rim.count:
        return
    for number in tier.meeting(tile.rectangle):
        other = tier.tiles[number]
        is_theirs = (rim["side"] == EAST) | (rim["side"] == NORTH) if other is tile else np.zeros(rim.count, bool)
        for side, axis in (WEST, 0), (SOUTH, 1):
            if other.cells[axis + 2] == tile.cells[axis]:
                start, end = other.rectangle[1 - axis], other.rectangle[3 - axis]
                is_theirs |= (rim["side"] == side) & (rim["end"] > start) & (rim["start"] < end)
        if is_theirs.any():
            yield number, rim.take(is_theirs)


def stubs_of(rims: Table, tile: Tile) -> tuple[ShownEdges, Chains]:
    """They run anticlockwise round the tile, and their leaves are those of the file."""
    box, found = tile.rectangle, [np.zeros((0, 4))]
    leaves = [np.zeros((0, 2), np.int64)]
    for own, other, axis in ((EAST, WEST, 1), (NORTH, SOUTH, 0)) if rims.count else ():
        sides = [rims.take(rims["side"] == side) for side in (own, other)]
        cuts = np.concatenate([side[name] for side in sides for name in ("start", "end")])
        cuts = np.unique(np.clip(cuts, box[axis], box[axis + 2]))
        (left, left_past), (right, right_past) = (_at(side, cuts[:-1]) for side in sides)
        differs = np.flatnonzero(left_past != right_past)
        start, end, fixed = cuts[differs], cuts[differs + 1], np.full(len(differs), box[3 - axis])
        found.append(np.column_stack([fixed, start, fixed, end] if axis else [end, fixed, start, fixed]))
        leaves.append(np.column_stack([left, right])[differs])
    ends, (left, right) = np.vstack(found), np.vstack(leaves).T
    stub, high = indexes(len(ends)), np.full(len(ends), tile.end - tile.start)
    boxes = np.hstack([np.minimum(ends[:, :2], ends[:, 2:]), np.maximum(ends[:, :2], ends[:, 2:])])
    x, y = ends.reshape(-1, 2).T.copy()
    chains = Chains(x, y, indexes(len(x)), np.full(len(x), NEVER), 2 * indexes(len(stub) + 1), high)
    return ShownEdges(stub + 1, 0 * high, high, boxes, 2 * stub, 2 * stub + 1, left, right), chains


def _at(side: Table, places: Array) -> tuple[Array, Array]:
    """The leaf and the past just after each place, or those of the outside."""
    side = side.take(np.lexsort((side["end"], side["start"])))
    row = np.searchsorted(side["start"], places, "right") - 1
    row[places >= np.append(side["end"], np.inf)[row]] = -1
    return np.append(side["leaf"], -1)[row], np.append(side["past"], 0)[row]
