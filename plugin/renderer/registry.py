"""Tell QGIS about the provider."""

from __future__ import annotations

import importlib
from typing import Any

from qgis.core import QgsDataProvider, QgsProviderMetadata, QgsProviderRegistry

from ..core.base.errors import TgapError
from ..core.base.text import tr
from . import desktop
from .uri import PROVIDER_KEY, LayerUri


def register_provider() -> None:
    """QGIS cannot unregister a provider, so only the first call of a QGIS run does anything."""
    registry = QgsProviderRegistry.instance()
    if registry.providerMetadata(PROVIDER_KEY) is None:
        registry.registerProvider(_Metadata(PROVIDER_KEY, tr("Vario-scale structure (tGAP)"), _create_provider))


def _create_provider(uri: str, options: Any, flags: Any = None) -> QgsDataProvider:
    return _current("provider").Provider(uri, options, QgsDataProvider.ReadFlags() if flags is None else flags)


def _current(module: str) -> Any:
    """Looked up each time, so that new layers get the new code after the plugin is updated."""
    return importlib.import_module(f".{module}", __package__)


class _Metadata(QgsProviderMetadata):
    def decodeUri(self, uri: str) -> dict[str, Any]:
        """QGIS finds and repairs moved files through "path"."""
        try:
            parsed = LayerUri.parse(uri)
        except TgapError:
            return {"path": uri}
        return {"url" if parsed.is_remote else "path": parsed.location, "suffix": uri[len(parsed.location) :]}

    def encodeUri(self, parts: dict[str, Any]) -> str:
        return f"{parts.get('path') or parts.get('url', '')}{parts.get('suffix', '')}"

    def loadStyle(self, uri: str, errCause: str = "") -> str:
        try:
            parsed = LayerUri.parse(uri)
            return _current("sources").open_source(parsed).style() if parsed.layer != "edges" else ""
        except TgapError:
            return ""  # The provider has said why.

    def loadStoredStyle(self, uri: str, styleName: str = "", errCause: str = "") -> str:
        return self.loadStyle(uri)

    def saveStyle(self, uri: str, qmlStyle: str, *_: Any) -> bool:
        """A file has one style for each content, its default."""
        try:
            parsed = LayerUri.parse(uri)
            source = _current("sources").open_source(parsed)
            if not hasattr(source, "save_style") or parsed.layer == "edges":
                return False
            source.save_style(qmlStyle)
        except TgapError as error:
            desktop.warn(str(error))
            return False
        return True
