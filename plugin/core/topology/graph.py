"""A clean partition → nodes, edges and faces.

A node is a point where three or more borders meet, and an edge is the border between two
nodes. A ring that meets no other border is a closed edge with one node of its own.
"""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, is_run_start, offsets_of, ranges, round_digits
from ..base.cores import beside
from ..base.geometry import line_boxes, ring_areas
from ..base.progress import UNWATCHED, Progress
from ..base.units import Units
from ..model.planar import OUTSIDE, PlanarGraph
from .rings import Rings


def planar_graph(rings: Rings, units: Units, progress: Progress = UNWATCHED) -> PlanarGraph:
    """Cut the rings at the nodes, and keep one copy of each edge."""
    faces = beside(progress, _areas_and_boxes, rings, units)
    across = np.where(rings.twin >= 0, rings.polygon[rings.twin], OUTSIDE)
    is_kept = rings.polygon > across
    degree = np.bincount(np.append(rings.point.compress(is_kept), rings.end.compress(is_kept)), minlength=len(rings.x))
    at_node = (degree > 2)[rings.point]

    corner = _rotated_to_nodes(rings, at_node)
    starts_edge, is_kept = at_node[corner] | is_run_start(rings.ring), is_kept[corner]
    corner, first = corner.compress(is_kept), np.flatnonzero(starts_edge.compress(is_kept))
    after = np.append(first[1:], len(corner))
    point = np.insert(rings.point[corner], after, rings.end[corner[after - 1]])
    offsets = offsets_of(after - first + 1)

    lengths = np.append(units.lengths(rings.x[point], rings.y[point]), 0)
    lengths[offsets[1:] - 1] = 0
    area, box = progress.wait_for(faces)
    return PlanarGraph(
        x=rings.x,
        y=rings.y,
        edge_points=point,
        edge_offsets=offsets,
        left_face=rings.polygon[corner[first]],
        right_face=across[corner[first]],
        edge_length=round_digits(np.add.reduceat(lengths, offsets[:-1]), 8),
        face_area=area,
        face_box=box,
    )


def _areas_and_boxes(rings: Rings, units: Units) -> tuple[Array, Array]:
    east, north = units.equal_area(rings.x, rings.y)
    area = np.bincount(rings.polygon_of_ring, ring_areas(east[rings.point], north[rings.point], rings.offsets))
    box = line_boxes(rings.x[rings.point], rings.y[rings.point], rings.offsets)
    return round_digits(np.maximum(area, 1e-12)), box.compress(is_run_start(rings.polygon_of_ring), axis=0)


def _rotated_to_nodes(rings: Rings, at_node: Array) -> Array:
    """All corners, with each ring that has a node starting at one."""
    start, end = rings.offsets[:-1], rings.offsets[1:]
    nodes = np.flatnonzero(at_node)
    nodes = nodes[is_run_start(rings.ring[nodes])]
    pivot = start.copy()
    pivot[rings.ring[nodes]] = nodes
    return ranges(np.column_stack([pivot, start]).ravel(), np.column_stack([end - pivot, pivot - start]).ravel())
