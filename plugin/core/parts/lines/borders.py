"""What a tile tells of its proposal, and what it asks. A *border* stretch is one that comes near another tile's."""

from __future__ import annotations

import numpy as np
import shapely

from ...base.arrays import Array, components, indexes, position_hashes
from ...base.table import Table
from ...network.graph import Network
from ...network.structure import TOLERANCE
from ...network.tree import stretch_boxes
from ..tallies import hashed
from ..tile import Tile
from .forest import lasting_forest, lives_of, peeled
from .runs import Runs, is_unseen


def ids_of(runs: Runs) -> Array:
    """For each stretch, the same in any tile that sees all of it."""
    network = runs.network
    ends = (axis[at] for at in (network.first, network.first + 1, network.last) for axis in (network.x, network.y))
    return hashed(runs.table["label"][network.source], *ends)


def are_borders(runs: Runs, tile: Tile) -> Array:
    """Of own stretches and others' alike. Near is where simplifying one must mind the other."""
    network, own, others = runs.network, np.flatnonzero(runs.is_own), np.flatnonzero(~runs.is_own)
    is_out = is_unseen(network.x, network.y, tile)
    is_border = runs.is_own & (is_out[network.first] | is_out[network.last])
    if len(own) and len(others):
        reach = tile.tolerances(TOLERANCE).max(initial=0) * np.array([-0.6, -0.6, 0.6, 0.6])
        boxes = shapely.box(*(stretch_boxes(network) + reach).T)
        one, other = shapely.STRtree(boxes[others]).query(boxes[own])
        is_border[own[one]] = is_border[others[other]] = True
    return is_border


def told(network: Network, proposal: Table, end: int) -> Table:
    """Of the own stretches, those that `settle.py` needs, with their `nodes` and the `lives` of those.

    These are the borders, the strokes that cross a rim, and as much of the rest as shows how all that is connected.
    What lasts through the tier counts as one node.
    """
    high, stroke, is_border = proposal["high"], proposal["stroke"], proposal["is_border"]
    is_crossing = np.isin(stroke, stroke[is_border & (stroke >= 0)])
    is_firm, ends = (high == end) & ~is_border, network.node.reshape(-1, 2)
    place = components(len(network.degree), *ends[is_firm].T)
    one, other = place[ends].T
    life, is_told = lives_of(int(place.max()) + 1, one, other, high), (is_border | is_crossing) & ~is_firm

    rest = np.flatnonzero(~is_firm)
    forest = rest[lasting_forest(one[rest], other[rest], high[rest]) & ~is_told[rest]]
    is_fixed = np.bincount(np.append(one[is_told], other[is_told]), minlength=len(life)) > 0
    is_told[np.delete(forest, peeled(one[forest], other[forest], is_fixed, high[forest], life)[0])] = True

    vertex = np.zeros(len(life), np.int64)
    vertex[place[network.node]] = np.column_stack([network.first, network.last]).ravel()
    nodes, lives = position_hashes(network.x[vertex], network.y[vertex])[place[ends]], life[place[ends]]
    rows = proposal.only("id", "high", "stroke", "reach", "drained").adding(nodes=nodes, lives=lives)
    rows["joints"] = proposal["joints"] * (is_border & (stroke >= 0))[:, None]
    return rows.take(indexes(len(high))[is_told])
