"""Verify that sums and counts hold."""

from __future__ import annotations

from weakref import WeakKeyDictionary

import numpy as np

from ..base.arrays import Array
from ..base.progress import Progress
from ..base.text import tr
from ..generalize.values import as_numbers
from ..model.scale_law import Cut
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


def _may_have_lost(store: Store, cut: Cut) -> bool:
    """Lines go, and so do islands and roads with nothing beside them. Each of those leaves a point or a line."""
    description = store.description
    laws = [store.content(name).description.law for name in description.contents]
    return cut.step > 0 and (description.geometry == "line" or any(law.face_count.any() for law in laws))
