"""Geometries and rectangles, between QGIS and the core."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from qgis.core import QgsGeometry, QgsRectangle

from ..core.base.geometry import Window
from ..core.base.wkb import as_multi as wkb_as_multi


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


def geometries_from(wkbs: Iterable[bytearray], *, as_multi: bool = False) -> Iterator[QgsGeometry]:
    for wkb in wkbs:
        geometry = QgsGeometry()
        if wkb:
            geometry.fromWkb(wkb_as_multi(wkb) if as_multi else wkb)
        yield geometry
