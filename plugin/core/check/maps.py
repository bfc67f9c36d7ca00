"""Verify the maps that come out of a file. Needs shapely 2."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.progress import Progress
from ..base.text import tr
from ..model.scale_law import Cut
from ..network.check import line_faults
from ..points.check import point_faults
from ..store.read import Store
from ..topology.overlaps import find_overlapping
from ..topology.patches import are_valid
from ..topology.rings import Rings
from ..view.faces import faces_in, whole_faces
from .totals import total_faults


def map_faults(store: Store, cut: Cut, progress: Progress) -> list[str]:
    faults_of = {"polygon": _partition_faults, "line": line_faults, "point": point_faults}[store.description.geometry]
    faults = faults_of(store, cut, progress)
    if not faults and store.description.is_compact:
        faults = _lookup_faults(store, cut, progress)
    if not faults and store.description.has_features:
        faults = total_faults(store, cut, progress)
    return faults + [
        fault for name in store.description.contents for fault in _content_faults(store.content(name), cut, progress)
    ]


def _lookup_faults(store: Store, cut: Cut, progress: Progress) -> list[str]:
    """With no tables to compare the blocks with, each row must at least be found by its id, and have its values."""
    extent = store.description.extent
    faces, edges = store.faces(extent, cut, progress), store.edges(extent, cut, progress)
    store.attributes(faces, range(min(1, len(store.description.fields))))  # Raises if a row is missing.
    return [
        tr("Id {id} of the {table} cannot be looked up.").format(id=lost, table=table)
        for table, rows in (("faces", faces), ("edges", edges))
        for lost in np.setdiff1d(rows.id, store.places(table, rows.id.tolist())[0])[:1]
    ]


def _content_faults(content: Store, cut: Cut, progress: Progress) -> list[str]:
    batches = whole_faces(content, faces_in(content, None, cut, progress), cut, progress)
    shapes = shapely.from_wkb(
        np.array([bytes(one) for some in batches for one in some.wkb], object), on_invalid="ignore"
    )
    is_sound = len(shapes) == content.count(cut) and shapely.is_valid(shapes).all()
    return [] if is_sound else [tr("Centre lines or points of dropped faces are missing or broken.")]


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
