"""The little that a layer needs to know of the desktop around it, if there is one."""

from __future__ import annotations

import math
from typing import Any

from qgis.core import Qgis, QgsMessageLog
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QCoreApplication, QThread

_iface: Any = None
_last_scale: float | None = None


def attach(iface: Any) -> None:
    """Layers outlive the plugin when it is disabled, so this is never undone."""
    global _iface
    _iface = iface


def on_main_thread() -> bool:
    application = QCoreApplication.instance()
    return application is not None and QThread.currentThread() == application.thread()


def canvas_scale() -> float | None:
    """The scale of the main canvas, for requests that bring none. Other threads get the last one seen."""
    global _last_scale
    if _is_at_hand():
        canvas = _iface.mapCanvas()
        shows_map = canvas is not None and canvas.layerCount() and not canvas.extent().isEmpty()
        _last_scale = canvas.scale() if shows_map and math.isfinite(canvas.scale()) else None
    return _last_scale


def warn(message: str) -> None:
    """Say why a layer shows nothing, or nothing new."""
    QgsMessageLog.logMessage(message, "tGAP", Qgis.MessageLevel.Warning, notifyUser=False)
    if _is_at_hand():
        _iface.messageBar().pushMessage("tGAP", message, Qgis.MessageLevel.Warning, 15)


def _is_at_hand() -> bool:
    is_deleted = isinstance(_iface, sip.simplewrapper) and sip.isdeleted(_iface)
    return _iface is not None and not is_deleted and on_main_thread()
