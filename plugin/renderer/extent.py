"""The extent of the features that pass a layer's filter."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsFeature, QgsFeatureRequest, QgsRectangle

from ..core.base.progress import UNWATCHED
from ..core.model.rows import RowSource
from ..core.model.scale_law import Cut
from ..core.view.faces import faces_by_id
from .features import SOURCE, Query, items_of, query_of
from .filters import matching
from .schema import Schema
from .uri import LayerUri

_MOST_REMOTE_FACES = 50_000


def filtered_extent(source: RowSource, schema: Schema, uri: LayerUri, present: Cut) -> QgsRectangle:
    """In full detail, or at the locked scale. A filter that only merged faces pass goes by the present map."""
    law = source.description.law
    finest = law.at_face_count(_MOST_REMOTE_FACES) if uri.is_remote else SOURCE
    extent = QgsRectangle()
    for cut in dict.fromkeys([finest, present] if uri.scale is None or uri.gives_source else [present]):
        boxes = [item.geometry().boundingBox() for item in _outermost(source, schema, uri, cut)]
        if boxes:
            extent = boxes[0]
            for box in boxes:
                extent.combineExtentWith(box)
            break
    return extent


def _outermost(source: RowSource, schema: Schema, uri: LayerUri, cut: Cut) -> list[QgsFeature]:
    """The stored boxes tell which faces can be, so that only those need a geometry."""
    request = QgsFeatureRequest().setNoAttributes()
    request.setFlags(request.flags() | QgsFeatureRequest.Flag.NoGeometry)
    query = query_of(request, QgsRectangle(), source.description.extent, schema, cut, uri.subset)
    ids = [item.id() for item in matching(items_of(source, uri.layer, query, UNWATCHED), uri.subset, schema.fields)]
    if ids and uri.layer != "edges" and not cut.level:
        faces = faces_by_id(source, ids, cut)
        sides = np.append(faces.box[:2].min(axis=1), faces.box[2:].max(axis=1))
        ids = faces.id[(faces.box == sides[:, None]).any(axis=0)].tolist()
    return list(items_of(source, uri.layer, Query(cut, ids=ids, columns=[]), UNWATCHED)) if ids else []
