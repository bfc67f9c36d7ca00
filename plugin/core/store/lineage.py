"""Follow the parts of a file in parts up through its tiers, each of which has leaves of its own.

tier 0    a ──┐                     What is left at the last step of a tier has the id and the label of a part
          b ──┴── b ┊ b ──┐         at the first step of the next. A *loose* part, whose id is negative, is a
tier 1              ┊ c ──┴── c     piece of a face that was cut up: it has only the label.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from ..base.arrays import Array, find, paired
from ..base.hilbert import hilbert
from ..base.progress import Progress
from ..model.rows import GRID_BITS, Faces
from . import PARTS

if TYPE_CHECKING:
    from .layout import Layout
    from .read import Store


def holders(store: Store, layout: Layout, parts: Faces, step: int, later: int, progress: Progress) -> Faces:
    """For each of the parts of one step, the part that holds it at a later one. Its `record` is -1 if none does."""
    for start in (start for start in layout.starts if step < start <= later):
        lasts = _holding(store, layout, parts, start - 1, progress)
        parts = _carried(lasts, _around(store, layout, lasts, start, progress))
    parts = _holding(store, layout, parts, later, progress)
    parts.record[parts.record <= 0] = -1
    return parts


def _around(store: Store, layout: Layout, parts: Faces, step: int, progress: Progress) -> Faces:
    boxes = parts.box[:, parts.leaf_count > 0]
    if not boxes.size:
        return Faces()
    return store.rows(Faces, PARTS, store.grid.around(boxes).grown(layout.reach(step)), step, progress)


def _holding(store: Store, layout: Layout, parts: Faces, step: int, progress: Progress) -> Faces:
    near = _around(store, layout, parts, step, progress)
    return _or_none(near, near.holding(parts.first_leaf))


def _carried(lasts: Faces, firsts: Faces) -> Faces:
    """The part of the next tier that each has become."""
    firsts = firsts.take(np.argsort(_names(firsts), kind="stable"))
    row = find(_names(firsts), _names(lasts))
    lost, loose = np.flatnonzero((row < 0) & (lasts.leaf_count > 0)), np.flatnonzero(firsts.id < 0)
    if len(lost) and len(loose):
        row[lost] = np.append(loose, -1)[_nearest_alike(lasts.take(lost), firsts.take(loose))]
    return _or_none(firsts, row)


def _names(parts: Faces) -> Array:
    """Id and label as one number. A hidden part has its label negated."""
    return parts.id + abs(parts.record) * np.int64(0x5851F42D4C957F2D)


def _nearest_alike(parts: Faces, others: Faces) -> Array:
    """For each part, the other with its label that is nearest along a Hilbert curve, or -1."""
    both = Faces.joined([parts.matrix, others.matrix])
    label = np.unique(abs(both.record), return_inverse=True)[1]
    middle = np.clip((both.box[:2] + both.box[2:]) // 2, 0, 2**GRID_BITS - 1)
    place = paired(label, hilbert(middle[0], middle[1], GRID_BITS), 2 * GRID_BITS + 1)
    own, order = place[: len(parts)], np.argsort(place[len(parts) :], kind="stable")
    theirs = place[len(parts) :][order]
    after = np.minimum(np.searchsorted(theirs, own), len(theirs) - 1)
    before = np.maximum(after - 1, 0)
    nearest = order[np.where(abs(theirs[before] - own) < abs(theirs[after] - own), before, after)]
    return np.where(label[len(parts) :][nearest] == label[: len(parts)], nearest, -1)


def _or_none(parts: Faces, row: Array) -> Faces:
    """Row -1 gives a part with no leaves and no label."""
    none = Faces(np.zeros((Faces.WIDTH, 1), np.int64))
    none.first_leaf[:] = -1
    return Faces.joined([parts.matrix, none.matrix]).take(row)
