"""What QGIS leaves to a provider: exact rectangles, distances, the layer's filter and reprojection."""

from __future__ import annotations

from collections.abc import Iterator

from qgis.core import (
    QgsCoordinateTransform,
    QgsCsException,
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsFeatureRequest,
    QgsFields,
    QgsGeometry,
    QgsRectangle,
)

from .features import Item, with_geometry
from .purpose import is_by_distance, is_exact, wanted_ids


def in_rectangle(items: Iterator[Item], request: QgsFeatureRequest, rectangle: QgsRectangle) -> Iterator[Item]:
    if rectangle.isNull() or is_by_distance(request) or not (is_exact(request) or wanted_ids(request) is not None):
        return items
    return (item for item in items if item.geometry().intersects(rectangle))


def matching(items: Iterator[Item], subset: str, fields: QgsFields) -> Iterator[Item]:
    expression = QgsExpression(subset)
    context = QgsExpressionContext()
    context.appendScope(QgsExpressionContextUtils.globalScope())
    context.setFields(fields)
    expression.prepare(context)
    for item in items:
        context.setFeature(item)
        if expression.evaluate(context):
            yield item


def in_crs_of_request(
    items: Iterator[Item], request: QgsFeatureRequest, transform: QgsCoordinateTransform | None
) -> Iterator[Item]:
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
