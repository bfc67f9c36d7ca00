"""Verify the maps that come out of a file. Needs shapely 2."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import shapely

from ..base.arrays import Array, indexes
from ..base.progress import Progress
from ..base.text import tr
from ..model.rows import Faces
from ..model.scale_law import Cut
from ..network.check import line_faults
from ..points.check import point_faults
from ..store.layout import Layout
from ..store.read import Store
from ..topology.overlaps import find_overlapping
from ..topology.patches import are_valid
from ..topology.rings import Rings
from ..view.faces import Shapes, clipped_faces, whole_faces, whole_map
from .totals import total_faults


def map_faults(store: Store, cut: Cut, progress: Progress) -> list[str]:
    faults_of = {"polygon": _partition_faults, "line": line_faults, "point": point_faults}[store.description.geometry]
    faults = faults_of(store, cut, progress)
    if not faults and (store.description.is_compact or store.layout):
        faults = _lookup_faults(store, cut, progress)
    if not faults and store.description.has_features:
        faults = total_faults(store, cut, progress)
    return faults + [
        fault for name in store.description.contents for fault in _content_faults(store.content(name), cut, progress)
    ]


def _lookup_faults(store: Store, cut: Cut, progress: Progress) -> list[str]:
    """With no tables to compare the blocks with, each row must at least be found by its id, and have its values."""
    lost = []
    for faces in store.all_faces(cut, progress):
        store.attributes(faces, range(min(1, len(store.description.fields))))  # Raises if a row is missing.
        ids = faces.id.tolist()
        if store.layout:
            lost.append(("faces", np.setdiff1d(ids, store.faces_with(ids, cut, progress).id)))
        else:
            edges = store.edges(store.description.extent, cut, progress).id.tolist()
            for table, wanted in ("faces", ids), ("edges", edges):
                lost.append((table, np.setdiff1d(wanted, store.places(table, wanted)[0])))
    message = tr("Id {id} of the {table} cannot be looked up.")
    return [message.format(id=ids[0], table=table) for table, ids in lost if len(ids)]


def _content_faults(content: Store, cut: Cut, progress: Progress) -> list[str]:
    count = sum(np.count_nonzero(shapely.is_valid(_parsed(some))) for some in whole_map(content, None, cut, progress))
    return [] if count == content.count(cut) else [tr("Centre lines or points of dropped faces are missing or broken.")]


def _partition_faults(store: Store, cut: Cut, progress: Progress) -> list[str]:
    if store.layout:
        return _faults_by_tile(store, store.layout, cut, progress)
    shapes = _joined(whole_map(store, None, cut, progress))
    return _count_faults(store, cut, shapes.faces.id) or _messages(*_faulty(shapes, progress))


def _faults_by_tile(store: Store, layout: Layout, cut: Cut, progress: Progress) -> list[str]:
    """Each window reaches over the rims of its tile. Clipping rounds, so only whole faces can prove a fault."""
    seen = [indexes(0)]
    for window in layout.windows(np.array([store.description.extent]), cut.step):
        shapes = clipped_faces(store, window, cut, progress)
        seen.append(shapes.faces.id.copy())
        suspects = np.isin(shapes.faces.id, np.concatenate(_faulty(shapes, progress)))
        if suspects.any():
            near = store.faces(store.grid.around(shapes.faces.box[:, suspects]).within(window), cut, progress)
            if faults := _messages(*_faulty(_joined(whole_faces(store, near, cut, progress)), progress)):
                return faults
    return _count_faults(store, cut, np.concatenate(seen))


def _count_faults(store: Store, cut: Cut, ids: Array) -> list[str]:
    return [] if len(np.unique(ids)) == store.count(cut) else [tr("Faces are missing, which leaves gaps.")]


def _faulty(shapes: Shapes, progress: Progress) -> tuple[Array, Array]:
    """The ids of the invalid faces, and if there are none, of some that overlap."""
    ids, parsed = shapes.faces.id, _parsed(shapes)
    if not len(ids):
        return ids, ids
    if len(invalid := ids[~are_valid(parsed, progress)]):
        return invalid, ids[:0]
    polygons, owner = shapely.get_parts(parsed, return_index=True)
    return invalid, ids[owner[find_overlapping(Rings.of(polygons), polygons, progress)]]


def _messages(invalid: Array, overlapping: Array) -> list[str]:
    return [tr("Face {id} is not a valid polygon.").format(id=face) for face in invalid[:1]] + [
        tr("Face {id} overlaps another.").format(id=face) for face in overlapping[:1]
    ]


def _joined(batches: Iterable[Shapes]) -> Shapes:
    found = list(batches)
    return Shapes(Faces.joined([some.faces.matrix for some in found]), [one for some in found for one in some.wkb])


def _parsed(shapes: Shapes) -> Array:
    return shapely.from_wkb(np.array(list(map(bytes, shapes.wkb)), object), on_invalid="ignore")
