"""All that watches the tGAP layers of the QGIS window."""

from __future__ import annotations

from typing import Any

from .scale_watch import ScaleWatch


class LayerTools:
    def __init__(self, iface: Any) -> None:
        self._watch = ScaleWatch(iface.mapCanvas())

    def remove(self) -> None:
        self._watch.stop()
