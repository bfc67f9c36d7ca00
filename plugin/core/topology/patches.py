"""Source geometries → valid single polygons, called patches until they are known to be faces."""

from __future__ import annotations

import inspect
import re
from dataclasses import dataclass

import numpy as np
import shapely

from ..base.arrays import Array, batches, round_digits
from ..base.cores import each
from ..base.progress import Progress
from .repairs import Repairs
from .singles import singles

_POLYGON = 3  # shapely's type id
_VERTICES_AT_ONCE = 100_000


@dataclass(frozen=True)
class Patches:
    """Valid polygons in source order, which may still overlap. All arrays are (patches,)."""

    polygon: Array
    source: Array  # index of the source feature
    whole_area: Array  # of the valid polygon that it is, or was cut from
    is_cut: Array  # a repair made it, so it may be a sliver

    def replacing(self, index: Array, geometries: Array, is_cut: Array | bool) -> Patches:
        """Put the polygons in `geometries`, of which there may be none or many, at `index`."""
        if not len(index):
            return self
        whole, cut = self.polygon.copy(), self.is_cut.copy()
        whole[index] = geometries
        cut[index] |= is_cut
        polygon, origin = _polygons_in(whole)
        return Patches(polygon, self.source[origin], self.whole_area[origin], cut[origin])


def valid_patches(geometries: Array, repairs: Repairs, progress: Progress) -> Patches:
    """Take the polygons out of any geometries, repair the invalid ones and skip the rest."""
    polygon, source = _polygons_in(geometries)
    length = shapely.length(polygon)
    finite = np.isfinite(length)
    partly_lost = np.intersect1d(source[~finite], source[finite])
    repairs.add_at("invalid", partly_lost, geometries[partly_lost])
    polygon, source = polygon[finite], source[finite]

    area = shapely.area(polygon)
    broken = np.flatnonzero(~are_valid(polygon, progress))
    mended = progress.call(mend, polygon[broken])
    area[broken] = shapely.area(mended)
    is_flat = area <= float_noise(polygon) * length[finite]
    kept = broken[~is_flat[broken]]
    repairs.add("invalid", source[kept], *_fault_positions(polygon[kept]))
    patches = Patches(polygon, source, round_digits(area), np.zeros(len(source), bool))
    flat = np.flatnonzero(is_flat)
    patches = patches.replacing(
        np.append(kept, flat), np.append(mended[~is_flat[broken]], shapely.empty(len(flat))), True
    )

    skipped = np.flatnonzero(np.bincount(patches.source, minlength=len(geometries)) == 0)
    repairs.add_at("skipped", skipped, geometries[skipped])
    mended_parts = np.flatnonzero(patches.is_cut)
    patches.whole_area[mended_parts] = round_digits(shapely.area(patches.polygon[mended_parts]))
    return patches


def float_noise(polygons: Array) -> float:
    """The distance below which a difference in these coordinates is just rounding."""
    return 64 * float(np.spacing(np.fmax.reduce(abs(shapely.bounds(polygons)), axis=None, initial=0)))


def are_valid(polygons: Array, progress: Progress) -> Array:
    """GEOS validity, which need not be asked for a cell of a raster."""
    sizes = shapely.get_num_coordinates(polygons)
    valid = sizes == 5
    valid[valid] = _fill_their_boxes(polygons[valid])
    doubtful = np.flatnonzero(~valid)

    def ask(some: slice) -> None:
        valid[doubtful[some]] = progress.quiet().call(shapely.is_valid, polygons[doubtful[some]])

    each(ask, list(batches(sizes[doubtful], _VERTICES_AT_ONCE)), progress)
    return valid


def _fill_their_boxes(quadrangles: Array) -> Array:
    """One that crosses itself has at most half the area of its box."""
    xmin, ymin, xmax, ymax = shapely.bounds(quadrangles).T
    with np.errstate(all="ignore"):
        return abs(shapely.area(quadrangles) / ((xmax - xmin) * (ymax - ymin)) - 1) < 0.01


def mend(polygons: Array) -> Array:
    """Make polygons valid. A ring that loops over itself keeps that area where shapely can."""
    if "method" not in inspect.signature(shapely.make_valid).parameters or shapely.geos_version < (3, 10):
        return shapely.make_valid(polygons)
    return shapely.make_valid(polygons, method="structure", keep_collapsed=False)


def _polygons_in(geometries: Array) -> tuple[Array, Array]:
    """The non-empty polygons at any depth, and the index of the geometry that each was in."""
    single, origin = singles(geometries)
    is_polygon = shapely.get_type_id(single) == _POLYGON
    return single[is_polygon], origin[is_polygon]


def _fault_positions(polygons: Array) -> tuple[Array, Array]:
    """Where GEOS finds fault, from reasons such as "Self-intersection[3 4]"."""
    position = shapely.bounds(polygons)[:, :2]
    for index, reason in enumerate(shapely.is_valid_reason(polygons)):
        if match := re.search(r"\[(\S+) ([^\s\]]+)", reason):
            position[index] = float(match[1]), float(match[2])
    return position[:, 0], position[:, 1]
