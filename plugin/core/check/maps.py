"""Verify the maps that come out of a file. Needs shapely 2."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.progress import Progress
from ..base.text import tr
from ..model.scale_law import Cut
from ..store.read import Store
from ..topology.overlaps import find_overlapping
from ..topology.patches import are_valid
from ..topology.rings import Rings
from ..view.faces import faces_in, whole_faces


def map_faults(store: Store, cut: Cut, progress: Progress) -> list[str]:
    if store.description.geometry == "polygon":
        return _partition_faults(store, cut, progress)
    from ..network.check import line_faults
    from ..points.check import point_faults

    return (line_faults if store.description.geometry == "line" else point_faults)(store, cut, progress)


def _partition_faults(store: Store, cut: Cut, progress: Progress) -> list[str]:
    batches = list(whole_faces(store, faces_in(store, None, cut, progress), cut, progress))
    shapes = shapely.from_wkb([bytes(one) for shapes in batches for one in shapes.wkb], on_invalid="ignore")
    if len(shapes) != store.count(cut):
        return [tr("Faces are missing, which leaves gaps.")]
    if not len(shapes):
        return []
    ids = np.concatenate([some.faces.id for some in batches])
    if len(invalid := ids[~are_valid(shapes, progress)]):
        return [tr("Face {id} is not a valid polygon.").format(id=invalid[0])]
    polygons, owner = shapely.get_parts(shapes, return_index=True)
    overlapping = ids[owner[find_overlapping(Rings.of(polygons), polygons, progress)]]
    return [tr("Face {id} overlaps another.").format(id=face) for face in overlapping[:1]]
