"""Which tiles of a zoom may hold anything, without trying the many that cannot."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..base.arrays import Array
from ..base.progress import Progress
from ..model.rows import RowSource
from ..view.faces import batches_in
from .address import WORLD, Tile
from .cutter import Cutter


def occupied_tiles(cutter: Cutter, zoom: int, scale: float, progress: Progress) -> list[Tile]:
    """In the order of their numbers."""
    tiles: set[Tile] = set()
    for source in cutter.layers.values():
        for faces in batches_in(source, None, source.description.law.at_scale(scale), progress):
            tiles.update(_below(WORLD, zoom, source.grid.boxes(faces.box.T), cutter, source, scale, progress))
    return sorted(tiles, key=Tile.number)


def _below(
    tile: Tile, zoom: int, boxes: Array, cutter: Cutter, source: RowSource, scale: float, progress: Progress
) -> Iterator[Tile]:
    """A feature's box may be all but empty, as that of a road or a country with islands is. Only a view can tell."""
    progress.check()
    meets, is_sure = np.zeros(len(boxes), bool), False
    for window in cutter.windows(tile):
        meets |= (boxes[:, :2] <= window[2:]).all(axis=1) & (boxes[:, 2:] >= window[:2]).all(axis=1)
        is_sure |= bool(((boxes[:, :2] >= window[:2]).all(axis=1) & (boxes[:, 2:] <= window[2:]).all(axis=1)).any())
    if not meets.any():
        return
    if tile.z == zoom:
        yield tile
    elif is_sure or tile.z == zoom - 1 or len(cutter.read(source, tile, scale, progress)[0]):
        for child in tile.children():
            yield from _below(child, zoom, boxes[meets], cutter, source, scale, progress)
