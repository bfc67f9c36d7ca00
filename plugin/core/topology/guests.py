"""Find the faces in which a feature lies that has lost all its area to others."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Array
from ..base.progress import Progress
from .patches import Patches


class Guests(NamedTuple):
    """Ascending by source."""

    source: Array
    face: Array
    area: Array


def find_guests(before: Patches, after: Patches, progress: Progress) -> Guests:
    """A polygon that snapping has closed overlaps no face, and goes to the nearest."""
    lost = np.flatnonzero(~np.isin(before.source, after.source))
    if not len(lost):
        return Guests(lost, lost, np.zeros(0))
    polygons, tree = before.polygon[lost], shapely.STRtree(after.polygon)
    guest, face = progress.call(tree.query, polygons, "intersects")
    area = shapely.area(progress.call(shapely.intersection, polygons[guest], after.polygon[face]))
    is_real = area > 1e-6 * shapely.area(polygons)[guest]
    apart = np.flatnonzero(np.bincount(guest[is_real], minlength=len(lost)) == 0)
    guest, face = np.append(guest[is_real], apart), np.append(face[is_real], tree.nearest(polygons[apart]))
    area = np.append(area[is_real], shapely.area(polygons[apart]))
    order = np.lexsort((face, guest))
    return Guests(before.source[lost[guest[order]]], face[order], area[order])
