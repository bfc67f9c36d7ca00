"""Find the rows of a file in parts by their ids. It has no table for that, since an edit would change it all over."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from ..base.arrays import Array, find, unpaired
from ..base.geometry import Window
from ..base.progress import Progress
from ..model.ids import record_of
from ..model.ladder import version_of
from ..model.rows import Edges, Faces
from . import EDGES, FACES
from .register import boxes_of

if TYPE_CHECKING:
    from .layout import Layout
    from .read import Store


def features_with(store: Store, layout: Layout, ids: Array, step: int | None, progress: Progress) -> Faces:
    """The rows of one step, or of all. A feature is where the source feature of its record is.

    Only a centre line or the point of a dropped face can be elsewhere: it may stem from what had merged into that one.
    """
    ids = np.unique(ids[ids > 0])
    born, found = version_of(ids) - 1, [Faces().matrix]
    with store.connection() as db:
        for start in layout.starts if step is None else [layout.start_of(step)]:
            since, until = (start, layout.end_of(start) - 1) if step is None else (step, step)
            wanted = ids[(born < 0) | ((born >= start) & (born <= until))]
            boxes = boxes_of(db, np.unique(record_of(wanted)))
            boxes = boxes[np.isfinite(boxes[:, 0])] + layout.slack(start) * np.array([-1, -1, 1, 1])
            rows = _search(store, layout.windows(boxes, start), wanted, since, until, progress)
            if store.content_name and len(boxes) and len(np.setdiff1d(wanted, rows.id)):
                everywhere = layout.windows(np.array([store.description.grid_extent]), start)
                rows = _search(store, everywhere, wanted, since, until, progress)
            found.append(rows.matrix)
    return Faces.joined(found)


def _search(store: Store, windows: Iterable[Window], ids: Array, since: int, until: int, progress: Progress) -> Faces:
    found, seen = [Faces().matrix], set[int]()
    for window in windows:
        numbers = [number for number in store.block_ids(FACES, window, since, until) if number not in seen]
        seen.update(numbers)
        rows = Faces.joined(store.blocks(numbers, progress))
        rows = rows.take((rows.low <= until) & (rows.high > since))
        found.append(rows.take(find(ids, rows.id) >= 0).matrix)
    return Faces.joined(found)


def edges_with(store: Store, ids: Array, progress: Progress) -> Array:
    """Their columns, with the boxes. An edge's id has its owner in the high bits."""
    ids, found = np.unique(ids[ids > 0]), []
    with store.connection():
        for owner in np.unique(unpaired(ids)[0]).tolist():
            blocks = store.blocks(store.owned_block_ids(EDGES, range(owner, owner + 1)), progress)
            found += [block[:, find(ids, block[0]) >= 0] for block in blocks]
    return np.hstack([np.zeros((Edges.WIDTH + 4, 0), np.int64), *found])
