"""Follow stretches from one into the next."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, cycles, indexes, offsets_of, paired, ranges


def walks(partner: Array, firmness: Array | int = 0) -> tuple[Array, Array]:
    """The dart by which each stretch is entered, walk by walk, with ragged offsets.

    A dart's `partner` is the one that it is joined with, or itself. A ring opens at the joint of least `firmness`.
    A walk starts at the start of a stretch if it can, so stretches that all run one way are walked that way.
    """
    darts = indexes(len(partner))
    is_end = partner == darts
    # A walk turns round at an end, so an open one is one cycle, there and back, and a ring is two.
    rank = paired(np.where(is_end, darts & 1, firmness + 2), np.minimum(darts, partner), 31)
    order, offsets = cycles(partner[darts ^ 1], rank)
    head, length = order[offsets[:-1]], np.diff(offsets)
    is_chosen = paired(head & 1, head) < paired(partner[head] & 1, partner[head])
    count = np.where(is_end[head], length // 2, length * is_chosen)
    return order[ranges(offsets[:-1], count)], offsets_of(count[count > 0])
