"""Find the houses of a base map. They are small, but a village is lost without them."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from ..base.arrays import Array
from ..model.planar import OUTSIDE, PlanarGraph

_WORDS = re.compile(r"building|house|pand\b|gebouw|geb(ä|ae)ude|b[aâ]timent|edifici|budyn|byg[gn]")
_SMALLEST, _LARGEST = 5, 400  # m² of most houses and sheds
_FEWEST = 20
HOUSE_WEIGHT = 16  # So a house lasts until it is a quarter of the smallest size wide.


def houses_in(graph: PlanarGraph, face_class: Array, names: Sequence[str]) -> Array:
    """The faces of classes that are named so, or are small blocks that stand among faces of other classes."""
    inner, count = graph.right_face != OUTSIDE, len(names)
    left, right, length = face_class[graph.left_face], face_class[graph.right_face], graph.edge_length
    border = np.bincount(left, length, count) + np.bincount(right, length * inner, count)
    foreign = sum(np.bincount(side, length * (inner & (left != right)), count) for side in (left, right))
    sides = np.bincount(np.append(graph.left_face, graph.right_face) + 1, np.tile(length, 2))[1:]
    is_block = (graph.face_area > _SMALLEST) & (graph.face_area < _LARGEST) & (sides**2 < 32 * graph.face_area)
    is_block &= len(np.unique(graph.face_area[is_block])) > np.count_nonzero(is_block) / 10  # Pixels are all alike.
    faces = np.bincount(face_class, minlength=count)
    looks_so = (np.bincount(face_class, is_block, count) > 0.7 * faces) & (faces >= _FEWEST) & (foreign > 0.7 * border)
    is_named_so = np.array([bool(_WORDS.search(name.lower())) for name in names]) & (foreign > 0.3 * border)
    return (looks_so | is_named_so)[face_class]
