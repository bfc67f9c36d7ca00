"""Pack rows into blocks that a view can read whole.

Rows share a block if they end at about the same scale, have about the same size and lie close
together. A view then reads a few blocks for each octave of scale above its own, and no finer ones.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, indexes, paired, run_offsets, running_total
from ..base.codec import encode
from ..base.geometry import line_boxes
from ..base.hilbert import hilbert
from ..base.progress import Progress, in_background
from ..generalize.forest import Chains
from ..generalize.generalized import Drawing
from ..generalize.simplify import KEPT
from ..generalize.steps import Steps
from ..model.content import ShownEdges, ShownFaces
from ..model.rows import GRID_BITS, Grid
from . import EDGES, FACES, PARTS, VERTICES

_ROWS_IN_BLOCK = {FACES: 256, PARTS: 512, EDGES: 512, VERTICES: 1024}
_VERTICES_AT_ONCE = 500_000


class Block(NamedTuple):
    kind: int
    cells: Array  # (4,) around all of its rows
    low: int  # some row is shown when low <= step < high
    high: int
    data: bytes


class _Table(NamedTuple):
    """The rows of one kind, before they are packed."""

    kind: int
    columns: list[Array]
    cells: Array  # (rows, 4)
    low: Array
    high: Array
    inner_order: Array | None = None  # within a block, if that is not the order of the rows


def blocks_of(drawing: Drawing, steps: Steps, grid: Grid, progress: Progress, *, is_tight: bool = False) -> list[Block]:
    """On two cores: sorting and deflating leave Python's lock to the other.

    Tight blocks are smaller, and take longer to read.
    """
    content, quiet = drawing.content, progress.quiet()
    if not len(content.features.id):
        return []

    def packed(table: _Table, progress: Progress) -> list[Block]:
        return list(_pack(table, steps.scale, is_tight, progress))

    def faces() -> list[Block]:
        parts = packed(_face_table(PARTS, content.parts, grid), quiet) if content.parts else []
        return packed(_face_table(FACES, content.features, grid), quiet) + parts

    of_faces = in_background(faces)
    edges = packed(_edge_table(content.edges, drawing.first_place, grid), progress.part(0, 0.35))
    vertices = packed(_vertex_table(drawing, steps, grid, quiet), progress.part(0.35, 1))
    return [*progress.wait_for(of_faces), *edges, *vertices]


def _face_table(kind: int, faces: ShownFaces, grid: Grid) -> _Table:
    cells = grid.cells(faces.box).astype(np.int32)
    columns = [faces.id, faces.low, faces.high, faces.first_leaf, faces.leaf_count, faces.record, *cells.T]
    return _Table(kind, columns, cells, faces.low, faces.high)


def _edge_table(edges: ShownEdges, first_place: int, grid: Grid) -> _Table:
    cells = grid.cells(edges.box).astype(np.int32)
    span = edges.first_vertex + np.int64(first_place), edges.last_vertex - edges.first_vertex
    columns = [edges.id, edges.low, edges.high, *span, edges.left_leaf, edges.right_leaf, *cells.T]
    return _Table(EDGES, columns, cells, edges.low, edges.high, edges.first_vertex)


def _vertex_table(drawing: Drawing, steps: Steps, grid: Grid, progress: Progress) -> _Table:
    """A vertex's box holds all of the line that it can affect, which lets a view skip the far ones."""
    content, chains, detail, first_place = drawing
    x, y, sizes = chains.x, chains.y, np.diff(chains.offsets)
    cells = np.repeat(grid.cells(line_boxes(x, y, chains.offsets)).astype(np.int32), sizes, axis=0)
    high = chains.vertex_ends()
    removed = np.flatnonzero(detail.level != KEPT)
    for some in np.array_split(removed, 1 + len(removed) // _VERTICES_AT_ONCE):
        progress.check()
        a, b, error = detail.before[some], detail.after[some], detail.error[some]
        lower = [np.minimum(axis[a], axis[b]) - error for axis in (x, y)]
        upper = [np.maximum(axis[a], axis[b]) + error for axis in (x, y)]
        cells[some] = grid.cells(np.column_stack(lower + upper))
        high[some] = steps.level_step[detail.level[some]]
    columns = [indexes(len(x)) + first_place, detail.level, x.view(np.int64), y.view(np.int64)]
    first_shown = _first_shown(content.edges, chains)
    low = np.minimum(np.repeat(first_shown, sizes), high - 1)
    if not (is_used := np.repeat(first_shown < chains.high, sizes)).all():
        columns, cells, low, high = [one[is_used] for one in columns], cells[is_used], low[is_used], high[is_used]
    return _Table(VERTICES, columns, cells, low, high)


def _first_shown(edges: ShownEdges, chains: Chains) -> Array:
    """The first step that has an edge of each chain."""
    chain = np.searchsorted(chains.offsets, edges.first_vertex, "right") - 1
    low = chains.high.astype(np.int32)
    low[chain[edges.low == 0]] = 0
    later = low[chain] > 0
    np.minimum.at(low, chain[later], edges.low[later])
    return low


def _pack(table: _Table, scale_of_step: Array, is_tight: bool, progress: Progress) -> Iterator[Block]:
    kind, columns, cells, low, high, inner_order = table
    size = _ROWS_IN_BLOCK[kind]
    group = _groups(cells, low, high, scale_of_step, size)
    progress.reach(0.1)
    place = hilbert((cells[:, 0] + cells[:, 2]) >> 1, (cells[:, 1] + cells[:, 3]) >> 1, GRID_BITS)
    order = _sorted_by(paired(group, place, 2 * GRID_BITS), low)
    runs = run_offsets(group[order]).tolist()
    cuts = [cut for start, end in zip(runs, runs[1:]) for cut in range(start, end, size)]
    for start, end in zip(cuts, [*cuts[1:], len(order)]):
        progress.reach(0.3 + 0.7 * start / len(order))
        rows = order[start:end]
        rows = np.sort(rows) if inner_order is None else rows[np.argsort(inner_order[rows])]
        box = cells[rows].T.copy()
        around = np.append(box[:2].min(axis=1), box[2:].max(axis=1))
        data = encode(np.array([column[rows] for column in columns], np.int64), is_tight=is_tight)
        yield Block(kind, around, int(low[rows].min()), int(high[rows].max()), data)


def _sorted_by(key: Array, low: Array) -> Array:
    """Rows in one place, such as the many versions of an ocean, come in the order of their steps."""
    order = np.argsort(key)
    key = key[order]
    same = key[1:] == key[:-1]
    tied = np.flatnonzero(np.append(same, False) | np.append(False, same))
    order[tied] = order[tied][np.lexsort((order[tied], low[order[tied]], key[tied]))]
    return order


def _groups(cells: Array, low: Array, high: Array, scale_of_step: Array, block_size: int) -> Array:
    """A number for each combination of last octave, age and size class."""
    octave = np.frexp(np.maximum(scale_of_step, 1e-9))[1].astype(np.int16)
    octave -= octave.min()
    last = octave[high]
    age = np.minimum(last - octave[low], 2)
    size = np.frexp(np.maximum(cells[:, 2] - cells[:, 0], cells[:, 3] - cells[:, 1]).astype(np.float32))[1]
    group = last * 3 + age
    histogram = np.bincount(group * np.int64(32) + size, minlength=(int(group.max()) + 1) * 32).reshape(-1, 32)
    usual = np.argmax(2 * running_total(histogram, 1) >= histogram.sum(axis=1, keepdims=True), axis=1)
    group = group * np.int64(16) + np.maximum(size - usual[group], 0) // 3
    # Every view needs the few longest-lived rows, so they go together.
    rows_from_top = running_total(np.bincount(last)[::-1])[::-1]
    return np.where(rows_from_top[last] <= block_size, group.max() + 1, group)
