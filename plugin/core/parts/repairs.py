"""The repairs that a tile reports: those in its rectangle."""

from __future__ import annotations

import numpy as np

from ..base.table import Table, blobs
from ..model.ids import record_of
from ..topology.repairs import Repairs
from .plan import Tile


def own_repairs(repairs: Repairs, pieces: Table, tile: Tile) -> Table:
    """The sources of the repairs are rows of `pieces`. One that is nowhere goes by the spot of its piece."""
    repairs.add("invalid", np.flatnonzero(pieces["was_invalid"]), *np.full((2, pieces.count), np.nan))
    if not repairs.items:
        return Table()
    kind, row, x, y = map(np.array, zip(*repairs.items))
    spot = np.where(np.isfinite(x + y), tile.rules.frame.spots(x, y), pieces["own_spot"][row])
    table = Table(kind=blobs(map(str.encode, kind.tolist())), record=record_of(pieces["key"][row]), x=x, y=y)
    return table.take(tile.owns(spot))
