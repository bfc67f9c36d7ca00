"""The scale law as a file stores it: knots that tie map scales to steps and importances."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array

FOREVER = 1e12  # a scale that no map has


class Cut(NamedTuple):
    """One map of the structure: the faces after `step`, and the vertices after `level` levels."""

    step: int
    level: int

    def unsimplified(self) -> Cut:
        return Cut(self.step, 0)


@dataclass(frozen=True)
class ScaleLaw:
    """Ascending knots, from the source at scale 0 to the last step. All arrays are (knots,)."""

    scale: Array
    step: Array
    imp_sel: Array
    level: Array
    face_count: Array

    @property
    def last_step(self) -> int:
        return int(self.step[-1])

    def at_step(self, step: int) -> Cut:
        """Past the last step, the last map stays."""
        step = min(max(int(step), 0), self.last_step)
        return Cut(step, int(self.level[np.searchsorted(self.step, step, "right") - 1]))

    def at_scale(self, scale: float) -> Cut:
        return self.at_step(int(np.interp(scale, self.scale, self.step)))

    def at_face_count(self, count: int) -> Cut:
        """The most detailed map with this many faces, or with the nearest number that there is."""
        knot = int(np.searchsorted(-self.face_count, -max(count, self.face_count[-1])))
        step = self.step[knot] - max(count - self.face_count[knot], 0)
        return self.at_step(int(max(step, self.step[knot - 1] + 1)) if knot else 0)

    def faces_at(self, cut: Cut) -> int:
        """Exact in format 1, where each step between two knots takes one face away."""
        return round(float(np.interp(cut.step, self.step, self.face_count)))

    def imp_sel_at(self, scale: float) -> float:
        return float(np.interp(scale**2, self.scale**2, self.imp_sel))

    def scale_of(self, step: Array | int) -> Array:
        """The scale at which each step happens; `FOREVER` for the end of the last face."""
        return np.asarray(np.interp(step, self.step, self.scale, right=FOREVER))

    def first_step_of(self, level: int) -> int:
        return int(self.step[np.searchsorted(self.level, level)])

    def level_steps(self) -> Array:
        """The step of each level."""
        return self.step[1:][np.diff(self.level) > 0]
