"""How important each stroke is.

A river counts by what it drains. A road counts by how far it runs, and more still by how far the roads of its
class usually run: so motorways come first, in any language. What the user gives comes before both.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, least_of_each, run_offsets
from .flow import Flow
from .strokes import Strokes

_CLASS_SHARE = 0.6
_MOST_PRIVILEGE = 8


class Standing(NamedTuple):
    """All arrays are (strokes,)."""

    rank: Array  # 0 for the most important
    room: Array  # the space that it needs on screen, in smallest sizes


def standing(strokes: Strokes, classes: Array, given: Array | None, flow: Flow) -> Standing:
    """`classes` and `given` go by stretch."""
    stroke_class, drained = strokes.greatest(classes), strokes.greatest(flow.drained)
    class_span = _medians(stroke_class, strokes.span, strokes.length)[stroke_class]
    own = np.where(drained > 0, drained, class_span**_CLASS_SHARE * strokes.span ** (1 - _CLASS_SHARE))
    if given is None:
        order = np.argsort(-own, kind="stable")
        weight = np.where(drained > 0, np.sqrt(drained), class_span)
        room = np.minimum(_room(weight, strokes.length), 1)
    else:
        weight = strokes.greatest(given)
        order = np.lexsort((-own, -weight))
        room = _room(weight, strokes.length)
    return Standing(np.argsort(order), room)


def _room(weight: Array, length: Array) -> Array:
    """Four times the usual weight needs half the room, as a face does."""
    if not (has_weight := weight > 0).any():
        return np.ones(len(weight))
    usual = _medians(np.zeros(np.count_nonzero(has_weight), np.int64), weight[has_weight], length[has_weight])[0]
    return np.clip(np.sqrt(usual / np.maximum(weight, usual * 1e-9)), 1 / _MOST_PRIVILEGE, 2)


def _medians(group: Array, values: Array, weight: Array) -> Array:
    """The weighted median of each group, by its number."""
    order = np.lexsort((values, group))
    group, weight = group[order], weight[order]
    total, offsets = np.add.accumulate(weight), run_offsets(group)
    middle = (total[offsets[:-1]] - weight[offsets[:-1]] + total[offsets[1:] - 1]) / 2
    median = least_of_each(group, total < np.repeat(middle, np.diff(offsets)))
    return np.bincount(group[median], values[order[median]])
