"""The GAP-tree: every face of every scale as a plain polygon, in painter's order."""

from __future__ import annotations

import shutil
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from ..base.arrays import Array, batches, indexes, offsets_of
from ..base.errors import TgapError
from ..base.progress import Progress
from ..base.text import grouped, tr
from ..model.description import Field
from ..store.read import Store
from ..view.lines import Lines
from ..view.polygons import assemble
from ..view.rings import trace_rings
from ..view.shells import one_shell_each
from .history import History
from .layer import RANGE_FIELDS, Batch, Layer, as_typed, face_columns, geometry_type, shown_between, with_source_fields

_BYTES_PER_VERTEX = 16
_ENORMOUS, _MOST_BYTES = 250e6, 8e9
_ENORMOUS_GROWTH = 50


def gap_tree(store: Store, folder: Path, warn: Callable[[str], None], progress: Progress) -> list[Layer]:
    """Each border is stored again for every face that it is a border of, so the size is counted first."""
    history = History(store, progress)
    edge, until = np.tile(history.base_edges, 2), np.tile(history.base_edge_ends(), 2)
    face = np.append(history.left[history.base_edges], history.right[history.base_edges])
    face[np.tile(history.left[history.base_edges] == history.right[history.base_edges], 2)] = -1
    segments = history.edges.segment_count[edge] * (face >= 0)
    vertices = int((segments * (history.changes(face, until - 1) + 1)).sum())
    size, growth = vertices * _BYTES_PER_VERTEX, vertices / segments.sum()
    where = {"count": grouped(vertices), "size": grouped(size / 1e6), "growth": growth}
    if size > min(_MOST_BYTES, shutil.disk_usage(folder).free):
        message = tr(
            "The GAP-tree would have {count} vertices and take {size} MB, which is too much. "
            "Export a scale series or the scale-less map instead."
        )
        raise TgapError(message.format(**where))
    if size > _ENORMOUS or growth > _ENORMOUS_GROWTH:
        message = tr("The GAP-tree is enormous: {count} vertices and {size} MB, {growth:.0f} times the source.")
        warn(message.format(**where))
    fields = with_source_fields([*RANGE_FIELDS, Field("imp_own", "real")], store)
    return [
        Layer(
            "faces",
            geometry_type(store.description),
            fields,
            _polygons(store, history, edge, face, until, progress),
            shown_between(fields),
        )
    ]


def _polygons(
    store: Store, history: History, edge: Array, face: Array, until: Array, progress: Progress
) -> Iterator[Batch]:
    """Parents have higher ids than their children, so descending ids paint the large faces first."""
    side, owner = map(np.concatenate, zip(*history.lineage(face, until, progress)))
    side = side[np.argsort(-owner, kind="stable")]
    counts = np.bincount(owner)[::-1]
    offsets, last = offsets_of(counts), len(counts) - 1
    for some in batches(counts, 100_000):
        progress.reach(offsets[some.start] / len(side))
        sides = side[offsets[some.start] : offsets[some.stop]]
        index = np.repeat(indexes(some.stop - some.start), counts[some])
        is_left = sides < len(edge) // 2
        lines = Lines(*history.lines(edge[sides]), sides, np.where(is_left, index, -1), np.where(is_left, -1, index))
        is_split = np.full(some.stop - some.start, store.description.has_features)
        present, polygons = assemble(trace_rings(lines, is_split), is_split)
        if store.description.is_plain:
            present, polygons = one_shell_each(present, polygons)
        ids = last - some.start - present
        faces = history.with_own_values(ids)
        own = [ids + 1, *history.ranges(faces.low, faces.high), history.face_table["imp_own"][ids]]
        yield as_typed(polygons, store.description), face_columns(store, faces, polygons, own)
