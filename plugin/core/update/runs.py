"""Where a giant polygon has changed, so that an edit to one bay does not redo the whole sea.

Its rings are cut into *runs* at vertices that a hash picks, so an edit moves no far cut. The file keeps a digest and
a box of each run. The runs that have gone and those that have come form loops around all that has changed.
"""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Array, components, indexes, is_run_start, paired
from ..base.geometry import Window
from ..intake.cells import encode
from ..intake.digests import mixed, shortened
from ..intake.shapes import shapes_of
from ..intake.spool import Spool
from ..store.runs import Runs

_RUN = 64  # vertices, on average
_LEAST_VERTICES, _LEAST_SHARE = 4 * _RUN, 1 / 16  # of a giant; the share is of the longer side of the map
_MOST_CHANGED_RUNS = 5000


def are_giants(spool: Spool, extent: Window) -> Array:
    with np.errstate(invalid="ignore"):
        is_wide = (spool.box[:, 2:] - spool.box[:, :2]).max(axis=1) >= _LEAST_SHARE * extent.size
    return is_wide & (spool.vertices >= _LEAST_VERTICES) & (spool.geometry == "polygon")


def runs_of(spool: Spool, index: int) -> Runs:
    """A run's digest also has the feature's values, and which of its polygons it bounds."""
    batch = spool.take(np.array([index]), [field.name for field in spool.fields if field.name != spool.layer.id_field])
    values = encode([*batch.columns, batch.classes or [""]], 1).digests[0]
    rings, polygon = shapely.get_rings(shapely.get_parts(shapes_of(batch.wkbs, "polygon")), return_index=True)
    xy, ring = shapely.get_coordinates(rings, return_index=True)
    if not (len(xy) and np.isfinite(xy).all()):
        return Runs(np.zeros(0, np.int64), np.zeros((0, 4)))
    role = mixed(paired(polygon, is_run_start(polygon)), mixed(values, indexes(len(values))).sum(keepdims=True))
    vertex = mixed(*xy.T.copy())
    start = np.flatnonzero(ring[:-1] == ring[1:])  # of each segment
    runs = np.flatnonzero(is_run_start(ring[start]) | (vertex[start] % _RUN == 0))
    digests = mixed(np.add.reduceat(mixed(vertex[start], vertex[start + 1]), runs), role[ring[start[runs]]])
    low, high = (ufunc.reduceat(ufunc(xy[start], xy[start + 1]), runs) for ufunc in (np.minimum, np.maximum))
    return Runs(shortened(digests), np.hstack([low, high]))


def changed_places(before: Runs, after: Runs) -> Array | None:
    """(places, 4) boxes, or None if it is no matter of a few runs."""
    stays, was_there = np.isin(before.digest, after.digest), np.isin(after.digest, before.digest)
    boxes = np.vstack([before.box[~stays], after.box[~was_there]])
    is_in_order = np.array_equal(before.digest[stays], after.digest[was_there])  # Ties go by the order.
    if not (stays.any() and is_in_order and 0 < len(boxes) <= _MOST_CHANGED_RUNS):
        return None
    shapes = shapely.box(*boxes.T)
    place = components(len(boxes), *shapely.STRtree(shapes).query(shapes))
    low, high = np.full((place.max() + 1, 2), np.inf), np.full((place.max() + 1, 2), -np.inf)
    np.minimum.at(low, place, boxes[:, :2])
    np.maximum.at(high, place, boxes[:, 2:])
    return np.hstack([low, high])
