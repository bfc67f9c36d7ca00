"""Any lines → a network of *stretches*, which run from node to node.

    a───b───c     A node is the end of a line, or a vertex that two lines share: a–b–c is two stretches.
        │  │      Lines that cross without a shared vertex are a bridge, and do not meet.
        d──┼──e

A *dart* is one end of a stretch: dart 2s is the start of stretch s, and dart 2s + 1 its end.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Array, indexes, number_points, offsets_of, owners, pair_keys, ranges
from ..base.plane import Plane
from ..base.units import Units
from ..topology.parts import LINES, Parts, parts_of
from ..topology.repairs import Repairs
from .touch import connect_ends


@dataclass(frozen=True)
class Network:
    """Stretches come in the order and direction of the source."""

    x: Array  # (vertices,) of all lines, end to end
    y: Array
    point: Array  # (vertices,) equal where lines meet
    plane: Plane  # the vertices again, for measuring
    first: Array  # (stretches,) vertex
    last: Array
    source: Array  # (stretches,) index of its geometry
    length: Array  # (stretches,) in m

    @cached_property
    def node(self) -> Array:
        """The node of each dart. Nodes are numbered from 0."""
        return np.unique(self.point[np.column_stack([self.first, self.last]).ravel()], return_inverse=True)[1]

    @cached_property
    def degree(self) -> Array:
        """The number of darts at each node."""
        return np.bincount(self.node)

    def source_partners(self) -> Array:
        """For each dart, the one that it runs on into within its line of the source, or itself."""
        partner, inner = indexes(len(self.node)), np.flatnonzero(self.last[:-1] == self.first[1:])
        partner[2 * inner + 1], partner[2 * inner + 2] = 2 * inner + 2, 2 * inner + 1
        return partner

    def take(self, stretches: Array) -> Network:
        own = (values[stretches] for values in (self.first, self.last, self.source, self.length))
        return Network(self.x, self.y, self.point, self.plane, *own)

    def segment_lengths(self) -> Array:
        start = ranges(self.first, self.last - self.first)
        return self.plane.distances(start, start + 1)

    def hosts(self, importance: Array) -> Array:
        """For each stretch, the most important of those with the very same course; usually itself.

        Stretches with one course share every vertex, so each is a single segment.
        """
        host, single = indexes(len(self.first)), np.flatnonzero(self.last - self.first == 1)
        single = single[np.argsort(-importance[single], kind="stable")]
        course = pair_keys(self.point[self.first[single]], self.point[self.last[single]])
        _, best, group = np.unique(course, return_index=True, return_inverse=True)
        host[single] = single[best[group]]
        return host


def network_of(geometries: Array, units: Units, snap_metres: float | None, repairs: Repairs) -> Network:
    """Cut shapely geometries at their nodes. What is not a line with a length is counted in `repairs`."""
    given = parts_of(geometries, LINES, units, repairs)
    point = number_points(given.x, given.y)[0]
    parts = connect_ends(given, point, units, snap_metres, repairs)
    if parts is not given:
        point = number_points(parts.x, parts.y)[0]
    return network_along(parts, point, units)


def network_along(parts: Parts, point: Array, units: Units, is_pinned: Array | bool = False) -> Network:
    """`point` numbers the distinct vertices. One that `is_pinned` is a node in any case."""
    nodes, part = _nodes(parts, point, is_pinned), owners(np.diff(parts.offsets))
    is_stretch = part[nodes[:-1]] == part[nodes[1:]]
    first, last = nodes[:-1][is_stretch], nodes[1:][is_stretch]
    plane, start = Plane.of(parts.x, parts.y, units), ranges(first, last - first)
    length = np.add.reduceat(plane.distances(start, start + 1), offsets_of(last - first)[:-1])
    return Network(parts.x, parts.y, point, plane, first, last, parts.source[part[first]], np.maximum(length, 1e-9))


def _nodes(parts: Parts, point: Array, is_pinned: Array | bool) -> Array:
    """The vertices that are nodes. One at which a line turns back on itself counts as its end."""
    is_node = (np.bincount(point)[point] > 1) | is_pinned
    is_node[1:-1] |= point[:-2] == point[2:]
    is_node[parts.offsets[:-1]] = is_node[parts.offsets[1:] - 1] = True
    return np.flatnonzero(is_node)
