"""Take the lines or the points out of any geometries, and count what is left behind."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Array, indexes, is_run_start, run_offsets
from ..base.errors import TgapError
from ..base.geometry import Window
from ..base.text import tr
from ..base.units import Units
from ..options.limits import require_fitting_units
from .repairs import Repairs
from .singles import singles

POINTS, LINES = 0, 1  # their dimensions


class NoParts(TgapError):
    def __init__(self, dimension: int) -> None:
        super().__init__(
            tr("The layer has no line with a length. Check its filter and its selection.")
            if dimension == LINES
            else tr("The layer has no point with coordinates. Check its filter and its selection.")
        )


class Parts(NamedTuple):
    """Single lines or points, ascending by source. No vertex repeats the one before it."""

    x: Array  # ragged by offsets
    y: Array
    offsets: Array
    source: Array  # (parts,) index of the geometry that it was in

    @property
    def starts_segment(self) -> Array:
        """The vertices that are not the last of their part."""
        return np.delete(indexes(len(self.x)), self.offsets[1:] - 1)


def parts_of(geometries: Array, dimension: int, units: Units, repairs: Repairs) -> Parts:
    """Of a whole layer, which must have some."""
    parts = found_parts(geometries, dimension, repairs)
    if not len(parts.source):
        raise NoParts(dimension)
    require_fitting_units(Window(parts.x.min(), parts.y.min(), parts.x.max(), parts.y.max()), units)
    return parts


def found_parts(geometries: Array, dimension: int, repairs: Repairs) -> Parts:
    single, source = singles(geometries)
    is_wanted = shapely.get_dimensions(single) == dimension
    xy, part = shapely.get_coordinates(single[is_wanted], return_index=True)
    x, y, part = xy[:, 0], xy[:, 1], np.flatnonzero(is_wanted)[part]

    is_kept = is_run_start(part) | is_run_start(x) | is_run_start(y)
    is_lost = np.bincount(part[is_kept], minlength=len(single)) <= dimension
    is_lost[part[~np.isfinite(x + y)]] = True
    is_kept &= ~is_lost[part]
    _count_losses(geometries, single, source, is_wanted, is_lost, repairs)
    return Parts(x[is_kept], y[is_kept], run_offsets(part[is_kept]), source[~is_lost])


def _count_losses(
    geometries: Array, single: Array, source: Array, is_wanted: Array, is_lost: Array, repairs: Repairs
) -> None:
    for kind, lost in ("foreign", ~is_wanted), ("degenerate", is_wanted & is_lost):
        box = shapely.bounds(single[lost])
        box[~np.isfinite(box).all(axis=1)] = np.nan
        repairs.add(kind, source[lost], box[:, 0], box[:, 1])
    empty = np.flatnonzero(np.bincount(source, minlength=len(geometries)) == 0)
    repairs.add("empty", empty, *np.full((2, len(empty)), np.nan))
