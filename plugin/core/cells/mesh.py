"""The gaps and the narrow faces of a graph, as triangles.

A side of a triangle is a *wall* if it lies on a border, a *door* if that border joins two ways end to end, and else a
*chord*. Sides go by the numbers of `delaunay.py`.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..base.arrays import Array, components, indexes, least_of_each, offsets_of, owners, ranges, running_total
from ..base.geometry import cross, distance_to_segment
from ..base.plane import Plane
from ..base.progress import Progress
from ..base.units import Units
from ..model.planar import PlanarGraph
from ..options.limits import require_room_for_cells
from .delaunay import following, triangulate


@dataclass(frozen=True)
class Mesh:
    x: Array  # (points,)
    y: Array
    plane: Plane
    point_in_graph: Array  # (points,) or -1 for one that was added
    start: Array  # (sides,)
    twin: Array  # (sides,) or -1
    edge: Array  # (sides,) of the graph, or -1 for a chord
    beyond: Array  # (sides,) the face on its other side
    is_wall: Array  # (sides,)
    face: Array  # (triangles,) OUTSIDE in a gap

    @cached_property
    def end(self) -> Array:
        return self.start[following(indexes(len(self.start)))]

    @cached_property
    def length(self) -> Array:
        """Of each side, in m."""
        return self.plane.distances(self.start, self.end)

    @cached_property
    def area(self) -> Array:
        """Of each triangle, in m²."""
        x, y = self.plane.x[self.start].reshape(-1, 3).T, self.plane.y[self.start].reshape(-1, 3).T
        return abs(cross(x[0], y[0], x[1], y[1], x[2], y[2])) / 2 / self.plane.stretch(y[0]) ** 2

    @cached_property
    def width(self) -> Array:
        """At each triangle, in m: from a lone wall to the corner opposite, or else the longest way through."""
        width = (self.length * ~self.is_wall).reshape(-1, 3).max(axis=1)
        wall = np.flatnonzero(self.is_wall & np.repeat(self.is_wall.reshape(-1, 3).sum(axis=1) == 1, 3))
        points = self.start[wall], self.end[wall], self.end[following(wall)]
        across = distance_to_segment(*(axis[point] for point in points for axis in (self.plane.x, self.plane.y)))
        width[wall // 3] = across / self.plane.stretch(self.plane.y[points[0]])
        return np.maximum(width, 2 * self.area / self.length.reshape(-1, 3).max(axis=1) + 1e-9)

    @cached_property
    def links(self) -> Array:
        """One side of each chord and door."""
        return np.flatnonzero(~self.is_wall & (self.twin > indexes(len(self.twin))))


def mesh_of(
    graph: PlanarGraph, is_wanted: Array, spacing: Array, is_door: Array, units: Units, progress: Progress
) -> Mesh:
    """`is_wanted` goes by face, and lastly the outside. Each edge gets a point at least every `spacing` metres."""
    edges = np.flatnonzero(is_wanted[graph.left_face] | is_wanted[graph.right_face])
    x, y, point_in_graph, a, b, edge = _segments(graph, edges, np.where(is_door, np.inf, spacing), units)
    require_room_for_cells(len(x))
    x, y, start, twin, along = triangulate(x, y, a, b, progress)
    plane, count = Plane.of(x, y, units), len(start)

    edge_of_side, own, beyond = np.full((3, count), -1)
    edge_of_side[along] = edge_of_side[twin[along]] = edge
    own[along] = beyond[twin[along]] = graph.left_face[edge]
    own[twin[along]] = beyond[along] = graph.right_face[edge]
    is_wall = (edge_of_side >= 0) | (twin < 0)
    chord, border = np.flatnonzero(~is_wall & (twin > indexes(count))), np.flatnonzero(edge_of_side >= 0)
    room = components(count // 3, chord // 3, twin[chord] // 3)
    face_of_room = np.empty(room.max() + 1, np.int64)
    face_of_room[room[border // 3]] = own[border]

    doorway = np.flatnonzero(is_door[edge])  # Only one segment of it opens, or a centre line would loop.
    opened = along[doorway[least_of_each(edge[doorway], -plane.distances(a[doorway], b[doorway]))]]
    is_wall[opened] = is_wall[twin[opened]] = False
    whole = Mesh(
        x, y, plane, np.append(point_in_graph, [-1] * 4), start, twin, edge_of_side, beyond, is_wall, face_of_room[room]
    )
    return _only(whole, is_wanted[whole.face])


def _segments(graph: PlanarGraph, edges: Array, spacing: Array, units: Units) -> tuple[Array, ...]:
    """x, y and `point_in_graph` of the points, and the two ends and the edge of each segment."""
    sizes = np.diff(graph.edge_offsets)[edges] - 1
    corner, edge = ranges(graph.edge_offsets[edges], sizes), np.repeat(edges, sizes)
    used, ends = np.unique(graph.edge_points[np.append(corner, corner + 1)], return_inverse=True)
    (a, b), x, y = np.split(ends, 2), graph.x[used], graph.y[used]
    pieces = np.maximum(np.ceil(Plane.of(x, y, units).distances(a, b) / spacing[edge]), 1).astype(np.int64)
    whole, place = owners(pieces), ranges(np.zeros_like(pieces), pieces)
    added = place > 0
    share, first, last = (place / pieces[whole])[added], a[whole[added]], b[whole[added]]
    x, y = (np.append(axis, axis[first] + share * (axis[last] - axis[first])) for axis in (x, y))
    start = np.where(added, len(used) + running_total(added) - 1, a[whole])
    end = np.roll(start, -1)
    end[offsets_of(pieces)[1:] - 1] = b
    return x, y, np.append(used, np.full(len(share), -1)), start, end, edge[whole]


def _only(mesh: Mesh, is_kept: Array) -> Mesh:
    kept = np.repeat(is_kept, 3)
    twin = np.append(np.where(kept, running_total(kept) - 1, -1), -1)[mesh.twin[kept]]
    sides = {name: getattr(mesh, name)[kept] for name in ("start", "edge", "beyond", "is_wall")}
    return replace(mesh, twin=twin, face=mesh.face[is_kept], **sides)
