"""The attribute table, joins and scripts ask for source features one at a time, and each costs as much as a hundred."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import filterfalse

from qgis.core import QgsFeature

from ..core.base.progress import Progress
from ..core.model.rows import RowSource
from .features import Query, by_id, face_items

_PAGE = 256  # ids
_PATIENCE = 3  # So many requests in a page are answered one by one. Then all of it is read.
_MOST_PAGES = 400
_MOST_BYTES = 64_000_000  # of geometry


class ReadAhead:
    """Pages of the features of one build. Any thread may use it: a race only reads a page twice."""

    def __init__(self, source: RowSource) -> None:
        self.source, self._is_merged = source, source.description.is_merged
        self._pages: dict[tuple[int, bool], dict[int, list[QgsFeature]]] = {}
        self._misses: Counter[tuple[int, bool]] = Counter()
        self._bytes = 0

    def items(self, query: Query, progress: Progress) -> Iterator[QgsFeature]:
        """As `face_items`, for a query of the source's features."""
        if query.ids is None or len(query.ids) != 1 or query.ids[0] < 1 or self._is_merged(query.ids[0]):
            return face_items(self.source, query, progress)
        key = query.ids[0] // _PAGE, query.with_geometry
        if (page := self._pages.get(key)) is None:
            self._misses[key] += 1
            if self._misses[key] <= _PATIENCE:
                return face_items(self.source, query, progress)
            page = self._read(key, query, progress)
        return iter(page.get(query.ids[0], []))

    def _read(self, key: tuple[int, bool], query: Query, progress: Progress) -> dict[int, list[QgsFeature]]:
        if len(self._pages) >= _MOST_PAGES or self._bytes > _MOST_BYTES:
            self._pages, self._misses, self._bytes = {}, Counter(), 0
        ids = list(filterfalse(self._is_merged, range(max(key[0] * _PAGE, 1), key[0] * _PAGE + _PAGE)))
        whole = replace(query, ids=ids, window=None, columns=None)
        page = self._pages[key] = by_id(face_items(self.source, whole, progress))
        self._bytes += sum(item.geometry().wkbSize() for some in page.values() for item in some)
        return page
