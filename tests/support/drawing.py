"""Draw layers with QGIS's own render jobs."""

import numpy as np
from qgis.core import (
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsFeatureRequest,
    QgsFeedback,
    QgsMapRendererParallelJob,
    QgsMapSettings,
    QgsRectangle,
    QgsRenderedFeatureHandlerInterface,
)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor, QImage

from .product import map_of


def settings_for(layer, extent=None, crs=None, rotation=0, size=(600, 400)):
    settings = QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(crs or layer.crs())
    settings.setOutputSize(QSize(*size))
    settings.setOutputDpi(96)
    settings.setBackgroundColor(QColor("magenta"))
    settings.setExtent(settings.layerExtentToOutputExtent(layer, extent or layer.extent()))
    settings.setRotation(rotation)
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    return settings


def pixels(image):
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    data = image.constBits().asstring(image.sizeInBytes())
    return np.frombuffer(data, np.uint8).reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def render(settings):
    job = QgsMapRendererParallelJob(settings)
    job.start()
    job.waitForFinished()
    return pixels(job.renderedImage())


def share_that_differs(one, other):
    return (abs(one - other).max(axis=2) > 40).mean()


def share_of_background(picture):
    return (picture == (255, 0, 255)).all(axis=2).mean()


class DrawnIds(QgsRenderedFeatureHandlerInterface):
    def __init__(self):
        super().__init__()
        self.ids = set()

    def handleRenderedFeature(self, feature, bounds, context):
        self.ids.add(feature.id())


def drawn(layer, box, scale):
    """The features that a render job gets for this box and scale."""
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.globalScope())
    context.lastScope().setVariable("map_scale", float(scale))
    request, feedback = QgsFeatureRequest(QgsRectangle(*box)).setExpressionContext(context), QgsFeedback()
    request.setFeedback(feedback)
    return map_of(layer.getFeatures(request))
