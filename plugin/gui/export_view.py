"""Save the features that are on the canvas as an ordinary layer."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsFeatureRequest,
    QgsProject,
    QgsRectangle,
    QgsVectorFileWriter,
    QgsVectorFileWriterTask,
    QgsVectorLayer,
)
from qgis.gui import QgsMapCanvas
from qgis.PyQt.QtWidgets import QFileDialog, QWidget

from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..processing.base import geopackage_filter
from ..processing.outputs import require_harmless_sink
from ..renderer import desktop
from ..renderer.layers import reopen
from ..styling.styles import apply_style, source_style


def ask_and_export(parent: QWidget, layer: QgsVectorLayer, canvas: QgsMapCanvas) -> None:
    proposal = str(Path(QgsProject.instance().homePath(), f"view_{canvas.scale():.0f}.gpkg"))
    if path := QFileDialog.getSaveFileName(parent, tr("Export This View"), proposal, geopackage_filter())[0]:
        try:
            export_view(layer, canvas, path if path.lower().endswith(".gpkg") else f"{path}.gpkg")
        except TgapError as error:
            desktop.warn(str(error))


def export_view(layer: QgsVectorLayer, canvas: QgsMapCanvas, path: str) -> None:
    """Write whole features, as they are on screen, in the background and add them to the map."""
    require_harmless_sink(path, [], {"face_id"})
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerName, options.fileEncoding = "GPKG", Path(path).stem, "UTF-8"
    if Path(path).exists():
        options.actionOnExistingFile = QgsVectorFileWriter.ActionOnExistingFile.CreateOrOverwriteLayer
    options.filterExtent = canvas.mapSettings().outputExtentToLayerExtent(layer, canvas.extent())
    name, style = options.layerName, source_style(layer)

    def add_result() -> None:
        result = QgsVectorLayer(f"{path}|layername={name}", name, "ogr")
        apply_style(result, style)
        QgsProject.instance().addMapLayer(result)

    on_screen = _as_on_screen(layer, canvas, options.filterExtent)
    task = QgsVectorFileWriterTask(on_screen, path, options)
    task.destroyed.connect(lambda _=None: on_screen.deleteLater())
    task.writeComplete.connect(add_result)
    task.errorOccurred.connect(lambda _, message: desktop.warn(message))
    QgsApplication.taskManager().addTask(task)


def _as_on_screen(layer: QgsVectorLayer, canvas: QgsMapCanvas, extent: QgsRectangle) -> QgsVectorLayer:
    """A layer that gives a writer, which names no scale, the features that are drawn."""
    provider = layer.dataProvider()
    if provider.layer_uri.gives_source and provider.layer_uri.subset:  # Only a request for a map mixes two scales.
        context = QgsExpressionContext()
        context.appendScope(QgsExpressionContextUtils.mapSettingsScope(canvas.mapSettings()))
        return layer.materialize(QgsFeatureRequest(extent).setExpressionContext(context))
    copy = layer.clone()
    reopen(copy, tools="view", detail=1.0, scale=provider.scale_on(desktop.view_of(canvas)))
    return copy
