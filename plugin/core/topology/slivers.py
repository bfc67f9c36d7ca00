"""Dissolve the shreds that repairs leave along a border. Land is never taken for one, however small it is."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Array, least_of_each, paired, unpaired
from .patches import Patches
from .repairs import Repairs
from .rings import Rings

_SMALL = 0.05  # A sliver has less than this share of the polygon that it was cut from, and of its neighbour.
_THIN = 0.01  # Its mean width is under this share of the side of a square as large as the smaller of those two.
_LONG = 0.15  # And it is no compact piece: 4π · area / perimeter², which is 1 for a circle, is below this.


def dissolve_slivers(patches: Patches, rings: Rings, hair: float, repairs: Repairs) -> Patches | None:
    """Give each sliver to the neighbour with the longest border. None if there are no slivers.

    A piece that a repair made narrower than `hair` is a line in all but name. Only such a one goes with no neighbour.
    """
    if not patches.is_cut.any():
        return None
    area, perimeter = shapely.area(patches.polygon), shapely.length(patches.polygon)
    width = 2 * area / perimeter
    is_hair = patches.is_cut & (width < hair)
    host = _longest_neighbours(rings, is_hair | (patches.is_cut & (area < _SMALL * patches.whole_area)), area)
    yardstick = np.minimum(patches.whole_area, patches.whole_area[host])
    is_shred = (area < _SMALL * yardstick) & (width < _THIN * np.sqrt(yardstick))
    is_sliver = is_hair | ((host >= 0) & is_shred & (4 * np.pi * area < _LONG * perimeter**2))
    slivers = np.flatnonzero(is_sliver)
    if not len(slivers):
        return None
    repairs.add_at("sliver", patches.source[slivers], patches.polygon[slivers])

    groups: dict[int, list[int]] = {}
    for sliver in slivers.tolist():
        final = sliver
        while final >= 0 and is_sliver[final]:  # A host is larger than its guest, so this ends.
            final = int(host[final])
        groups.setdefault(final, [final]).append(sliver)
    groups.pop(-1, None)
    result = np.full(len(slivers) + len(groups), None)
    result[len(slivers) :] = [shapely.union_all(patches.polygon[group]) for group in groups.values()]
    return patches.replacing(np.append(slivers, np.array(list(groups), np.int64)), result, False)


def _longest_neighbours(rings: Rings, wanted: Array, area: Array) -> Array:
    """For each wanted patch the larger neighbour with the longest border, or -1."""
    corners = np.flatnonzero(wanted[rings.polygon] & (rings.twin >= 0))
    corners = corners[area[rings.polygon[rings.twin[corners]]] > area[rings.polygon[corners]]]
    ax, ay, bx, by = rings.segments(corners)
    pairs, pair = np.unique(paired(rings.polygon[corners], rings.polygon[rings.twin[corners]]), return_inverse=True)
    guest, neighbour = unpaired(pairs)
    best = least_of_each(guest, -np.bincount(pair, np.hypot(bx - ax, by - ay)))
    host = np.full(len(wanted), -1)
    host[guest[best]] = neighbour[best]
    return host
