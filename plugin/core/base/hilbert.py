"""The Hilbert curve, which keeps what is near in the plane near in a list."""

from __future__ import annotations

import numpy as np

from .arrays import Array, indexes


def hilbert(x: Array, y: Array, bits: int) -> Array:
    """The place of each grid cell along the curve. `bits` is a multiple of four: it takes so many at a time."""
    place, turn = np.zeros(len(x), np.int64), np.zeros(len(x), np.int32)
    for shift in range(bits - 4, -1, -4):
        entry = _HILBERT_TABLE[turn | (x >> shift & 15) << 4 | y >> shift & 15]
        place, turn = place << 8 | entry & 255, entry & 768
    return place


def _hilbert_table() -> Array:
    """Maps (mirrored, swapped, x, y) to (mirrored, swapped, place), with 1, 1 and 8 bits."""
    index = indexes(1024).astype(np.int32)
    mirrored, swapped, place = index >> 9, index >> 8 & 1, np.zeros_like(index)
    for bit in 3, 2, 1, 0:
        x, y = (index >> 4 + bit & 1) ^ mirrored, (index >> bit & 1) ^ mirrored
        x, y = np.where(swapped, y, x), np.where(swapped, x, y)
        place = place << 2 | (3 * x) ^ y
        mirrored, swapped = mirrored ^ (x & (1 - y)), swapped ^ (1 - y)
    return mirrored << 9 | swapped << 8 | place


_HILBERT_TABLE = _hilbert_table()
