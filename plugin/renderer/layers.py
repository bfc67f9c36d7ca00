"""Things to do with tGAP layers."""

from __future__ import annotations

import os
from dataclasses import replace
from typing import Any

from qgis.core import QgsDataProvider, QgsMapLayer, QgsProject, QgsProviderRegistry, QgsVectorLayer

from .uri import PROVIDER_KEY, LayerUri


def is_tgap(layer: QgsMapLayer | None) -> bool:
    return isinstance(layer, QgsVectorLayer) and layer.providerType() == PROVIDER_KEY


def tgap_layers(project: QgsProject) -> list[QgsVectorLayer]:
    return [layer for layer in project.mapLayers().values() if is_tgap(layer)]


def layers_on(path: str, project: QgsProject) -> list[QgsVectorLayer]:
    """The project's tGAP layers that show this file."""
    return [layer for layer in tgap_layers(project) if is_same_file(layer.dataProvider().layer_uri.location, path)]


def is_same_file(one: str, other: str) -> bool:
    if os.path.exists(one) and os.path.exists(other):
        return os.path.samefile(one, other)
    return os.path.realpath(one) == os.path.realpath(other)


def reopen(layer: QgsVectorLayer, **changes: Any) -> None:
    """Open the layer's source again, with any changes to its `LayerUri`. Style and id stay."""
    source = str(replace(LayerUri.parse(layer.source()), **changes)) if changes else layer.source()
    layer.setDataSource(source, layer.name(), PROVIDER_KEY, QgsDataProvider.ProviderOptions(), False)
    layer.updateExtents(True)


def file_of(layer: QgsVectorLayer | None) -> str:
    """The file behind a layer, or an empty string."""
    if layer is None:
        return ""
    return str(QgsProviderRegistry.instance().decodeUri(layer.providerType(), layer.source()).get("path") or "")
