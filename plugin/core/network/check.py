"""Verify one map of a line file against the same file in full detail."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Array, components, find, indexes, number_points, offsets_of, ranges
from ..base.geometry import distance_to_segment
from ..base.progress import Progress
from ..base.text import tr
from ..model.rows import Edges, Vertices
from ..model.scale_law import Cut
from ..store.read import Store

_PROMISED = 0.0005  # m on screen


class _Segments(NamedTuple):
    """The places of the vertices at which they start and end."""

    start: Array
    end: Array


def line_faults(store: Store, cut: Cut, progress: Progress) -> list[str]:
    """Lines must be whole, near the source, connected as there, and apart where the source is."""
    extent, source_cut = store.description.extent, Cut(0, 0)
    vertices, edges = store.vertices(extent, source_cut, progress), store.edges(extent, cut, progress)
    source_edges, shown = store.edges(extent, source_cut, progress), store.vertices(extent, cut, progress).id
    shown = find(vertices.id, shown)  # From here on, a place is an index.
    is_complete = len(edges) and _index_places(edges, vertices) and _index_places(source_edges, vertices)
    if (
        not is_complete
        or (find(shown, np.append(edges.first_vertex, edges.first_vertex + edges.segment_count)) < 0).any()
    ):
        return [tr("Lines are missing, or lack their ends.")]
    segments, point = _segments(edges, shown), number_points(vertices.x, vertices.y)[0]
    source = _segments(source_edges, indexes(len(vertices)))
    tolerance = (
        _PROMISED * float(store.description.law.scale_of(cut.step)) / store.description.settings["metres_per_unit"]
    )
    found = {
        tr("A line is more than 0.5 mm from its source near {x:g}, {y:g}."): _strays(vertices, segments, tolerance),
        tr("Lines that the source connects are apart near {x:g}, {y:g}."): _cut_off(point, segments, source),
        tr("Lines cross or touch near {x:g}, {y:g}, where the source does not."): progress.call(
            _new_contacts, vertices, segments
        ),
    }
    return [text.format(x=vertices.x[at[0]], y=vertices.y[at[0]]) for text, at in found.items() if len(at)]


def _index_places(edges: Edges, vertices: Vertices) -> bool:
    """Let the edges start at an index into the vertices. False if they lack any."""
    last = find(vertices.id, edges.first_vertex + edges.segment_count)
    edges.first_vertex[:] = find(vertices.id, edges.first_vertex)
    return bool(((edges.first_vertex >= 0) & (last - edges.first_vertex == edges.segment_count)).all())


def _segments(edges: Edges, shown: Array) -> _Segments:
    first = np.searchsorted(shown, edges.first_vertex)
    start = ranges(first, np.searchsorted(shown, edges.first_vertex + edges.segment_count) - first)
    return _Segments(shown[start], shown[start + 1])


def _strays(vertices: Vertices, segments: _Segments, tolerance: float) -> Array:
    x, y, counts = vertices.x, vertices.y, segments.end - segments.start - 1
    left_out, (a, b) = ranges(segments.start + 1, counts), np.repeat(segments, counts, axis=1)
    return left_out[distance_to_segment(x[a], y[a], x[b], y[b], x[left_out], y[left_out]) > tolerance]


def _cut_off(point: Array, segments: _Segments, source: _Segments) -> Array:
    """A vertex of each piece of the map but one, where a piece of the source has fallen into several."""
    now, before = (components(len(point), point[a], point[b])[point[segments.start]] for a, b in (segments, source))
    sample = np.unique(now, return_index=True)[1]
    return segments.start[np.delete(sample, np.unique(before[sample], return_index=True)[1])]


def _new_contacts(vertices: Vertices, segments: _Segments) -> Array:
    """Where two segments meet, though their lines do not in the source.

    A bridge may slide along its lines as they are simplified, so the source is not asked about segments.
    """
    xy = np.column_stack([vertices.x, vertices.y])
    start, end = (places[np.argsort(segments.start)] for places in segments)
    drawn = shapely.linestrings(np.stack([xy[start], xy[end]], axis=1))
    one, other = shapely.STRtree(drawn).query(drawn, "intersects")
    is_doubtful = (one < other) & (np.maximum((end - start)[one], (end - start)[other]) > 1)
    one, other = one[is_doubtful], other[is_doubtful]
    shares_end = np.any([(xy[a[one]] == xy[b[other]]).all(axis=1) for a in (start, end) for b in (start, end)], axis=0)
    is_junction = shares_end & shapely.touches(drawn[one], drawn[other])
    one, other = one[~is_junction], other[~is_junction]

    line = offsets_of(np.append(True, start[1:] != end[:-1]))[1:] - 1
    sizes = np.bincount(line, end - start).astype(np.int64) + 1
    places = ranges(start[np.unique(line, return_index=True)[1]], sizes)
    original = shapely.linestrings(xy[places], indices=np.repeat(indexes(len(sizes)), sizes))
    a, b = original[line[one]], original[line[other]]
    is_old = np.where(line[one] == line[other], ~shapely.is_simple(a), shapely.intersects(a, b))
    return start[one[~is_old]]
