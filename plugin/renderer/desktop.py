"""The little that a layer needs to know of the desktop around it, if there is one."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import Qgis, QgsMessageLog
from qgis.gui import QgsMapCanvas
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QThread
from qgis.PyQt.QtWidgets import QApplication

from .lens import MapView

_iface: Any = None
_last_view: MapView | None = None
_served: MapView | None = None


def attach(iface: Any) -> None:
    """Layers outlive the plugin when it is disabled, so this is never undone."""
    global _iface
    _iface = iface


def on_main_thread() -> bool:
    application = QCoreApplication.instance()
    return application is not None and QThread.currentThread() == application.thread()


def canvas_view() -> MapView | None:
    """What the main canvas shows, for requests that bring no scale. Other threads get the last one seen."""
    global _last_view
    if _is_at_hand():
        canvas = _iface.mapCanvas()
        shows_map = canvas is not None and canvas.layerCount() and not canvas.extent().isEmpty()
        _last_view = view_of(canvas) if shows_map and math.isfinite(canvas.scale()) else None
    return _served or _last_view


def serve(view: MapView | None) -> None:
    """QGIS Server has no canvas. It names the map of each GetFeatureInfo here."""
    global _served
    _served = view


def served_view() -> MapView | None:
    return _served


def view_of(canvas: QgsMapCanvas) -> MapView:
    return MapView(canvas.scale(), canvas.mapSettings().destinationCrs(), canvas.extent())


def canvases_showing(layer_id: str) -> list[QgsMapCanvas]:
    """The main canvas first. Other threads see none."""
    if not on_main_thread() or not isinstance(QCoreApplication.instance(), QApplication):
        return []
    canvases = [widget for widget in QApplication.allWidgets() if isinstance(widget, QgsMapCanvas)]
    showing = [canvas for canvas in canvases if any(layer.id() == layer_id for layer in canvas.layers())]
    return sorted(showing, key=lambda canvas: canvas.objectName() != "theMapCanvas")


def warn(message: str) -> None:
    """Say why a layer shows nothing, or nothing new."""
    QgsMessageLog.logMessage(message, "tGAP", Qgis.MessageLevel.Warning, notifyUser=False)
    if _is_at_hand():
        _iface.messageBar().pushMessage("tGAP", message, Qgis.MessageLevel.Warning, 15)


def _is_at_hand() -> bool:
    is_deleted = isinstance(_iface, sip.simplewrapper) and sip.isdeleted(_iface)
    return _iface is not None and not is_deleted and on_main_thread()
