"""Geometries and rectangles, between QGIS and the core."""

from __future__ import annotations

from qgis.core import QgsGeometry, QgsRectangle

from ..core.base.geometry import Window


def window_of(rectangle: QgsRectangle, extent: Window) -> Window:
    """A failed reprojection gives a huge or NaN rectangle; that asks for everything."""
    window = Window(rectangle.xMinimum(), rectangle.yMinimum(), rectangle.xMaximum(), rectangle.yMaximum())
    if not (window.xmin <= window.xmax and window.ymin <= window.ymax):
        return extent
    world = extent.grown(extent.size)
    return window.within(world) if window.meets(world) else window


def geometry_from(wkb: bytes | bytearray) -> QgsGeometry:
    geometry = QgsGeometry()
    geometry.fromWkb(wkb)
    return geometry
