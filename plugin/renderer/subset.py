"""The filter of a layer whose tools get the source's features.

A merged feature has a class, but no name or number to test. So a filter on those goes by the source: the map shows the
merged features whose members all pass, and the other features that pass as they are.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

import numpy as np
from qgis.core import QgsExpression, QgsFeature, QgsFeatureRequest, QgsRectangle

from ..core.base.progress import Progress
from ..core.model.description import Description
from ..core.model.rows import Faces, RowSource
from .features import SOURCE, Query, face_items, query_of
from .filters import matching
from .originals import Originals
from .schema import Schema

_MOST_UNMERGED = 5000  # in one view. With more, the merged features are tested after all.


class Subset:
    def __init__(self, expression: str, source: RowSource, schema: Schema) -> None:
        self.expression, self.source, self._schema = expression, source, schema
        self._passing: Originals | None = None

    def passing(self, progress: Progress) -> Originals:
        if self._passing is None:
            request = QgsFeatureRequest().setFlags(QgsFeatureRequest.Flag.NoGeometry).setNoAttributes()
            extent = self.source.description.extent
            query = query_of(request, QgsRectangle(), extent, self._schema, SOURCE, self.expression)
            items = face_items(self.source, replace(query, is_original=True), progress)
            self._passing = Originals(item.id() for item in self._matching(items))
        return self._passing

    def on_map(self, items: Iterator[QgsFeature], query: Query, progress: Progress) -> Iterator[QgsFeature]:
        """What is left of the items of a draw or a click, and what they hide that passes."""
        source, window = self.source, query.window or self.source.description.extent
        if not self._goes_by_source(source.description):
            return self._matching(items)
        passing = self.passing(progress)
        hidden = passing.hidden(source, window, query.cut, progress)
        merged, parts = passing.covered(hidden, source, window, query.cut, progress) if len(hidden) else ({}, Faces())
        if len(parts) > _MOST_UNMERGED:
            return self._matching(items)
        allowed = {*passing.ids.tolist(), *merged}
        shown = [item for item in items if item.id() in allowed]
        rest = np.setdiff1d(parts.id, [item.id() for item in shown]).tolist()
        return chain(passing.items(rest, source, query, progress), shown)

    def _goes_by_source(self, description: Description) -> bool:
        inherited = [field.name for field in description.fields if field.merge == "inherit"]
        classes = [description.class_field] if description.geometry == "point" else inherited
        names = {name.lower() for name in QgsExpression(self.expression).referencedColumns()}
        return not description.is_plain and not (names and names <= {name.lower() for name in classes})

    def _matching(self, items: Iterator[QgsFeature]) -> Iterator[QgsFeature]:
        return matching(items, self.expression, self._schema.fields)
