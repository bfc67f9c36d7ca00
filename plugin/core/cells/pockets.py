"""Shallow pockets: the corners and bumps of a gap or a narrow face, which have no middle of their own.

────┐ ┌────      Behind the chord ┄ lies less than a square on it. So the pocket goes with the triangle before
    └┄┘          it: it gives a centre line no spur, and the corner of a house is not filled in.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, indexes
from .delaunay import Tangled, is_flat
from .mesh import Mesh

_DEEPEST = 64  # triangles


class Pockets(NamedTuple):
    mouth: Array  # (triangles,) the side, of a triangle that is in no pocket, behind which it lies; or -1
    is_open: Array  # (sides,) whether it is a chord or a door with no pocket on either side

    def followed(self, of_triangles: Array) -> Array:
        """The values, with each pocket like the triangle before it."""
        return np.where(self.mouth < 0, of_triangles, of_triangles[self.mouth // 3])


def pockets_of(mesh: Mesh) -> Pockets:
    """Peel triangles off the dead ends for as long as what has been peeled stays shallow.

    A triangle that is too flat to be split is closed all round. Raises `Tangled` for one that is turned over.
    """
    is_open, behind = ~mesh.is_wall, mesh.area.copy()
    mouth, layers = np.full(len(behind), -1), []
    tips = indexes(len(behind))
    for _ in range(_DEEPEST):
        tips = tips[is_open.reshape(-1, 3)[tips].sum(axis=1) == 1]
        way_out = 3 * tips + is_open.reshape(-1, 3)[tips].argmax(axis=1)
        way_out = way_out[(behind[tips] < mesh.length[way_out] ** 2) & (mesh.edge[way_out] < 0)]
        way_in = mesh.twin[way_out]
        is_first = ~np.isin(way_in, way_out) | (way_out < way_in)  # Of the last two, one must stay.
        way_out, way_in = way_out[is_first], way_in[is_first]
        if not len(way_out):
            break
        is_open[way_out] = is_open[way_in] = False
        np.add.at(behind, way_in // 3, behind[way_out // 3])
        mouth[way_out // 3], tips = way_in, np.unique(way_in // 3)
        layers.append(way_out // 3)
    for layer in reversed(layers):
        further = mouth[mouth[layer] // 3]
        mouth[layer] = np.where(further < 0, mouth[layer], further)
    if (is_flat(mesh.x, mesh.y, mesh.start, 0) & (mouth < 0)).any():
        raise Tangled
    closed = np.flatnonzero(np.repeat(is_flat(mesh.x, mesh.y, mesh.start), 3) & is_open)
    is_open[closed] = is_open[mesh.twin[closed]] = False
    return Pockets(mouth, is_open)
