"""Keep the cuts out of sight, and out of a view's way, until a cell has gone.

A border of the source is cut into *fragments* where cells meet on it. For as long as none of them has changed, views
get a copy of the border as the source has it. So full detail has the source's very vertices, and is as quick.
"""

from __future__ import annotations

from dataclasses import dataclass, fields, replace
from typing import TypeVar

import numpy as np

from ..base.arrays import Array, indexes, offsets_of, owners, ranges
from ..base.geometry import line_boxes
from ..generalize.forest import NEVER, Chains
from ..generalize.generalized import Drawing
from ..generalize.simplify import Detail
from ..generalize.structure import Structure
from ..model.cells import Role
from ..model.content import Content, Shown, ShownEdges, ShownFaces
from ..model.planar import OUTSIDE
from .cutting import Cutting

S = TypeVar("S", bound=Shown)

_FINEST = 0.0001  # m on screen: a copy is not simplified, so it ends when its mean segment is this short
_LONGEST_COPY = 256  # segments; a view reads a copy whole


@dataclass(frozen=True)
class Seams:
    cutting: Cutting
    copied: Array  # the edges of the whole graph that get a copy
    until: Array  # (copied,)
    shown_from: Array  # (base edges,) of the structure


def seams_of(cutting: Cutting, structure: Structure, may_copy: Array | bool = True) -> Seams:
    """`may_copy` goes by the edges of the whole graph."""
    whole, edges, steps, cells = cutting.whole, structure.edges, structure.steps, cutting.cells
    source = cutting.source_edge[edges.in_graph]
    count, is_old = len(source), source >= 0
    left, right = edges.left_face[:count], edges.right_face[:count]
    is_piece = (np.bincount(cells.origin[cells.role != Role.GAP]) > 1)[cells.origin] | (cells.role != Role.FACE)
    changes = np.append(np.where(is_piece, steps.face_high[: len(is_piece)], NEVER), NEVER)
    changes[:-1][(cells.role == Role.GAP) & (structure.faces.parent[: len(is_piece)] < 0)] = NEVER
    first_change = np.minimum(np.minimum(changes[left], changes[right]), edges.high[:count])

    until = steps.level_at_or_after(whole.edge_length / (np.diff(whole.edge_offsets) - 1) / _FINEST)
    np.minimum.at(until, source[is_old], first_change[is_old])
    node, meeting = np.append(edges.start_node[:count], edges.end_node[:count]), np.tile(source, 2)
    least, most = np.full(len(structure.nodes.x), len(until)), np.full(len(structure.nodes.x), -1)
    np.minimum.at(least, node[meeting >= 0], meeting[meeting >= 0])
    np.maximum.at(most, node, meeting)
    is_rib = (meeting < 0) & (least == most)[node]  # It ends halfway along a border, which must then have that node.
    np.minimum.at(until, most[node[is_rib]], np.tile(first_change, 2)[is_rib])
    is_copied = np.bincount(source[is_old], minlength=len(until)) > 1
    is_copied[source[is_old & (structure.chains.point[edges.first_vertex[:count]] >= len(whole.x))]] = True
    is_copied &= may_copy
    shown_from = np.where(is_old, (until * is_copied)[source], first_change)
    return Seams(cutting, np.flatnonzero(is_copied), until[is_copied], shown_from)


def pinned(structure: Structure, seams: Seams) -> Structure:
    """Fragments stay as they are for as long as a copy stands for them."""
    edges, node_until = structure.edges, structure.chains.node_until.copy()
    fragment = np.flatnonzero((seams.cutting.source_edge[edges.in_graph] >= 0) & (seams.shown_from > 0))
    sizes = (edges.last_vertex - edges.first_vertex)[fragment]
    vertex = ranges(edges.first_vertex[fragment], sizes)
    node_until[vertex] = np.maximum(node_until[vertex], np.repeat(seams.shown_from[fragment], sizes))
    return replace(structure, chains=replace(structure.chains, node_until=node_until))


def without_seams(drawing: Drawing, seams: Seams, record_of_face: Array) -> Drawing:
    """`record_of_face` goes by the faces of the whole graph. Each of them that is cut gets a leaf of its own."""
    (content, chains, detail), whole, cells = drawing[:3], seams.cutting.whole, seams.cutting.cells
    if content.parts is None:
        return drawing
    parts, base_count = content.parts, len(cells.role)
    leaf = np.append(base_count + indexes(len(whole.face_area)), OUTSIDE)
    is_only = (np.bincount(cells.origin[cells.role != Role.GAP]) == 1)[cells.origin] & (cells.role != Role.GAP)
    leaf[cells.origin[is_only]] = parts.first_leaf[:base_count][is_only]
    copies, copied_chains = _copies(seams, leaf, len(content.edges.id), len(chains.x))

    until = np.zeros(len(leaf), np.int64)
    for side in whole.left_face, whole.right_face:
        np.maximum.at(until, side[seams.copied], seams.until)
    cut = np.flatnonzero((leaf >= base_count) & (until > 0))
    ones = np.ones_like(cut)
    stand_ins = ShownFaces(
        len(parts.id) + 1 + indexes(len(cut)),
        0 * ones,
        until[cut],
        whole.face_box[cut],
        leaf[cut],
        ones,
        record_of_face[cut],
    )
    low = content.edges.low.copy()
    low[: len(seams.shown_from)] = seams.shown_from
    edges = _shown_of(replace(content.edges, low=low), copies)
    shown = Content(content.features, edges, _shown_of(parts, stand_ins), content.record_of_leaf)
    no_detail = Detail.none(len(copied_chains.x))
    detail = Detail(*(np.append(getattr(detail, one.name), getattr(no_detail, one.name)) for one in fields(Detail)))
    return Drawing(shown, _followed_by(chains, copied_chains), detail)


def _copies(seams: Seams, leaf: Array, first_id: int, first_vertex: int) -> tuple[ShownEdges, Chains]:
    whole = seams.cutting.whole
    segments = np.diff(whole.edge_offsets)[seams.copied] - 1
    counts = -(-segments // _LONGEST_COPY)
    copy, before = owners(counts), ranges(np.zeros_like(counts), counts) * _LONGEST_COPY
    edge, sizes = seams.copied[copy], np.minimum(segments[copy] - before, _LONGEST_COPY) + 1
    point, offsets = whole.edge_points[ranges(whole.edge_offsets[edge] + before, sizes)], offsets_of(sizes)
    x, y, until = whole.x[point], whole.y[point], seams.until[copy]
    box = line_boxes(x, y, offsets) if len(x) else np.zeros((0, 4))
    span = first_vertex + offsets[:-1], first_vertex + offsets[1:] - 1
    sides = leaf[whole.left_face[edge]], leaf[whole.right_face[edge]]
    edges = ShownEdges(first_id + 1 + indexes(len(edge)), 0 * until, until, box, *span, *sides)
    return edges, Chains(x, y, point, np.repeat(until, sizes), offsets, until)


def _shown_of(rows: S, more: S) -> S:
    """Those of both that are ever shown."""
    is_shown = np.append(rows.low < rows.high, more.low < more.high)
    return type(rows)(*(np.concatenate(pair)[is_shown] for pair in zip(vars(rows).values(), vars(more).values())))


def _followed_by(chains: Chains, more: Chains) -> Chains:
    same = {
        name: np.append(getattr(chains, name), getattr(more, name))
        for name in ("x", "y", "point", "node_until", "high")
    }
    return Chains(offsets=np.append(chains.offsets, more.offsets[1:] + len(chains.x)), **same)
