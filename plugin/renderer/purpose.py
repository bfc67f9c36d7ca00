"""What a request is for. With `|tools=source`, only draws and clicks get the generalised map."""

from __future__ import annotations

import math

from qgis.core import Qgis, QgsExpressionContext, QgsFeatureRequest, QgsRectangle
from qgis.gui import QgsMapCanvas, QgsMapTool

from . import desktop
from .lens import MapView

_SELECT_RADIUS = 5  # pixels around a click that the selection tool searches at most
_LEAST_RADIUS = 0.3  # pixels
_SLACK = 1.5  # for the box around a rectangle that was turned or reprojected


def is_exact(request: QgsFeatureRequest) -> bool:
    return is_by_distance(request) or bool(request.flags() & QgsFeatureRequest.Flag.ExactIntersect)


def is_by_distance(request: QgsFeatureRequest) -> bool:
    return bool(request.spatialFilterType() == Qgis.SpatialFilterType.DistanceWithin)


def wanted_ids(request: QgsFeatureRequest) -> list[int] | None:
    kinds = QgsFeatureRequest.FilterType
    if request.filterType() == kinds.FilterFid:
        return [request.filterFid()]
    return sorted(request.filterFids()) if request.filterType() == kinds.FilterFids else None


def is_drawing(request: QgsFeatureRequest) -> bool:
    """Only a render job sends both a scale and a way to cancel."""
    scale = request.expressionContext().variable("map_scale")
    return isinstance(scale, (int, float)) and request.feedback() is not None and not is_exact(request)


def is_for_canvas(request: QgsFeatureRequest) -> bool:
    return bool(request.expressionContext().hasVariable("canvas_cursor_point"))


def is_for_a_map(request: QgsFeatureRequest) -> bool:
    """Whether it asks for a window at a scale. Processing passes on the canvas's scale, but means nothing by it."""
    context = request.expressionContext()
    return (
        not request.filterRect().isNull()
        and not is_exact(request)
        and wanted_ids(request) is None
        and _innermost(context, "map_scale") > _innermost(context, "algorithm_id")
    )


def clicked_view(request: QgsFeatureRequest, layer_id: str) -> MapView | None:
    """The canvas on which this is a click, if any. Identify, map tips, actions and selection all ask alike."""
    is_checked = request.invalidGeometryCheck() != QgsFeatureRequest.InvalidGeometryCheck.GeometryNoCheck
    is_for_algorithm = is_checked or request.expressionContext().hasVariable("algorithm_id")
    if not is_exact(request) or is_by_distance(request) or request.filterRect().isNull() or is_for_algorithm:
        return None
    if (served := desktop.served_view()) is not None:
        return served
    canvases = sorted(desktop.canvases_showing(layer_id), key=lambda canvas: not canvas.underMouse())
    return next((desktop.view_of(one) for one in canvases if _is_click(request.filterRect(), one, layer_id)), None)


def _is_click(rectangle: QgsRectangle, canvas: QgsMapCanvas, layer_id: str) -> bool:
    settings, pixel = canvas.mapSettings(), canvas.mapUnitsPerPixel()
    layer = next(layer for layer in canvas.layers() if layer.id() == layer_id)
    centre = settings.layerToMapCoordinates(layer, rectangle.center())
    radius = max(QgsMapTool.searchRadiusMU(canvas), _SELECT_RADIUS * pixel)
    widest = settings.mapToLayerCoordinates(layer, QgsRectangle.fromCenterAndSize(centre, 2 * radius, 2 * radius))
    asked = radius * _diagonal(rectangle) / (_diagonal(widest) or math.inf)
    return canvas.extent().buffered(radius).contains(centre) and _LEAST_RADIUS * pixel <= asked <= _SLACK * radius


def _diagonal(rectangle: QgsRectangle) -> float:
    return math.hypot(rectangle.width(), rectangle.height())


def _innermost(context: QgsExpressionContext, variable: str) -> int:
    """The place of the last scope that has a variable, or -1."""
    places = reversed(range(context.scopeCount()))
    return next((place for place in places if context.scope(place).hasVariable(variable)), -1)
