"""What QGIS leaves to a provider: exact rectangles, distances, the layer's filter and reprojection."""

from __future__ import annotations

from collections.abc import Iterator

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsGeometry,
    QgsRectangle,
)

from .features import Test, with_geometry
from .purpose import is_by_distance, is_exact, wanted_ids


def in_rectangle(
    items: Iterator[QgsFeature], request: QgsFeatureRequest, rectangle: QgsRectangle
) -> Iterator[QgsFeature]:
    if rectangle.isNull() or is_by_distance(request) or not (is_exact(request) or wanted_ids(request) is not None):
        return items
    return (item for item in items if item.geometry().intersects(rectangle))


def matching(items: Iterator[QgsFeature], subset: str, fields: QgsFields) -> Iterator[QgsFeature]:
    expression = QgsExpression(subset)
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.globalScope())
    context.setFields(fields)
    expression.prepare(context)
    for item in items:
        context.setFeature(item)
        if expression.evaluate(context):
            yield item


def goes_by_values(request: QgsFeatureRequest, fields: QgsFields) -> bool:
    """Whether it has a filter that is the same for all features with the same stored values, as that of a legend is."""
    if request.filterType() != QgsFeatureRequest.FilterType.FilterExpression:
        return False
    expression = request.filterExpression()
    return not (expression.referencedFunctions() or 0 in expression.referencedAttributeIndexes(fields))


def of_request(request: QgsFeatureRequest) -> Test:
    """The request's own filter."""
    expression, context = request.filterExpression(), request.expressionContext()

    def passes(item: QgsFeature) -> bool:
        context.setFeature(item)
        return bool(expression.evaluate(context))

    return passes


def in_crs_of_request(
    items: Iterator[QgsFeature], request: QgsFeatureRequest, transform: QgsCoordinateTransform | None
) -> Iterator[QgsFeature]:
    """Reproject, and then filter by distance, which is in the units of that CRS."""
    if transform is not None:
        items = (with_geometry(item, _transformed(item.geometry(), transform)) for item in items)
    if is_by_distance(request):
        reference, reach = request.referenceGeometry(), request.distanceWithin()
        items = (item for item in items if 0 <= reference.distance(item.geometry()) <= reach)
    return items


def _transformed(geometry: QgsGeometry, transform: QgsCoordinateTransform) -> QgsGeometry:
    """As in QGIS, a feature that has no place in the other CRS loses its geometry."""
    try:
        geometry.transform(transform)
    except QgsCsException:
        return QgsGeometry()
    return geometry
