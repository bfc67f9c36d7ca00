"""The lines that a tile has in view → a network of runs, each of which is all its own or all another's."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...base.arrays import Array, indexes, is_run_start, least_of_each, number_points, offsets_of, owned_ranges, ranges
from ...base.geometry import distance_to_segment, line_boxes
from ...base.plane import Plane
from ...base.table import Table
from ...intake.shapes import shapes_of
from ...network.graph import Network, network_along
from ...network.touch import connect_ends
from ...topology.parts import LINES, Parts, found_parts
from ...topology.repairs import Repairs
from ..frame import lies_in, meets
from ..tallies import between
from ..tile import Tile
from .long_lines import BLOCK, marks_along

_SHORT = 1  # halo, so that a tile sees all that is around its own lines


class Runs(NamedTuple):
    network: Network  # whose sources are the runs
    table: Table  # the columns of their lines, with `piece`, `is_own`, `last_mark`, and their share of the tallies

    @property
    def is_own(self) -> Array:
        """For each stretch."""
        return self.table["is_own"][self.network.source]

    def tables(self) -> dict[str, Table]:
        network = self.network
        stretches = Table(first=network.first, last=network.last, source=network.source, length=network.length)
        vertices = Table(x=network.x, y=network.y, point=network.point)
        return {"vertices": vertices, "stretches": stretches, "runs": self.table}

    @classmethod
    def of(cls, tables: dict[str, Table], tile: Tile) -> Runs:
        vertices = tables["vertices"]
        plane = Plane.of(vertices["x"], vertices["y"], tile.rules.units)
        return cls(Network(**vertices, plane=plane, **tables["stretches"]), tables["runs"])


def runs_of(pieces: Table, tile: Tile, snap: float | None, repairs: Repairs) -> Runs | None:
    """None if there is no line in view. Ends within `snap` metres connect. The sources of the repairs are pieces."""
    lines = found_parts(shapes_of(pieces["wkb"].tolist(), "line"), LINES, repairs)
    if not len(lines.source):
        return None
    parts, table = _cut_up(lines, Table({name: one for name, one in pieces.items() if name != "wkb"}), tile)
    if not table.count:
        return None
    point, units = number_points(parts.x, parts.y)[0], tile.rules.units
    if snap is not None:
        done, may_move = Repairs(), ~is_unseen(parts.x, parts.y, tile)
        if (joined := connect_ends(parts, point, units, snap, done, may_move)) is not parts:
            parts, point = joined, number_points(joined.x, joined.y)[0]
        repairs.items += [one._replace(source=int(table["piece"][one.source])) for one in done.items]
    is_own = np.repeat(table["is_own"], np.diff(parts.offsets))
    return Runs(network_along(parts, point, units, is_own & is_unseen(parts.x, parts.y, tile)), table)


def is_unseen(x: Array, y: Array, tile: Tile) -> Array:
    """Out of view, any vertex may be a junction."""
    return ~lies_in(np.column_stack([x, y, x, y]), tile.window)


def _cut_up(lines: Parts, pieces: Table, tile: Tile) -> tuple[Parts, Table]:
    """Each short length of a line is the tile's that has its middle. Those out of view are left out.

    The first and the last of several go by the line's ends instead, so that no ring is cut at its start.
    """
    x, y, frame, pieces = lines.x, lines.y, tile.rules.frame, pieces.take(lines.source).adding(piece=lines.source)
    start, count, box = _short_lengths(lines, _SHORT * tile.halo or np.inf)
    line, mark = np.searchsorted(lines.offsets, start, "right") - 1, marks_along(x, y, frame)
    origin, last_mark = mark[lines.offsets[:-1]] - pieces.get("mark", 0), pieces.get("last_mark", 0 * lines.source)
    last_mark = np.where(last_mark > 0, last_mark, mark[lines.offsets[1:] - 1] - origin)
    before, after = ((mark[vertex] - origin[line]) / last_mark[line] for vertex in (start, start + count))

    end, middle = np.where(before == 0, start, start + count), (box[:, :2] + box[:, 2:]) / 2
    spot = np.where((before == 0) != (after == 1), frame.spots(x[end], y[end]), frame.spots(*middle.T))
    is_own, is_seen = tile.owns(spot), meets(box, tile.window)
    runs = np.append(np.flatnonzero(is_run_start(line) | is_run_start(is_own) | is_run_start(is_seen)), len(line))
    first, last = runs[:-1][is_seen[runs[:-1]]], runs[1:][is_seen[runs[:-1]]] - 1

    table = between(pieces.adding(last_mark=last_mark).take(line[first]), before[first], after[last])
    sizes = start[last] + count[last] - start[first] + 1
    vertex = ranges(start[first], sizes)
    return Parts(x[vertex], y[vertex], offsets_of(sizes), indexes(len(sizes))), table.adding(is_own=is_own[first])


def _short_lengths(lines: Parts, longest: float) -> tuple[Array, Array, Array]:
    """The first vertex, the number of segments and the box of each, in the order of the lines.

    A line is split where it is furthest from straight, and so at vertices that simplifying would keep anyway.
    """
    x, y, segments = lines.x, lines.y, np.diff(lines.offsets) - 1
    line, block = owned_ranges(0 * segments, -(-segments // BLOCK))
    start, count, found = lines.offsets[line] + BLOCK * block, np.minimum(segments[line] - BLOCK * block, BLOCK), []
    while len(start):
        vertex = ranges(start, count + 1)
        box = line_boxes(x[vertex], y[vertex], offsets_of(count + 1))
        is_short = (count == 1) | ((box[:, 2:] - box[:, :2]).max(axis=1) <= longest)
        found.append((start[is_short], count[is_short], box[is_short]))
        start, end = start[~is_short], (start + count)[~is_short]
        own, vertex = owned_ranges(start + 1, end - start - 1)
        a, b = start[own], end[own]
        cut = vertex[least_of_each(own, -distance_to_segment(x[a], y[a], x[b], y[b], x[vertex], y[vertex]))]
        start, count = np.append(start, cut), np.append(cut - start, end - cut)
    start, count, box = map(np.concatenate, zip(*found))
    order = np.argsort(start, kind="stable")
    return start[order], count[order], box[order]
