"""Lengths and areas in metres, whatever the units of the coordinates."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .arrays import Array

_EARTH_RADIUS = 6_378_137.0
_ECCENTRICITY = 0.0818191908426
METRES_PER_DEGREE = _EARTH_RADIUS * np.pi / 180


@dataclass(frozen=True)
class Units:
    """What one unit of the coordinates is. For angles, `metres` holds along the equator."""

    metres: float = 1.0
    geographic: bool = False

    def lengths(self, x: Array, y: Array) -> Array:
        """The length from each point to the next."""
        dx, dy = np.diff(x), np.diff(y)
        if self.geographic:
            dx = dx * np.cos(self._radians(y[:-1] + dy / 2))
        return np.hypot(dx, dy) * self.metres

    def equal_area(self, x: Array, y: Array) -> tuple[Array, Array]:
        """The points in a plane where areas are m²: true areas on WGS 84, if geographic."""
        if not self.geographic:
            return x * self.metres, y * self.metres
        sine, e = np.sin(self._radians(y)), _ECCENTRICITY
        authalic = (1 - e * e) * (sine / (1 - (e * sine) ** 2) + np.arctanh(e * sine) / e)
        return x * self.metres, authalic * _EARTH_RADIUS / 2

    def _radians(self, angle: Array) -> Array:
        return angle * (self.metres / _EARTH_RADIUS)
