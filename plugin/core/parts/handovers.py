"""What the tiles of one tier have left, as the source of the next."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from ..base.arrays import Array
from ..base.geometry import Window
from ..base.table import Parcel, Table, blobs
from ..store.notes import Notes
from .frame import NO_BOX, meets
from .plan import Tier
from .tile import Tile
from .tiling import VERTICES_A_FACE, Load

HANDOVER, REACH = "handover", "reach"


def reach_of(tables: dict[str, Table]) -> Array:
    """The box around all that a tile hands over."""
    boxes = np.vstack([NO_BOX, *(table["box"] for table in tables.values() if table.count)])
    return np.append(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0))


class Handovers:
    def __init__(self, notes: Notes, tier: Tier) -> None:
        self._notes, self._tier = notes, tier
        reach = notes.all_on(REACH)
        self._reach = np.array([np.frombuffer(reach[number], "<f8") for number in tier.tiles])
        self._of = lru_cache(64)(self._read)

    def load(self) -> Load:
        frame, spots, faces = self._tier.tiles[self._tier.first].rules.frame, [np.zeros(0, np.int64)], [np.zeros(0)]
        for number in self._tier.tiles:
            for table in filter(None, self._of(number).values()):
                spots.append(frame.spots(*((table["box"][:, :2] + table["box"][:, 2:]) / 2).T))
                sizes = np.array(list(map(len, table["wkb"]))) if "wkb" in table else None
                faces.append(np.full(table.count, 0.2) if sizes is None else 1 + sizes / 16 / VERTICES_A_FACE)
        return Load(np.concatenate(spots), np.concatenate(faces))

    def tables_for(self, tile: Tile) -> dict[str, Table]:
        near = [
            self._of(self._tier.first + place) for place in np.flatnonzero(meets(self._reach, tile.window)).tolist()
        ]
        tables = {name: Table.joined(one.get(name, Table()) for one in near) for name in sorted(set().union(*near))}
        found = {name: _in_view(table, tile.window) for name, table in tables.items() if table.count}
        return {name: table for name, table in found.items() if table.count}

    def _read(self, number: int) -> dict[str, Table]:
        data = self._notes.kept(HANDOVER, number)
        return Parcel.unpack(data).tables if data else {}


def _in_view(table: Table, window: Window) -> Table:
    """The further pieces of a face come along without their shapes, since they add to its importance."""
    is_near = meets(table["box"], window)
    if "key" not in table or "wkb" not in table:
        return table.take(is_near)
    table = table.adding(wkb=np.where(is_near, table["wkb"], blobs([b""])))
    return table.take(np.isin(table["key"], table["key"][is_near]))
