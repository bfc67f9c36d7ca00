"""Features → their single polygons, lines or points. Needs shapely 2."""

from __future__ import annotations

from itertools import compress

import numpy as np
import shapely

from ..base.arrays import Array, accumulate_runs, indexes, is_run_start, least_of_each, running_total
from ..base.geometry import Window
from ..base.table import Table, blobs
from ..base.units import Units
from ..intake.shapes import DIMENSIONS, shapes_of
from ..topology.singles import singles
from .frame import Frame, lies_in, meets
from .giants import MOST_VERTICES, Giant
from .lines.long_lines import LongLine

_FIRST_VERTEX = np.array([0, 5, 9, 13])  # by WKB type
_MULTI = 9  # bytes before the only part


class Pieces:
    """`table` has `feature`, `part`, `wkb`, `box`, `spot`, `label_spot`, and its share as `before` and `after`.

    A piece's spot is at its first vertex, and its feature's at that of the largest piece. The only piece is part 0.
    """

    def __init__(self, wkbs: list[bytes], boxes: Array, geometry: str, units: Units, frame: Frame) -> None:
        is_single, single, xy = _unwrapped(wkbs, geometry)
        count = len(single)
        spot = frame.spots(*np.where(np.isfinite(xy), xy, boxes[is_single, :2]).T)
        table = Table(feature=np.flatnonzero(is_single), part=np.zeros(count, np.int64), wkb=blobs(single))
        table = table.adding(
            box=boxes[is_single], spot=spot, label_spot=spot, before=np.zeros(count), after=np.ones(count)
        )
        if not is_single.all():
            more = _exploded(shapes_of(list(compress(wkbs, ~is_single)), geometry), geometry, units, frame)
            table = Table.joined([table, more.adding(feature=np.flatnonzero(~is_single)[more["feature"]])])
        self.table = table
        self._sizes = np.fromiter(map(len, table["wkb"]), np.int64, table.count)
        heavy = np.flatnonzero((self._sizes > 16 * MOST_VERTICES) & (geometry == "polygon")).tolist()
        self.giants = {row: Giant(table["wkb"][row], units) for row in heavy}
        heavy = np.flatnonzero((self._sizes > 16 * MOST_VERTICES) & (geometry == "line")).tolist()
        heavy = [row for row in heavy if np.isfinite(LongLine.coordinates(table["wkb"][row])).all()]
        self._long_lines = {row: LongLine(table["wkb"][row], frame) for row in heavy}
        if geometry == "line":
            table["mark"], table["last_mark"] = np.zeros((2, table.count), np.int64)

    @property
    def nbytes(self) -> int:
        light = np.delete(self._sizes, list(self.giants))
        return int(light.sum()) + 130 * len(light) + sum(giant.nbytes for giant in self.giants.values())

    def load(self) -> tuple[Array, Array, Array, Array]:
        """x and y of places, and the pieces and the vertices that each stands for."""
        box, vertices = self.table["box"], self._sizes / 16
        vertices[[*self.giants, *self._long_lines]] = 0
        found = [(*((box[:, :2] + box[:, 2:]) / 2).T, np.ones(len(box)), vertices)]
        found += [(x, y, 0 * x, count) for x, y, count in (giant.load() for giant in self.giants.values())]
        found += [(x, y, 0 * x, count) for x, y, count in (line.load() for line in self._long_lines.values())]
        x, y, pieces, vertices = map(np.concatenate, zip(*found))
        return x, y, pieces, vertices

    def within(self, window: Window) -> Table:
        """Those that meet the window. A giant that is cut off has its whole `area`, and any other NaN."""
        is_near, feature = meets(self.table["box"], window), self.table["feature"]
        rows = np.flatnonzero(is_near)
        table = self.table.take(rows).adding(area=np.full(len(rows), np.nan), was_invalid=np.zeros(len(rows), bool))
        table["is_all_in_view"] = (np.bincount(feature, ~is_near) == 0)[feature[rows]]
        for row, giant in self.giants.items():
            if is_near[row] and not lies_in(giant.box, window.grown(window.size / 4)):
                at = np.searchsorted(rows, row)
                table["wkb"][at], table["area"][at] = giant.within(window), giant.area
                table["was_invalid"][at], table["is_all_in_view"][at] = giant.was_invalid, False
        long = [
            (np.searchsorted(rows, row), line.within(window)) for row, line in self._long_lines.items() if is_near[row]
        ]
        near = [table.take(np.full(some.count, at)).adding(some) for at, some in long]
        return Table.joined([table.take(~np.isin(rows, list(self._long_lines))), *near]) if near else table


def _unwrapped(wkbs: list[bytes], geometry: str) -> tuple[Array, list[bytes], Array]:
    """Which are one piece, their WKB as such, and their first vertices. Nothing is parsed."""
    kind = DIMENSIONS[geometry] + 1
    single, only = (bytes([1, *one]) for one in ([kind, 0, 0, 0], [kind + 3, 0, 0, 0, 1, 0, 0, 0, 1, kind]))
    found = [wkb if wkb.startswith(single) else wkb[_MULTI:] if wkb.startswith(only) else b"" for wkb in wkbs]
    at = int(_FIRST_VERTEX[kind])
    found = [wkb if len(wkb) >= at + 16 else b"" for wkb in found]
    is_single, found = np.fromiter(map(bool, found), bool, len(found)), list(filter(None, found))
    return is_single, found, np.frombuffer(b"".join([wkb[at : at + 16] for wkb in found]), "<f8").reshape(-1, 2)


def _exploded(shapes: Array, geometry: str, units: Units, frame: Frame) -> Table:
    single, feature = singles(shapes)
    box = shapely.bounds(single)
    with np.errstate(invalid="ignore"):
        size = {"polygon": shapely.area, "line": shapely.length, "point": shapely.is_geometry}[geometry](single) * 1.0
        if units.geographic and geometry == "polygon":
            size *= np.diff(units.equal_area(box[:, 0], box[:, 1::2])[1])[:, 0] / (box[:, 3] - box[:, 1])
    size = np.maximum(np.nan_to_num(size, posinf=0), 1e-200)
    wkbs = list(shapely.to_wkb(single, byte_order=1, output_dimension=2))
    spot = frame.spots(*_unwrapped(wkbs, geometry)[2].T)

    is_first, counts = is_run_start(feature), np.bincount(feature)
    after = accumulate_runs(np.add, size / np.bincount(feature, size)[feature], feature)
    after[np.roll(is_first, -1)] = 1
    return Table(
        feature=feature,
        part=(indexes(len(feature)) - np.searchsorted(feature, feature) + 1) * (counts[feature] > 1),
        wkb=blobs(wkbs),
        box=box,
        spot=spot,
        label_spot=spot[least_of_each(feature, -size)][running_total(is_first) - 1],
        before=np.where(is_first, 0, np.roll(after, 1)),
        after=after,
    )
