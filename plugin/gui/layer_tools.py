"""All that watches the tGAP layers of the QGIS window."""

from __future__ import annotations

from typing import Any

from .marks import GeneralisedMarks
from .picking import Picking
from .scale_watch import ScaleWatch


class LayerTools:
    def __init__(self, iface: Any) -> None:
        self._parts = (
            ScaleWatch(iface.mapCanvas()),
            Picking(),
            GeneralisedMarks(iface.layerTreeView(), iface.mapCanvas()),
        )

    def remove(self) -> None:
        for part in self._parts:
            part.stop()
