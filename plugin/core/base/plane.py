"""A plane in which shapes and angles are true, whatever the units of the coordinates."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .arrays import Array
from .units import METRES_PER_DEGREE, Units

_RADIUS = METRES_PER_DEGREE * 180 / np.pi
_POLE = np.radians(89.9)


@dataclass(frozen=True)
class Plane:
    """Points in metres. Degrees become Mercator's, which are too long by `stretch`."""

    x: Array
    y: Array
    geographic: bool = False

    @classmethod
    def of(cls, x: Array, y: Array, units: Units) -> Plane:
        x, y = x * units.metres, y * units.metres
        if units.geographic:
            y = _RADIUS * np.arcsinh(np.tan(np.clip(y / _RADIUS, -_POLE, _POLE)))
        return cls(x, y, units.geographic)

    def take(self, index: Array) -> Plane:
        return Plane(self.x[index], self.y[index], self.geographic)

    def stretch(self, y: Array) -> Array:
        """The length in this plane of a metre on the ground."""
        return np.cosh(y / _RADIUS) if self.geographic else np.ones(len(y))

    def distances(self, a: Array, b: Array) -> Array:
        """On the ground, between the points with these indexes."""
        return np.hypot(self.x[a] - self.x[b], self.y[a] - self.y[b]) / self.stretch((self.y[a] + self.y[b]) / 2)

    def boxes(self, radius: Array | float) -> tuple[Array, Array, Array, Array]:
        """xmin, ymin, xmax and ymax around each point, for a radius on the ground."""
        reach = radius * self.stretch(self.y)
        return self.x - reach, self.y - reach, self.x + reach, self.y + reach

    @property
    def diagonal(self) -> float:
        return float(np.hypot(np.ptp(self.x), np.ptp(self.y)))
