"""Paths in the file → the geometry of one tile, in its cells."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, indexes, owners, running_total
from .address import BUFFER, Tile
from .curves import bent, closed_over_pole, copied_into, crossings, pinned, projected
from .mercator import Mercator, as_points
from .paths import Paths
from .polygons import valid_polygons
from .snapping import rounded, snapped

_TOLERANCE = 0.02  # cells between a segment and its true curve


def tile_shapes(paths: Paths, geometry: str, mercator: Mercator, tile: Tile, cells: int) -> Paths:
    """Paths of whole numbers, by feature. One that goes on in the next tile has the same vertex on their seam."""
    world, count = projected(paths, mercator), 2**tile.z
    if geometry == "polygon" and len(world.path):
        world = closed_over_pole(world, mercator.pole.y)
    world = copied_into(world, tile.box())
    if not len(world.path):
        return world
    if geometry != "point":
        world = pinned(world, mercator, np.real, np.array([tile.x, tile.x + 1]) / count)
        world = pinned(world, mercator, np.imag, np.array([tile.y, tile.y + 1]) / count)
        world = bent(world, mercator, _TOLERANCE / (cells * count))
    local = Paths((world.point * count - complex(tile.x, tile.y)) * cells, world.path, world.feature)
    sides = np.array([-BUFFER, 1 + BUFFER]) * cells
    if geometry == "point":
        return _by_feature(local.moved(rounded(local.point)).take(_clamped(local.point, sides) == local.point))
    local = _cut_at(local, sides)
    if geometry == "line":
        lines = snapped(_inside(local, sides))
        return _by_feature(lines.take(np.bincount(lines.path, minlength=1)[lines.path] > 1))
    if mercator.is_mirrored:
        local = local.take(indexes(len(local.path))[::-1])
    return valid_polygons(snapped(_pressed_in(local, sides)))


def _cut_at(paths: Paths, sides: Array) -> Paths:
    """With a vertex wherever a path crosses the line of a side."""
    for part in np.real, np.imag:
        start, share, _ = crossings(part(paths.point), paths, sides)
        paths = paths.inserted(start, paths.point[start] + share * (paths.point[start + 1] - paths.point[start]))
    return paths


def _clamped(points: Array, sides: Array, slack: float = 0) -> Array:
    """The nearest points within the sides. Those within the slack of a side come to lie on it."""
    low, high = sides
    x, y = (
        np.where(one < low + slack, low, np.where(one > high - slack, high, one)) for one in (points.real, points.imag)
    )
    return as_points(x, y)


def _pressed_in(rings: Paths, sides: Array) -> Paths:
    """What is outside is laid flat along the sides, where it has no area, and keeps only its turns."""
    point = _clamped(rings.point, sides, 1e-6)
    rings = rings.moved(point).without_repeats()
    is_needed = np.ones(len(rings.path), bool)
    is_inner = rings.path[:-2] == rings.path[2:]
    for values in rings.point.real, rings.point.imag:
        is_on_side = (values[1:-1] == sides[0]) | (values[1:-1] == sides[1])
        is_needed[1:-1] &= ~(is_inner & is_on_side & (values[:-2] == values[1:-1]) & (values[2:] == values[1:-1]))
    return rings.take(is_needed)


def _inside(lines: Paths, sides: Array) -> Paths:
    """The pieces within the sides, each as a path."""
    start = lines.segments()
    middle = (lines.point[start] + lines.point[start + 1]) / 2
    is_start, is_end = np.zeros((2, len(lines.path)), bool)
    start = start[_clamped(middle, sides) == middle]
    is_start[start], is_end[start + 1] = True, True
    is_first, is_kept = is_start & ~is_end, is_start | is_end
    return Paths(lines.point[is_kept], running_total(is_first)[is_kept] - 1, lines.feature[lines.path[is_first]])


def _by_feature(paths: Paths) -> Paths:
    paths = paths.take(np.argsort(paths.feature[paths.path], kind="stable"))
    offsets = paths.offsets()
    return Paths(paths.point, owners(np.diff(offsets)), paths.feature[paths.path[offsets[:-1]]])
