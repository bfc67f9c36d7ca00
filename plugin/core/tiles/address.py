"""Where a tile is. The *world* is the square of Web Mercator: 0 to 1 from the west, and 0 to 1 from the north."""

from __future__ import annotations

from typing import NamedTuple

from ..base.geometry import Window

CELLS = 4096  # along the side of a tile
BUFFER = 1 / 64  # of a tile: how far its features go on beyond it, so that no cut shows


class Tile(NamedTuple):
    z: int
    x: int
    y: int

    def children(self) -> list[Tile]:
        return [Tile(self.z + 1, 2 * self.x + right, 2 * self.y + down) for right in (0, 1) for down in (0, 1)]

    def neighbours(self) -> list[Tile]:
        places = ((self.x + right, self.y + down) for right in (-1, 0, 1) for down in (-1, 0, 1) if right or down)
        return [Tile(self.z, x % 2**self.z, y) for x, y in places if 0 <= y < 2**self.z]

    def box(self) -> Window:
        """In the world, with the buffer."""
        side = 0.5**self.z
        return Window(self.x * side, self.y * side, (self.x + 1) * side, (self.y + 1) * side).grown(BUFFER * side)

    def number(self) -> int:
        """The tile id of PMTiles: zoom after zoom, each along a Hilbert curve."""
        number, x, y = (4**self.z - 1) // 3, self.x, self.y
        for half in (2**power for power in reversed(range(self.z))):
            (right, x), (down, y) = divmod(x, half), divmod(y, half)
            number += half * half * (3 * right ^ down)
            if not down:
                x, y = (half - 1 - y, half - 1 - x) if right else (y, x)
        return number


WORLD = Tile(0, 0, 0)
