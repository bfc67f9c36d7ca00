"""A structure → the rows that views read, and the values that go with them."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

import numpy as np

from ..base.arrays import Array, indexes, ranges
from ..model.content import Content, ShownEdges, ShownFaces
from ..model.ids import ids_of
from ..model.stakes import Stakes
from .features import lasting_stakes, versions
from .structure import Structure
from .values import Tallies, Values


class Ledger:
    """Hands out the ids of all that is not a source feature, and keeps its values. Heirs go by their index."""

    def __init__(self, values: Values, records: Array, *, has_versions: bool = True, first_version: int = 1) -> None:
        """Without versions, as in format 1, ids simply count from 1."""
        self.values, self.records = values, records
        self.ids = np.zeros(0, np.int64)
        self.columns: dict[str, list[object]] = {}  # with a row for each id
        self._next_version = np.full(len(records), first_version, np.int64) if has_versions else None

    def enter(self, tallies: Tallies, heir: Array) -> Array:
        """New ids for rows with these tallies and heirs."""
        for name, column in self.values.of(tallies, heir).items():
            self.columns.setdefault(name, []).extend(column)
        if self._next_version is None:
            ids = len(self.ids) + 1 + indexes(len(heir))
        else:
            counts, version = np.bincount(heir, minlength=len(self.records)), np.empty(len(heir), np.int64)
            version[np.argsort(heir, kind="stable")] = ranges(self._next_version, counts)
            self._next_version += counts
            ids = ids_of(version, self.records[heir])
        self.ids = np.append(self.ids, ids)
        return ids

    def enter_empty(self, heir: Array) -> Array:
        """New ids for parts of these features that hold nothing of their totals."""
        return self.enter(defaultdict(lambda: np.zeros(len(heir), np.int64)), heir)


def faces_as_they_are(structure: Structure, stakes: Stakes, ledger: Ledger) -> tuple[Content, Array]:
    """Each face is a row, as in the papers. Also returns the id of each face's values."""
    heir = stakes.source[structure.faces.heir_of]
    faces = _faces(structure, ledger.records[heir])
    tallies = ledger.values.tally(stakes, structure.faces, np.zeros(len(stakes.share), bool))
    return Content(faces, shown_edges(structure)), ledger.enter(tallies, heir)


def faces_as_features(
    structure: Structure, stakes: Stakes, ledger: Ledger, are_wanted_alone: Array
) -> tuple[Content, Array]:
    """Each version of a feature is a row. Also returns the id of the values of each face that is wanted alone."""
    tree, base_count = structure.faces, structure.faces.base_count
    heir = stakes.source[tree.heir_of]
    faces = _faces(structure, ledger.records[heir])
    record_of_leaf = np.zeros(base_count, np.int64)
    record_of_leaf[tree.first_leaf[:base_count]] = faces.record[:base_count] * (stakes.share[:base_count] > 0)
    stakes, is_counted = lasting_stakes(stakes, tree, faces.high)
    tallies = ledger.values.tally(stakes, tree, is_counted)
    is_silent = tree.parent < 0
    is_silent[:base_count] &= stakes.share[:base_count] == 0
    is_silent[base_count:] = is_silent[stakes.face[base_count:]] = False
    found = versions(heir, faces.low, faces.high, faces.box, is_silent, tallies)

    record = ledger.records[found.record]
    ids, hosts_and_guests = (
        record.copy(),
        np.append(stakes.source[stakes.face[base_count:]], stakes.source[base_count:]),
    )
    merged = np.flatnonzero((found.low > 0) | np.isin(found.record, hosts_and_guests))
    merged = merged[np.argsort(found.low[merged], kind="stable")]
    ids[merged] = ledger.enter(_taken(found.tallies, merged), found.record[merged])
    values_of_face = np.zeros(len(faces.id), np.int64)
    values_of_face[found.only_face[found.only_face >= 0]] = ids[found.only_face >= 0]
    lacking = np.flatnonzero(are_wanted_alone & (values_of_face == 0))
    values_of_face[lacking] = ledger.enter(_taken(tallies, lacking), heir[lacking])

    features = ShownFaces(ids, found.low, found.high, found.box, record, np.ones_like(ids), record)
    return Content(features, shown_edges(structure), faces, record_of_leaf), values_of_face


def with_fixed_sides(content: Content) -> Content:
    """For points, whose edges stay with one feature for as long as they are shown: a view then needs no parts."""
    if content.record_of_leaf is None:
        return content
    return replace(content, edges=replace(content.edges, left_leaf=content.record_of_leaf[content.edges.left_leaf]))


def _taken(tallies: Tallies, rows: Array) -> Tallies:
    return {key: values[rows] for key, values in tallies.items()}


def _faces(structure: Structure, record: Array) -> ShownFaces:
    tree, steps = structure.faces, structure.steps
    ids = indexes(len(tree.parent)) + 1
    return ShownFaces(ids, steps.face_low, steps.shown_until, tree.box, tree.first_leaf, tree.leaf_count, record)


def shown_edges(structure: Structure) -> ShownEdges:
    edges, leaf = structure.edges, np.append(structure.faces.first_leaf, -1)
    span, sides = (edges.first_vertex, edges.last_vertex), (leaf[edges.left_face], leaf[edges.right_face])
    return ShownEdges(indexes(len(edges.low)) + 1, edges.low, edges.high, edges.box, *span, *sides)
