"""Lines → the simple rings of each face.

Each line gives a *half-edge* to the face on either side, directed so that the face is on its
left. Shells then run anticlockwise, and holes clockwise.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import (
    Array,
    cycles,
    indexes,
    number_points,
    offsets_of,
    owners,
    paired,
    position_hashes,
    ranges,
    run_offsets,
    unpaired,
)
from ..base.errors import TgapError
from ..base.geometry import Window, line_boxes
from ..base.text import tr
from .lines import Lines

_SLOTS_PER_POINT = 4
_FEW_POINTS, _FEW_KEYS = 400, 2000  # A plain sort is quicker for fewer.


@dataclass(frozen=True)
class FaceRings:
    x: Array  # closed rings, ragged by offsets
    y: Array
    offsets: Array
    face: Array  # (rings,)

    def of_faces_near(self, window: Window) -> FaceRings:
        """The rings of the faces that have one whose box meets the window."""
        west, south, east, north = line_boxes(self.x, self.y, self.offsets).T
        meets = (west <= window.xmax) & (south <= window.ymax) & (east >= window.xmin) & (north >= window.ymin)
        is_kept, size = np.bincount(self.face, meets)[self.face] > 0, self.offsets[1:] - self.offsets[:-1]
        if is_kept.all():
            return self
        vertex = is_kept.repeat(size)
        return FaceRings(self.x[vertex], self.y[vertex], offsets_of(size[is_kept]), self.face[is_kept])


def trace_rings(lines: Lines, is_split: Array) -> FaceRings:
    """Follow the half-edges of each face from node to node.

    Where a face touches itself, a ring turns so as to keep to one hole, or to the outside. A face that
    `is_split`, by clipping or by nature, may have parts that touch; those are told apart first, by the opposite turn.
    """
    starts, ends = lines.offsets[:-1], lines.offsets[1:] - 1
    tips = np.concatenate([starts, ends])
    node = _nodes(lines.x[tips], lines.y[tips])
    face = np.concatenate([lines.left, lines.right])
    half = (face >= 0).nonzero()[0]
    step = np.where(half < len(starts), 1, -1)
    other_end = half + step * len(starts)
    face, first, last = face[half], tips[half], tips[other_end]
    junctions = _Junctions(lines, node[half], node[other_end], first, last, step)

    part = face
    if is_split.any() and len(touching := junctions.self_touching(face, is_split).nonzero()[0]):
        part = face.copy()
        order, offsets = cycles(junctions.take(touching).successors(face[touching], turn_into_face=True))
        part[touching[order]] = face.max() + 1 + owners(offsets[1:] - offsets[:-1])
    order, ring_offsets = cycles(junctions.successors(part, turn_into_face=False))

    count = abs(last - first)[order]
    count[ring_offsets[1:] - 1] += 1
    vertex = ranges(first[order], count, step[order])
    return FaceRings(lines.x[vertex], lines.y[vertex], offsets_of(count)[ring_offsets], face[order[ring_offsets[:-1]]])


def _nodes(x: Array, y: Array) -> Array:
    """For each point, the index of one that stands for all that are equal to it.

    Most find it in a hash table, which is ten times as quick as sorting. Only those that meet another there are sorted.
    """
    node, others = indexes(len(x)), indexes(len(x))
    if len(x) > _FEW_POINTS:
        table = np.empty(_SLOTS_PER_POINT * len(x), np.int64)
        slot = position_hashes(x, y) % len(table)
        table[slot] = node
        node = table[slot]
        others = ((x[node] != x) | (y[node] != y)).nonzero()[0]
    number, first = number_points(x[others], y[others])
    node[others] = others[first[number]]
    return node


def _sorted(part: Array, node: Array, key: Array) -> Array:
    """By part and node, which is by key. numpy sorts 16-bit numbers in linear time."""
    if len(key) < _FEW_KEYS or max(part.max(), node.max()) >= 2**16:
        return key.argsort()
    return np.lexsort((node.astype(np.uint16), part.astype(np.uint16)))


@dataclass(frozen=True)
class _Junctions:
    """Where half-edges start and end. All arrays are (half-edges,)."""

    lines: Lines
    from_node: Array
    to_node: Array
    first_vertex: Array
    last_vertex: Array
    step: Array

    def take(self, index: Array) -> _Junctions:
        arrays = self.from_node, self.to_node, self.first_vertex, self.last_vertex, self.step
        return _Junctions(self.lines, *(values[index] for values in arrays))

    def self_touching(self, face: Array, is_split: Array) -> Array:
        """The half-edges of the split faces that pass some node twice."""
        key = np.sort(paired(face, self.from_node)[is_split[face]])
        is_touching = np.zeros(len(is_split), bool)
        is_touching[unpaired(key[1:][key[1:] == key[:-1]])[0]] = True
        return is_touching[face]

    def successors(self, part: Array, *, turn_into_face: bool) -> Array:
        """For each half-edge, the one of the same part that follows it."""
        leaving_key, arriving_key = paired(part, self.from_node), paired(part, self.to_node)
        leaving, arriving = _sorted(part, self.from_node, leaving_key), _sorted(part, self.to_node, arriving_key)
        key = leaving_key[leaving]
        if (key != arriving_key[arriving]).any():
            raise TgapError(tr("The borders of a face do not close, so the data is damaged. Build it anew."))
        successor = np.empty(len(key), np.int64)
        successor[arriving] = leaving

        same = key[1:] == key[:-1]
        if same.any():
            shared = (np.concatenate([same, [False]]) | np.concatenate([[False], same])).nonzero()[0]
            key, leaving, arriving = key[shared], leaving[shared], arriving[shared]
            out_angle = self._angle(self.first_vertex[leaving], self.step[leaving])
            in_angle = self._angle(self.last_vertex[arriving], -self.step[arriving])
            out_order, in_order = np.lexsort((out_angle, key)), np.lexsort((in_angle, key))
            # Going anticlockwise round a node they alternate: out, the face, in, something else.
            runs = run_offsets(key)
            sizes = runs[1:] - runs[:-1]
            start, size = runs[:-1].repeat(sizes), sizes.repeat(sizes)
            shift = (out_angle[out_order[start]] < in_angle[in_order[start]]) - int(turn_into_face)
            partner = start + (indexes(len(key)) - start + shift) % size
            successor[arriving[in_order]] = leaving[out_order[partner]]
        return successor

    def _angle(self, vertex: Array, step: Array) -> Array:
        x, y = self.lines.x, self.lines.y
        return np.arctan2(y[vertex + step] - y[vertex], x[vertex + step] - x[vertex])
