"""A file's CRS ↔ longitude and latitude, by whichever binding of PROJ this Python has."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from threading import Lock
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.errors import TgapError
from ..base.text import tr
from ..base.units import METRES_PER_DEGREE, Units
from ..model.description import Crs

Transform = Callable[[Array, Array], tuple[Array, Array]]  # It gives infinity for a point that has no place.


class NoProjection(TgapError):
    """The map cannot be put on the globe."""


class Projection(NamedTuple):
    to_degrees: Transform
    from_degrees: Transform
    units: Units


def projection_of(crs: Crs) -> Projection:
    if crs.authority_id in ("EPSG:4326", "OGC:CRS84"):
        return Projection(_unchanged, _unchanged, Units(METRES_PER_DEGREE, geographic=True))
    for binding in by_gdal, by_pyproj:
        try:
            return binding(crs.wkt2 or crs.wkt)
        except ImportError:
            continue
        except (RuntimeError, TypeError, ValueError) as error:
            raise unplaceable(crs) from error
    message = tr("Tiles of a map in {crs} need the package pyproj. Install it with: pip install pyproj")
    raise NoProjection(message.format(crs=crs.authority_id or crs.name))


def unplaceable(crs: Crs) -> NoProjection:
    message = tr(
        "Web Mercator has no place for this map, whose CRS is “{crs}”. Tiles cover the Earth from 85° south to "
        "85° north. If the CRS is wrong, give the source layer the right one and build again."
    )
    return NoProjection(message.format(crs=crs.authority_id or crs.name))


def by_pyproj(wkt: str) -> Projection:
    import pyproj

    crs = pyproj.CRS.from_wkt(wkt)
    transform = pyproj.Transformer.from_crs(crs, "EPSG:4326", always_xy=True).transform
    units = _units(crs.axis_info[0].unit_conversion_factor, crs.is_geographic)
    return Projection(transform, partial(transform, direction="INVERSE"), units)


def by_gdal(wkt: str) -> Projection:
    from osgeo import gdal, osr

    crs, degrees, lock = osr.SpatialReference(wkt), osr.SpatialReference(), Lock()
    degrees.SetWellKnownGeogCS("WGS84")
    for one in crs, degrees:
        one.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)

    def transform(operation: Any, x: Array, y: Array) -> tuple[Array, Array]:
        gdal.PushErrorHandler("CPLQuietErrorHandler")
        try:
            with lock:
                points = np.array(operation.TransformPoints(list(zip(x.tolist(), y.tolist())))).reshape(-1, 3)
        except RuntimeError:  # With exceptions turned on, one point that has no place fails them all.
            if len(x) == 1:
                return x + np.inf, y + np.inf
            halves = [transform(operation, *half) for half in zip(np.array_split(x, 2), np.array_split(y, 2))]
            points = np.concatenate(halves, axis=1).T
        finally:
            gdal.PopErrorHandler()
        return points[:, 0], points[:, 1]

    forward, back = osr.CreateCoordinateTransformation(crs, degrees), osr.CreateCoordinateTransformation(degrees, crs)
    if forward is None or back is None:
        raise ValueError(wkt)
    is_geographic = bool(crs.IsGeographic())
    units = _units(crs.GetAngularUnits() if is_geographic else crs.GetLinearUnits(), is_geographic)
    return Projection(partial(transform, forward), partial(transform, back), units)


def _units(metres_or_radians: float, is_geographic: bool) -> Units:
    return Units(
        math.degrees(metres_or_radians) * METRES_PER_DEGREE if is_geographic else metres_or_radians, is_geographic
    )


def _unchanged(x: Array, y: Array) -> tuple[Array, Array]:
    return x, y
