"""Numbers that add up, or average, when faces merge."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..base.arrays import Array, run_offsets
from ..model.description import Field
from ..model.stakes import Stakes
from .face_tree import FaceTree, sum_over_leaves


def as_numbers(column: Sequence[object]) -> Array:
    """Floats, with NaN for NULL."""
    return np.array(column, np.float64)


def shares(area: Array, source_of_face: Array) -> Array:
    """Each base face's share of the area of its source feature."""
    return area / np.bincount(source_of_face, area)[source_of_face]


def merged_values(field: Field, column: Sequence[object], stakes: Stakes, tree: FaceTree) -> list[object]:
    """The sum or area-weighted mean for every face. NULLs are left out; only NULLs give NULL."""
    values, base_count = as_numbers(column)[stakes.source], tree.base_count
    is_known = np.isfinite(values)
    values[~is_known] = 0

    def total(of_stakes: Array) -> Array:
        of_base_faces = of_stakes[:base_count].copy()
        np.add.at(of_base_faces, stakes.face[base_count : len(of_stakes)], of_stakes[base_count:])
        return sum_over_leaves(tree.first_leaf, tree.leaf_count, of_base_faces)

    if field.merge == "mean":  # A guest covers no ground of its own.
        values, is_known, area = values[:base_count], is_known[:base_count], tree.area[:base_count]
        result = total(values * area) / np.maximum(total(area * is_known), 1e-300)
        result[:base_count] = values
    elif field.kind == "integer":
        whole = np.array([value or 0 for value in column], np.int64)[stakes.source]
        result = total(_apportioned(whole, stakes.share, stakes.source))
    else:
        result = total(values * stakes.share)
    nullable = result.astype(object)
    nullable[total(is_known.astype(np.int64)) == 0] = None
    return nullable.tolist()


def _apportioned(totals: Array, share: Array, source_of_face: Array) -> Array:
    """Whole parts that add up to each feature's total exactly. The first part takes the remainder."""
    first = run_offsets(source_of_face)[:-1]
    parts = np.round(totals * share).astype(np.int64)
    parts[first] += totals[first] - np.add.reduceat(parts, first)
    return parts
