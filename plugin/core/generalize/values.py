"""The values of a face that stands for several features.

All that decides them is *tallied*: kept as numbers that add up. So the values of any set of faces follow from the
sum of their tallies.
"""

from __future__ import annotations

from collections.abc import Sequence
from hashlib import blake2b

import numpy as np

from ..base.arrays import Array, accumulate_runs, indexes, is_run_start, offsets_of
from ..model.description import Field
from ..model.stakes import Stakes
from .face_tree import FaceTree, sum_over_leaves

Tallies = dict[object, Array]


def as_numbers(column: Sequence[object]) -> Array:
    """Floats, with NaN for NULL."""
    return np.array(column, np.float64)


def shares(area: Array, source_of_face: Array) -> Array:
    """Each base face's share of the area of its source feature."""
    return area / np.bincount(source_of_face, area)[source_of_face]


class Values:
    """The fields that do not simply come from a face's heir. NULLs are left out; only NULLs give NULL."""

    def __init__(self, fields: Sequence[Field], columns: Sequence[Sequence[object]]) -> None:
        self._merged = [(field, column) for field, column in zip(fields, columns) if field.merge != "inherit"]
        self._marks = {
            field: marks(column) for field, column in self._merged if field.merge in ("mean", "shared", "main")
        }

    def tally(self, stakes: Stakes, tree: FaceTree, is_counted: Array) -> Tallies:
        """For every face of the tree. `is_counted` marks one stake of each feature."""
        if not self._merged:
            return {}
        base_count, has_share = tree.base_count, stakes.share > 0
        ground = np.zeros(len(has_share))  # A guest covers no ground of its own.
        ground[:base_count] = tree.area[:base_count] * has_share[:base_count]
        of_stakes: Tallies = {"count": is_counted, "stakes": has_share, "ground": ground}
        for field, column in self._merged:
            if field in self._marks:
                of_stakes[field, "mark"] = self._marks[field][stakes.source] * has_share
            if field.merge in ("sum", "mean"):
                values = as_numbers(column)[stakes.source]
                is_known = np.isfinite(values)
                values[~is_known] = 0
                if field.merge == "mean":
                    of_stakes[field, "known"] = is_known & (ground > 0)
                    of_stakes[field, "total"], of_stakes[field, "ground"] = values * ground, is_known * ground
                else:
                    whole = field.kind == "integer"
                    of_stakes[field, "known"] = is_known & has_share
                    of_stakes[field, "total"] = _apportioned(column, stakes) if whole else values * stakes.share
        tallies = {key: _of_faces(values, stakes, tree) for key, values in of_stakes.items()}
        return {**tallies, "heir's ground": ground[tree.heir_of]}

    def of(self, tallies: Tallies, record: Array) -> dict[str, list[object]]:
        """The values by field, for faces with these tallies and the source feature of their heir."""
        return {field.name: self._column(field, column, tallies, record).tolist() for field, column in self._merged}

    def _column(self, field: Field, column: Sequence[object], tallies: Tallies, record: Array) -> Array:
        if field.merge == "count":
            return tallies["count"]
        if field.merge == "sum":
            return np.where(tallies[field, "known"] > 0, tallies[field, "total"].astype(object), np.array(None))
        own = np.array(column, object)[record]
        if field.merge == "id":
            return np.where(tallies["count"] <= 1, own, np.array(None))
        is_own = tallies[field, "mark"] == tallies["stakes"] * self._marks[field][record]
        if field.merge == "mean":
            mean = tallies[field, "total"] / np.maximum(tallies[field, "ground"], 1e-300)
            is_exact = is_own | (tallies["heir's ground"] == tallies["ground"])
            return np.where(is_exact, own, np.where(tallies[field, "known"] > 0, mean.astype(object), np.array(None)))
        if field.merge == "main":
            is_own |= 2 * tallies["heir's ground"] > tallies["ground"]
        return np.where(is_own, own, np.array(None))


def marks(column: Sequence[object]) -> Array:
    """A 62-bit hash of each value, the same in any process. If n marks add up to n times one of them, all are equal."""
    numbers: dict[object, int] = {}
    number = [numbers.setdefault(value, len(numbers)) for value in column]
    plain = (int(value) if isinstance(value, float) and value.is_integer() else value for value in numbers)
    hashes = b"".join([blake2b(ascii(value).encode(), digest_size=8).digest() for value in plain])
    return (np.frombuffer(hashes, "<u8") // np.uint64(4)).astype(np.int64)[number]


def _of_faces(of_stakes: Array, stakes: Stakes, tree: FaceTree) -> Array:
    base_count = tree.base_count
    of_base_faces = of_stakes[:base_count].astype(np.result_type(of_stakes, np.int64))
    np.add.at(of_base_faces, stakes.face[base_count:], of_stakes[base_count:])
    if of_base_faces.dtype.kind == "f":
        return sum_over_leaves(tree.first_leaf, tree.leaf_count, of_base_faces)
    by_leaf = np.empty_like(of_base_faces)
    by_leaf[tree.first_leaf[:base_count]] = of_base_faces
    before = offsets_of(by_leaf)
    return before[tree.first_leaf + tree.leaf_count] - before[tree.first_leaf]


def _apportioned(column: Sequence[object], stakes: Stakes) -> Array:
    """Whole parts that add up to each feature's total exactly. The first part takes the remainder."""
    order = np.lexsort((stakes.share == 0, stakes.source))
    source, share = stakes.source[order], stakes.share[order]
    total = np.array([value or 0 for value in column], np.int64)[source]
    is_first = is_run_start(source)
    first = np.flatnonzero(is_first)

    def with_remainder(parts: Array) -> Array:
        parts = parts.astype(np.int64)
        parts[first] += total[first] - np.add.reduceat(parts, first)
        return parts

    parts = with_remainder(np.round(total * share))
    if (is_overdrawn := np.isin(source, source[np.sign(parts) * np.sign(total) < 0])).any():  # by many small parts
        so_far = np.round(total * accumulate_runs(np.add, share, source))
        parts[is_overdrawn] = with_remainder(so_far - np.where(is_first, 0, np.roll(so_far, 1)))[is_overdrawn]
    place = np.empty_like(order)
    place[order] = indexes(len(order))
    return parts[place]
