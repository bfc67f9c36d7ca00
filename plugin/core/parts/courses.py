"""The lines that a tile hands over."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, offsets_of, owners, ranges
from ..generalize.forest import Chains
from ..generalize.simplify import KEPT, Detail
from ..model.ladder import scale_at
from ..view.bends import longest_straight
from .tile import Tile


def last_courses(chains: Chains, detail: Detail, first: Array, last: Array, tile: Tile) -> tuple[Array, Array, Array]:
    """x, y and offsets of what is left of these ranges of vertices.

    The next tier takes them for its source. So a long shortcut gets points on it, at which it can bend in a projection.
    """
    kept = np.flatnonzero(detail.level[: len(chains.x)] == KEPT)
    start = np.searchsorted(kept, first)
    sizes = np.searchsorted(kept, last, "right") - start
    vertex, offsets = kept[ranges(start, sizes)], offsets_of(sizes)
    following = np.roll(vertex, -1)
    following[offsets[1:] - 1] = vertex[offsets[1:] - 1]
    x, y = chains.x[vertex], chains.y[vertex]
    dx, dy = chains.x[following] - x, chains.y[following] - y
    longest = longest_straight(float(scale_at(tile.end))) / tile.rules.units.metres
    pieces = np.clip(np.ceil(np.hypot(dx, dy) / longest), 1, np.maximum(following - vertex, 1)).astype(np.int64)
    on, share = owners(pieces), ranges(0 * pieces, pieces) / np.repeat(pieces, pieces)
    return x[on] + share * dx[on], y[on] + share * dy[on], offsets_of(pieces)[offsets]
