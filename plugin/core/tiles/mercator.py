"""The plane of a file ↔ the world of the tiles. Points are complex numbers, x + yi, here and in the steps after."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.geometry import Window
from ..base.units import METRES_PER_DEGREE
from ..model.description import Description
from .address import WORLD, Tile
from .proj import projection_of

EQUATOR = 360 * METRES_PER_DEGREE
FURTHEST = 87.0  # degrees of latitude, beyond every tile's buffer. What is nearer to a pole is put there.
_LATTICE = 49  # points along a side of the extent
_SMALL_TILES = 5  # From this zoom on, a tile is small enough for its own points to tell where it is in the file.
_ROUND_TRIP = 1e-4  # of the world: a point that comes back further off is outside the CRS's domain
_MARGIN = 0.01  # of a window, for the curves between those points


def lattice(box: Window, count: int) -> Array:
    """So many times so many points, evenly over the box."""
    share = np.linspace(0, 1, count)
    return np.add.outer(
        box.xmin + share * (box.xmax - box.xmin), 1j * (box.ymin + share * (box.ymax - box.ymin))
    ).ravel()


def box_of(points: Array) -> Window:
    return Window(*map(float, (points.real.min(), points.imag.min(), points.real.max(), points.imag.max())))


def as_points(x: Array, y: Array) -> Array:
    points = np.empty(len(x), complex)
    points.real, points.imag = x, y
    return points


def degrees_of(world: Array) -> tuple[Array, Array]:
    return world.real * 360 - 180, np.degrees(np.arctan(np.sinh(np.pi * (1 - 2 * world.imag))))


def world_of(longitude: Array, latitude: Array) -> Array:
    north = np.arcsinh(np.tan(np.radians(np.clip(latitude, -FURTHEST, FURTHEST))))
    return as_points(np.where(np.isfinite(longitude), longitude / 360 + 0.5, np.nan), 0.5 - north / (2 * np.pi))


def nearest_turn(world: Array, near: Array | complex) -> Array:
    """The same places on the globe, east or west by whole turns so as to be nearest to `near`."""
    return world - np.rint((world - near).real)


class Pole(NamedTuple):
    """The one that a ring round the globe encloses."""

    y: float  # in the world
    is_in_extent: bool


class Mercator:
    def __init__(self, description: Description) -> None:
        self._to_degrees, self._from_degrees, self.units = projection_of(description.crs)
        self._extent = extent = description.extent
        self._lattice = lattice(extent, _LATTICE)
        self._lattice_in_world = self.to_world(self._lattice)
        self.pole = self._nearest_pole()
        self.bounds = self._bounds()
        self.is_mirrored = bool(np.sign(np.nan_to_num(self.stretch(self._lattice))).sum() < 0)

    def to_world(self, points: Array) -> Array:
        """NaN for a point that has no place."""
        return world_of(*self._to_degrees(points.real, points.imag))

    def stretch(self, points: Array) -> Array:
        """The m² of Web Mercator for one m² of the map, at each point. Negative where it is mirrored."""
        step = self._extent.size * 1e-5 + 1e-3 / self.units.metres
        corners = np.concatenate([points, points + step, points + 1j * step])
        here, east, north = np.split(self.to_world(corners), 3)
        area = (nearest_turn(east - here, 0).conjugate() * nearest_turn(north - here, 0)).imag * EQUATOR**2
        here, east, north = np.split(as_points(*self.units.equal_area(corners.real, corners.imag)), 3)
        return area / np.maximum(abs((east - here) * (north - here)), 1e-30)

    def windows(self, tile: Tile) -> list[Window]:
        """Parts of the file that do not meet, and hold all that the tile shows: two, across a seam of the CRS."""
        box, found = tile.box(), []
        for turn in -1, 0, 1:
            part = Window(max(box.xmin + turn, 1e-12), box.ymin, min(box.xmax + turn, 1 - 1e-12), box.ymax)
            if part.meets(self.bounds) and part.xmin < part.xmax:
                found += self._windows_of(part, is_small=tile.z >= _SMALL_TILES)
        return _united([window for window in found if window.meets(self._extent)])

    def _windows_of(self, box: Window, *, is_small: bool) -> list[Window]:
        world = lattice(box, 9)
        points = as_points(*self._from_degrees(*degrees_of(world)))
        error = abs(nearest_turn(self.to_world(points) - world, 0))
        is_true, windows = error < _ROUND_TRIP, []
        if is_true.any():
            window = box_of(points[is_true])
            windows.append(window.grown(window.size * (_MARGIN + 2 * float(error[is_true].max()) / box.size)))
        if self.units.geographic:  # Longitudes may run from 0 to 360, or on past 180.
            turns = [turn * EQUATOR / self.units.metres for turn in (-1, 0, 1)]
            return [one._replace(xmin=one.xmin + turn, xmax=one.xmax + turn) for one in windows for turn in turns]
        if not (is_small and is_true.all()):
            x, y = self._lattice_in_world.real, self._lattice_in_world.imag
            inside = self._lattice[(x >= box.xmin) & (x <= box.xmax) & (y >= box.ymin) & (y <= box.ymax)]
            windows += [box_of(inside).grown(self._extent.size / 16)] if len(inside) else []
        return windows

    def _bounds(self) -> Window:
        """A box in the world that is sure to hold the extent. Across the antimeridian, it has all longitudes."""
        world = self._lattice_in_world
        if np.isnan(world).any():
            return WORLD.box()
        world = np.where(abs(world.real - 0.5) > 0.5 + 1e-9, nearest_turn(world, 0.5), world)
        box = box_of(world)
        box = box.grown(1e-9 + (0 if self.units.geographic else box.size / 1000))
        if any((abs(np.diff(world.real.reshape(_LATTICE, -1), axis=axis)) > 0.5).any() for axis in (0, 1)):
            box = box._replace(xmin=0, xmax=1)
        if self.pole.is_in_extent:
            box = box._replace(ymin=min(box.ymin, self.pole.y), ymax=max(box.ymax, self.pole.y))
        return box

    def _nearest_pole(self) -> Pole:
        longitude, latitude = np.zeros(2), np.array([90.0, -90.0])
        poles = as_points(*self._from_degrees(longitude, latitude))
        nearest = np.argsort(abs(poles - self._lattice.mean()))[0]
        return Pole(float(world_of(longitude, latitude).imag[nearest]), self._extent.covers(box_of(poles[[nearest]])))


def _united(windows: list[Window]) -> list[Window]:
    for later, one in enumerate(windows):
        for earlier, other in enumerate(windows[:later]):
            if one.grown(max(one.size, other.size) / 1000).meets(other):
                both = Window(*map(min, one[:2], other[:2]), *map(max, one[2:], other[2:]))
                return _united([both, *windows[:earlier], *windows[earlier + 1 : later], *windows[later + 1 :]])
    return windows
