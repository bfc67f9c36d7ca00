"""A graph and the halves of its triangles → the graph in which cells are faces."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, indexes, offsets_of, ranges, running_total
from ..base.geometry import group_boxes, line_boxes
from ..base.units import Units
from ..model.planar import OUTSIDE, PlanarGraph
from .halves import Halves
from .mesh import Mesh
from .polylines import polylines


class CutGraph(NamedTuple):
    graph: PlanarGraph  # First come the faces that are not cut, and then the cells.
    source_edge: Array  # (edges,) the edge that it is or lies on, or -1


def cut_graph(whole: PlanarGraph, is_cut: Array, mesh: Mesh, halves: Halves, units: Units) -> CutGraph:
    number = np.append(running_total(~is_cut) - 1, OUTSIDE)
    of_corner = np.where(halves.cell < 0, OUTSIDE, np.count_nonzero(~is_cut) + halves.cell)
    sides, middle = halves.sides, halves.middle
    a, b, left = (
        np.append(sides.a, middle.a),
        np.append(sides.b, middle.b),
        of_corner[np.append(sides.left, middle.left)],
    )
    right = np.append(
        np.where(sides.right < 0, number[mesh.beyond[sides.left]], of_corner[sides.right]), of_corner[middle.right]
    )
    source = np.append(mesh.edge[sides.left], np.full(len(middle.a), -1))
    a, b, left, right, source = (values[left != right] for values in (a, b, left, right, source))

    # The mesh's points that the graph has get their numbers there.
    point = len(whole.x) + indexes(len(halves.x))
    point[: len(mesh.x)] = np.where(mesh.point_in_graph < 0, point[: len(mesh.x)], mesh.point_in_graph)
    x, y = np.append(whole.x, halves.x), np.append(whole.y, halves.y)
    kept = np.setdiff1d(indexes(len(whole.left_face)), source)
    is_node = np.zeros(len(x), bool)
    is_node[whole.edge_points[np.append(whole.edge_offsets[kept], whole.edge_offsets[kept + 1] - 1)]] = True
    lines = polylines(point[a], point[b], source, is_node)
    left, right, source = left[lines.segment], right[lines.segment], source[lines.segment]
    left, right = np.where(lines.is_turned, right, left), np.where(lines.is_turned, left, right)
    points, sizes = _tidied(lines.points, lines.offsets, source >= 0, left == OUTSIDE, len(whole.x))
    left, right = np.where(left == OUTSIDE, right, left), np.where(left == OUTSIDE, left, right)

    kept_sizes = np.diff(whole.edge_offsets)[kept]
    points = np.append(whole.edge_points[ranges(whole.edge_offsets[kept], kept_sizes)], points)
    offsets = offsets_of(np.append(kept_sizes, sizes))
    left, right = np.append(number[whole.left_face[kept]], left), np.append(number[whole.right_face[kept]], right)
    lengths = np.append(units.lengths(x[points], y[points]), 0)
    lengths[offsets[1:] - 1] = 0
    boxes, side = np.tile(line_boxes(x[points], y[points], offsets), (2, 1)), np.append(left, right)
    is_cell = side >= np.count_nonzero(~is_cut)
    cell_area = np.bincount(halves.cell + 1, halves.area)[1:]
    graph = PlanarGraph(
        x=x,
        y=y,
        edge_points=points,
        edge_offsets=offsets,
        left_face=left,
        right_face=right,
        edge_length=np.add.reduceat(lengths, offsets[:-1]),
        face_area=np.append(whole.face_area[~is_cut], np.maximum(cell_area, 1e-12)),
        face_box=np.vstack([whole.face_box[~is_cut], group_boxes(boxes[is_cell], side[is_cell])]),
    )
    return CutGraph(graph, np.append(kept, source))


def _tidied(points: Array, offsets: Array, is_old: Array, is_turned: Array, first_new: int) -> tuple[Array, Array]:
    """The points and sizes of the lines, some turned round, and the old ones without the points added to them."""
    sizes = np.diff(offsets)
    points = points[ranges(np.where(is_turned, offsets[1:] - 1, offsets[:-1]), sizes, np.where(is_turned, -1, 1))]
    is_kept = (points < first_new) | ~np.repeat(is_old, sizes)
    is_kept[offsets[:-1]] = is_kept[offsets[1:] - 1] = True
    return points[is_kept], np.diff(offsets_of(is_kept)[offsets])
