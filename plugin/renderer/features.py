"""Answer a feature request from one cut. This runs in worker threads, on a snapshot of the layer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any

from qgis.core import (
    Qgis,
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

from ..bridge.geometry import geometry_from, window_of
from ..bridge.values import FROM_PLAIN, qgis_fields
from ..core.base.geometry import Window
from ..core.base.progress import Progress
from ..core.model.description import Description, Field
from ..core.model.rows import Faces, RowSource
from ..core.model.scale_law import Cut
from ..core.view.edges import clipped_edges, whole_edges
from ..core.view.faces import clipped_faces, faces_by_id, faces_in, whole_faces

Item = tuple[int, list[Any], QgsGeometry]  # id, attributes, geometry
_EDGE_FIELDS = [Field(name, "integer") for name in ("edge_id", "left_face_id", "right_face_id")]
_ATTRIBUTES_AT_ONCE = 20_000


def fields_of(description: Description, layer: str = "faces") -> QgsFields:
    return qgis_fields(_EDGE_FIELDS if layer == "edges" else [Field("face_id", "integer"), *description.fields])


@dataclass(frozen=True)
class Query:
    """What a request asks for, in the terms of the core."""

    cut: Cut
    window: Window | None = None
    ids: list[int] | None = None
    columns: Sequence[int] | None = None  # indexes of the source's fields; None for all
    with_geometry: bool = True
    is_drawing: bool = False  # only then may faces be clipped


def query_of(request: QgsFeatureRequest, rectangle: QgsRectangle, source: RowSource, cut: Cut, subset: str) -> Query:
    kinds, flags = QgsFeatureRequest.FilterType, QgsFeatureRequest.Flag
    ids = None
    if request.filterType() in (kinds.FilterFid, kinds.FilterFids):
        ids = [request.filterFid()] if request.filterType() == kinds.FilterFid else sorted(request.filterFids())
    expressions = [QgsExpression(subset)] if subset else []
    expressions += [clause.expression() for clause in request.orderBy().list()]
    if request.filterType() == kinds.FilterExpression:
        expressions.append(request.filterExpression())

    columns = None
    if request.flags() & flags.SubsetOfAttributes:
        fields = fields_of(source.description)
        used = set(request.subsetOfAttributes()).union(*(e.referencedAttributeIndexes(fields) for e in expressions))
        columns = sorted(index - 1 for index in used if 0 < index < fields.count())
    window = None if rectangle.isNull() else window_of(rectangle, source.description.extent)
    measures = any(expression.needsGeometry() for expression in expressions)
    is_exact = _is_exact(request) or (ids is not None and window is not None)
    return Query(
        cut=cut,
        window=window,
        ids=ids,
        columns=columns,
        with_geometry=measures or is_exact or not request.flags() & flags.NoGeometry,
        is_drawing=is_drawing(request) and window is not None and ids is None and not measures,
    )


def map_scale(request: QgsFeatureRequest) -> float | None:
    scale = request.expressionContext().variable("map_scale")
    return float(scale) if isinstance(scale, (int, float)) and scale >= 0 else None


def is_drawing(request: QgsFeatureRequest) -> bool:
    """Only a render job sends both a scale and a way to cancel."""
    return map_scale(request) is not None and request.feedback() is not None and not _is_exact(request)


def items_of(source: RowSource, layer: str, query: Query, progress: Progress) -> Iterator[Item]:
    return (edge_items if layer == "edges" else face_items)(source, query, progress)


def face_items(source: RowSource, query: Query, progress: Progress) -> Iterator[Item]:
    fields = source.description.fields
    columns = range(len(fields)) if query.columns is None else query.columns
    for faces, geometries in _face_batches(source, query, progress):
        ids = faces.id.tolist()
        table: list[Iterable[Any]] = [repeat(None)] * len(fields)
        for column, values in zip(columns, zip(*source.attributes(faces, columns))):
            convert = FROM_PLAIN.get(fields[column].kind)
            table[column] = [None if value is None else convert(value) for value in values] if convert else values
        yield from zip(ids, map(list, zip(ids, *table)), geometries)


def edge_items(source: RowSource, query: Query, progress: Progress) -> Iterator[Item]:
    if query.is_drawing and query.window is not None:
        borders = clipped_edges(source, query.window, query.cut, progress)
    else:
        borders = whole_edges(source, query.window, query.ids, query.cut, progress)
    geometries = map(geometry_from, borders.wkb) if query.with_geometry else repeat(QgsGeometry())
    yield from zip(borders.ids[:, 0].tolist(), borders.ids.tolist(), geometries)


def filtered(
    items: Iterator[Item],
    request: QgsFeatureRequest,
    rectangle: QgsRectangle,
    query: Query,
    subset: str,
    fields: QgsFields,
) -> Iterator[Item]:
    """Apply the filters that QGIS leaves to a provider."""
    if query.window is not None and not _is_by_distance(request) and (_is_exact(request) or query.ids is not None):
        items = (item for item in items if item[2].intersects(rectangle))
    return matching(items, subset, fields) if subset else items


def in_crs_of_request(
    items: Iterator[Item], request: QgsFeatureRequest, transform: QgsCoordinateTransform | None
) -> Iterator[Item]:
    """Reproject, and then filter by distance, which is in the units of that CRS."""
    if transform is not None:
        items = ((number, values, _transformed(geometry, transform)) for number, values, geometry in items)
    if _is_by_distance(request):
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


def _is_by_distance(request: QgsFeatureRequest) -> bool:
    return bool(request.spatialFilterType() == Qgis.SpatialFilterType.DistanceWithin)


def _is_exact(request: QgsFeatureRequest) -> bool:
    return _is_by_distance(request) or bool(request.flags() & QgsFeatureRequest.Flag.ExactIntersect)


def _face_batches(source: RowSource, query: Query, progress: Progress) -> Iterator[tuple[Faces, Iterable[QgsGeometry]]]:
    if query.is_drawing and query.window is not None:
        batches = iter([clipped_faces(source, query.window, query.cut, progress)])
    else:
        if query.ids is None:
            faces = faces_in(source, query.window, query.cut, progress)
        else:
            faces = faces_by_id(source, query.ids, query.cut, progress)
        if not query.with_geometry:
            for start in range(0, len(faces), _ATTRIBUTES_AT_ONCE):
                yield faces.take(slice(start, start + _ATTRIBUTES_AT_ONCE)), repeat(QgsGeometry())
            return
        batches = whole_faces(source, faces, query.cut, progress)
    for shapes in batches:
        yield shapes.faces, map(geometry_from, shapes.wkb)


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
