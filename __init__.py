"""tGAP: vario-scale polygon maps for QGIS. The Python interface is in `tgap.api`."""

from __future__ import annotations

from typing import Any


def classFactory(iface: Any) -> Any:
    """The entry point for QGIS. Nothing imports QGIS before this, so the server runs without it."""
    from .plugin.main import TgapPlugin

    return TgapPlugin(iface)


def serverClassFactory(server: Any) -> Any:
    """The entry point for QGIS Server."""
    from .plugin.qgis_server import TgapServerPlugin

    return TgapServerPlugin(server)
