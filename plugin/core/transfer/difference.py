"""A view as its difference from views that the client has.

Both sides can make the rows of those views, so they have the same *pool* of rows. A difference
has a bit for each pooled row that stays, the new rows, and nothing that follows from those.
docs/protocol.md describes the parts.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import (
    Array,
    cycles,
    find,
    is_run_start,
    number_points,
    offsets_of,
    owners,
    ranges,
    run_offsets,
    running_total,
)
from ..base.geometry import Window, line_boxes
from ..base.progress import Progress
from ..model.description import Description
from ..model.rows import Edges, Faces, Grid, R, RowSource, Vertices
from ..view.increments import Increment, View, rows_of, without
from ..view.lines import vertex_ranges


class Difference(NamedTuple):
    """Each part is a (columns, rows) matrix of integers, but for the first."""

    stays: Array  # (pooled rows,) booleans
    faces: Array  # id
    edges: Array  # id; running totals of the gap to the edge before, its segments here, and its places before and after
    vertices: Array  # place, bits of x, bits of y
    sides: Array  # end of a run of half-edges, the face on their left
    boxes: Array  # face, four cells; of the faces that reach out of the window, whose lines are incomplete
    lows: Array  # the first step of each new face, where the order of drawing goes by that; else empty


WIDTHS = 1, 5, 3, 2, 5  # of those matrices, but for the last


def client_rows(source: RowSource, view: View, progress: Progress) -> Increment:
    """The rows of a view as a client has them: ascending by id, and for this one cut.

    A face's id stands for its leaves.
    """
    faces, edges, vertices = rows_of(source, view, progress)
    faces, edges = faces.by_id(), edges.by_id()
    edges = edges.take(vertex_ranges(edges, vertices)[1] > 1)
    left, right = (faces.holding(leaves) for leaves in (edges.left_leaf, edges.right_leaf))
    sides = np.append(faces.id, -1)[np.append(left, right)]
    rows = _rows(view, faces.id, edges.id, edges.first_vertex, edges.segment_count, sides, vertices)
    rows.faces.box[:], rows.faces.record[:] = faces.box, faces.record
    if source.description.is_in_parts:  # A client counts its cells in the extent.
        rows.faces.box[:] = Grid(source.description.extent).cells(source.grid.boxes(faces.box.T)).T
    if _has_lows(source.description):
        rows.faces.low[:] = faces.low
    return rows


def difference(rows: Increment, known: Sequence[Increment], window: Window, description: Description) -> Difference:
    pool, (faces, edges, vertices) = _Pool(known, window, description), rows
    stays = [find(mine.id, theirs.id) >= 0 for mine, theirs in zip(rows, pool.rows)]
    new_faces, new_edges, new_vertices = without(rows, [pool.rows])
    first, count = vertex_ranges(new_edges, vertices)
    last = first + count - 1
    before = vertices.id[first] - new_edges.first_vertex
    after = new_edges.first_vertex + new_edges.segment_count - vertices.id[last]

    half_edges = _half_edges_in_order(edges, vertices, pool.sides(edges.id, faces.id) == 0)
    side = find(faces.id, _sides(edges)[half_edges])
    runs = run_offsets(side)
    frame = Grid(description.extent).cells(np.array(window))[:, None]
    cut_off = np.flatnonzero((faces.box[:2] <= frame[:2]).any(axis=0) | (faces.box[2:] >= frame[2:]).any(axis=0))
    return Difference(
        stays=np.concatenate(stays)[pool.order],
        faces=new_faces.id[None],
        edges=np.vstack(
            [new_edges.id, running_total([first - np.append(0, last)[:-1], count - 1, before, after], axis=1)]
        ),
        vertices=new_vertices.matrix[[0, 2, 3]],
        sides=np.array([runs[1:], side[runs[:-1]]]),
        boxes=np.vstack([cut_off, faces.box[:, cut_off]]),
        lows=new_faces.low[None, : len(new_faces) * _has_lows(description)],
    )


def applied(change: Difference, known: Sequence[Increment], view: View, description: Description) -> Increment:
    """Undo `difference`. Raises ValueError or IndexError if it is from other views."""
    pool = _Pool(known, view.window, description)
    stays = np.empty(len(pool.order), bool)
    if len(change.stays) != -(-len(stays) // 8) * 8:
        raise ValueError("the page builds on other views")
    stays[pool.order] = change.stays[: len(stays)]
    parts = np.split(stays, running_total([len(rows) for rows in pool.rows[:2]]))
    old_faces, old_edges, old_vertices = (rows.take(part) for rows, part in zip(pool.rows, parts))

    face_ids = np.append(old_faces.id, change.faces[0])
    by_id = np.argsort(face_ids)
    face_ids = face_ids[by_id]
    vertices = Vertices.joined([old_vertices.matrix, np.insert(change.vertices, 1, 0, axis=0)]).by_id()
    new_edges = Edges(np.zeros((Edges.WIDTH, change.edges.shape[1]), np.int64))
    new_edges.id[:], last = change.edges[0], change.edges[1] + change.edges[2]
    segments, before, after = np.diff(change.edges[2:], prepend=0)
    new_edges.first_vertex[:] = vertices.id[last - segments] - before
    new_edges.segment_count[:] = vertices.id[last] + after - new_edges.first_vertex
    edges = Edges.joined([old_edges.matrix, new_edges.matrix]).by_id()

    sides = pool.sides(edges.id, face_ids)
    half_edges = _half_edges_in_order(edges, vertices, sides == 0)
    lengths = np.diff(change.sides[0], prepend=0)
    if (lengths < 1).any() or lengths.sum() != len(half_edges):
        raise ValueError("the sides do not fit the edges")
    sides[half_edges] = np.repeat(np.append(face_ids, -1)[change.sides[1]], lengths)
    rows = _rows(view, face_ids, edges.id, edges.first_vertex, edges.segment_count, sides, vertices)
    rows.faces.box[:] = _boxes_of_lines(rows, Grid(description.extent))
    rows.faces.box[:, change.boxes[0]] = change.boxes[1:]
    if _has_lows(description):
        rows.faces.low[:] = np.append(Faces(old_faces.matrix).low, change.lows[0])[by_id]
    return rows


def _has_lows(description: Description) -> bool:
    return not description.is_plain and description.geometry == "polygon"


class _Pool:
    """The rows of the known views, once each and ascending by id. The first view that has a row gives it."""

    def __init__(self, known: Sequence[Increment], window: Window, description: Description) -> None:
        self._may_fill = not description.is_plain and description.geometry == "polygon"  # as a gap does
        faces, face_view = _once_each(Faces, [rows.faces for rows in known])
        edges, edge_view = _once_each(Edges, [rows.edges for rows in known])
        vertices, vertex_view = _once_each(Vertices, [rows.vertices for rows in known])
        self.rows = Increment(faces, edges, vertices)
        x, y = vertices.x, vertices.y
        is_far = (x < window.xmin) | (x > window.xmax) | (y < window.ymin) | (y > window.ymax)
        starts_far = is_far[np.searchsorted(vertices.id, edges.first_vertex)]
        # Rows that are likely to share their fate come together, so that their bits compress well.
        groups = face_view, 64 + 2 * edge_view + starts_far, 128 + 2 * vertex_view + is_far
        self.order = np.argsort(np.concatenate(groups).astype(np.uint8), kind="stable")

    def sides(self, edge_ids: Array, face_ids: Array) -> Array:
        """The face left of each half-edge if the pool has it and it is still there, -1 for the outside, or 0."""
        pooled, edges = find(self.rows.edges.id, edge_ids), self.rows.edges
        sides = np.concatenate([np.append(side, 0)[pooled] for side in (edges.left_leaf, edges.right_leaf)])
        return np.where(((sides < 0) & (not self._may_fill)) | (find(face_ids, sides) >= 0), sides, 0)


def _once_each(kind: type[R], parts: Sequence[R]) -> tuple[R, Array]:
    rows = kind.joined([part.matrix for part in parts])
    order = np.argsort(rows.id, kind="stable")
    first = order[is_run_start(rows.id[order])]
    return rows.take(first), owners(np.array([len(part) for part in parts], np.int64))[first]


def _sides(edges: Edges) -> Array:
    """The face left of each half-edge. Those along the edges come first, and then those against them."""
    return np.append(edges.left_leaf, edges.right_leaf)


def _rows(
    view: View, face_ids: Array, edge_ids: Array, first: Array, segments: Array, sides: Array, vertices: Vertices
) -> Increment:
    step = view.cut.step
    faces = np.broadcast_arrays(face_ids, step, step + 1, face_ids, 1, 0, 0, 0, 0, 0)
    edges = np.broadcast_arrays(edge_ids, step, step + 1, first, segments, *np.split(sides, 2))
    vertices.level[:] = view.cut.level
    return Increment(Faces(np.array(faces, np.int64)), Edges(np.array(edges, np.int64)), vertices)


def _half_edges_in_order(edges: Edges, vertices: Vertices, is_wanted: Array) -> Array:
    """Walk round the rings, so that the half-edges of a face come in a run."""
    first, count = vertex_ranges(edges, vertices)
    if (count < 2).any():
        raise ValueError("an edge lacks its vertices")
    tip = np.append(first, first + count - 1)
    onward = tip + np.repeat([1, -1], len(first))
    node = number_points(vertices.x[tip], vertices.y[tip])[0]
    dx, dy = vertices.x[onward] - vertices.x[tip], vertices.y[onward] - vertices.y[tip]
    # Unlike an angle, this turn rounds the same way on every machine.
    slant = dx / np.maximum(abs(dx) + abs(dy), 1e-300)
    around = np.lexsort((np.where(dy >= 0, -slant, 2 + slant), node))
    runs, clockwise = run_offsets(node[around]), np.empty_like(around)
    clockwise[around] = np.roll(around, 1)
    clockwise[around[runs[:-1]]] = around[runs[1:] - 1]
    order = cycles(np.roll(clockwise, len(first)))[0]
    return order[is_wanted[order]]


def _boxes_of_lines(rows: Increment, grid: Grid) -> Array:
    """(4, faces) cells around the lines of each face. One with no lines gets zeros."""
    faces, edges, vertices = rows
    first, count = vertex_ranges(edges, vertices)
    vertex, face = ranges(first, count), _sides(edges)
    cells = grid.cells(line_boxes(vertices.x[vertex], vertices.y[vertex], offsets_of(count)))
    order = np.argsort(face)[np.count_nonzero(face < 0) :]
    starts, cells = run_offsets(face[order])[:-1], np.tile(cells.T, 2)[:, order]
    boxes = np.zeros_like(faces.box)
    around = np.minimum.reduceat(cells[:2], starts, axis=1), np.maximum.reduceat(cells[2:], starts, axis=1)
    boxes[:, np.searchsorted(faces.id, face[order[starts]])] = np.vstack(around)
    return boxes
