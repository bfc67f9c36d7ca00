"""The scale-less map of Vermeij et al.: edges with a scale factor, and a point in each face."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ..base import wkb
from ..base.arrays import batches, find, indexes
from ..base.progress import Progress
from ..model.description import Field
from ..store.read import Store
from ..view.lines import Lines
from ..view.polygons import assemble
from ..view.rings import trace_rings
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
        columns = [edges[some] + 1, history.importance[end[some]], history.scale_of(end[some])]
        yield wkb.lines(*history.lines(edges[some])), columns


def _points(store: Store, history: History, inner_point: InnerPoint, progress: Progress) -> Iterator[Batch]:
    """A merged face has the point of its first leaf, which is the face that took the others in."""
    base = np.flatnonzero(history.faces.low == 0)
    point_of_leaf, count = np.zeros((len(base), 2)), len(history.faces)
    sides = history.left[history.base_edges], history.right[history.base_edges]
    for some in np.array_split(base, 1 + len(base) // _FACES_AT_ONCE):
        progress.reach(0.3 + 0.4 * some[0] / len(base))
        left, right = (find(some, side) for side in sides)
        edge = np.flatnonzero(left != right)
        lines, is_split = Lines(*history.lines(edge), edge, left[edge], right[edge]), np.full(len(some), True)
        present, polygons = assemble(trace_rings(lines, is_split), is_split)
        point_of_leaf[history.faces.first_leaf[some[present]]] = list(map(inner_point, polygons))
    for some in np.array_split(indexes(count), 1 + count // _FACES_AT_ONCE):
        progress.reach(0.7 + 0.3 * some[0] / count)
        faces = history.with_own_values(some)
        own = [some + 1, *history.ranges(faces.low, faces.high)]
        points = wkb.points(*point_of_leaf[faces.first_leaf].T)
        yield points, face_columns(store, faces, points, own)
