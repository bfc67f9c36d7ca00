"""Verify that sums and counts hold."""

from __future__ import annotations

from weakref import WeakKeyDictionary

import numpy as np

from ..base.arrays import Array, running_total
from ..base.progress import Progress
from ..base.text import tr
from ..generalize.values import as_numbers
from ..model.rows import Faces
from ..model.scale_law import Cut
from ..store import FACES
from ..store.layout import owners_of
from ..store.read import Store

_of_source: WeakKeyDictionary[Store, Array] = WeakKeyDictionary()


def total_faults(store: Store, cut: Cut, progress: Progress) -> list[str]:
    """Each total is that of the source. Where something may have left the map, the count at least never rises."""
    fields = store.description.fields
    columns = [number for number, field in enumerate(fields) if field.merge in ("sum", "count")]
    if not columns:
        return []

    def totals(at: Cut) -> Array:
        """Of the values, and of their sizes."""
        found = np.zeros((2, len(columns)))
        for faces in store.all_faces(at, progress):
            values = np.nan_to_num(as_numbers(store.attributes(faces, columns)), posinf=0, neginf=0)
            found += [one.reshape(-1, len(columns)).sum(axis=0) for one in (values, abs(values))]
        return found

    if store not in _of_source:
        _of_source[store] = totals(Cut(0, 0))
    source, size = _of_source[store]
    change = totals(cut)[0] - source
    is_wrong = abs(change) > 1e-9 * size
    if store.description.geometry != "point" and _may_have_lost(store, cut):
        is_wrong = (change > 0) & np.array([fields[column].merge == "count" for column in columns])
    return [
        tr("The total of “{field}” has changed.").format(field=fields[column].name)
        for column in np.array(columns)[is_wrong]
    ]


def count_faults(store: Store, progress: Progress) -> list[str]:
    """In parts: at every step, the tiles have as many features as the file has counted."""
    law, faults = store.description.law, []
    for rows in store, *map(store.content, store.description.contents):
        change = np.zeros(law.last_step + 2, np.int64)
        for tile in store.layout.tiles if store.layout else ():
            with rows.connection():
                faces = Faces.joined(rows.blocks(rows.owned_block_ids(FACES, owners_of(tile)), progress))
            np.add.at(change, np.clip(faces.low, 0, len(change) - 1), 1)
            np.add.at(change, np.clip(faces.high, 0, len(change) - 1), -1)
        if running_total(change)[:-1].tolist() != [rows.count(Cut(step, 0)) for step in range(law.last_step + 1)]:
            faults.append(tr("{what} is wrong.").format(what=f"tgap_counts {rows.content_name}".strip()))
    return faults


def _may_have_lost(store: Store, cut: Cut) -> bool:
    """Lines go, and so do islands and roads with nothing beside them. Each of those leaves a point or a line."""
    description = store.description
    laws = [store.content(name).description.law for name in description.contents]
    return cut.step > 0 and (description.geometry == "line" or any(law.face_count.any() for law in laws))
