"""The planar graph that topology hands to generalisation."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from ..base.arrays import Array, components
from ..base.geometry import line_boxes

OUTSIDE = -1


@dataclass(frozen=True)
class PlanarGraph:
    """Faces and the edges between them, numbered from 0. No two edges cross."""

    x: Array  # (points,)
    y: Array
    edge_points: Array  # ragged by edge_offsets; the first and last point of an edge are nodes
    edge_offsets: Array
    left_face: Array  # (edges,) never OUTSIDE
    right_face: Array
    edge_length: Array  # (edges,) in m
    face_area: Array  # (faces,) in m²
    face_box: Array  # (faces, 4)

    @cached_property
    def edge_box(self) -> Array:
        """(edges, 4)"""
        return line_boxes(self.x[self.edge_points], self.y[self.edge_points], self.edge_offsets)

    @cached_property
    def piece(self) -> Array:
        """(faces,) equal for the faces that hang together."""
        is_inner = self.right_face != OUTSIDE
        return components(len(self.face_area), self.left_face[is_inner], self.right_face[is_inner])
