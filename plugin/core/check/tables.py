"""Verify the papers' tables of a file, and that its blocks agree with them."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from ..base import wkb
from ..base.arrays import Array, indexes, position_hashes, sum_ranges
from ..base.progress import Progress
from ..base.text import tr
from ..forms.history import History
from ..model.description import Kind
from ..store.read import Store

_SAMPLED_STEPS = 8


def _faults(**is_wrong_by_rule: Array | np.bool_ | bool) -> list[str]:
    """A line for each broken rule, with the first id that breaks it. Keywords name tables and columns."""
    lines = []
    for rule, is_wrong in is_wrong_by_rule.items():
        if len(wrong := np.flatnonzero(is_wrong)):
            message = (
                tr("{what} is wrong in {count} row(s), first in row {row}.")
                if np.ndim(is_wrong)
                else tr("{what} is wrong.")
            )
            lines.append(message.format(what=rule.replace("__", "."), count=len(wrong), row=wrong[0] + 1))
    return lines


class TableChecker:
    def __init__(self, store: Store, progress: Progress) -> None:
        self.store, self.progress = store, progress

    def run(self) -> Iterator[tuple[str, list[str]]]:
        table, ranges = self.store.table, ["imp_low", "imp_high"]
        self.faces = table("tgap_faces", ["face_id", "parent_face_id", "attributes_id", "imp_own", "area", *ranges])
        sides = ["left_face_id", "right_face_id", "start_node_id", "end_node_id"]
        self.edges = table("tgap_edges", ["edge_id", "parent_edge_id", *sides, *ranges])
        self.nodes = table("tgap_nodes", ["node_id", *ranges])
        steps: list[tuple[str, Callable[[], list[str]]]] = [
            (tr("References"), self._references),
            (tr("Importance ranges"), self._ranges),
            (tr("Face tree"), self._tree),
            (tr("Row counts"), self._bounds),
            (tr("Blocks agree with the tables"), self._map if self.store.description.is_in_parts else self._blocks),
        ]
        for number, (subject, faults) in enumerate(steps):
            self.progress.reach(number / len(steps))
            yield subject, faults()

    def _references(self) -> list[str]:
        faces, edges, nodes = self.faces, self.edges, self.nodes

        def dangles(ids: Array, targets: Array) -> Array:
            return (ids != -1) & ~np.isin(ids, targets)

        def skips(ids: Array) -> Array | bool:
            return ids != indexes(len(ids)) + 1 if len(ids) else True

        face_ids, records = faces["face_id"], self.store.table("tgap_attributes", ["fid"])["fid"]
        return _faults(
            tgap_faces__face_id=skips(face_ids),
            tgap_edges__edge_id=skips(edges["edge_id"]),
            tgap_nodes__node_id=skips(nodes["node_id"]),
            tgap_faces__parent_face_id=dangles(faces["parent_face_id"], face_ids),
            tgap_faces__attributes_id=~np.isin(faces["attributes_id"], records),
            tgap_edges__left_face_id=dangles(edges["left_face_id"], face_ids),
            tgap_edges__right_face_id=dangles(edges["right_face_id"], face_ids),
            tgap_edges__parent_edge_id=dangles(edges["parent_edge_id"], edges["edge_id"]),
            tgap_edges__start_node_id=~np.isin(edges["start_node_id"], nodes["node_id"]),
            tgap_edges__end_node_id=~np.isin(edges["end_node_id"], nodes["node_id"]),
        )

    def _ranges(self) -> list[str]:
        faces, edges, nodes, law = self.faces, self.edges, self.nodes, self.store.description.law
        axis = self.store.step_importances()
        most_below = len(faces["face_id"]) * self.store.description.is_in_parts  # floats, for the merges of one step

        def is_no_range(table: dict[str, Array]) -> Array:
            high = np.ascontiguousarray(table["imp_high"])
            below = axis[np.minimum(np.searchsorted(axis, high), len(axis) - 1)].view(np.int64) - high.view(np.int64)
            return ~((table["imp_low"] < high) & (below >= 0) & (below <= most_below))

        def outlives(node_ids: Array) -> Array:
            return edges["imp_high"] > nodes["imp_high"][node_ids - 1]

        def misses_parent(table: dict[str, Array], parent: Array) -> Array:
            return (parent > 0) & (table["imp_high"] != table["imp_low"][np.maximum(parent, 1) - 1])

        is_law_wrong = len(axis) != law.last_step + 2 or (axis[law.step] != law.imp_sel).any()
        return _faults(
            tgap_steps=bool((np.diff(axis) <= 0).any()),
            tgap_scale_law=bool(is_law_wrong or (np.diff(law.scale) < 0).any()),
            tgap_faces__imp_high=is_no_range(faces) | misses_parent(faces, faces["parent_face_id"]),
            tgap_edges__imp_high=is_no_range(edges) | misses_parent(edges, edges["parent_edge_id"]),
            tgap_nodes__imp_high=is_no_range(nodes),
            tgap_edges__start_node_id=outlives(edges["start_node_id"]),
            tgap_edges__end_node_id=outlives(edges["end_node_id"]),
        )

    def _tree(self) -> list[str]:
        """Each merged face has two children, and their importance and area."""
        faces = self.faces
        is_merged = faces["imp_low"] > 0

        def of_children(values: Array | None) -> Array:
            return np.bincount(np.maximum(faces["parent_face_id"], 0), values, len(is_merged) + 1)[1:]

        def is_no_sum(values: Array) -> Array:
            return is_merged & ~np.isclose(of_children(values), values, rtol=1e-6, atol=1e-12 * values.max())

        return _faults(
            tgap_faces__parent_face_id=of_children(None) != 2 * is_merged,
            tgap_faces__imp_own=is_no_sum(faces["imp_own"]),
            tgap_faces__area=is_no_sum(faces["area"]),
        )

    def _bounds(self) -> list[str]:
        """2f − c faces and at most 2e − f edges. Where faces are kept apart, each counts as a piece."""
        f, e = (np.count_nonzero(table["imp_low"] == 0) for table in (self.faces, self.edges))
        pieces = np.count_nonzero(self.faces["parent_face_id"] < 0)
        return _faults(
            tgap_faces=len(self.faces["face_id"]) != 2 * f - pieces, tgap_edges=len(self.edges["edge_id"]) > 2 * e - f
        )

    def _blocks(self) -> list[str]:
        history = History(self.store, self.progress)
        faces, edges, axis = history.faces, history.edges, history.importance
        is_incomplete = not np.array_equal(faces.id, self.faces["face_id"]) or not np.array_equal(
            edges.id, self.edges["edge_id"]
        )
        if is_incomplete or len(history.vertices) != (edges.first_vertex + edges.segment_count).max() + 1:
            return _faults(tgap_blocks=True)

        def is_wrong_side(face: Array, leaf: Array) -> Array:
            is_alive = (faces.low[face] <= edges.low) & (edges.low < faces.high[face])
            return np.where(face < 0, leaf >= 0, (faces.first_leaf[face] != leaf) | ~is_alive)

        return _faults(
            tgap_faces__imp_low=(axis[faces.low] != self.faces["imp_low"])
            | (axis[faces.high] != self.faces["imp_high"]),
            tgap_edges__imp_low=(axis[edges.low] != self.edges["imp_low"])
            | (axis[edges.high] != self.edges["imp_high"]),
            tgap_faces__attributes_id=faces.record != self.faces["attributes_id"],
            tgap_edges__left_face_id=is_wrong_side(history.left, edges.left_leaf),
            tgap_edges__right_face_id=is_wrong_side(history.right, edges.right_leaf),
        ) + self._geometries(history)

    def _map(self) -> list[str]:
        """Of a file in parts, whose blocks have rows of their own: the same vertices, and the same features shown."""
        store, history = self.store, History(self.store, self.progress)
        faces, edges, description = history.faces, history.edges, store.description
        law, extent = description.law, description.extent

        def is_wrong_side(face: Array) -> Array:
            parent = np.maximum(self.edges["parent_edge_id"] - 1, -1)
            is_unlike = (parent >= 0) & (face >= 0) & (face[parent] >= 0)
            is_unlike &= history.face_at(face, edges.low[parent]) != face[parent]
            return is_unlike | (face >= 0) & ((faces.low[face] > edges.low) | (edges.low >= faces.high[face]))

        def shows_others(step: int) -> bool:
            is_shown = (history.step[faces.low] <= step) & (step < history.step[faces.high])
            in_blocks = store.faces(extent, law.at_step(step), self.progress).record
            return not np.array_equal(np.unique(faces.record[is_shown]), np.unique(in_blocks))

        # Other kinds may change their class at a rim with no merge, which no row of the tables can tell.
        count = _SAMPLED_STEPS if description.kind == Kind.PLAIN.value else 1
        steps = history.step[faces.low[np.linspace(0, len(faces) - 1, count).astype(np.int64)]]
        own, vertices = history.vertices, store.vertices(extent, law.at_step(0), self.progress)
        is_foreign = ~np.isin(position_hashes(own.x, own.y), position_hashes(vertices.x, vertices.y))
        base = edges.take(history.base_edges)
        is_foreign[base.first_vertex] = is_foreign[base.first_vertex + base.segment_count] = False
        return _faults(
            tgap_faces__attributes_id=any(map(shows_others, steps.tolist())),
            tgap_edges__left_face_id=is_wrong_side(history.left),
            tgap_edges__right_face_id=is_wrong_side(history.right),
            tgap_edges__geom=sum_ranges(is_foreign.astype(np.int64), base.first_vertex, base.segment_count) > 0,
        ) + self._geometries(history)

    def _geometries(self, history: History) -> list[str]:
        def differs(table: str, expected: list[bytearray]) -> Array | bool:
            stored = self.store.geometries(table)
            return len(stored) != len(expected) or np.array([one != other for one, other in zip(stored, expected)])

        edges, at_node = history.edges, np.zeros(len(self.nodes["node_id"]), np.int64)
        at_node[self.edges["start_node_id"] - 1] = edges.first_vertex
        at_node[self.edges["end_node_id"] - 1] = edges.first_vertex + edges.segment_count
        return _faults(
            tgap_edges__geom=differs("tgap_edges", wkb.lines(*history.lines(history.base_edges))),
            tgap_nodes__geom=differs(
                "tgap_nodes", wkb.points(history.vertices.x[at_node], history.vertices.y[at_node])
            ),
        )
