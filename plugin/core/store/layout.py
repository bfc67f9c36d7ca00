"""The tiers and tiles of a file in parts, as far as a reader needs them."""

from __future__ import annotations

import sqlite3
from bisect import bisect_right
from collections.abc import Iterator

import numpy as np

from ..base.arrays import Array
from ..base.geometry import Window
from ..base.table import Parcel
from ..model.description import Description
from ..model.ladder import scale_at
from ..model.scale_law import Cut
from .notes import LOOSE, PLAN, Notes

_SLACK = 0.001  # m on screen: twice what simplifying may move a line
_DRIFT = 8  # smallest sizes: no point is as far from its cluster
_FEW = 6  # So many small boxes in a tile are cheaper one by one.


class Layout:
    """Tiers are counted from 0, and tiles on through all tiers."""

    def __init__(self, db: sqlite3.Connection, description: Description) -> None:
        notes, law = Notes(db), description.law
        if not (data := notes.kept(PLAN, 0)):
            raise ValueError("it lacks its plan")
        plan = Parcel.unpack(data).facts
        x, y, cell = plan["rules"]["frame"]
        self._law, self._metres = law, plan["rules"]["units"]["metres"]
        self._drift = _drift_on_screen(description)
        self.starts: list[int] = [0, *(tier["end"] for tier in plan["tiers"][:-1])]
        self._levels = [law.at_step(start - 1).level for start in self.starts]  # that each tier starts from
        self._rectangles = [np.array([x, y, x, y]) + np.array(tier["cells"]) * cell for tier in plan["tiers"]]
        self._first = [sum(map(len, self._rectangles[:tier])) for tier in range(len(self.starts) + 1)]
        self.tiles = range(self._first[-1])
        self._loose_tiers = {bisect_right(self._first, tile) - 1 for tile in notes.all_on(LOOSE)}

    def tier_at(self, step: int) -> int:
        return bisect_right(self.starts, step) - 1

    def start_of(self, step: int) -> int:
        """The first step of its tier."""
        return self.starts[self.tier_at(step)]

    def end_of(self, step: int) -> int:
        """The first step after its tier."""
        return [*self.starts, self._law.last_step + 1][self.tier_at(step) + 1]

    def tiles_at(self, step: int) -> range:
        return range(*self._first[self.tier_at(step) :][:2])

    def step_of_lines(self, cut: Cut) -> int:
        """The step whose edges give a cut its lines. A tier has no finer ones than the tier before has left it.

        So finer lines are those at the end of an earlier tier, unless a tier since has borders of its own.
        """
        own, wanted = self.tier_at(cut.step), bisect_right(self._levels, cut.level) - 1
        tier = max([wanted, *(one for one in self._loose_tiers if one <= own)])
        return cut.step if tier >= own else self.starts[tier + 1] - 1

    def slack(self, step: int) -> float:
        """How far from the source's the finest lines of its tier may be, in the units of the coordinates."""
        return _SLACK * float(scale_at(self.start_of(step))) / self._metres

    def reach(self, step: int) -> float:
        """How far outside its box a part may have members. The box of a cluster is only its point."""
        return self.slack(step) + self._drift * float(scale_at(step)) / self._metres

    def crowding(self, x: Array, y: Array, extent: Window) -> Array:
        """How dense the source is at each point, against its mean. The first tiles all hold about as much of it."""
        tiles, found = np.clip(self._rectangles[0], extent[:2] * 2, extent[2:] * 2), np.ones(len(x))
        areas = np.maximum((tiles[:, 2:] - tiles[:, :2]).prod(axis=1), 1e-300)
        for (west, south, east, north), area in zip(tiles, areas / areas.mean()):
            found[(x >= west) & (x <= east) & (y >= south) & (y <= north)] = 1 / area
        return found

    def windows(self, boxes: Array, step: int) -> Iterator[Window]:
        """They cover the (n, 4) boxes, and none is larger than a tile of that step."""
        if not len(boxes):
            return
        around, tiles = _around(boxes), self._rectangles[self.tier_at(step)]
        for tile in tiles[(tiles[:, :2] <= around[2:]).all(axis=1) & (tiles[:, 2:] >= around[:2]).all(axis=1)]:
            inner = boxes[(boxes[:, 0] <= tile[2]) & (boxes[:, 2] >= tile[0])]
            inner = inner[(inner[:, 1] <= tile[3]) & (inner[:, 3] >= tile[1])]
            inner = np.clip(inner, np.tile(tile[:2], 2), np.tile(tile[2:], 2))
            if len(inner):
                window = _around(inner)
                is_sparse = len(inner) <= _FEW and _FEW * (inner[:, 2:] - inner[:, :2]).max() < window.size
                yield from (Window(*box) for box in inner.tolist()) if is_sparse else [window]


def owners_of(tile: int) -> range:
    """Those of its own rows, and of what it has stitched."""
    return range(2 * tile, 2 * tile + 2)


def _drift_on_screen(description: Description) -> float:
    if description.geometry != "point":
        return 0
    latitude = min(max(map(abs, description.extent[1::2])), 89) if description.settings["geographic"] else 0
    return float(_DRIFT * description.settings["smallest_size"] / np.cos(np.radians(latitude)))


def _around(boxes: Array) -> Window:
    return Window(*boxes[:, :2].min(axis=0).tolist(), *boxes[:, 2:].max(axis=0).tolist())
