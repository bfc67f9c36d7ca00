"""Verify one map of a line file against the same file in full detail."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Array, components, find, indexes, number_points, offsets_of, paired, position_hashes, ranges
from ..base.geometry import Window, distance_to_segment
from ..base.progress import Progress
from ..base.table import Table
from ..base.text import tr
from ..model.rows import Edges, Vertices
from ..model.scale_law import Cut
from ..store.read import Store

_PROMISED = 0.0005  # m on screen


class _Segments(NamedTuple):
    """The places of the vertices at which they start and end."""

    start: Array
    end: Array


class _Findings(NamedTuple):
    """Of one tile. Places are complex numbers."""

    error: float  # how far a line is at most from the finest that its tier has
    worst_at: complex
    contacts: Array
    before: float  # the length of its lines at the start of the tier
    now: float
    pieces: Table  # of the map: the `place` of a vertex, and its piece `before` and `now`
    joints: list[Table]  # for before and now: each `piece` with each `point` at which it may meet another tile's


def line_faults(store: Store, cut: Cut, progress: Progress) -> list[str]:
    """Lines must be whole, near the source, connected as there, and apart where the source is.

    In a file in parts, each tier must start with as much line as the last has left, and is held against that start.
    """
    law, starts = store.description.law, store.layout.starts[1:] if store.layout else []
    tolerance, error, left = _tolerance(store, cut), 0.0, None
    for one in [*(law.at_step(start - 1) for start in starts if start <= cut.step), cut]:
        tiles = [_findings(store, one, *tile, one == cut, progress) for tile in _tiles(store, one, progress)]
        found = [tile for tile in tiles if tile]
        is_whole = len(found) == len(tiles) and any(tile.pieces.count for tile in found)
        if not is_whole or (left is not None and not math.isclose(left, sum(tile.before for tile in found))):
            return [tr("Lines are missing, or lack their ends.")]
        worst = max(found, key=lambda tile: tile.error)
        error, left = error + worst.error, sum(tile.now for tile in found)
        places = {
            tr("A line is more than 0.5 mm from its source near {x:g}, {y:g}."): [worst.worst_at] * (error > tolerance),
            tr("Lines that the source connects are apart near {x:g}, {y:g}."): _cut_off(found).tolist(),
            tr("Lines cross or touch near {x:g}, {y:g}, where the source does not."): [
                at for tile in found for at in tile.contacts[:1]
            ],
        }
        if faults := [text.format(x=at[0].real, y=at[0].imag) for text, at in places.items() if at]:
            return faults
    return []


def _tolerance(store: Store, cut: Cut) -> float:
    description = store.description
    return float(_PROMISED * description.law.scale_of(cut.step) / description.settings["metres_per_unit"])


def _tiles(store: Store, cut: Cut, progress: Progress) -> Iterator[tuple[Window, int]]:
    """The window that holds the lines of each, and the high bits of their places."""
    if not store.layout:
        extent = store.description.extent
        yield extent, int(store.edges(extent, cut, progress).first_vertex.max(initial=0) >> 32)
        return
    for window, ids in store.all_edges(store.finest_near(cut), progress):
        yield window.grown(2 * _tolerance(store, cut)), int(ids[0] >> 32)


def _findings(
    store: Store, cut: Cut, window: Window, owner: int, is_last: bool, progress: Progress
) -> _Findings | None:
    """None if lines lack vertices. Those of other tiles are read as far as they reach into the window."""
    finest = store.finest_near(cut)
    vertices, edges = store.vertices(window, finest, progress), store.edges(window, cut, progress)
    source_edges, shown = store.edges(window, finest, progress), store.vertices(window, cut, progress).id
    shown, is_own = find(vertices.id, shown), vertices.id >> 32 == owner  # From here on, a place is an index.
    source_edges, shown = source_edges.take(source_edges.first_vertex >> 32 == owner), shown[shown >= 0]
    is_others = edges.first_vertex >> 32 != owner
    if not (_index_places(edges, vertices) | is_others).all() or not _index_places(source_edges, vertices).all():
        return None
    has_ends = (find(shown, edges.first_vertex) >= 0) & (find(shown, edges.first_vertex + edges.segment_count) >= 0)
    if not (has_ends | is_others).all():
        return None

    own, source = _segments(edges.take(~is_others), shown), _segments(source_edges, indexes(len(vertices)))
    place, point = vertices.x + 1j * vertices.y, number_points(vertices.x, vertices.y)[0]
    hashes, is_joint = position_hashes(vertices.x, vertices.y), np.isin(point, point[~is_own])
    pieces, joints = [], []
    for segments in source, own:
        piece, ends = components(len(point), *point[np.array(segments)])[point], np.ravel(segments)
        pieces.append(paired(owner, piece))
        joints.append(Table(piece=pieces[-1], point=hashes).take(ends[is_joint[ends]]))
    sample = own.start[np.unique(pieces[1][own.start], return_index=True)[1]]
    left_out, error = _errors(vertices, own)
    contacts = (
        progress.call(_new_contacts, vertices, _segments(edges.take(has_ends), shown), is_own)
        if is_last and len(sample)
        else sample[:0]
    )
    return _Findings(
        float(error.max(initial=0)),
        complex(place[left_out[np.argmax(error)]]) if len(error) else 0j,
        place[contacts],
        float(abs(place[source.end] - place[source.start]).sum()),
        float(abs(place[own.end] - place[own.start]).sum()),
        Table(place=place, before=pieces[0], now=pieces[1]).take(sample),
        joints,
    )


def _index_places(edges: Edges, vertices: Vertices) -> Array:
    """Let the edges start and end at an index into the vertices. Returns which have all of theirs."""
    first, last = (find(vertices.id, edges.first_vertex + count) for count in (0, edges.segment_count))
    is_complete = (first >= 0) & (last - first == edges.segment_count)
    edges.first_vertex[:], edges.segment_count[:] = first, last - first
    return np.asarray(is_complete)


def _segments(edges: Edges, shown: Array) -> _Segments:
    first = np.searchsorted(shown, edges.first_vertex)
    start = ranges(first, np.searchsorted(shown, edges.first_vertex + edges.segment_count) - first)
    return _Segments(shown[start], shown[start + 1])


def _errors(vertices: Vertices, segments: _Segments) -> tuple[Array, Array]:
    """The vertices that are left out, and how far each is from its shortcut."""
    x, y, counts = vertices.x, vertices.y, segments.end - segments.start - 1
    left_out, (a, b) = ranges(segments.start + 1, counts), np.repeat(segments, counts, axis=1)
    return left_out, distance_to_segment(x[a], y[a], x[b], y[b], x[left_out], y[left_out])


def _cut_off(tiles: list[_Findings]) -> Array:
    """A place in each piece of the map but one, where a piece of the source has fallen into several."""
    pieces = Table.joined(tile.pieces for tile in tiles)
    before, now = (
        _across_tiles(pieces[name], Table.joined(tile.joints[side] for tile in tiles))
        for side, name in enumerate(("before", "now"))
    )
    sample = np.unique(now, return_index=True)[1]
    return pieces["place"][np.delete(sample, np.unique(before[sample], return_index=True)[1])]


def _across_tiles(pieces: Array, joints: Table) -> Array:
    """Equal numbers for the pieces that hang together."""
    piece, point = (
        np.unique(one, return_inverse=True)[1] for one in (np.append(pieces, joints["piece"]), joints["point"])
    )
    return components(len(piece) + len(point), piece[len(pieces) :], len(piece) + point)[piece[: len(pieces)]]


def _new_contacts(vertices: Vertices, segments: _Segments, is_own: Array) -> Array:
    """Where two segments meet, though their lines do not in the source.

    A bridge may slide along its lines as they are simplified, so the source is not asked about segments.
    """
    xy = np.column_stack([vertices.x, vertices.y])
    start, end = (places[np.argsort(segments.start)] for places in segments)
    drawn = shapely.linestrings(np.stack([xy[start], xy[end]], axis=1))
    one, other = shapely.STRtree(drawn).query(drawn, "intersects")
    is_doubtful = (one < other) & (is_own[start[one]] | is_own[start[other]])
    is_doubtful &= np.maximum((end - start)[one], (end - start)[other]) > 1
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
