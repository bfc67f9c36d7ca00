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

import numpy as np

from ..base.arrays import Array, batches, find, indexes, is_run_start, offsets_of, pair_keys, position_hashes, ranges
from ..base.geometry import PointIndex, cross, distance_to_segment
from ..base.progress import Progress
from .forest import Chains

KEPT = 255  # the level of a vertex that lasts as long as its chain
_VERTICES_AT_ONCE = 200_000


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
    lines = _Lines(chains, tickets.astype(np.uint32), progress)
    high = chains.vertex_ends()
    live = indexes(len(high))
    for level, step in enumerate(level_step):
        live = live[(high[live] > step) & (lines.level[live] == KEPT)]
        progress.reach(1 - len(live) / len(high))
        if bounds is not None:
            vertices, bound = bounds(step)
            lines.bound[vertices] = bound
        lines.apply_level(level, live, step, tolerance[level])
    return Detail(lines.level, lines.before, lines.after, lines.error)


class _Lines:
    """The chains as doubly linked lists."""

    def __init__(self, chains: Chains, tickets: Array, progress: Progress) -> None:
        count = len(chains.x)
        self.x, self.y, self.point, self._node_until = chains.x, chains.y, chains.point, chains.node_until
        self.before, self.after = indexes(count) - 1, indexes(count) + 1
        first, last = chains.offsets[:-1], chains.offsets[1:] - 1
        self.before[first], self.after[last] = first, last
        self.level = np.full(count, KEPT, np.uint8)
        # Bounds on what removing a vertex would cost, and the error of the segment that it starts.
        self._least, self.error = np.zeros(count), np.zeros(count)
        self._segment_error = np.zeros(count)
        self.bound = np.full(count, np.inf, np.float32)
        self._priority = np.full(count, np.inf)
        self._tickets, self._progress = tickets, progress
        inner = np.flatnonzero(chains.node_until < chains.node_until.max())
        for start in range(0, len(inner), _VERTICES_AT_ONCE):
            self._estimate(inner[start : start + _VERTICES_AT_ONCE])

    def apply_level(self, level: int, live: Array, step: int, tolerance: float) -> None:
        is_node = self._node_until[live] > step
        candidates = self._within(live[~is_node], tolerance)
        if not len(candidates):
            return
        y, before, after = self.y, self.before[candidates], self.after[candidates]
        obstacles = PointIndex(self.x[live], y[live], float(np.mean(abs(y[after] - y[before]))) + tolerance)
        nodes = live[is_node]
        nodes = nodes[self._node_until[self.after[nodes]] > step]
        straight_edges = np.sort(pair_keys(self.point[nodes], self.point[self.after[nodes]]))

        while len(candidates):
            self._progress.check()
            is_batch = self._local_minima(candidates)
            batch = candidates[is_batch]
            batch = batch[~self._sweeps_vertex(batch, obstacles, live)]
            batch, straight_edges = self._with_new_shortcut(batch, step, straight_edges)
            before, after = self.before[batch], self.after[batch]
            self.level[batch] = level
            self.after[before], self.before[after] = after, before
            self._segment_error[before] = self.error[batch]

            changed = _merged(before, after)
            self._estimate(changed)
            changed = changed[self._node_until[changed] <= step]
            candidates = self._within(_merged(candidates[~is_batch], changed), tolerance)

    def _corners(self, vertices: Array) -> tuple[Array, ...]:
        """ax, ay, bx, by, x, y of the triangles."""
        a, b = self.before[vertices], self.after[vertices]
        return self.x[a], self.y[a], self.x[b], self.y[b], self.x[vertices], self.y[vertices]

    def _estimate(self, vertices: Array) -> None:
        offset = distance_to_segment(*self._corners(vertices))
        self._least[vertices] = offset
        inherited = np.maximum(self._segment_error[self.before[vertices]], self._segment_error[vertices])
        self.error[vertices] = offset + inherited

    def _within(self, vertices: Array, tolerance: float) -> Array:
        """The vertices that can go within the tolerance. Only doubtful ones are measured exactly."""
        vertices = vertices[self._least[vertices] <= tolerance]
        allowed = np.minimum(self.bound[vertices].astype(np.float64), tolerance)
        doubtful = vertices[(self.error[vertices] > allowed) & (self._least[vertices] <= allowed)]
        spans = self.after[doubtful] - self.before[doubtful] - 1
        for some in batches(spans, _VERTICES_AT_ONCE):
            few, counts = doubtful[some], spans[some]
            source = ranges(self.before[few] + 1, counts)
            ax, ay, bx, by = (np.repeat(values, counts) for values in self._corners(few)[:4])
            distance = distance_to_segment(ax, ay, bx, by, self.x[source], self.y[source])
            self._least[few] = self.error[few] = np.maximum.reduceat(distance, offsets_of(counts)[:-1])
        return vertices[self.error[vertices] <= allowed]

    def _local_minima(self, candidates: Array) -> Array:
        """Which candidates have a smaller triangle than the candidates beside them.

        Areas within a factor of two are ordered by a hash instead. Otherwise a smooth curve
        would give up one vertex a round.
        """
        octave = np.frexp(abs(cross(*self._corners(candidates))) + 1e-300)[1]
        own = octave + self._tickets[candidates] / 2**32
        self._priority[candidates] = own
        lowest = (own < self._priority[self.before[candidates]]) & (own <= self._priority[self.after[candidates]])
        self._priority[candidates] = np.inf
        return lowest

    def _sweeps_vertex(self, batch: Array, obstacles: PointIndex, live: Array) -> Array:
        """Which closed triangles hold another vertex. Near misses count, to be safe from rounding."""
        ax, ay, bx, by, vx, vy = corners = self._corners(batch)
        xmin, xmax = np.minimum(np.minimum(ax, bx), vx), np.maximum(np.maximum(ax, bx), vx)
        ymin, ymax = np.minimum(np.minimum(ay, by), vy), np.maximum(np.maximum(ay, by), vy)
        slack = 1e-12 * (xmax - xmin + ymax - ymin) ** 2
        start, middle, end = self.point[self.before[batch]], self.point[batch], self.point[self.after[batch]]
        blocked = np.zeros(len(batch), bool)
        for triangle, hit in obstacles.query(xmin, ymin, xmax, ymax):
            self._progress.check()
            vertex = live[hit]
            point = self.point[vertex]
            other = (point != start[triangle]) & (point != middle[triangle]) & (point != end[triangle])
            other &= self.level[vertex] == KEPT
            triangle, vertex = triangle[other], vertex[other]
            ax, ay, bx, by, vx, vy = (values[triangle] for values in corners)
            x, y = self.x[vertex], self.y[vertex]
            sides = np.array([cross(ax, ay, vx, vy, x, y), cross(vx, vy, bx, by, x, y), cross(bx, by, ax, ay, x, y)])
            inside = (sides.min(axis=0) >= -slack[triangle]) | (sides.max(axis=0) <= slack[triangle])
            blocked[triangle[inside]] = True
        return blocked

    def _with_new_shortcut(self, batch: Array, step: int, straight_edges: Array) -> tuple[Array, Array]:
        """The vertices whose shortcut would be the only segment between its ends.

        `straight_edges` has the sorted keys of the segments that run from node to node, and is
        returned with the new ones.
        """
        a, b = self.before[batch], self.after[batch]
        key = pair_keys(self.point[a], self.point[b])
        is_new = np.zeros(len(batch), bool)
        is_new[np.unique(key, return_index=True)[1]] = True
        is_new &= (self.point[self.before[a]] != self.point[b]) & (self.point[self.after[b]] != self.point[a])
        whole_edges = np.flatnonzero(is_new & (self._node_until[a] > step) & (self._node_until[b] > step))
        is_new[whole_edges] = find(straight_edges, key[whole_edges]) < 0
        added = np.sort(key[whole_edges])
        return batch[is_new], np.insert(straight_edges, np.searchsorted(straight_edges, added), added)


def _merged(one: Array, other: Array) -> Array:
    """The union of two ascending arrays."""
    both = np.sort(np.append(one, other), kind="stable")
    return both[is_run_start(both)]
