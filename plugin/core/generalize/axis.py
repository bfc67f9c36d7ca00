"""The axis of steps for lines and points, where any number of things may happen in one step."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, indexes
from .laws import Law, LawSettings, merge_scales
from .steps import LEVELS_PER_OCTAVE, Steps, first_level_scale


def scales_by_law(size: Array, settings: LawSettings) -> Array:
    """The scale at which each thing goes, from the length in metres that is then the smallest size on screen.

    Every law keeps the order and the ties. Infinity is never.
    """
    scales, goes = np.full(len(size), np.inf), np.isfinite(size)
    if settings.law is Law.KEEP_FACES or not goes.any():
        return scales
    ascending = np.sort(size[goes])
    real = ascending[ascending > 0]
    usual_area = np.full(len(size), np.median(real) ** 2 if len(real) else settings.smallest_size**2)
    in_order = merge_scales(settings, ascending**2, 1.0, usual_area, np.zeros(0))
    scales[goes] = in_order[np.searchsorted(ascending, size[goes], "right") - 1]
    return scales


def level_scales(short_segment: float, settings: LawSettings, end: float) -> Array:
    """A ladder of scales for simplifying, from where a segment of this length is about to vanish."""
    start = first_level_scale(short_segment, settings.base_scale or 0, end)
    count = max(int(np.ceil(np.log2(end / start) * LEVELS_PER_OCTAVE)), 0) + 1
    return start * 2 ** (indexes(count) / LEVELS_PER_OCTAVE)


@dataclass(frozen=True)
class Axis:
    scale: Array  # (steps,) ascending, of step 1 onwards
    settings: LawSettings

    def step_of(self, scales: Array) -> Array:
        """The first step at or after each scale. Scale 0 is step 0, and infinity is the end of the axis."""
        return np.searchsorted(np.append(0, self.scale), scales).astype(np.int64)

    def steps(self, levels: Array, face_low: Array, face_high: Array) -> Steps:
        """The importance of a step is the area, in m², of a square of the smallest size."""
        scale = np.concatenate([[0], self.scale, [self.scale.max(initial=1) * 1.001]])
        bits, index = ((scale * self.settings.smallest_size) ** 2).view(np.int64), indexes(len(scale))
        importance = (np.maximum.accumulate(bits - index) + index).view(np.float64)  # Ties become float steps.
        start = self.settings.base_scale or 0.0
        return Steps(scale, importance, self.step_of(levels), face_low, face_high, (start, start))
