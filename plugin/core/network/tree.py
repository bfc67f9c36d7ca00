"""Stretches and their scales → the tree, chains and edges that the store writes.

─a─>─b─><─c─     The tree joins a, b and c into one feature. Only a and b, which run the same way,
└───────┴────┘   are stored end to end as a chain, and joined into one edge.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, indexes, offsets_of, ranges, reduce_ranges, sum_ranges
from ..base.geometry import line_boxes, range_boxes
from ..generalize.face_tree import Ancestors, FaceTree
from ..generalize.forest import NEVER, Chains, Edges, Nodes, joins
from .graph import Network
from .joints import Joints
from .walks import walks


class LineTree(NamedTuple):
    faces: FaceTree  # its leaves are the stretches
    face_low: Array
    face_high: Array
    chains: Chains
    edges: Edges
    nodes: Nodes  # none, as only the papers' tables need them


class _Runs(NamedTuple):
    """Stretches in walking order, and the runs of them that are ever one: first each alone, then the joined ones."""

    stretch: Array  # (stretches,)
    offsets: Array  # (walks + 1,)
    joint_step: Array  # (stretches,) at which each joins the one before it
    first: Array  # (runs,) place in `stretch`
    size: Array
    low: Array
    high: Array
    parent: Array


def line_tree(
    network: Network,
    appears_at: Array,
    goes_at: Array,
    joints: Joints,
    step_of: Callable[[Array], Array],
    *,
    is_apart: Array | bool = False,
    source_length: Array | None = None,
) -> LineTree:
    """`step_of` turns scales into steps. It must keep their order, and give the end of the axis for infinity.

    A dart that `is_apart` joins features, but no lines. `source_length` is for lines that are not all in the network.
    """
    low, high, joins_at = step_of(appears_at), step_of(goes_at), step_of(joints.scale)
    joins_at[joins_at >= np.repeat(high, 2)] = NEVER
    darts, partner = indexes(len(joins_at)), joints.partner.copy()
    entries, offsets = walks(partner, np.where(network.source_partners() != darts, NEVER, NEVER - joins_at))
    features = _runs(entries, offsets, joins_at, low, high)

    opened = entries[offsets[:-1]]
    apart = np.concatenate([opened, partner[opened], darts[((darts ^ partner) & 1 == 0) | is_apart]])
    partner[apart] = apart
    lines = _runs(*walks(partner), joins_at, low, high)

    box = stretch_boxes(network)
    length = np.bincount(network.source, network.length) if source_length is None else source_length
    faces = _tree(network, features, box, length)
    chains, start = _chains(network, lines, high)
    edges = _edges(network, lines, start, box, _owners(lines, faces, features.low))
    return LineTree(faces, features.low, features.high, chains, edges, Nodes(box[:0, 0], box[:0, 1], high[:0]))


def _runs(entries: Array, offsets: Array, joins_at: Array, low: Array, high: Array) -> _Runs:
    stretch, joint_step = entries >> 1, joins_at[entries]
    joint_step[offsets[:-1]] = NEVER
    first, last, joined_low, parent = joins(joint_step)
    row = np.append(np.argsort(stretch), indexes(len(first))[len(stretch) :])  # Single ones in the source's order.
    first, last, parent, low = first[row], last[row], parent[row], np.append(low, joined_low[len(stretch) :])
    high = np.where(parent < 0, high[stretch[first]], low[parent])
    return _Runs(stretch, offsets, joint_step, first, last - first + 1, low, high, parent)


def stretch_boxes(network: Network) -> Array:
    sizes = network.last - network.first + 1
    vertex = ranges(network.first, sizes)
    return line_boxes(network.x[vertex], network.y[vertex], offsets_of(sizes))


def _tree(network: Network, runs: _Runs, box: Array, source_length: Array) -> FaceTree:
    """A joined line takes after the longest source line in it."""
    stretch, span = runs.stretch, (runs.first, runs.size)
    by_length = np.argsort(-source_length[network.source], kind="stable")
    heir = by_length[reduce_ranges(np.minimum, np.argsort(by_length)[stretch], *span)]
    length = sum_ranges(network.length[stretch], *span)
    return FaceTree(runs.parent, *span, length, heir, length, range_boxes(box[stretch], *span))


def _chains(network: Network, runs: _Runs, high: Array) -> tuple[Chains, Array]:
    """The chains, and the vertex at which each place in them starts."""
    stretch, offsets = runs.stretch, runs.offsets
    stored = (network.last - network.first)[stretch]
    stored[offsets[1:] - 1] += 1
    vertex, start = ranges(network.first[stretch], stored), offsets_of(stored)
    node_until = np.zeros(len(vertex), np.int32)
    node_until[start[:-1]] = runs.joint_step
    node_until[start[offsets[1:]] - 1] = NEVER
    vertex_high = np.repeat(high[stretch], stored)  # A joint lasts as long as the stretch on either side.
    joints = np.delete(start[:-1], offsets[:-1])
    vertex_high[joints] = np.maximum(vertex_high[joints], vertex_high[joints - 1])
    x, y, point, bounds = network.x[vertex], network.y[vertex], network.point[vertex], start[offsets]
    return Chains(x, y, point, node_until, bounds, np.maximum.reduceat(vertex_high, bounds[:-1]), vertex_high), start


def _owners(lines: _Runs, faces: FaceTree, face_low: Array) -> Array:
    """The node of the tree that each edge is part of when it appears."""
    leaves = len(lines.stretch)
    leaf, step = lines.stretch[lines.first[leaves:]], lines.low[leaves:]
    return np.append(indexes(leaves), Ancestors(faces.parent).highest(leaf, lambda above: face_low[above] <= step))


def _edges(network: Network, runs: _Runs, start: Array, box: Array, owner: Array) -> Edges:
    last = runs.first + runs.size - 1
    return Edges(
        low=runs.low,
        high=runs.high,
        first_vertex=start[runs.first],
        last_vertex=start[last] + (network.last - network.first)[runs.stretch[last]],
        start_node=network.node[2 * runs.stretch[runs.first]],
        end_node=network.node[2 * runs.stretch[last] + 1],
        left_face=owner,
        right_face=np.full(len(owner), -1),
        joined_into=runs.parent,
        box=range_boxes(box[runs.stretch], runs.first, runs.size),
    )
