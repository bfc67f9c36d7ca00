"""Scale laws: at which map scale does each merge happen? Scales are denominators."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum

import numpy as np

from ..base.arrays import Array, indexes

_BASE_FACE_SIZE = 0.005  # m on screen of the mean face at the estimated base scale
_REGION_SIZE = 0.008  # m on screen of the median region when the region map appears


class Law(Enum):
    SMALLEST_AREA = "smallest_area"
    FIXED_COUNT = "fixed_count"
    RADICAL = "radical"
    KEEP_FACES = "keep_faces"


@dataclass(frozen=True)
class LawSettings:
    law: Law = Law.SMALLEST_AREA
    smallest_size: float = 0.002  # m on screen
    base_scale: float | None = None  # up to which the map is the source
    region_from: float | None = None  # the range of scales that shows exactly the regions
    region_to: float | None = None


def base_scale(settings: LawSettings, face_area: Array) -> float:
    """S₀, as given or estimated from the size of the faces."""
    return settings.base_scale or float(np.sqrt(face_area.mean()) / _BASE_FACE_SIZE)


def merge_scales(settings: LawSettings, importance: Array, density: float, face_area: Array, drops: Array) -> Array:
    """The scale of each merge, from the importance of the face that it removes.

    `density` is the importance of a usual m². `drops` has the scales at which faces without a
    neighbour go, since those count towards the number of faces too.
    """
    if settings.law not in (Law.FIXED_COUNT, Law.RADICAL):
        scales = np.sqrt(importance / density) / settings.smallest_size
        # Faces of no importance go first, but they must show at some scale.
        first = scales[scales > 0].min(initial=base_scale(settings, face_area) * 2)
        scales = np.maximum(scales, first / 2)
        return not_before(scales, settings.base_scale) if settings.base_scale else scales

    count, start = len(face_area), base_scale(settings, face_area)
    exponent = 2.0 if settings.law is Law.FIXED_COUNT else 0.5
    merges_before_drop = count * (1 - (start / np.sort(drops)) ** exponent) - indexes(len(drops))
    merge = indexes(len(importance))
    removed = merge + np.searchsorted(np.maximum.accumulate(merges_before_drop), merge, "right")
    return start * (count / (count - removed - 0.5)) ** (1 / exponent)


def region_range(settings: LawSettings, region_area: Array) -> tuple[float, float]:
    """The range of scales over which the map shows exactly the regions."""
    base, end = settings.base_scale or 0.0, settings.region_to
    natural = max(float(np.sqrt(np.median(region_area))) / _REGION_SIZE, 2 * base)
    start = settings.region_from or (max(end / 2, (base * end) ** 0.5) if end else natural)
    return start, end or 2 * start


def not_before(scales: Array, start: float) -> Array:
    """Squeeze ascending scales that come too early into the half octave after `start`."""
    end = start * 2**0.5
    if not len(scales) or scales[0] > start:
        return scales
    return np.where(scales < end, np.interp(scales, [scales[0], end], [start * 1.001, end]), scales)


def ending_at(scales: Array, end: float, start: float) -> Array:
    """Spread the last of ascending scales so that the very last is `end`.

    The number of faces falls evenly over the two octaves before it, or from `start` on.
    """
    if not len(scales):
        return scales
    begin = max(end / 4, start if start < end else 0)
    late = scales > begin
    late[-1] = True
    remaining = indexes(np.count_nonzero(late))[::-1] + 1
    result = scales.copy()
    result[late] = end * (begin / end) ** (np.log(remaining) / np.log(remaining[0] + 1))
    return result
