"""Some of the source's features, to be drawn where the map has merged them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import numpy as np
from qgis.core import QgsFeature

from ..core.base.arrays import Array
from ..core.base.geometry import Window
from ..core.base.progress import Progress
from ..core.model.ladder import with_version
from ..core.model.rows import Faces, RowSource
from ..core.model.scale_law import Cut
from ..core.store.read import Store
from ..core.view.faces import faces_by_id
from ..core.view.originals import whereabouts
from .features import SOURCE, Query, by_id, face_items

_MOST_KEPT = 50_000
_MOST_FOLLOWED = 100_000  # in one view of a file in parts


class Originals:
    """It remembers what it has fetched, since each draw needs that again."""

    def __init__(self, ids: Iterable[int]) -> None:
        self.ids = np.sort(np.fromiter(ids, np.int64))
        self._rows: Faces | None = None
        self._kept: dict[int, list[QgsFeature]] = {}

    def __len__(self) -> int:
        return len(self.ids)

    def hidden(self, source: RowSource, window: Window, cut: Cut, progress: Progress) -> Array:
        """The ids of those that may be in the window, and are not in the cut."""
        if self._rows is None:
            self._rows = faces_by_id(source, self.ids.tolist(), SOURCE, progress)
        elsewhere = self._rows.id[~source.grid.meets(self._rows.box, window)]
        return np.setdiff1d(self.ids, np.append(elsewhere, source.faces(window, cut, progress).id))

    def covered(
        self, hidden: Array, source: RowSource, window: Window, cut: Cut, progress: Progress
    ) -> tuple[dict[int, int], Faces]:
        """The merged features that have no other members, each with one of these; and the parts that are left over."""
        if source.description.is_in_parts:
            return self._covered_in_parts(hidden, source, window, cut, progress)
        boxes = np.column_stack([source.faces(window, cut, progress).box, source.grid.cells(np.array(window))])
        return self._sorted_out(hidden, *whereabouts(source, source.grid.around(boxes), cut, progress))

    def _covered_in_parts(
        self, hidden: Array, source: RowSource, window: Window, cut: Cut, progress: Progress
    ) -> tuple[dict[int, int], Faces]:
        """It looks only into the features whose heir is one of these. With very many, the heir alone decides."""
        rows, features = self._rows or Faces(), source.faces(window, cut, progress)
        rows = rows.take(np.isin(rows.id, hidden))
        labels = with_version(rows.id, 0)
        features = features.take(np.isin(with_version(features.id, 0), labels))
        if len(rows) > _MOST_FOLLOWED:
            order = np.argsort(labels)
            heirs = rows.id[order[np.searchsorted(labels, with_version(features.id, 0), sorter=order)]]
            return dict(zip(features.id.tolist(), heirs.tolist())), Faces()
        if not (isinstance(source, Store) and source.layout and len(features)):
            return {}, rows
        boxes = source.grid.boxes(features.box.T) + source.layout.reach(cut.step) * np.array([-1, -1, 1, 1])
        found, holders = [], []
        for some in source.layout.windows(boxes, 0):
            parts, holder = whereabouts(source, some, cut, progress)
            holder[~np.isin(holder, features.id)] = -1
            is_mine = np.isin(parts.id, self.ids)
            is_needed = is_mine.copy()
            is_needed[np.flatnonzero(~is_mine)[np.unique(holder[~is_mine], return_index=True)[1]]] = True
            found.append(parts.take(is_needed).matrix)
            holders.append(holder[is_needed])
        parts = Faces.joined(found)
        stand_ins, left = self._sorted_out(hidden, parts, np.concatenate(holders))
        unseen = rows.take(~np.isin(rows.id, parts.id))
        return stand_ins, Faces.joined([left.once_each().matrix, unseen.matrix])

    def _sorted_out(self, hidden: Array, parts: Faces, holder: Array) -> tuple[dict[int, int], Faces]:
        is_covered = (holder >= 0) & ~np.isin(holder, holder[~np.isin(parts.id, self.ids)])
        is_hidden = np.isin(parts.id, hidden)
        found = is_covered & is_hidden
        return dict(zip(holder[found].tolist(), parts.id[found].tolist())), parts.take(is_hidden & ~is_covered)

    def items(self, ids: list[int], source: RowSource, query: Query, progress: Progress) -> Iterator[QgsFeature]:
        kept = self._kept if len(self._kept) < _MOST_KEPT else {}
        if missing := [number for number in ids if number not in kept]:
            wanted = Query(SOURCE, ids=missing, layout=query.layout, fields=query.fields, is_original=True)
            found = by_id(face_items(source, wanted, progress))
            kept = self._kept = {**kept, **{number: [] for number in missing}, **found}
        return (item for number in ids for item in kept[number])
