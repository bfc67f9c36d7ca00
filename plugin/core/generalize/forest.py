"""The lean edge forest.

When merges leave a node with two edges, the two are joined:

    a───p───q───b    base edges a–p, p–q and q–b; p is lost first, then q
    └───┴───┘   │    joined edge a–q
    └───────────┘    joined edge a–b

All base edges that end up in one edge form a *chain*. Its vertices are stored once, in order,
so every edge of the forest is a range of vertex numbers and a join copies nothing.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import (
    Array,
    cycles,
    indexes,
    numbered,
    offsets_of,
    owners,
    paired,
    ranges,
    run_offsets,
    sorting_order,
)
from ..base.geometry import range_boxes
from ..base.progress import Progress
from ..model.planar import OUTSIDE, PlanarGraph
from .face_tree import Ancestors, FaceTree
from .steps import Steps

NEVER = 2**31 - 1


@dataclass(frozen=True)
class Chains:
    """The vertices of all chains, end to end."""

    x: Array  # (vertices,)
    y: Array
    point: Array  # (vertices,) equal where chains meet
    node_until: Array  # (vertices,) the step at which it stops being a node; 0 if it never is one
    offsets: Array  # (chains + 1,)
    high: Array  # (chains,) the step that ends it
    vertex_high: Array | None = None  # (vertices,) if some end before their chain does

    def vertex_ends(self) -> Array:
        return self.high[owners(np.diff(self.offsets))] if self.vertex_high is None else self.vertex_high.copy()


@dataclass(frozen=True)
class Edges:
    """Base edges first, then joined edges. All arrays are (edges,)."""

    low: Array  # shown when low <= step < high
    high: Array
    first_vertex: Array
    last_vertex: Array
    start_node: Array
    end_node: Array
    left_face: Array  # at step `low`
    right_face: Array
    joined_into: Array  # or -1
    box: Array  # (edges, 4)
    in_graph: Array | None = None  # (base edges,) the edge of the graph that each is


@dataclass(frozen=True)
class Nodes:
    x: Array  # (nodes,)
    y: Array
    high: Array


def edge_forest(
    graph: PlanarGraph, tree: FaceTree, steps: Steps, latest: Array, progress: Progress
) -> tuple[Chains, Edges, Nodes]:
    """Work out every join from the face tree alone. A *dart* is an edge in one direction:
    dart 2e runs along base edge e and dart 2e + 1 against it. No base edge outlasts its step in `latest`."""
    ancestors = Ancestors(tree.parent)
    ends_at = np.repeat(np.minimum(_end_steps(graph, tree, steps, ancestors), latest), 2)
    progress.reach(0.2)
    first_corner = np.column_stack([graph.edge_offsets[:-1], graph.edge_offsets[1:] - 1]).ravel()
    node_of_dart, dart_of_node = numbered(graph.edge_points[first_corner])
    node_point = graph.edge_points[first_corner[dart_of_node]]
    partner, joins_at, node_high = node_joints(node_of_dart, ends_at)
    progress.reach(0.35)
    dart, link_offsets = chain_darts(partner, joins_at)
    progress.reach(0.5)

    # From here on, base edges are numbered in chain order. Joint i is the start of base edge i.
    chain_start, chain_last = link_offsets[:-1], link_offsets[1:] - 1
    joint_step = joins_at[dart]
    joint_step[chain_start] = NEVER
    is_joint = joint_step != NEVER
    node_high[node_of_dart[dart[is_joint]]] = joint_step[is_joint]

    segments = np.diff(graph.edge_offsets)[dart >> 1] - 1
    stored = segments.copy()
    stored[chain_last] += 1
    point = graph.edge_points[ranges(first_corner[dart], stored, 1 - 2 * (dart & 1))]
    vertex_offsets = offsets_of(stored)
    node_until = np.zeros(len(point), np.int32)
    node_until[vertex_offsets[:-1]] = joint_step
    node_until[vertex_offsets[chain_last + 1] - 1] = NEVER
    chains = Chains(
        graph.x[point], graph.y[point], point, node_until, vertex_offsets[link_offsets], ends_at[dart[chain_start]]
    )
    progress.reach(0.6)

    first, last, low, joined_into = joins(joint_step)
    progress.reach(0.8)
    face_of_dart = np.column_stack([graph.left_face, graph.right_face]).ravel()
    edges = Edges(
        low=low,
        high=np.where(joined_into < 0, ends_at[dart[first]], low[joined_into]),
        first_vertex=vertex_offsets[first],
        last_vertex=vertex_offsets[last] + segments[last],
        start_node=node_of_dart[dart[first]],
        end_node=node_of_dart[dart[last] ^ 1],
        left_face=_faces_at(face_of_dart[dart[first]], low, steps, ancestors),
        right_face=_faces_at(face_of_dart[dart[first] ^ 1], low, steps, ancestors),
        joined_into=joined_into,
        box=range_boxes(graph.edge_box.take(dart >> 1, axis=0), first, last - first + 1),
        in_graph=dart >> 1,
    )
    return chains, edges, Nodes(graph.x[node_point], graph.y[node_point], node_high)


def _end_steps(graph: PlanarGraph, tree: FaceTree, steps: Steps, ancestors: Ancestors) -> Array:
    """The step at which each base edge stops being a border: its two faces become one, or drop."""
    leaf = np.where(graph.right_face == OUTSIDE, -1, tree.first_leaf[graph.right_face]).astype(np.int32)
    first, after = tree.first_leaf.astype(np.int32), (tree.first_leaf + tree.leaf_count).astype(np.int32)
    last_apart = ancestors.highest(graph.left_face, lambda face: (leaf < first[face]) | (leaf >= after[face]))
    ends = steps.face_high[last_apart]
    apart = np.flatnonzero(
        (tree.parent[last_apart] < 0) & (graph.right_face != OUTSIDE)
    )  # Such as a way that just goes.
    ends[apart] = np.maximum(
        ends[apart], steps.face_high[ancestors.highest(graph.right_face[apart], lambda face: face >= 0)]
    )
    return ends


def _faces_at(face: Array, step: Array, steps: Steps, ancestors: Ancestors) -> Array:
    """The face that each base face is part of at its step."""
    later = np.flatnonzero((step > 0) & (face != OUTSIDE))
    result, limit = face.copy(), step[later]
    result[later] = ancestors.highest(face[later], lambda above: steps.face_low[above] <= limit)
    return result


def node_joints(node_of_dart: Array, ends_at: Array) -> tuple[Array, Array, Array]:
    """For each dart, the dart that it is joined with at its start node (or itself), and when. For each node, the step
    that ends its last edge.

    A node's two longest-lived edges are joined at the step that ends the third.
    """
    order = sorting_order(paired(node_of_dart, NEVER - ends_at))
    offsets = run_offsets(node_of_dart[order])
    start = offsets[:-1][np.diff(offsets) > 2]
    start = start[ends_at[order[start + 1]] > ends_at[order[start + 2]]]
    one, other = order[start], order[start + 1]
    partner, joins_at = indexes(len(order)), np.full(len(order), NEVER)
    partner[one], partner[other] = other, one
    joins_at[one] = joins_at[other] = ends_at[order[start + 2]]
    return partner, joins_at, ends_at[order[offsets[:-1]]].astype(np.int64)


def chain_darts(partner: Array, joins_at: Array) -> tuple[Array, Array]:
    """One dart of each base edge, in the order and direction of the chains, with ragged offsets.

    A walk turns round at the end of a chain, so an open chain is one cycle, there and back. A
    closed one is two opposite cycles, which start at the node that would be lost last.
    """
    darts = indexes(len(partner))
    order, offsets = cycles(partner[darts ^ 1], paired(NEVER - joins_at, np.minimum(darts, partner)))
    head, tail, length = order[offsets[:-1]], order[offsets[1:] - 1], np.diff(offsets)
    count = np.where(partner[head] == head, length // 2, np.where(head < (tail ^ 1), length, 0))
    return order[ranges(offsets[:-1], count)], offsets_of(count[count > 0])


def joins(joint_step: Array) -> tuple[Array, Array, Array, Array]:
    """For base and joined edges: first base edge, last base edge, low step, and parent.

    A joined edge reaches from its joint to the nearest later joint on either side. Joints that
    are lost in the same step with no later one between them make one edge together.
    """
    count = len(joint_step)
    step = np.append(joint_step, NEVER)
    joints = np.flatnonzero(step != NEVER)
    left, right = _nearest_later(step, joints), count - _nearest_later(step[::-1], count - joints)
    join, sample = numbered(paired(right, count - left))  # Along the chain, and an edge after its parts.
    edge_of_joint = np.full(count + 1, -1)
    edge_of_joint[joints] = count + join

    maker, base = joints[sample], indexes(count)
    first, after = np.append(base, left[sample]), np.append(base + 1, right[sample])
    joined_into = edge_of_joint[np.where(step[first] <= step[after], first, after)]
    return first, after - 1, np.append(np.zeros(count, np.int64), step[maker]), joined_into


def _nearest_later(step: Array, joints: Array) -> Array:
    """For each of the joints, the nearest one before it that has a later step. It goes back in halving strides."""
    latest = [step.astype(np.int32)]  # of the 1, 2, 4, … joints up to each
    while (latest[-1] != NEVER).any():
        stride, last = 2 ** (len(latest) - 1), latest[-1]
        latest.append(np.maximum(last, np.append(np.full(stride, NEVER, np.int32), last)[: len(last)]))
    own, nearest = latest[0][joints], joints - 1
    for power in reversed(range(len(latest) - 1)):
        nearest -= (latest[power][nearest] <= own) * 2**power
    return nearest
