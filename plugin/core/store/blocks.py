"""Pack rows into blocks that a view can read whole.

Rows share a block if they end at about the same scale, have about the same size and lie close
together. A view then reads a few blocks for each octave of scale above its own, and no finer ones.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import (
    Array,
    batches,
    counting_order,
    indexes,
    offsets_of,
    owners,
    paired,
    running_total,
    sorting_order,
)
from ..base.codec import encode_each
from ..base.cores import beside, each, in_slices, sliced
from ..base.geometry import line_boxes
from ..base.hilbert import hilbert
from ..base.progress import Progress
from ..generalize.forest import Chains
from ..generalize.generalized import Drawing
from ..generalize.simplify import KEPT
from ..generalize.steps import Steps
from ..model.content import ShownEdges, ShownFaces
from ..model.rows import GRID_BITS, Grid
from . import EDGES, FACES, PARTS, VERTICES

_ROWS_IN_BLOCK = {FACES: 256, PARTS: 512, EDGES: 512, VERTICES: 1024}
_VALUES_AT_ONCE = 131_072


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
    cells: Array  # (4, rows)
    low: Array
    high: Array
    inner_order: Array | None = None  # of the rows within a block, if they are not to be ascending
    is_along_curve: bool = False


def blocks_of(
    drawing: Drawing, steps: Steps, grid: Grid, progress: Progress, *, is_tight: bool = False, is_whole: bool = False
) -> list[Block]:
    """Tight blocks are smaller, and take longer to read.

    The order of the blocks decides that of the features, and where each ring starts. For a layer that `is_whole`, these
    stay as they were in release 1.0: along a Hilbert curve.
    """
    content, quiet = drawing.content, progress.quiet()
    if not len(content.features.id) and not len(content.edges.id) and not content.parts:
        return []

    def faces_and_edges() -> list[Block]:
        tables = [_face_table(FACES, content.features, grid)]
        tables += [_face_table(PARTS, content.parts, grid)] if content.parts else []
        tables.append(_edge_table(content.edges, drawing.first_place, grid))
        tables = [table._replace(is_along_curve=is_whole) for table in tables]
        return [block for table in tables for block in _packed(table, steps.scale, is_tight, quiet)]

    others = beside(progress, faces_and_edges)
    vertices = _packed(_vertex_table(drawing, steps, grid, quiet), steps.scale, is_tight, progress.part(0.2, 1))
    return progress.wait_for(others) + vertices


def _face_table(kind: int, faces: ShownFaces, grid: Grid) -> _Table:
    cells = _cells(faces.box, grid)
    columns = [faces.id, faces.low, faces.high, faces.first_leaf, faces.leaf_count, faces.record, *cells]
    return _Table(kind, columns, cells, faces.low, faces.high)


def _edge_table(edges: ShownEdges, first_place: int, grid: Grid) -> _Table:
    cells = _cells(edges.box, grid)
    span = edges.first_vertex + np.int64(first_place), edges.last_vertex - edges.first_vertex
    columns = [edges.id, edges.low, edges.high, *span, edges.left_leaf, edges.right_leaf, *cells]
    return _Table(EDGES, columns, cells, edges.low, edges.high, np.argsort(edges.first_vertex, kind="stable"))


def _vertex_table(drawing: Drawing, steps: Steps, grid: Grid, progress: Progress) -> _Table:
    """A vertex's box holds all of the line that it can affect, which lets a view skip the far ones."""
    content, chains, detail, first_place = drawing
    x, y, chain = chains.x, chains.y, owners(np.diff(chains.offsets))
    cells, high = _cells(line_boxes(x, y, chains.offsets), grid).take(chain, axis=1), chains.vertex_ends()

    def narrow(removed: Array) -> None:
        a, b, error = detail.before[removed], detail.after[removed], detail.error[removed]
        ends = (x[a], x[b]), (y[a], y[b])
        sides = [np.minimum(*pair) - error for pair in ends] + [np.maximum(*pair) + error for pair in ends]
        for side, own in zip(cells, _cells(np.array(sides).T, grid)):
            side[removed] = own
        high[removed] = steps.level_step[detail.level[removed]]

    each(narrow, sliced(np.flatnonzero(detail.level != KEPT)), progress)
    columns = [indexes(len(x)) + first_place, detail.level, x.view(np.int64), y.view(np.int64)]
    first_shown = _first_shown(content.edges, chains)
    low = np.minimum(first_shown[chain], high - 1)
    if not (is_used := first_shown < chains.high).all():
        used = np.flatnonzero(is_used[chain])
        columns, cells, low, high = [one[used] for one in columns], cells.take(used, axis=1), low[used], high[used]
    return _Table(VERTICES, columns, cells, low, high)


def _cells(boxes: Array, grid: Grid) -> Array:
    """(rows, 4) → (4, rows)"""
    return grid.cells(np.asfortranarray(boxes)).T.astype(np.int32, order="C")


def _first_shown(edges: ShownEdges, chains: Chains) -> Array:
    """The first step that has an edge of each chain."""
    chain = np.searchsorted(chains.offsets, edges.first_vertex, "right") - 1
    low = chains.high.astype(np.int32)
    low[chain[edges.low == 0]] = 0
    later = low[chain] > 0
    np.minimum.at(low, chain[later], edges.low[later])
    return low


def _packed(table: _Table, scale_of_step: Array, is_tight: bool, progress: Progress) -> list[Block]:
    if not len(table.low):
        return []
    order, offsets = _in_blocks(table, scale_of_step, progress.quiet())

    def blocks(some: slice) -> list[Block]:
        bounds = offsets[some.start : some.stop + 1]
        rows, bounds = order[bounds[0] : bounds[-1]], bounds - bounds[0]
        data = encode_each(np.array([column[rows] for column in table.columns], np.int64), bounds, is_tight=is_tight)
        least = [np.minimum.reduceat(values[rows], bounds[:-1]) for values in (*table.cells[:2], table.low)]
        most = [np.maximum.reduceat(values[rows], bounds[:-1]) for values in (*table.cells[2:], table.high)]
        around = np.column_stack(least[:2] + most[:2])
        return [Block(table.kind, *one) for one in zip(around, least[2].tolist(), most[2].tolist(), data)]

    slabs = list(batches(np.diff(offsets), _VALUES_AT_ONCE // len(table.columns)))
    return [block for slab in each(blocks, slabs, progress.part(0.4, 1)) for block in slab]


def _in_blocks(table: _Table, scale_of_step: Array, progress: Progress) -> tuple[Array, Array]:
    """The rows of each block, with ragged offsets. A group that needs several is cut up by place."""
    size = _ROWS_IN_BLOCK[table.kind]
    group = _groups(table.cells, table.low, table.high, scale_of_step, size)
    counts = np.bincount(group)
    place = in_slices(_places, progress, *table.cells) if table.is_along_curve else None
    block = offsets_of(-(-counts // size))[group]
    members, starts = counting_order(group), offsets_of(counts)

    def cut(number: int) -> None:
        rows = members[starts[number] : starts[number + 1]]
        low = table.low[rows]
        order = (
            _in_columns(table.cells.take(rows, axis=1), low, size) if place is None else _sorted_by(place[rows], low)
        )
        block[rows[order]] += indexes(len(rows)) // size

    each(cut, np.flatnonzero(counts > size).tolist(), progress)
    inner = table.inner_order
    order = counting_order(block) if inner is None else inner[counting_order(block[inner])]
    return order, offsets_of(np.bincount(block))


def _in_columns(cells: Array, low: Array, block_size: int) -> Array:
    """Column by column, for blocks that are about square. They hardly overlap, so a close view meets 40% fewer."""
    x, y = cells[:2] + cells[2:]
    width, height = (1 + float(abs(axis[::16] - np.median(axis[::16])).mean()) for axis in (x, y))
    blocks = -(-len(low) // block_size)
    columns = min(max(round((blocks * width / height) ** 0.5), 1), blocks)
    column = np.empty(len(low), np.int64)
    column[_sorted_by(x + 2, low)] = indexes(len(low)) // block_size * columns // blocks
    return _sorted_by(paired(column, (y + 2) >> 1, GRID_BITS + 1), low)


def _places(xmin: Array, ymin: Array, xmax: Array, ymax: Array) -> Array:
    return hilbert((xmin + xmax) >> 1, (ymin + ymax) >> 1, GRID_BITS)


def _sorted_by(place: Array, low: Array) -> Array:
    """Rows in one place, such as the many versions of an ocean, come in the order of their steps."""
    spare_bits = 62 - 2 * GRID_BITS
    return sorting_order(paired(place, np.minimum(low, 2**spare_bits - 1), spare_bits))


def _groups(cells: Array, low: Array, high: Array, scale_of_step: Array, block_size: int) -> Array:
    """A number for each combination of last octave, age and size class."""
    octave = np.frexp(np.maximum(scale_of_step, 1e-9))[1].astype(np.int16)
    octave -= octave.min()
    last = octave[high]
    age = np.minimum(last - octave[low], 2)
    size = np.frexp(np.maximum(cells[2] - cells[0], cells[3] - cells[1]).astype(np.float32))[1]
    group = last * 3 + age
    histogram = np.bincount(group * np.int64(32) + size, minlength=(int(group.max()) + 1) * 32).reshape(-1, 32)
    usual = np.argmax(2 * running_total(histogram, 1) >= histogram.sum(axis=1, keepdims=True), axis=1)
    group = group * np.int64(16) + np.maximum(size - usual[group], 0) // 3
    # Every view needs the few longest-lived rows, so they go together.
    rows_from_top = running_total(np.bincount(last)[::-1])[::-1]
    return np.where(rows_from_top[last] <= block_size, group.max() + 1, group)
