"""Answer a query from one cut. This runs in worker threads, on a snapshot of the layer.

A feature may be kept for other requests, so only a copy of it may be changed.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, groupby, islice, repeat
from typing import Any

from qgis.core import QgsExpression, QgsFeature, QgsFeatureRequest, QgsFields, QgsGeometry, QgsRectangle

from ..bridge.geometry import window_of
from ..bridge.values import FROM_PLAIN
from ..core.base.geometry import Window
from ..core.base.progress import Progress
from ..core.base.wkb import as_multi
from ..core.model.rows import RowSource
from ..core.model.scale_law import Cut
from ..core.view.edges import clipped_edges, whole_edges
from ..core.view.faces import Shapes, batches_in, clipped_faces, faces_by_id, whole_faces, without_geometry
from ..core.view.originals import SOURCE, source_features
from ..core.view.shells import attributes_of
from .purpose import is_drawing, is_exact, wanted_ids
from .schema import Schema, fields_of

__all__ = ["SOURCE", "Query", "face_items", "fields_of", "items_of", "query_of"]

Test = Callable[[QgsFeature], bool]
Row = tuple[object, ...]  # values as they are stored
_BETWEEN_CHECKS = 2000


@dataclass(frozen=True)
class Query:
    """What a request asks for, in the terms of the core."""

    cut: Cut
    window: Window | None = None
    ids: list[int] | None = None
    columns: Sequence[int] | None = None  # the description's fields that need values; None for all
    layout: Sequence[int] | None = None  # those that the features have after their id; None for all
    fields: QgsFields = field(default_factory=QgsFields)  # to look values up by name
    with_id: bool = True  # whether the id is needed as an attribute too
    with_geometry: bool = True
    is_drawing: bool = False  # only then may faces be clipped
    is_reprojected: bool = False  # of a drawing
    is_original: bool = False  # the source's rows, also those that no map shows


def query_of(
    request: QgsFeatureRequest, rectangle: QgsRectangle, extent: Window, schema: Schema, cut: Cut, subset: str
) -> Query:
    flags, ids = QgsFeatureRequest.Flag, wanted_ids(request)
    expressions = [QgsExpression(subset)] if subset else []
    expressions += [clause.expression() for clause in request.orderBy().list()]
    if request.filterType() == QgsFeatureRequest.FilterType.FilterExpression:
        expressions.append(request.filterExpression())

    columns: Sequence[int] = schema.columns
    with_id = True
    if request.flags() & flags.SubsetOfAttributes:
        used = set(request.subsetOfAttributes()).union(
            *(e.referencedAttributeIndexes(schema.fields) for e in expressions)
        )
        columns = [column for index, column in enumerate(schema.columns, 1) if index in used]
        with_id = 0 in used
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
        with_id=with_id,
        with_geometry=measures or is_tested or not request.flags() & flags.NoGeometry,
        is_drawing=is_drawing(request) and window is not None and ids is None and not measures,
    )


def with_geometry(item: QgsFeature, geometry: QgsGeometry) -> QgsFeature:
    changed = QgsFeature(item)
    changed.setGeometry(geometry)
    return changed


def with_id(item: QgsFeature, number: int) -> QgsFeature:
    changed = QgsFeature(item)
    changed.setId(number)
    return changed


def items_of(source: RowSource, layer: str, query: Query, progress: Progress) -> Iterator[QgsFeature]:
    return (edge_items if layer == "edges" else face_items)(source, query, progress)


def face_items(source: RowSource, query: Query, progress: Progress) -> Iterator[QgsFeature]:
    for shapes in _batches(source, query, progress):
        yield from shape_items(source, shapes, query)


def by_id(items: Iterable[QgsFeature]) -> dict[int, list[QgsFeature]]:
    """A plain face that has several shells is an item for each."""
    return {number: list(some) for number, some in groupby(items, QgsFeature.id)}


def shape_items(source: RowSource, shapes: Shapes, query: Query) -> Iterator[QgsFeature]:
    ids, wkbs = shapes.faces.id.tolist(), iter(shapes.wkb)
    if not source.description.is_plain and not query.is_drawing:
        wkbs = (wkb and as_multi(wkb) for wkb in wkbs)
    rows = attributes_of(source, *shapes, _columns(source, query))
    return _items(_attributes(source, ids, rows, query), wkbs, query)


def drawn_items(
    source: RowSource, shapes: Shapes, query: Query, progress: Progress
) -> tuple[list[Row], list[QgsFeature]]:
    """The stored values of each item, and the items. A draw needs few values, so most items can share theirs."""
    ids = shapes.faces.id.tolist()
    rows = list(map(tuple, source.attributes(shapes.faces, _columns(source, query))))
    if query.with_id:
        items = _items(_attributes(source, ids, rows, query), shapes.wkb, query)
    else:
        distinct = list(dict.fromkeys(rows))
        blanks = _items(_attributes(source, [0] * len(distinct), distinct, query), repeat(bytearray()), query)
        items = _copies(map(dict(zip(distinct, blanks)).__getitem__, rows), ids, shapes.wkb)
    made: list[QgsFeature] = []
    while len(made) < len(ids):
        progress.check()
        made += islice(items, _BETWEEN_CHECKS)
    return rows, made


def edge_items(source: RowSource, query: Query, progress: Progress) -> Iterator[QgsFeature]:
    if query.is_drawing and query.window is not None:
        found = iter([clipped_edges(source, query.window, query.cut, progress, is_reprojected=query.is_reprojected)])
    else:
        found = whole_edges(source, query.window, query.ids, query.cut, progress)
    for borders in found:
        yield from _items(borders.ids.tolist(), borders.wkb, query)


def _columns(source: RowSource, query: Query) -> Sequence[int]:
    return _layout(source, query) if query.columns is None else query.columns


def _layout(source: RowSource, query: Query) -> Sequence[int]:
    return range(len(source.description.fields)) if query.layout is None else query.layout


def _attributes(
    source: RowSource, ids: list[int], rows: Sequence[Sequence[object]], query: Query
) -> Iterator[list[Any]]:
    """Stored values → those of QGIS, after the id and with none for the columns that were not asked for."""
    table: dict[int, Iterable[Any]] = dict.fromkeys(_layout(source, query), repeat(None))
    for column, values in zip(_columns(source, query), zip(*rows)):
        convert = FROM_PLAIN.get(source.description.fields[column].kind)
        table[column] = [None if value is None else convert(value) for value in values] if convert else values
    return map(list, zip(ids, *table.values()))


def _copies(blanks: Iterable[QgsFeature], ids: list[int], wkbs: list[bytearray]) -> Iterator[QgsFeature]:
    geometry = QgsGeometry()
    for feature, number, wkb in zip(map(QgsFeature, blanks), ids, wkbs):
        geometry.fromWkb(wkb)
        feature.setId(number)
        feature.setGeometry(geometry)
        yield feature


def _items(rows: Iterable[list[Any]], wkbs: Iterable[bytearray], query: Query) -> Iterator[QgsFeature]:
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
    cut, ids = query.cut, query.ids
    found = (
        batches_in(source, query.window, cut, progress) if ids is None else [faces_by_id(source, ids, cut, progress)]
    )
    return chain.from_iterable(
        whole_faces(source, faces, cut, progress) if query.with_geometry else without_geometry(faces) for faces in found
    )
