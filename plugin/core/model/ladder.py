"""The steps and ids of a file that is built in parts. Neither depends on the data, so no edit shifts them."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, paired
from .ids import RECORD_BITS, ids_of, record_of

STEPS_PER_OCTAVE = 128
STEPS_PER_LEVEL = 64
_STEP_OF_SCALE_1 = 4 * STEPS_PER_OCTAVE

# Above its record, an id has these bits for its version, then these for the polygon of its feature, and its content.
_VERSION_BITS, _PART_BITS = 13, 21
LAST_STEP = 2**_VERSION_BITS - STEPS_PER_LEVEL
FIRST_MADE_PART = 2**_PART_BITS - 2**17  # From here on, numbers are for polygons that the source does not have.
OTHER_CONTENT = 2**62
MADE_START, MADE_END = 2**30, 2**31  # in the id of an edge: there it was cut, at a point that the source lacks
FIRST_FACE_VALUES = OTHER_CONTENT  # Plus a `face_id` of the papers' tables. No dropped face's point has part 0.


def scale_at(step: Array | int) -> Array:
    """Step 0 is the source, at scale 0."""
    return np.where(np.asarray(step) > 0, 2.0 ** ((np.asarray(step) - _STEP_OF_SCALE_1) / STEPS_PER_OCTAVE), 0)


def step_at(scale: Array | float) -> Array:
    """The first step, from 1, that is not before each scale."""
    exact = np.log2(np.clip(scale, 1e-9, 1e30)) * STEPS_PER_OCTAVE + _STEP_OF_SCALE_1
    return np.maximum(np.ceil(exact - 1e-6), 1).astype(np.int64)


def id_of(record: Array, part: Array | int = 0, version: Array | int = 0) -> Array:
    return ids_of(paired(part, version, _VERSION_BITS), record)


def with_version(ids: Array, version: Array | int) -> Array:
    """The version of a merged feature is one more than its first step."""
    return id_of(record_of(ids), ids >> RECORD_BITS + _VERSION_BITS, version)


def part_of(ids: Array) -> Array:
    return ids >> RECORD_BITS + _VERSION_BITS & 2**_PART_BITS - 1


def version_of(ids: Array) -> Array:
    return ids >> RECORD_BITS & 2**_VERSION_BITS - 1


def made_part(hashes: Array) -> Array:
    return FIRST_MADE_PART + hashes % (2**_PART_BITS - FIRST_MADE_PART)
