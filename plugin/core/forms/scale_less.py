"""The scale-less map of Vermeij et al.: edges with a scale factor, and a point in each face."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ..base import wkb
from ..base.arrays import batches
from ..base.progress import Progress
from ..model.description import Field
from ..model.scale_law import Cut
from ..store.read import Store
from ..view.faces import whole_faces
from .history import History
from .layer import RANGE_FIELDS, Batch, Layer, face_columns, shown_between, with_source_fields

InnerPoint = Callable[[bytearray], tuple[float, float]]  # of a WKB polygon
_EDGE_FIELDS = [Field("edge_id", "integer"), Field("imp_high", "real"), Field("scale_factor", "real")]
_FACES_AT_ONCE = 50_000


def scale_less(store: Store, inner_point: InnerPoint, progress: Progress) -> list[Layer]:
    history = History(store, progress)
    fields = with_source_fields(RANGE_FIELDS, store)
    return [
        Layer("edges", "LINESTRING", _EDGE_FIELDS, _edges(history, progress), '@map_scale < "scale_factor"'),
        Layer("faces", "POINT", fields, _points(store, history, inner_point, progress), shown_between(fields)),
    ]


def _edges(history: History, progress: Progress) -> Iterator[Batch]:
    edges, end = history.base_edges, history.base_edge_ends()
    for some in batches(history.edges.segment_count[edges], 500_000):
        progress.reach(0.3 * some.start / len(edges))
        columns = [edges[some] + 1, history.importance[end[some]], history.law.scale_of(end[some])]
        yield wkb.lines(*history.lines(edges[some])), columns


def _points(store: Store, history: History, inner_point: InnerPoint, progress: Progress) -> Iterator[Batch]:
    """A merged face has the point of its first leaf, which is the face that it took its class from."""
    base = store.faces(store.description.extent, Cut(0, 0), progress)
    point_of_leaf = np.zeros((len(base), 2))
    for shapes in whole_faces(store, base, Cut(0, 0), progress):
        point_of_leaf[shapes.faces.first_leaf] = list(map(inner_point, shapes.wkb))
    for start in range(0, len(history.faces), _FACES_AT_ONCE):
        progress.reach(0.7 + 0.3 * start / len(history.faces))
        faces = history.faces.take(slice(start, start + _FACES_AT_ONCE))
        yield (
            wkb.points(*point_of_leaf[faces.first_leaf].T),
            face_columns(store, faces, history.ranges(faces.low, faces.high)),
        )
