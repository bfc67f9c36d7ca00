"""The repairs that a tile reports: those in its rectangle. Needs shapely 2."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Array
from ..base.table import Table, blobs
from ..model.ids import record_of
from ..topology.repairs import Repairs
from .tile import Tile


def own_repairs(repairs: Repairs, pieces: Table, tile: Tile) -> Table:
    """The sources of the repairs are rows of `pieces`. One that is nowhere goes by the spot of its piece."""
    repairs.add("invalid", np.flatnonzero(pieces["was_invalid"]), *np.full((2, pieces.count), np.nan))
    if not repairs.items:
        return Table()
    kind, row, x, y = map(np.array, zip(*repairs.items))
    spot = np.where(np.isfinite(x + y), tile.rules.frame.spots(x, y), pieces["own_spot"][row])
    table = Table(kind=blobs(map(str.encode, kind.tolist())), record=record_of(pieces["key"][row]), x=x, y=y)
    return table.take(tile.owns(spot))


def own_faceless(pieces: Table, sound: Array, tile: Tile) -> Table:
    """The own lines or points of which no piece is among the `sound` ones."""
    record = record_of(pieces["key"])
    lost = pieces.take(~np.isin(record, record[sound]) & tile.owns(pieces["label_spot"]) & pieces["is_all_in_view"])
    lost = lost.take(np.unique(lost["label"], return_index=True)[1])
    with np.errstate(invalid="ignore"):
        box = shapely.bounds(shapely.from_wkb(lost["wkb"], on_invalid="ignore"))
    return Table(record=lost["label"], wkb=lost["wkb"], leaf=np.full(lost.count, -1), box=box)
