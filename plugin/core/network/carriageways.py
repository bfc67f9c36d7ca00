"""Find the two carriageways of one road, so that neither is taken for a needless copy of the other."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, pair_keys
from .probes import Pieces, Probes

_APART = 60.0  # m at most
_SHORTEST = 500.0  # m
_PARALLEL = 0.9


def carriageways(probes: Probes, kind: Array) -> Array:
    """The sorted `pair_keys` of long strokes of one kind that run against each other, with no third beside them.

    A stroke whose stretches run both ways has lost its direction, and may pair with any.
    """
    long = np.flatnonzero(probes.strokes.span > _SHORTEST)
    if len(long) < 2:
        return long[:0]
    grain = max(_APART, probes.strokes.length[long].sum() / (probes.most_pieces - len(long)))
    asking = probes.of(long)
    seen = Pieces(probes, long, grain).seen_from(asking, np.full(len(asking), _APART))
    (dx, dy), (other_dx, other_dy) = probes.headings(probes.along[seen.probe]), probes.headings(seen.along)
    own, agreement = probes.stroke[seen.probe], dx * other_dx + dy * other_dy
    is_beside = (abs(agreement) > _PARALLEL) & (kind[own] == kind[seen.stroke])
    is_alone = np.bincount(seen.probe, is_beside)[seen.probe] == 1
    forwards = np.add.reduceat(probes.strokes.heading, probes.strokes.offsets[:-1])
    is_one_way = abs(forwards) == np.diff(probes.strokes.offsets)
    is_pair = is_beside & is_alone & ((agreement < 0) | ~is_one_way[own] | ~is_one_way[seen.stroke])
    keys, count = np.unique(pair_keys(own[is_pair], seen.stroke[is_pair]), return_counts=True)
    return keys[count > 2]
