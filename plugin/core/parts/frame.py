"""The square that the tiles fill, and tests on boxes."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, paired, unpaired
from ..base.geometry import Window

SIDE = 2**30  # cells along the frame
NO_BOX = np.array([np.inf, np.inf, -np.inf, -np.inf])  # It meets nothing, and adds nothing to another box.


class Frame(NamedTuple):
    """The square that the tiles fill. A *spot* is one of its cells, as one number: it tells whose a thing is."""

    x: float
    y: float
    cell: float

    @classmethod
    def around(cls, extent: Window) -> Frame:
        """With room to grow, and at odd coordinates, so that no vertex lies on a rim."""
        size = max(extent.size, 1e-6 * max(map(abs, extent)), 1e-6)
        x, y = (extent.xmin + extent.xmax) / 2, (extent.ymin + extent.ymax) / 2
        return cls(x - size * np.pi / 2, y - size * np.e / 1.75, size * 3.1234567891 / SIDE)

    def spots(self, x: Array, y: Array) -> Array:
        column, row = (np.clip(np.nan_to_num(offset / self.cell), 0, SIDE - 1) for offset in (x - self.x, y - self.y))
        return paired(column.astype(np.int64), row.astype(np.int64))

    def boxes(self, cells: Array) -> Array:
        """(…, 4) cells → coordinates."""
        return np.array([self.x, self.y] * 2) + np.asarray(cells) * self.cell

    def boxes_at(self, spots: Array) -> Array:
        return self.boxes(np.tile(np.column_stack(unpaired(spots)), 2) + 0.5)

    @property
    def window(self) -> Window:
        return Window(*self.boxes(np.array([0, 0, SIDE, SIDE])).tolist())


def meets(boxes: Array, window: Window) -> Array:
    west, south, east, north = boxes.T
    return (west <= window.xmax) & (south <= window.ymax) & (east >= window.xmin) & (north >= window.ymin)


def lies_in(boxes: Array, window: Window) -> Array:
    west, south, east, north = boxes.T
    return (west > window.xmin) & (south > window.ymin) & (east < window.xmax) & (north < window.ymax)
