"""Undo what a build in parts does to whole features.

──────a────p────b──────     A line that crosses the rim of a tile is two edges, which meet at a *joint*, p.
 one tile  ┊  another       The source has no vertex there, nor where such a line was cut for cells.
"""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, components, find, number_points, offsets_of, owners, ranges, unpaired
from ..model.ladder import MADE_END, MADE_START
from ..model.rows import Edges, Vertices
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


def connected_to(lines: Lines, vertices: Vertices) -> Lines:
    """Those that hang together with one of these points. That leaves out the islands which a later tier lacks."""
    if not len(lines.edge):
        return lines
    tips, sizes = _tips(lines), np.diff(lines.offsets)
    start, end = number_points(lines.x[tips], lines.y[tips])[0].reshape(2, -1)
    group = components(2 * len(start), start, end)[start]
    kept = np.flatnonzero(np.isin(group, group[owners(sizes)[_are_among(lines.x, lines.y, vertices.x, vertices.y)]]))
    vertex = ranges(lines.offsets[kept], sizes[kept])
    sides = lines.edge[kept], lines.left[kept], lines.right[kept]
    return Lines(lines.x[vertex], lines.y[vertex], offsets_of(sizes[kept]), *sides)


def _tips(lines: Lines) -> Array:
    return np.append(lines.offsets[:-1], lines.offsets[1:] - 1)


def _are_among(x: Array, y: Array, other_x: Array, other_y: Array) -> Array:
    is_among = find(np.sort(other_x), x) >= 0
    is_among[is_among] = find(np.sort(other_x + 1j * other_y), x[is_among] + 1j * y[is_among]) >= 0
    return is_among
