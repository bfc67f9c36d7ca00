"""The plugin as QGIS Server sees it. GetMap tells a layer its scale, but GetFeatureInfo does not."""

from __future__ import annotations

from typing import Any

from qgis.core import QgsCoordinateReferenceSystem, QgsMapSettings, QgsRectangle
from qgis.PyQt.QtCore import QSize
from qgis.server import QgsServerFilter

from .renderer import desktop
from .renderer.lens import MapView
from .renderer.registry import register_provider

_WMS_DPI = 25.4 / 0.28


class TgapServerPlugin:
    def __init__(self, server: Any) -> None:
        register_provider()
        self._filter = _ClickedMap(server)
        server.registerFilter(self._filter, 1000)  # after the filters that change a request


class _ClickedMap(QgsServerFilter):
    """A process answers one request at a time."""

    def requestReady(self) -> None:
        desktop.serve(_clicked_view(self.serverInterface().requestHandler().parameterMap()))

    def responseComplete(self) -> None:
        desktop.serve(None)


def _clicked_view(parameters: dict[str, str]) -> MapView | None:
    """The map that GetMap draws for the same parameters. The server itself refuses those that make no sense."""
    if parameters.get("REQUEST", "").lower() != "getfeatureinfo":
        return None
    name = parameters.get("CRS") or parameters.get("SRS", "")
    crs = QgsCoordinateReferenceSystem.fromOgcWmsCrs("EPSG:4326" if name.upper() == "CRS:84" else name)
    try:
        xmin, ymin, xmax, ymax = map(float, parameters["BBOX"].split(","))
        extent = QgsRectangle(xmin, ymin, xmax, ymax)
        is_old = parameters.get("VERSION", "").startswith(("1.0", "1.1"))
        if crs.hasAxisInverted() and not is_old and name.upper() != "CRS:84":
            extent.invert()
        settings = QgsMapSettings()
        size = int(parameters["WIDTH"]), int(parameters["HEIGHT"])
        settings.setOutputSize(QSize(*size) if is_old else _square_pixels(extent, *size))
        settings.setOutputDpi(float(parameters.get("DPI") or _WMS_DPI))
    except (KeyError, ValueError, ArithmeticError):
        return None
    settings.setDestinationCrs(crs)
    settings.setExtent(extent)
    return MapView(settings.scale(), crs, settings.visibleExtent()) if settings.hasValidSettings() else None


def _square_pixels(extent: QgsRectangle, width: int, height: int) -> QSize:
    """In WMS 1.3, the server draws a box of another shape than the picture at this size, and then stretches it."""
    if abs(extent.width() / extent.height() - width / height) <= 1e-4:
        return QSize(width, height)
    pixel = (extent.width() / width + extent.height() / height) / 2
    return QSize(int(extent.width() / pixel), int(extent.height() / pixel))
