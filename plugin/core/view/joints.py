"""Undo what a build in parts does to whole features.

──────a────p────b──────     A line that crosses the rim of a tile is two edges, which meet at a *joint*, p.
 one tile  ┊  another       The source has no vertex there, nor where such a line was cut for cells.
"""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, components, find, number_points, offsets_of, ranges, unpaired
from ..base.geometry import group_boxes, line_boxes
from ..model.ladder import MADE_END, MADE_START
from ..model.rows import Edges
from .lines import Lines
from .rings import FaceRings


def without_joints(rings: FaceRings, lines: Lines, edges: Edges) -> FaceRings:
    """The rings are made of the lines."""
    tips = _joints(lines, edges)
    if not len(tips):
        return rings
    is_kept = ~_are_among(rings.x, rings.y, lines.x[tips], lines.y[tips])
    is_kept[rings.offsets[1:] - 1] = False
    kept = np.flatnonzero(is_kept)
    opened = np.searchsorted(kept, rings.offsets)
    vertex = np.insert(kept, opened[1:], kept[opened[:-1]])
    return FaceRings(rings.x[vertex], rings.y[vertex], offsets_of(np.diff(opened) + 1), rings.face)


def _joints(lines: Lines, edges: Edges) -> Array:
    """A vertex of the lines at each."""
    tips, ids = _tips(lines), edges.id[lines.edge]
    owner, is_made = np.tile(unpaired(ids)[0], 2), np.append(ids & MADE_START, ids & MADE_END) > 0
    if not len(owner) or (owner.min() == owner.max() and not is_made.any()):
        return tips[:0]
    node = number_points(lines.x[tips], lines.y[tips])[0]
    ends = np.flatnonzero(np.bincount(node)[node] == 2)
    one, other = ends[np.argsort(node[ends], kind="stable")].reshape(-1, 2).T
    is_corner = (owner[one] | owner[other]) % 2 == 1  # with a stub along the rim
    return tips[one[((owner[one] != owner[other]) | is_made[one]) & ~is_corner]]


def still_there(lines: Lines, later: Lines) -> Lines:
    """Without the islands that the lines of a later tier lack. If it has only joints left of one, the boxes tell."""
    if not len(lines.edge) or not len(later.edge):
        return lines
    (group, is_kept, boxes), (_, is_found, later_boxes) = _islands(lines, later), _islands(later, lines)
    for box in later_boxes[~is_found]:
        is_kept[np.argmin(abs(boxes - box).max(axis=1))] = True
    kept, sizes = np.flatnonzero(is_kept[group]), np.diff(lines.offsets)
    vertex = ranges(lines.offsets[kept], sizes[kept])
    sides = lines.edge[kept], lines.left[kept], lines.right[kept]
    return Lines(lines.x[vertex], lines.y[vertex], offsets_of(sizes[kept]), *sides)


def _islands(lines: Lines, others: Lines) -> tuple[Array, Array, Array]:
    """The group of each line, by their ends. For each group, whether it has a point of the others, and its box."""
    tips = _tips(lines)
    start, end = number_points(lines.x[tips], lines.y[tips])[0].reshape(2, -1)
    group = np.unique(components(2 * len(start), start, end)[start], return_inverse=True)[1]
    shared = np.bincount(group.repeat(np.diff(lines.offsets)), _are_among(lines.x, lines.y, others.x, others.y))
    return group, shared > 0, group_boxes(line_boxes(lines.x, lines.y, lines.offsets), group)


def _tips(lines: Lines) -> Array:
    return np.append(lines.offsets[:-1], lines.offsets[1:] - 1)


def _are_among(x: Array, y: Array, other_x: Array, other_y: Array) -> Array:
    is_among = find(np.sort(other_x), x) >= 0
    is_among[is_among] = find(np.sort(other_x + 1j * other_y), x[is_among] + 1j * y[is_among]) >= 0
    return is_among
