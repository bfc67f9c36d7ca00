"""Metadata and attribution. QGIS keeps neither in a style, so they travel as custom properties, which it does keep."""

from __future__ import annotations

from qgis.core import QgsLayerMetadata, QgsMapLayer, QgsObjectCustomProperties
from qgis.PyQt.QtXml import QDomDocument

from ..bridge.compat import attribution_of

_METADATA, _ATTRIBUTION, _URL = "tgap/metadata", "tgap/attribution", "tgap/attribution_url"


def credit_of(layer: QgsMapLayer) -> str:
    """One line for the corner of a map."""
    metadata = layer.metadata()
    parts = [attribution_of(layer).attribution(), *metadata.rights(), *metadata.licenses()]
    return "; ".join(dict.fromkeys(part.strip() for part in parts if part.strip()))


def credit_properties(layer: QgsMapLayer) -> dict[str, str]:
    metadata, document = layer.metadata(), QDomDocument()
    text, url = attribution_of(layer).attribution(), attribution_of(layer).attributionUrl()
    if text and not metadata.rights():
        metadata.setRights([text])
    metadata.writeMetadataXml(document.appendChild(document.createElement("metadata")).toElement(), document)
    return {_METADATA: document.toString(-1), _ATTRIBUTION: text, _URL: url}


def stored_metadata(qml: str) -> QgsLayerMetadata:
    document, properties = QDomDocument(), QgsObjectCustomProperties()
    document.setContent(qml)
    properties.readXml(document.documentElement())
    return _metadata_from(properties.value(_METADATA))


def give_credit(layer: QgsMapLayer) -> None:
    """Put what came with the layer's style where QGIS looks for it, unless the layer has its own."""
    if not (owner := attribution_of(layer)).attribution():
        owner.setAttribution(layer.customProperty(_ATTRIBUTION) or "")
        owner.setAttributionUrl(layer.customProperty(_URL) or "")
    if layer.customProperty(_METADATA) and layer.metadata() == QgsLayerMetadata():
        layer.setMetadata(_metadata_from(layer.customProperty(_METADATA)))


def _metadata_from(xml: str | None) -> QgsLayerMetadata:
    metadata, document = QgsLayerMetadata(), QDomDocument()
    if xml and document.setContent(xml)[0]:
        metadata.readMetadataXml(document.documentElement())
    return metadata
