"""QGIS without a window, for the scripts and benchmarks."""

from __future__ import annotations

import gc
import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsMapRendererParallelJob,
    QgsMapSettings,
    QgsPointXY,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QRect, QSize, Qt
from qgis.PyQt.QtGui import QColor, QImage, QPainter

from tgap.api import register

_application: list[QgsApplication] = []


@contextmanager
def headless_qgis() -> Iterator[None]:
    with tempfile.TemporaryDirectory() as profile:
        os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=profile, XDG_RUNTIME_DIR=profile)
        os.environ.setdefault("QGIS_PREFIX_PATH", "/usr")
        _application.append(QgsApplication([], True))
        QgsApplication.initQgis()
        register()
        try:
            yield
        finally:
            exit_qgis()


def exit_qgis() -> None:
    """A layer that outlives GDAL crashes Python's exit, and QGIS keeps the layers of every failed algorithm."""
    QgsProject.instance().clear()
    for item in gc.get_objects():
        if issubclass(type(item), QgsVectorLayer) and not sip.isdeleted(item) and sip.ispyowned(item):
            sip.delete(item)
    QgsApplication.exitQgis()


def run(name: str, feedback: QgsProcessingFeedback | None = None, **parameters: Any) -> dict[str, Any]:
    """Run an algorithm. Output layers in memory come back as layers."""
    context, algorithm = QgsProcessingContext(), QgsApplication.processingRegistry().algorithmById(name)
    results = algorithm.run(parameters, context, feedback or QgsProcessingFeedback(), {}, False)[0]
    return {key: (isinstance(value, str) and context.takeResultLayer(value)) or value for key, value in results.items()}


def view_of(
    layer: QgsVectorLayer,
    size: tuple[int, int],
    zoom: float = 1,
    centre: QgsPointXY | None = None,
    crs: QgsCoordinateReferenceSystem | None = None,
) -> QgsMapSettings:
    """The settings of a canvas that has zoomed in on the layer by a factor. `centre` is in the layer's CRS."""
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(crs or layer.crs())
    settings.setOutputSize(QSize(*size))
    settings.setOutputDpi(96)
    extent = settings.layerExtentToOutputExtent(layer, layer.extent())
    extent.scale(1 / zoom, extent.center() if centre is None else settings.layerToMapCoordinates(layer, centre))
    settings.setExtent(extent)
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    return settings


def draw(settings: QgsMapSettings) -> QImage:
    job = QgsMapRendererParallelJob(settings)
    job.start()
    job.waitForFinished()
    return job.renderedImage()


def side_by_side(pictures: Sequence[QImage], captions: Sequence[str]) -> QImage:
    width, height, gap = pictures[0].width(), pictures[0].height(), 8
    sheet = QImage(len(pictures) * (width + gap) - gap, height + 26, QImage.Format.Format_RGB32)
    sheet.fill(QColor("white"))
    painter = QPainter(sheet)
    for place, (picture, caption) in enumerate(zip(pictures, captions)):
        painter.drawImage(place * (width + gap), 0, picture)
        painter.drawText(QRect(place * (width + gap), height, width, 26), Qt.AlignmentFlag.AlignCenter, caption)
    painter.end()
    return sheet
