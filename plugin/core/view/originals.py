"""The source's features, as far as a file has them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import compress

import numpy as np

from ..base.geometry import Window
from ..base.progress import UNWATCHED, Progress
from ..model.rows import Faces, RowSource
from ..model.scale_law import Cut
from ..store.read import Store
from .faces import Shapes, faces_in, whole_faces

_SOURCE = Cut(0, 0)
_ROWS_AT_ONCE = 20_000


def source_features(
    source: RowSource, window: Window | None, ids: list[int] | None, with_geometry: bool, progress: Progress = UNWATCHED
) -> Iterator[Shapes]:
    """Those with these ids if any are given, else those that reach into the window, else all.

    Without a geometry, a feature's WKB is empty. A server and a file of format 1 give their full detail.
    """
    store = source if isinstance(source, Store) and not source.is_format_1 and not source.content_name else None
    if ids is None:
        faces = faces_in(source, window, _SOURCE, progress)
    else:
        around = source.locate("faces", ids, progress)
        faces = Faces() if around is None else source.faces(around, _SOURCE, progress)
    if store:
        faces.id[:] = faces.record  # One that stands for its duplicates too has another id on the map.
    if ids is not None:
        faces = faces.take(np.isin(faces.id, ids))
    if with_geometry:
        yield from whole_faces(source, faces, _SOURCE, progress)
    else:
        for start in range(0, len(faces), _ROWS_AT_ONCE):
            some = faces.take(slice(start, start + _ROWS_AT_ONCE))
            yield Shapes(some, [bytearray()] * len(some))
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


def _faceless(store: Store, window: Window | None, ids: list[int] | None) -> Shapes:
    record, _, box, geometries = store.faceless()
    is_wanted = np.ones(len(record), bool) if ids is None else np.isin(record, ids)
    if ids is None and window is not None:
        is_wanted = (box[:, :2] <= window[2:]).all(axis=1) & (box[:, 2:] >= window[:2]).all(axis=1)
    faces = Faces(np.zeros((Faces.WIDTH, np.count_nonzero(is_wanted)), np.int64))
    faces.id[:] = faces.record[:] = record[is_wanted]
    return Shapes(faces, [bytearray(one or b"") for one in compress(geometries, is_wanted)])
