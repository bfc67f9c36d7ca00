"""The plugin as QGIS sees it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from qgis.core import QgsApplication

from .bridge.translation import install_translation
from .processing.building.edits import EDITS
from .processing.gdal_tools import GdalTools
from .processing.provider import ToolboxProvider
from .renderer import desktop
from .renderer.registry import register_provider
from .renderer.remote import stop_downloads

if TYPE_CHECKING:
    from .gui.actions import Actions


class TgapPlugin:
    def __init__(self, iface: Any) -> None:
        self._iface = iface
        self._toolbox: ToolboxProvider | None = None
        self._gdal_tools: GdalTools | None = None
        self._actions: Actions | None = None
        install_translation()
        register_provider()
        desktop.attach(iface)

    def initProcessing(self) -> None:
        """All that `qgis_process` needs."""
        if self._toolbox is None:
            self._toolbox = ToolboxProvider()
            QgsApplication.processingRegistry().addProvider(self._toolbox)
            self._gdal_tools = GdalTools()
            EDITS.start()

    def initGui(self) -> None:
        from .gui.actions import Actions

        self.initProcessing()
        self._actions = Actions(self._iface)

    def unload(self) -> None:
        """Open layers go on working, since QGIS cannot forget a data provider."""
        if self._actions is not None:
            self._actions.remove()
        if self._toolbox is not None and QgsApplication.processingRegistry().providerById("tgap") is not None:
            QgsApplication.processingRegistry().removeProvider("tgap")
        if self._gdal_tools is not None:
            self._gdal_tools.remove()
        self._actions = self._toolbox = self._gdal_tools = None
        EDITS.stop()
        stop_downloads()
