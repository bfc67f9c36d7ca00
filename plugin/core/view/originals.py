"""The source's features, as far as a file has them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import compress

import numpy as np

from ..base.arrays import Array, components, find
from ..base.geometry import Window
from ..base.progress import UNWATCHED, Progress
from ..model.rows import Faces, RowSource
from ..model.scale_law import Cut
from ..store.read import Store
from .bends import widest_error
from .faces import Shapes, faces_in, whole_faces, without_geometry

SOURCE = Cut(0, 0)


def source_features(
    source: RowSource, window: Window | None, ids: list[int] | None, with_geometry: bool, progress: Progress = UNWATCHED
) -> Iterator[Shapes]:
    """Those with these ids if any are given, else those that reach into the window, else all; in the source's order.

    Without a geometry, a feature's WKB is empty. A server and a file of format 1 give their full detail.
    """
    store = _with_records(source)
    if ids is None:
        faces = faces_in(source, window, SOURCE, progress)
    else:
        around = source.locate("faces", ids, progress)
        faces = Faces() if around is None else source.faces(around, SOURCE, progress)
    if store:
        faces.id[:] = faces.record  # One that stands for its duplicates too has another id on the map.
    faces = (faces if ids is None else faces.take(np.isin(faces.id, ids))).by_id()
    yield from whole_faces(source, faces, SOURCE, progress) if with_geometry else without_geometry(faces)
    if store and (shapes := _faceless(store, window, ids)).wkb:
        yield shapes


def members(store: Store, feature_id: int) -> list[int]:
    """The source features that have a part in a feature of some scale."""
    if store.is_format_1 or not (place := store.places("faces", [feature_id])).size:
        return []
    window, cut = store.grid.around(place[2:]), store.description.law.at_step(int(place[1, 0]))
    features, parts = store.faces(window, cut, UNWATCHED), store.parts(window, cut, UNWATCHED)
    record = features.record[features.id == feature_id]
    parts = parts.take(np.isin(parts.record, record))
    return np.union1d(record, store.records_in(parts.first_leaf, parts.leaf_count)).tolist()


def whereabouts(source: RowSource, window: Window, cut: Cut, progress: Progress = UNWATCHED) -> tuple[Faces, Array]:
    """Each part of a source feature in the window, under that feature's id, and the id of what holds it in the cut.

    That is -1 for a part that has dropped out, and on a server of format 2, which does not tell.
    """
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
    features = features.take(np.argsort(features.record))
    heir = np.append(parts.record, -1)[parts.holding(originals.first_leaf)]
    return originals, np.append(features.id, -1)[find(features.record, heir)]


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
    return source if isinstance(source, Store) and not source.is_format_1 and not source.content_name else None


def _faceless(store: Store, window: Window | None, ids: list[int] | None) -> Shapes:
    record, _, box, geometries = store.faceless()
    is_wanted = np.ones(len(record), bool) if ids is None else np.isin(record, ids)
    if ids is None and window is not None:
        is_wanted = np.asarray(((box[:, :2] <= window[2:]) & (box[:, 2:] >= window[:2])).all(axis=1))
    faces = Faces(np.zeros((Faces.WIDTH, np.count_nonzero(is_wanted)), np.int64))
    faces.id[:] = faces.record[:] = record[is_wanted]
    return Shapes(faces, [bytearray(one or b"") for one in compress(geometries, is_wanted)])
