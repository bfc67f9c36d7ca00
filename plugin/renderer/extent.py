"""The extent of the features that pass a layer's filter."""

from __future__ import annotations

import numpy as np
from qgis.core import QgsFeatureRequest, QgsFields, QgsRectangle

from ..core.base.progress import UNWATCHED
from ..core.model.rows import RowSource
from ..core.model.scale_law import Cut
from ..core.view.faces import faces_by_id
from . import desktop
from .features import Item, Query, items_of, matching, query_of
from .uri import LayerUri

_MOST_REMOTE_FACES = 50_000


def filtered_extent(source: RowSource, fields: QgsFields, uri: LayerUri) -> QgsRectangle:
    """In full detail, or at the locked scale. A filter that only merged faces pass goes by the present map."""
    law = source.description.law
    finest = law.at_face_count(_MOST_REMOTE_FACES) if uri.is_remote else Cut(0, 0)
    present = law.at_scale(uri.shown_scale(desktop.canvas_scale()))
    extent = QgsRectangle()
    for cut in dict.fromkeys([finest, present] if uri.scale is None else [present]):
        boxes = [geometry.boundingBox() for _, _, geometry in _outermost(source, fields, uri, cut)]
        if boxes:
            extent = boxes[0]
            for box in boxes:
                extent.combineExtentWith(box)
            break
    return extent


def _outermost(source: RowSource, fields: QgsFields, uri: LayerUri, cut: Cut) -> list[Item]:
    """The stored boxes tell which faces can be, so that only those need a geometry."""
    request = QgsFeatureRequest().setNoAttributes()
    request.setFlags(request.flags() | QgsFeatureRequest.Flag.NoGeometry)
    query = query_of(request, QgsRectangle(), source, cut, uri.subset)
    ids = [item[0] for item in matching(items_of(source, uri.layer, query, UNWATCHED), uri.subset, fields)]
    if ids and uri.layer == "faces" and not cut.level:
        faces = faces_by_id(source, ids, cut)
        sides = np.append(faces.box[:2].min(axis=1), faces.box[2:].max(axis=1))
        ids = faces.id[(faces.box == sides[:, None]).any(axis=0)].tolist()
    return list(items_of(source, uri.layer, Query(cut, ids=ids, columns=[]), UNWATCHED)) if ids else []
