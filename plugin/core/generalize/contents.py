"""A structure → the rows that views read, and the values that go with them."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

import numpy as np

from ..base.arrays import Array, indexes
from ..model.content import Content, ShownEdges, ShownFaces
from ..model.stakes import Stakes
from .features import lasting_stakes, versions
from .structure import Structure
from .values import Tallies, Values


class Ledger:
    """Hands out the ids of all that is not a source feature, and keeps its values."""

    def __init__(self, values: Values, first_id: int) -> None:
        self.values, self.first_id, self._next_id = values, first_id, first_id
        self.columns: dict[str, list[object]] = {}

    def enter(self, tallies: Tallies, record: Array) -> Array:
        """New ids for rows with these tallies and heirs."""
        for name, column in self.values.of(tallies, record).items():
            self.columns.setdefault(name, []).extend(column)
        self._next_id += len(record)
        return self._next_id - len(record) + indexes(len(record))

    def enter_empty(self, record: Array) -> Array:
        """New ids for parts of these features that hold nothing of their totals."""
        return self.enter(defaultdict(lambda: np.zeros(len(record), np.int64)), record)


def faces_as_they_are(structure: Structure, stakes: Stakes, ledger: Ledger) -> tuple[Content, Array]:
    """Each face is a row, as in the papers. Also returns the id of each face's values."""
    faces = _faces(structure, stakes)
    tallies = ledger.values.tally(stakes, structure.faces, np.zeros(len(stakes.share), bool))
    return Content(faces, _edges(structure)), ledger.enter(tallies, faces.record - 1)


def faces_as_features(
    structure: Structure, stakes: Stakes, ledger: Ledger, are_wanted_alone: Array
) -> tuple[Content, Array]:
    """Each version of a feature is a row. Also returns the id of the values of each face that is wanted alone."""
    tree, base_count = structure.faces, structure.faces.base_count
    faces = _faces(structure, stakes)
    record_of_leaf = np.zeros(base_count, np.int64)
    record_of_leaf[tree.first_leaf[:base_count]] = faces.record[:base_count] * (stakes.share[:base_count] > 0)
    stakes, is_counted = lasting_stakes(stakes, tree, faces.high)
    tallies = ledger.values.tally(stakes, tree, is_counted)
    is_silent = tree.parent < 0
    is_silent[:base_count] &= stakes.share[:base_count] == 0
    is_silent[base_count:] = is_silent[stakes.face[base_count:]] = False
    found = versions(faces.record - 1, faces.low, faces.high, faces.box, is_silent, tallies)

    ids, hosts_and_guests = (
        found.record + 1,
        np.append(stakes.source[stakes.face[base_count:]], stakes.source[base_count:]),
    )
    merged = np.flatnonzero((found.low > 0) | np.isin(found.record, hosts_and_guests))
    merged = merged[np.argsort(found.low[merged], kind="stable")]
    ids[merged] = ledger.enter(_taken(found.tallies, merged), found.record[merged])
    values_of_face = np.zeros(len(faces.id), np.int64)
    values_of_face[found.only_face[found.only_face >= 0]] = ids[found.only_face >= 0]
    lacking = np.flatnonzero(are_wanted_alone & (values_of_face == 0))
    values_of_face[lacking] = ledger.enter(_taken(tallies, lacking), faces.record[lacking] - 1)

    record = found.record + 1
    features = ShownFaces(ids, found.low, found.high, found.box, record, np.ones_like(ids), record)
    return Content(features, _edges(structure), faces, record_of_leaf), values_of_face


def with_fixed_sides(content: Content) -> Content:
    """For points, whose edges stay with one feature for as long as they are shown: a view then needs no parts."""
    if content.record_of_leaf is None:
        return content
    return replace(content, edges=replace(content.edges, left_leaf=content.record_of_leaf[content.edges.left_leaf]))


def _taken(tallies: Tallies, rows: Array) -> Tallies:
    return {key: values[rows] for key, values in tallies.items()}


def _faces(structure: Structure, stakes: Stakes) -> ShownFaces:
    tree, steps = structure.faces, structure.steps
    ids, record = indexes(len(tree.parent)) + 1, stakes.source[tree.heir_of] + 1
    return ShownFaces(ids, steps.face_low, steps.shown_until, tree.box, tree.first_leaf, tree.leaf_count, record)


def _edges(structure: Structure) -> ShownEdges:
    edges, leaf = structure.edges, np.append(structure.faces.first_leaf, -1)
    span, sides = (edges.first_vertex, edges.last_vertex), (leaf[edges.left_face], leaf[edges.right_face])
    return ShownEdges(indexes(len(edges.low)) + 1, edges.low, edges.high, edges.box, *span, *sides)
