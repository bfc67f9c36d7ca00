"""A real map canvas without the desktop."""

from contextlib import contextmanager

from qgis.core import QgsApplication, QgsExpressionContext, QgsExpressionContextUtils, QgsPointXY
from qgis.gui import QgsMapCanvas, QgsMapToolIdentify
from qgis.PyQt import sip


@contextmanager
def canvas_with(layer, centre, scale, crs=None):
    """`centre` is in the layer's CRS. The canvas draws nothing by itself."""
    canvas = QgsMapCanvas()
    canvas.freeze(True)
    canvas.resize(600, 400)
    canvas.setDestinationCrs(crs or layer.crs())
    canvas.show()
    QgsApplication.processEvents()
    canvas.setLayers([layer])
    canvas.setExtent(canvas.mapSettings().layerExtentToOutputExtent(layer, layer.extent()))
    canvas.setCenter(canvas.mapSettings().layerToMapCoordinates(layer, QgsPointXY(*centre)))
    canvas.zoomScale(scale)
    try:
        yield canvas
    finally:
        canvas.setLayers([])
        sip.delete(canvas)


def variables_of(settings):
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.mapSettingsScope(settings))
    return context


def identified(canvas, layer):
    """The features that a click in the middle finds."""
    tool, mode = QgsMapToolIdentify(canvas), QgsMapToolIdentify.IdentifyMode.TopDownAll
    return [found.mFeature for found in tool.identify(canvas.width() // 2, canvas.height() // 2, [layer], mode)]
