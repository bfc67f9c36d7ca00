"""The connected pieces of a graph."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, indexes, running_total


def components(a: Array, b: Array, count: int) -> Array:
    """The piece that each of `count` nodes is in, given the links a–b. Pieces are numbered from 0."""
    root = indexes(count)
    while (is_open := root[a] != root[b]).any():
        a, b = root[a[is_open]], root[b[is_open]]
        np.minimum.at(root, np.maximum(a, b), np.minimum(a, b))
        while ((further := root[root]) != root).any():
            root = further
    return (running_total(root == indexes(count)) - 1)[root]
