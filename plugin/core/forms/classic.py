"""The classic tGAP: an edge gets a new row whenever the face on its left or right changes."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..base import wkb
from ..base.arrays import batches, paired, unpaired
from ..base.errors import TgapError
from ..base.progress import Progress
from ..base.text import grouped, tr
from ..model.description import Field
from ..store.read import Store
from .history import History
from .layer import RANGE_FIELDS, Batch, Layer, shown_between

_SIDES = "xmin", "ymin", "xmax", "ymax"
_FIELDS = [
    Field("edge_id", "integer"),
    *RANGE_FIELDS,
    *(Field(name, "integer") for name in ("left_face_id", "right_face_id", "start_node_id", "end_node_id")),
    *(Field(f"abox_{side}", "real") for side in _SIDES),
]


def count_rows(history: History) -> int:
    last_step = history.edges.high - 1
    return int(
        len(last_step)
        + history.changes(history.left, last_step).sum()
        + history.changes(history.right, last_step).sum()
    )


def classic(store: Store, most_rows: int | None, progress: Progress) -> list[Layer]:
    """By default, refuse more than a million rows if that is also over ten times the lean edges."""
    history = History(store, progress)
    count, limit = count_rows(history), most_rows or max(1_000_000, 10 * len(history.edges))
    if count > limit:
        message = tr(
            "The classic tGAP would have {count} edge rows instead of {lean}, and the limit is {limit}. "
            "Export another form, or raise the limit."
        )
        raise TgapError(message.format(count=grouped(count), lean=grouped(len(history.edges)), limit=grouped(limit)))
    return [Layer("edges", "LINESTRING", _FIELDS, _rows(history, progress), shown_between(_FIELDS))]


def _rows(history: History, progress: Progress) -> Iterator[Batch]:
    edges, count = history.edges, len(history.edges)
    sides = history.lineage(np.append(history.left, history.right), np.tile(edges.high, 2), progress)
    side, face = map(np.concatenate, zip(*sides))
    key = np.unique(paired(side % count, np.maximum(history.faces.low[face], edges.low[side % count])))
    edge, low = unpaired(key)
    high = np.where(np.append(edge[1:] == edge[:-1], False), np.roll(low, -1), edges.high[edge])
    box = np.array([history.face_table[side] for side in _SIDES])
    for some in batches(edges.segment_count[edge], 500_000):
        progress.reach(some.start / len(edge))
        few = edge[some]
        left, right = history.face_at(history.left[few], low[some]), history.face_at(history.right[few], low[some])
        # The adjacency box is the box around the faces on both sides.
        one, other = box[:, np.where(left < 0, right, left)], box[:, np.where(right < 0, left, right)]
        columns = [
            few + 1,
            *history.ranges(low[some], high[some]),
            *(np.where(faces < 0, -1, faces + 1) for faces in (left, right)),
            *(history.edge_table[name][few] for name in ("start_node_id", "end_node_id")),
            *np.minimum(one, other)[:2],
            *np.maximum(one, other)[2:],
        ]
        yield wkb.lines(*history.lines(few)), columns
