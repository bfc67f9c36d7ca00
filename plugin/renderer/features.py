"""Answer a query from one cut. This runs in worker threads, on a snapshot of the layer."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any

from qgis.core import QgsExpression, QgsFeature, QgsFeatureRequest, QgsFields, QgsGeometry, QgsRectangle

from ..bridge.geometry import window_of
from ..bridge.values import FROM_PLAIN
from ..core.base.geometry import Window
from ..core.base.progress import Progress
from ..core.base.wkb import as_multi
from ..core.model.description import Description
from ..core.model.rows import RowSource
from ..core.model.scale_law import Cut
from ..core.view.edges import clipped_edges, whole_edges
from ..core.view.faces import Shapes, clipped_faces, faces_by_id, faces_in, whole_faces, without_geometry
from ..core.view.originals import SOURCE, source_features
from .purpose import is_drawing, is_exact, wanted_ids
from .schema import Schema, fields_of

__all__ = ["SOURCE", "Item", "Query", "face_items", "fields_of", "items_of", "last_source_id", "query_of"]

Item = QgsFeature  # It may be kept for other requests, so only a copy may be changed.


@dataclass(frozen=True)
class Query:
    """What a request asks for, in the terms of the core."""

    cut: Cut
    window: Window | None = None
    ids: list[int] | None = None
    columns: Sequence[int] | None = None  # the description's fields that need values; None for all
    layout: Sequence[int] | None = None  # those that the features have after their id; None for all
    fields: QgsFields = field(default_factory=QgsFields)  # to look values up by name
    with_geometry: bool = True
    is_drawing: bool = False  # only then may faces be clipped
    is_reprojected: bool = False  # of a drawing
    is_original: bool = False  # the source's rows, also those that no map shows


def last_source_id(description: Description) -> int:
    """The source's features have ids from 1 up to this. Merged ones follow."""
    return description.last_source_id


def query_of(
    request: QgsFeatureRequest, rectangle: QgsRectangle, extent: Window, schema: Schema, cut: Cut, subset: str
) -> Query:
    flags, ids = QgsFeatureRequest.Flag, wanted_ids(request)
    expressions = [QgsExpression(subset)] if subset else []
    expressions += [clause.expression() for clause in request.orderBy().list()]
    if request.filterType() == QgsFeatureRequest.FilterType.FilterExpression:
        expressions.append(request.filterExpression())

    columns: Sequence[int] = schema.columns
    if request.flags() & flags.SubsetOfAttributes:
        used = set(request.subsetOfAttributes()).union(
            *(e.referencedAttributeIndexes(schema.fields) for e in expressions)
        )
        columns = [column for index, column in enumerate(schema.columns, 1) if index in used]
    window = None if rectangle.isNull() else window_of(rectangle, extent)
    measures = any(expression.needsGeometry() for expression in expressions)
    is_tested = is_exact(request) or (ids is not None and window is not None)
    return Query(
        cut=cut,
        window=window,
        ids=ids,
        columns=columns,
        layout=schema.columns,
        fields=schema.fields,
        with_geometry=measures or is_tested or not request.flags() & flags.NoGeometry,
        is_drawing=is_drawing(request) and window is not None and ids is None and not measures,
    )


def with_geometry(item: Item, geometry: QgsGeometry) -> Item:
    changed = QgsFeature(item)
    changed.setGeometry(geometry)
    return changed


def with_id(item: Item, number: int) -> Item:
    changed = QgsFeature(item)
    changed.setId(number)
    return changed


def items_of(source: RowSource, layer: str, query: Query, progress: Progress) -> Iterator[Item]:
    return (edge_items if layer == "edges" else face_items)(source, query, progress)


def face_items(source: RowSource, query: Query, progress: Progress) -> Iterator[Item]:
    for shapes in _batches(source, query, progress):
        yield from shape_items(source, shapes, query)


def shape_items(source: RowSource, shapes: Shapes, query: Query) -> Iterator[Item]:
    fields, ids = source.description.fields, shapes.faces.id.tolist()
    layout = range(len(fields)) if query.layout is None else query.layout
    columns = layout if query.columns is None else query.columns
    table: dict[int, Iterable[Any]] = dict.fromkeys(layout, repeat(None))
    for column, values in zip(columns, zip(*source.attributes(shapes.faces, columns))):
        convert = FROM_PLAIN.get(fields[column].kind)
        table[column] = [None if value is None else convert(value) for value in values] if convert else values
    wkbs: Iterable[bytearray] = shapes.wkb
    if source.description.has_features and not query.is_drawing:
        wkbs = (wkb and as_multi(wkb) for wkb in wkbs)
    return _items(map(list, zip(ids, *table.values())), wkbs, query)


def edge_items(source: RowSource, query: Query, progress: Progress) -> Iterator[Item]:
    if query.is_drawing and query.window is not None:
        borders = clipped_edges(source, query.window, query.cut, progress, is_reprojected=query.is_reprojected)
    else:
        borders = whole_edges(source, query.window, query.ids, query.cut, progress)
    yield from _items(borders.ids.tolist(), borders.wkb, query)


def _items(rows: Iterable[list[Any]], wkbs: Iterable[bytearray], query: Query) -> Iterator[Item]:
    """The first value of a row is its id. This runs for each feature of a draw, so every call counts."""
    geometry, fields = QgsGeometry(), query.fields
    for row, wkb in zip(rows, wkbs if query.with_geometry else repeat(bytearray())):
        feature = QgsFeature(fields, row[0])
        feature.setAttributes(row)  # This also makes it valid.
        if wkb:
            geometry.fromWkb(wkb)
            feature.setGeometry(geometry)
        yield feature


def _batches(source: RowSource, query: Query, progress: Progress) -> Iterator[Shapes]:
    if query.is_original:
        return source_features(source, query.window, query.ids, query.with_geometry, progress)
    if query.is_drawing and query.window is not None:
        return iter([clipped_faces(source, query.window, query.cut, progress, is_reprojected=query.is_reprojected)])
    if query.ids is None:
        faces = faces_in(source, query.window, query.cut, progress)
    else:
        faces = faces_by_id(source, query.ids, query.cut, progress)
    return whole_faces(source, faces, query.cut, progress) if query.with_geometry else without_geometry(faces)
