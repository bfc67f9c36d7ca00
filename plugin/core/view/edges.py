"""The edges of a cut as lines: each border once."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, cast

import numpy as np

from ..base import wkb
from ..base.arrays import Array, find, run_offsets, unpaired
from ..base.geometry import Window
from ..base.progress import UNWATCHED, Progress
from ..model.rows import Faces, RowSource
from ..model.scale_law import Cut
from ..store.read import Store
from .clip import clip
from .faces import drawing_frame, lines_in
from .lines import Lines


class Borders(NamedTuple):
    ids: Array  # (borders, 3) edge, left face and right face, as they are in this cut
    wkb: list[bytearray]


def clipped_edges(
    source: RowSource, window: Window, cut: Cut, progress: Progress = UNWATCHED, *, is_reprojected: bool = False
) -> Borders:
    """For drawing. An edge that leaves the frame and comes back is several lines."""
    frame = drawing_frame(source, window)
    edges, faces = source.edges(frame, cut, progress), source.faces(frame, cut, progress)
    lines = lines_in(source, edges, faces, frame, cut, progress, may_bend=is_reprojected)
    return _borders(edges.id, faces, clip(lines, frame)[0])


def whole_edges(
    source: RowSource, window: Window | None, ids: list[int] | None, cut: Cut, progress: Progress = UNWATCHED
) -> Iterator[Borders]:
    """The edges with these ids if any are given, else those that reach into the window, else all."""
    extent = source.description.extent
    if ids is None and window is not None and not window.covers(extent):
        frame = drawing_frame(source, window, 0)
        edges, faces = source.edges(frame, cut, progress), source.faces(frame, cut, progress)
        pieces = clip(lines_in(source, edges, faces, frame, cut, progress, may_bend=False), frame)[0]
        ids = edges.id[pieces.edge].tolist()
    for around, wanted in _groups(source, ids, cut, progress):
        edges, faces = source.edges(around, cut, progress), source.faces(around, cut, progress)
        if wanted is not None:
            edges = edges.take(find(np.sort(wanted), edges.id) >= 0)
        yield _borders(edges.id, faces, lines_in(source, edges, faces, around, cut, progress, may_bend=True))


def _groups(
    source: RowSource, ids: list[int] | None, cut: Cut, progress: Progress
) -> Iterator[tuple[Window, Array | None]]:
    """Windows, and the ids that are wanted of each if not all. A file in parts has one for each tile."""
    if ids is None:
        has_tiles = isinstance(source, Store) and source.layout
        yield from cast(Store, source).all_edges(cut, progress) if has_tiles else [(source.description.extent, None)]
        return
    wanted = np.unique(np.array(ids, np.int64))
    for some in np.split(wanted, run_offsets(unpaired(wanted)[0])[1:-1]):
        if around := source.locate("edges", some.tolist(), progress):
            yield around, some


def _borders(edge_ids: Array, faces: Faces, lines: Lines) -> Borders:
    face_ids = np.append(faces.id, -1)
    ids = np.column_stack([edge_ids[lines.edge], face_ids[lines.left], face_ids[lines.right]])
    return Borders(ids, wkb.lines(lines.x, lines.y, lines.offsets))
