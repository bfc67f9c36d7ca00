"""Find the rows of a file in parts by their ids. It has no table for that, since an edit would change it all over."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..base.arrays import Array, find, unpaired
from ..base.progress import Progress
from ..model.ids import record_of
from ..model.rows import Edges, Faces
from . import EDGES, FACES
from .register import boxes_of

if TYPE_CHECKING:
    from .layout import Layout
    from .read import Store


def features_with(store: Store, layout: Layout, ids: Array, step: int | None, progress: Progress) -> Faces:
    """The rows of one step, or of all. A feature is where the source feature of its record is."""
    ids = np.unique(ids[ids > 0])
    found, seen = [Faces().matrix], set[int]()
    with store.connection() as db:
        boxes = boxes_of(db, np.unique(record_of(ids)))
        boxes = boxes[np.isfinite(boxes[:, 0])]
        for start in layout.starts if step is None else [step]:
            since, until = (start, layout.end_of(start) - 1) if step is None else (step, step)
            for window in layout.windows(boxes + layout.slack(start) * np.array([-1, -1, 1, 1]), start):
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
