"""The layers that show a file which has just been built."""

from __future__ import annotations

from dataclasses import replace

from qgis.core import QgsProcessingContext, QgsVectorLayer

from ...core.base.text import tr
from ...renderer.uri import PROVIDER_KEY, LayerUri
from ...styling.credits import give_credit


def has_content(layer: QgsVectorLayer, content: str) -> bool:
    """Whether these are faces whose file also has "lines" or "points"."""
    provider = layer.dataProvider()
    return layer.isValid() and provider.layer_uri.layer == "faces" and content in provider.source.description.contents


def remnants_of(faces: QgsVectorLayer, content: str) -> QgsVectorLayer:
    """With the filter and detail of the faces, so that each line or point appears when its face goes."""
    name = tr("{layer}, centre lines") if content == "lines" else tr("{layer}, dropped faces")
    uri = replace(LayerUri.parse(faces.source()), layer=content, tools="")
    return new_layer(str(uri), name.format(layer=faces.name()), place=1)


def new_layer(source: str, name: str, place: int = 0) -> QgsVectorLayer:
    """Processing stacks its results by their ids, which start with their first names. A higher `place` is on top."""
    layer = QgsVectorLayer(source, f"tgap{place}", PROVIDER_KEY)
    layer.setName(name)
    layer.setProperty("tgapPlace", place)
    give_credit(layer)
    return layer


def load_on_completion(layer: QgsVectorLayer, context: QgsProcessingContext) -> None:
    details = QgsProcessingContext.LayerDetails(layer.name(), context.project(), "")
    details.forceName = True
    details.layerSortKey = layer.property("tgapPlace")  # QGIS 3.32 and later go by this.
    context.addLayerToLoadOnCompletion(layer.id(), details)
    context.temporaryLayerStore().addMapLayer(layer)


def offer_to_next_step(path: str, context: QgsProcessingContext) -> None:
    """A next step looks for a layer of this name before it would open the file as an ordinary GeoPackage."""
    store = context.temporaryLayerStore()
    store.removeMapLayers([layer.id() for layer in store.mapLayersByName(path)])
    store.addMapLayer(QgsVectorLayer(str(LayerUri(path, tools="source")), path, PROVIDER_KEY))
