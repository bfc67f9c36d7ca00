"""The ids of format 2, which an edit elsewhere does not shift.

A *record* is the lasting number of a source feature. What stands for that feature alone has the record as its id.
All else that has its attributes is one of its *versions*, counted from 1, and the version is in the high bits.
"""

from __future__ import annotations

from ..base.arrays import Array, paired

RECORD_BITS = 28
LAST_RECORD = 2**RECORD_BITS - 1


def ids_of(version: Array | int, record: Array) -> Array:
    return paired(version, record, RECORD_BITS)


def record_of(ids: Array) -> Array:
    return ids & LAST_RECORD
