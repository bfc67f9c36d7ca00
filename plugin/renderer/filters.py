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

from .features import Item
from .purpose import is_by_distance, is_exact, wanted_ids


def in_rectangle(items: Iterator[Item], request: QgsFeatureRequest, rectangle: QgsRectangle) -> Iterator[Item]:
    if rectangle.isNull() or is_by_distance(request) or not (is_exact(request) or wanted_ids(request) is not None):
        return items
    return (item for item in items if item[2].intersects(rectangle))


def matching(items: Iterator[Item], subset: str, fields: QgsFields) -> Iterator[Item]:
    expression, feature = QgsExpression(subset), QgsFeature(fields)
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.globalScope())
    context.setFields(fields)
    expression.prepare(context)
    for item in items:
        feature.setId(item[0])
        feature.setAttributes(item[1])
        feature.setGeometry(item[2])
        context.setFeature(feature)
        if expression.evaluate(context):
            yield item


def in_crs_of_request(
    items: Iterator[Item], request: QgsFeatureRequest, transform: QgsCoordinateTransform | None
) -> Iterator[Item]:
    """Reproject, and then filter by distance, which is in the units of that CRS."""
    if transform is not None:
        items = ((number, values, _transformed(geometry, transform)) for number, values, geometry in items)
    if is_by_distance(request):
        reference, reach = request.referenceGeometry(), request.distanceWithin()
        items = (item for item in items if 0 <= reference.distance(item[2]) <= reach)
    return items


def _transformed(geometry: QgsGeometry, transform: QgsCoordinateTransform) -> QgsGeometry:
    """As in QGIS, a feature that has no place in the other CRS loses its geometry."""
    try:
        geometry.transform(transform)
    except QgsCsException:
        return QgsGeometry()
    return geometry
