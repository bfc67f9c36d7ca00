"""Topology-safe Visvalingam-Whyatt simplification, interleaved with the merges.

        v              Removing v sweeps the triangle a, v, b. If no other vertex lies in it,
       ╱ ╲             and the shortcut a–b is not there already, no border can come to cross
      a┄┄┄b            or touch another. That holds for many vertices at once, as long as no
                       two are adjacent; and later merges only take obstacles away.

At each level, vertices go in such batches, small triangles first, for as long as the shortcut
stays within the level's tolerance of every source vertex that it stands for.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ..base.arrays import (
    IN_CACHE,
    Array,
    batches,
    find,
    indexes,
    is_run_start,
    numbered,
    pair_keys,
    paired,
    position_hashes,
    sorting_order,
)
from ..base.cores import in_slices, sorting_order_in_halves
from ..base.geometry import PointIndex, cross, distance_to_segment, shortcut_errors
from ..base.progress import Progress
from .forest import Chains

KEPT = 255  # the level of a vertex that lasts as long as its chain


@dataclass(frozen=True)
class Detail:
    """What became of each vertex of the chains. All arrays are (vertices,)."""

    level: Array  # shown while no more than this many levels have been applied
    before: Array  # the ends of the shortcut that replaced it
    after: Array
    error: Array  # the shortcut is at most this far from the source

    @classmethod
    def none(cls, count: int) -> Detail:
        return cls(np.full(count, KEPT, np.uint8), indexes(count), indexes(count), np.zeros(count))


def simplify(
    chains: Chains,
    level_step: Array,
    tolerance: Array,
    progress: Progress,
    bounds: Callable[[int], tuple[Array, Array]] | None = None,
    *,
    by_position: bool = False,
) -> Detail:
    """Apply one level for each step, with its tolerance in the units of the coordinates.

    `bounds` gives, for a step, the vertices that must stay closer than that, and how close.
    Ties between triangles go by a hash of the vertex's index. `by_position` hashes its coordinates instead, so that
    an edit changes lines only nearby.
    """
    tickets = position_hashes(chains.x, chains.y) >> 31 if by_position else indexes(len(chains.x)) * 2654435761
    lines = _Lines(chains, tickets.astype(np.uint32), progress.quiet())
    for level, step in enumerate(level_step):
        progress.reach(1 - len(lines.live) / len(chains.x))
        if bounds is not None:
            vertices, bound = bounds(step)
            lines.bound[vertices] = bound
        lines.apply_level(level, step, tolerance[level])
    return Detail(lines.level, lines.before, lines.after, lines.error)


class _Obstacles(NamedTuple):
    """The vertices that were live when the index was made."""

    vertices: Array
    finder: PointIndex
    strip_height: float


class _Lines:
    """The chains as doubly linked lists. Lists of vertices are always ascending."""

    def __init__(self, chains: Chains, tickets: Array, progress: Progress) -> None:
        count = len(chains.x)
        self.x, self.y, self.point, self._node_until = chains.x, chains.y, chains.point, chains.node_until
        self.before, self.after = indexes(count) - 1, indexes(count) + 1
        first, last = chains.offsets[:-1], chains.offsets[1:] - 1
        self.before[first], self.after[last] = first, last
        self.level = np.full(count, KEPT, np.uint8)
        self.live, self._high = indexes(count), chains.vertex_ends().astype(np.int32)
        # Bounds on what removing a vertex would cost, and the error of the segment that it starts.
        self._least, self.error = np.zeros(count), np.zeros(count)
        self._segment_error = np.zeros(count)
        self.bound = np.full(count, np.inf, np.float32)
        self._tickets, self._priority = tickets, np.zeros(count, np.int64)
        self._is_shared = (np.bincount(self.point) > 1)[self.point]
        self._is_candidate = np.zeros(count, bool)
        self._obstacles: _Obstacles | None = None
        self._progress = progress
        in_slices(self._estimated, progress, np.flatnonzero(chains.node_until < chains.node_until.max()))

    def apply_level(self, level: int, step: int, tolerance: float) -> None:
        self.live = self.live.compress(self._high[self.live] > step)
        is_node = self._node_until[self.live] > step
        candidates = in_slices(lambda some: self._within(some, tolerance), self._progress, self.live.compress(~is_node))
        if not len(candidates):
            return
        obstacles = self._obstacles = self._obstacles_for(candidates, tolerance)
        nodes = self.live.compress(is_node)
        nodes = nodes.compress(self._node_until[self.after[nodes]] > step)
        straight_edges = pair_keys(self.point[nodes], self.point[self.after[nodes]])
        straight_edges = straight_edges[sorting_order(straight_edges)]

        def renewed(changed: Array) -> Array:
            self._is_candidate[self._estimated(changed)] = False
            return self._within(changed.compress(self._node_until[changed] <= step), tolerance)

        while len(candidates):
            self._progress.check()
            is_batch = self._local_minima(candidates)
            batch, others = candidates.compress(is_batch), candidates.compress(~is_batch)
            batch = in_slices(lambda some: self._sweeping_nothing(some, obstacles, step), self._progress, batch)
            batch, straight_edges = self._with_new_shortcut(batch, step, straight_edges)
            self._is_candidate[others] = True
            changed = in_slices(renewed, self._progress, self._remove(batch, level, step))
            candidates = np.sort(np.append(others.compress(self._is_candidate[others]), changed), kind="stable")

    def _remove(self, batch: Array, level: int, step: int) -> Array:
        """Returns the vertices that have a new neighbour."""
        before, after = self.before[batch], self.after[batch]
        self.level[batch], self._high[batch] = level, step
        self.after[before], self.before[after] = after, before
        self._segment_error[before] = self.error[batch]
        ends = np.column_stack([before, after]).ravel()
        return ends.compress(is_run_start(ends))

    def _corners(self, vertices: Array) -> tuple[Array, ...]:
        """ax, ay, bx, by, x, y of the triangles."""
        a, b = self.before[vertices], self.after[vertices]
        return self.x[a], self.y[a], self.x[b], self.y[b], self.x[vertices], self.y[vertices]

    def _estimated(self, vertices: Array) -> Array:
        """The same vertices, now with bounds on their cost and with a priority.

        That is the area of the triangle, but areas within a factor of two go by their tickets. Otherwise a smooth
        curve would give up one vertex a round.
        """
        corners = self._corners(vertices)
        self._least[vertices] = offset = distance_to_segment(*corners)
        inherited = np.maximum(self._segment_error[self.before[vertices]], self._segment_error[vertices])
        self.error[vertices] = offset + inherited
        octave = (abs(cross(*corners)) + 1e-300).view(np.int64) >> 52
        self._priority[vertices] = paired(octave, self._tickets[vertices])
        return vertices

    def _within(self, vertices: Array, tolerance: float) -> Array:
        """The vertices that can go within the tolerance. Only doubtful ones are measured exactly."""
        vertices = vertices.compress(self._least[vertices] <= tolerance)
        allowed = np.minimum(self.bound[vertices].astype(np.float64), tolerance)
        doubtful = vertices.compress((self.error[vertices] > allowed) & (self._least[vertices] <= allowed))
        a, b = self.before[doubtful], self.after[doubtful]
        for some in batches(b - a - 1, IN_CACHE):
            few = doubtful[some]
            self._least[few] = self.error[few] = shortcut_errors(self.x, self.y, a[some], b[some])
        return vertices.compress(self.error[vertices] <= allowed)

    def _local_minima(self, candidates: Array) -> Array:
        """Which candidates go before the candidates beside them."""
        priority = self._priority[candidates]
        are_adjacent, next_is_less = self.after[candidates[:-1]] == candidates[1:], priority[1:] < priority[:-1]
        return ~(np.append(are_adjacent & next_is_less, False) | np.append(False, are_adjacent & ~next_is_less))

    def _obstacles_for(self, candidates: Array, tolerance: float) -> _Obstacles:
        """An index serves the next levels too, until half of it is gone or the triangles have outgrown its strips."""
        old, sample = self._obstacles, candidates[:: 1 + len(candidates) // 1000]
        height = float(np.mean(abs(self.y[self.after[sample]] - self.y[self.before[sample]]))) + tolerance
        if old and 2 * len(self.live) > len(old.vertices) and height < old.strip_height:
            return old
        argsort = partial(sorting_order_in_halves, progress=self._progress)
        finder = PointIndex(self.x[self.live], self.y[self.live], 3 * height, argsort)
        return _Obstacles(self.live, finder, 3 * height)

    def _sweeping_nothing(self, batch: Array, obstacles: _Obstacles, step: int) -> Array:
        """Those whose closed triangle holds no other vertex. Near misses count, to be safe from rounding."""
        ax, ay, bx, by, vx, vy = corners = self._corners(batch)
        xmin, xmax = np.minimum(np.minimum(ax, bx), vx), np.maximum(np.maximum(ax, bx), vx)
        ymin, ymax = np.minimum(np.minimum(ay, by), vy), np.maximum(np.maximum(ay, by), vy)
        slack = 1e-12 * (xmax - xmin + ymax - ymin) ** 2
        start, middle, end = self.point[self.before[batch]], self.point[batch], self.point[self.after[batch]]
        is_free = np.ones(len(batch), bool)
        for triangle, hit in obstacles.finder.query(xmin, ymin, xmax, ymax):
            self._progress.check()
            vertex = obstacles.vertices[hit]
            point = self.point[vertex]
            other = np.flatnonzero((point != start[triangle]) & (point != middle[triangle]) & (point != end[triangle]))
            other = other.compress(self._high[vertex[other]] > step)
            triangle, vertex = triangle[other], vertex[other]
            ax, ay, bx, by, vx, vy = (values[triangle] for values in corners)
            x, y = self.x[vertex], self.y[vertex]
            sides = np.array([cross(ax, ay, vx, vy, x, y), cross(vx, vy, bx, by, x, y), cross(bx, by, ax, ay, x, y)])
            inside = (sides.min(axis=0) >= -slack[triangle]) | (sides.max(axis=0) <= slack[triangle])
            is_free[triangle[inside]] = False
        return batch.compress(is_free)

    def _with_new_shortcut(self, batch: Array, step: int, straight_edges: Array) -> tuple[Array, Array]:
        """The vertices whose shortcut would be the only segment between its ends.

        There can be a second only where chains meet. `straight_edges` has the sorted keys of the segments that run
        from node to node, and is returned with the new ones.
        """
        a, b = self.before[batch], self.after[batch]
        at_meeting = np.flatnonzero(self._is_shared[a] | self._is_shared[b])
        a, b = a[at_meeting], b[at_meeting]
        key = pair_keys(self.point[a], self.point[b])
        is_new = np.zeros(len(key), bool)
        is_new[numbered(key)[1]] = True
        is_new &= (self.point[self.before[a]] != self.point[b]) & (self.point[self.after[b]] != self.point[a])
        whole_edges = np.flatnonzero(is_new & (self._node_until[a] > step) & (self._node_until[b] > step))
        is_new[whole_edges] = find(straight_edges, key[whole_edges]) < 0
        added = np.sort(key[whole_edges])
        straight_edges = np.insert(straight_edges, np.searchsorted(straight_edges, added), added)
        return np.delete(batch, at_meeting[~is_new]), straight_edges
