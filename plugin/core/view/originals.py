"""The source's features, as far as a file has them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import compress

import numpy as np

from ..base.arrays import Array, components
from ..base.geometry import Window
from ..base.progress import UNWATCHED, Progress
from ..model.ids import LAST_RECORD
from ..model.ladder import with_version
from ..model.rows import Faces, RowSource
from ..model.scale_law import Cut
from ..store.layout import Layout
from ..store.lineage import holders
from ..store.read import Store
from .bends import widest_error
from .faces import Shapes, batches_in, whole_faces, without_geometry

SOURCE = Cut(0, 0)


def source_features(
    source: RowSource, window: Window | None, ids: list[int] | None, with_geometry: bool, progress: Progress = UNWATCHED
) -> Iterator[Shapes]:
    """Those with these ids if any are given, else those that reach into the window, else all; in the source's order.

    Without a geometry, a feature's WKB is empty. A server and a file of the plain kind give their full detail.
    All of a large file in parts comes tile by tile, and is in order only within each.
    """
    store = _with_records(source)
    faceless = _faceless(store, window, ids) if store else None  # Now, as an update may come before the last is read.
    for faces in batches_in(source, window, SOURCE, progress) if ids is None else [source_rows(source, ids, progress)]:
        if store:
            faces.id[:] = faces.record  # One that stands for its duplicates too has another id on the map.
        rows = faces.by_id()
        yield from whole_faces(source, rows, SOURCE, progress) if with_geometry else without_geometry(rows)
    if faceless and faceless.wkb:
        yield faceless


def source_rows(source: RowSource, ids: list[int], progress: Progress) -> Faces:
    """The rows in full detail of these source features."""
    if (store := _with_records(source)) is None:
        return source.faces_with(ids, SOURCE, progress)
    records = np.array([number for number in ids if 0 < number <= LAST_RECORD], np.int64)
    if store.layout:
        return store.faces_with([*records.tolist(), *with_version(records, 1).tolist()], SOURCE, progress)
    around = store.locate("faces", ids, progress)
    faces = Faces() if around is None else store.faces(around, SOURCE, progress)
    return faces.take(np.isin(faces.record, records))


def members(store: Store, feature_id: int) -> list[int]:
    """The source features that have a part in a feature of some scale."""
    if store.is_format_1 or not (place := store.places("faces", [feature_id])).size:
        return []
    window, cut = store.grid.around(place[2:, :1]), store.description.law.at_step(int(place[1, 0]))
    if store.layout:
        return _members_in_parts(store, store.layout, feature_id, window, cut)
    features, parts = store.faces(window, cut, UNWATCHED), store.parts(window, cut, UNWATCHED)
    record = features.record[features.id == feature_id]
    parts = parts.take(np.isin(parts.record, record))
    return np.union1d(record, store.records_in(parts.first_leaf, parts.leaf_count)).tolist()


def _members_in_parts(store: Store, layout: Layout, feature_id: int, window: Window, cut: Cut) -> list[int]:
    """It has no list of its leaves, so the source's parts in the feature's box are followed up to it."""
    if store.content_name:
        return [feature_id & LAST_RECORD]
    found = [np.array([feature_id & LAST_RECORD] if _with_records(store) else [], np.int64)]
    for some in layout.windows(np.array([window.grown(layout.reach(cut.step))]), 0):
        parts, holder = whereabouts(store, some, cut)
        parts = parts.take(holder == feature_id)
        found.append(parts.id)
        if _with_records(store):
            found.append(store.faceless().record[parts.holding(store.faceless().leaf) >= 0])
    return np.unique(np.concatenate(found)).tolist()


def whereabouts(source: RowSource, window: Window, cut: Cut, progress: Progress = UNWATCHED) -> tuple[Faces, Array]:
    """Each part of a source feature in the window, under that feature's id, and the id of what holds it in the cut.

    That is -1 for a part that has dropped out, and on a server of format 2, which does not tell.
    """
    if isinstance(source, Store) and source.layout and not source.content_name:
        return _whereabouts_in_parts(source, source.layout, window, cut, progress)
    window = window.grown(widest_error(source.description, cut))  # A client's boxes are those of its simplified lines.
    features = source.faces(window, cut, progress)
    if (store := _with_records(source)) is None:
        originals = source.faces(window, SOURCE, progress)
        if isinstance(source, Store):
            holder = features.holding(originals.first_leaf)
        elif source.description.has_features:
            holder = np.full(len(originals), -1)
        else:
            holder = _holders_by_borders(source, originals, features, window, cut, progress)
        return originals, np.append(features.id, -1)[holder]
    originals, parts = store.parts(window, SOURCE, progress), store.parts(window, cut, progress)
    originals.id[:] = originals.record
    heir = np.append(parts.record, -1)[parts.holding(originals.first_leaf)]
    return originals, np.append(features.id, -1)[features.holding(heir)]


def _whereabouts_in_parts(
    store: Store, layout: Layout, window: Window, cut: Cut, progress: Progress
) -> tuple[Faces, Array]:
    with store.connection():
        originals = store.parts(window, SOURCE, progress)
        held = holders(store, layout, originals, 0, cut.step, progress)
        is_plain = store.description.is_plain
        originals.id[:] = _feature_ids(store, originals, SOURCE, progress) if is_plain else originals.record
        return originals, _feature_ids(store, held, cut, progress)


def _feature_ids(store: Store, parts: Faces, cut: Cut, progress: Progress) -> Array:
    """Of each of the parts of a cut, or -1."""
    boxes = parts.box[:, parts.record > 0]
    features = store.faces(store.grid.around(boxes), cut, progress) if boxes.size else Faces()
    return np.append(features.id, -1)[features.holding(parts.record)]


def _holders_by_borders(
    source: RowSource, originals: Faces, merged: Faces, window: Window, cut: Cut, progress: Progress
) -> Array:
    """A server sends no leaves. But a border is a run of base edges, and all other base edges are inside a face."""
    base, borders = source.edges(window, SOURCE, progress), source.edges(window, cut, progress)
    borders = borders.take(np.argsort(borders.first_vertex))
    border = np.searchsorted(borders.first_vertex, base.first_vertex, "right") - 1
    is_border = base.first_vertex < np.append(borders.first_vertex + borders.segment_count, 0)[border]
    sides = originals.holding(base.left_leaf), originals.holding(base.right_leaf)
    cells = source.grid.cells(np.array(window))[:, None]
    is_known = np.append(
        (originals.box[:2] >= cells[:2]).all(axis=0) & (originals.box[2:] <= cells[2:]).all(axis=0), False
    )
    is_inner = ~is_border & is_known[sides[0]] & is_known[sides[1]]
    group = components(len(originals), sides[0][is_inner], sides[1][is_inner])
    holder = np.full(len(originals), -1)
    for side, leaves in zip(sides, (borders.left_leaf, borders.right_leaf)):
        is_told = is_border & (side >= 0)
        holder[group[side[is_told]]] = merged.holding(leaves[border[is_told]])
    return holder[group]


def _with_records(source: RowSource) -> Store | None:
    return source if isinstance(source, Store) and not (source.description.is_plain or source.content_name) else None


def _faceless(store: Store, window: Window | None, ids: list[int] | None) -> Shapes:
    record, _, box, geometries = store.faceless()
    is_wanted = np.ones(len(record), bool) if ids is None else np.isin(record, ids)
    if ids is None and window is not None:
        is_wanted = np.asarray(((box[:, :2] <= window[2:]) & (box[:, 2:] >= window[:2])).all(axis=1))
    faces = Faces(np.zeros((Faces.WIDTH, np.count_nonzero(is_wanted)), np.int64))
    faces.id[:] = faces.record[:] = record[is_wanted]
    return Shapes(faces, [bytearray(one or b"") for one in compress(geometries, is_wanted)])
