"""Format 1 numbers its faces from 1 without holes, so an edit shifts their ids. Selections follow the faces."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
from qgis.core import QgsVectorLayer

from ...core.base.arrays import Array, find, indexes, paired
from ...core.base.progress import UNWATCHED
from ...core.store.read import Store
from ...core.view.originals import SOURCE


class Renumbering:
    """A face is known by its record, and by which of that record's polygons it is."""

    def __init__(self, before: Store) -> None:
        self._before = _faces_of(before)
        self._after: tuple[Array, Array] | None = None

    def arrive(self, after: Store) -> None:
        self._after = _faces_of(after)

    def carry_selections(self, layers: Iterable[QgsVectorLayer]) -> None:
        """What is gone, and what was a merged face, is no longer selected."""
        for layer in layers:
            if self._after and layer.dataProvider().layer_uri.layer == "faces" and layer.selectedFeatureCount():
                (old_ids, old_keys), (ids, keys) = self._before, self._after
                wanted = old_keys[np.isin(old_ids, np.array(layer.selectedFeatureIds(), np.int64))]
                found = find(keys, wanted)
                whole = find(keys, wanted - wanted % 2**32)  # In format 2, one feature has all polygons.
                found = np.where(found >= 0, found, whole)
                layer.selectByIds(np.unique(ids[found[found >= 0]]).tolist())


def _faces_of(store: Store) -> tuple[Array, Array]:
    """The ids of the faces in full detail, and their keys, ascending by key."""
    faces = store.faces(store.description.extent, SOURCE, UNWATCHED)
    order = np.lexsort((faces.id, faces.record))
    record = faces.record[order]
    ids = faces.id[order] if store.is_format_1 else record
    return ids, paired(record, indexes(len(record)) - np.searchsorted(record, record))
