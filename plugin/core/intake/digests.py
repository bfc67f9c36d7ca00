"""64-bit digests of many things at once. They tell an edit, and keep no secret."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array

_ODD = np.uint64(0x9E3779B97F4A7C15), np.uint64(0xBF58476D1CE4E5B9)
_HALF = np.uint64(32)


def mixed(one: Array, other: Array) -> Array:
    """A digest of each pair of 64-bit values, whatever their type. Digests of the items of a whole may be added up."""
    digest = one.view(np.uint64) * _ODD[0]
    digest ^= digest >> _HALF
    digest *= _ODD[1]
    digest ^= other.view(np.uint64)
    for factor in _ODD:
        digest ^= digest >> _HALF
        digest *= factor
    digest ^= digest >> _HALF
    return digest.view(np.int64)


def shortened(digests: Array) -> Array:
    """As a file keeps them, in five bytes."""
    return digests % 2**39


def checksum_of(ids: Array, digests: Array) -> int:
    """Of features with their ids. Those of batches add up, in any order."""
    return int((mixed(shortened(digests), ids).view(np.uint64) >> _HALF).sum())
