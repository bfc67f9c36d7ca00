"""How large a map really shows a layer, and which cut goes with that.

QGIS reports the scale of the map's CRS. At 60° north, Web Mercator shows all things twice as large as that says.
"""

from __future__ import annotations

import math
from contextlib import suppress
from itertools import product
from statistics import median
from typing import NamedTuple

from qgis.core import (
    Qgis,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsCoordinateTransformContext,
    QgsCsException,
    QgsExpressionContext,
    QgsGeometry,
    QgsPointXY,
    QgsRectangle,
    QgsScaleCalculator,
)

from ..bridge.values import units_of
from ..core.base.geometry import Window
from ..core.base.units import Units
from ..core.model.description import Description
from ..core.model.scale_law import Cut
from .uri import LayerUri

_SAMPLES = 0.02, 0.25, 0.5, 0.75, 0.98  # of the map's width and height
_NEGLIGIBLE, _STRONGEST = 1.1, 16.0
_LEEWAY = 1.2  # Lines are simplified within 0.4 mm, and may be 0.5 mm off.
_NOTCHES_PER_OCTAVE = 8  # so that a small pan keeps its map
_METRES_PER_INCH = 0.0254


class MapView(NamedTuple):
    """What a canvas or a layout map says of itself. A script may give the scale alone."""

    scale: float
    crs: QgsCoordinateReferenceSystem | None = None
    extent: QgsRectangle | None = None

    @classmethod
    def of(cls, context: QgsExpressionContext) -> MapView | None:
        scale, extent = context.variable("map_scale"), context.variable("map_extent")
        if not (isinstance(scale, (int, float)) and scale >= 0):
            return None
        if not isinstance(extent, QgsGeometry):
            return cls(float(scale))
        crs = QgsCoordinateReferenceSystem(context.variable("map_crs") or "")
        if not crs.isValid():
            crs = QgsCoordinateReferenceSystem.fromWkt(context.variable("map_crs_wkt") or "")
        return cls(float(scale), crs, extent.boundingBox())


class Lens(NamedTuple):
    scale: float = 0.0  # as reported
    enlargement: float = 1.0  # how much larger than that a typical face is, across
    stretch: float = 1.0  # the same for a length, at the worst place and direction
    is_reprojected: bool = False

    @classmethod
    def of(cls, view: MapView | None, crs: QgsCoordinateReferenceSystem, extent: Window) -> Lens:
        """For a layer with this CRS and extent."""
        if view is None:
            return cls()
        if view.crs is None or view.crs == crs or not (view.crs.isValid() and crs.isValid()):
            return cls(view.scale)
        samples = _Probe(view, crs, extent).samples()
        if not samples:
            return cls(view.scale, is_reprojected=True)
        enlargements, stretches = zip(*samples)
        return cls(view.scale, _notched(median(enlargements)), _notched(max(stretches)), is_reprojected=True)

    def true_scale(self, uri: LayerUri, description: Description) -> float:
        """The scale that the faces go by. A server has no finer lines without finer faces."""
        if _is_as_released(uri, description):
            return self.scale
        return self.scale / max(self.enlargement, self.stretch / _LEEWAY if uri.is_remote else 0)

    def cut(self, uri: LayerUri, description: Description) -> Cut:
        """Its lines are finer than its faces where they would otherwise be too far from the source's."""
        law = description.law
        cut = law.at_scale(uri.shown_scale(self.true_scale(uri, description)))
        for_lines = law.at_scale(uri.shown_scale(self.scale * _LEEWAY / self.stretch))
        return cut if uri.is_remote else Cut(cut.step, min(cut.level, for_lines.level))


def _is_as_released(uri: LayerUri, description: Description) -> bool:
    """A layer that release 1.0 could make keeps its faces, and its lines too while they are within 0.5 mm."""
    return not uri.tools and description.is_plain


class _Probe:
    """Measures the projection at places of the layer that are on the map."""

    def __init__(self, view: MapView, crs: QgsCoordinateReferenceSystem, extent: Window) -> None:
        self._map = QgsRectangle(view.extent)
        self._extent, self._units = extent, units_of(crs)
        self._transform = QgsCoordinateTransform(crs, view.crs, QgsCoordinateTransformContext())
        self._transform.setBallparkTransformsAreAppropriate(True)
        calculator = QgsScaleCalculator(_METRES_PER_INCH, self._transform.destinationCrs().mapUnits())
        self._metres = calculator.calculate(self._map, 1) / (self._map.width() or 1)  # of one map unit, to QGIS

    def samples(self) -> list[tuple[float, float]]:
        found, area = [], self._map
        for across, up in product(_SAMPLES, repeat=2):
            with suppress(QgsCsException):  # This part of the map is not on the earth.
                place = self._nearest_in_layer(
                    area.xMinimum() + across * area.width(), area.yMinimum() + up * area.height()
                )
                found.append(self._sample(*place))
        return [sample for sample in found if sample and all(0 < factor < math.inf for factor in sample)]

    def _nearest_in_layer(self, x: float, y: float) -> tuple[float, float]:
        point = self._transform.transform(QgsPointXY(x, y), Qgis.TransformDirection.Reverse)
        inner = self._extent.grown(-2e-6 * self._extent.size)
        return max(inner.xmin, min(point.x(), inner.xmax)), max(inner.ymin, min(point.y(), inner.ymax))

    def _sample(self, x: float, y: float) -> tuple[float, float] | None:
        step = 1e-6 * self._extent.size
        here, east, north = (
            self._transform.transform(QgsPointXY(*point)) for point in ((x, y), (x + step, y), (x, y + step))
        )
        if not self._map.buffered(self._map.width() / 10).contains(here):
            return None
        gain = self._metres / (step * self._units.metres)
        a, c = (east.x() - here.x()) * gain, (east.y() - here.y()) * gain
        b, d = (north.x() - here.x()) * gain, (north.y() - here.y()) * gain
        longest_axis = (math.hypot(a + d, c - b) + math.hypot(a - d, c + b)) / 2
        return math.sqrt(abs(a * d - b * c) / _true_area(self._units, y)), longest_axis


def _true_area(units: Units, y: float) -> float:
    """Of a square of coordinates, as a share of one on the equator."""
    return max(math.cos(math.radians(y)), 1e-6) if units.geographic else 1.0


def _notched(factor: float) -> float:
    if 1 / _NEGLIGIBLE < factor < _NEGLIGIBLE:
        return 1.0
    octaves = math.log2(min(max(factor, 1 / _STRONGEST), _STRONGEST))
    return float(2 ** (round(octaves * _NOTCHES_PER_OCTAVE) / _NOTCHES_PER_OCTAVE))
