"""Dissolve the scraps that repairs leave behind. Small polygons of the source are never touched."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Array, least_of_each
from .patches import Patches
from .repairs import Repairs
from .rings import Rings

# Shares of the smaller of the source polygon and the neighbour, below which a piece is a sliver.
_TINY, _SMALL = 0.01, 0.05
_THIN = 0.15  # 4π · area / perimeter², which is 1 for a circle
_SPECK = 0.001  # share of the source polygon below which a piece with no neighbour is dropped


def dissolve_slivers(patches: Patches, rings: Rings, repairs: Repairs) -> Patches | None:
    """Give each sliver to the neighbour with the longest border. None if there are no slivers."""
    if not patches.is_cut.any():
        return None
    area = shapely.area(patches.polygon)
    suspect = patches.is_cut & (area < _SMALL * patches.source_area)
    host = _longest_neighbours(rings, suspect, area)
    yardstick = np.minimum(patches.source_area, patches.source_area[host])
    is_thin = 4 * np.pi * area < _THIN * shapely.length(patches.polygon) ** 2
    is_scrap = area < np.where(is_thin, _SMALL, _TINY) * yardstick
    is_sliver = suspect & np.where(host >= 0, is_scrap, area < _SPECK * patches.source_area)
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
    return patches.replacing(np.append(slivers, np.array(list(groups), int)), result, False)


def _longest_neighbours(rings: Rings, wanted: Array, area: Array) -> Array:
    """For each wanted patch the larger neighbour with the longest border, or -1."""
    corners = np.flatnonzero(wanted[rings.polygon] & (rings.twin >= 0))
    corners = corners[area[rings.polygon[rings.twin[corners]]] > area[rings.polygon[corners]]]
    ax, ay, bx, by = rings.segments(corners)
    pairs, pair = np.unique(rings.polygon[corners] << 32 | rings.polygon[rings.twin[corners]], return_inverse=True)
    best = pairs[least_of_each(pairs >> 32, -np.bincount(pair, np.hypot(bx - ax, by - ay)))]
    host = np.full(len(wanted), -1)
    host[best >> 32] = best & 0xFFFFFFFF
    return host
