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
LEAST_ROOM = 1 / 8


class Standing(NamedTuple):
    """The arrays are (strokes,)."""

    rank: Array  # 0 for the most important
    weight: Array
    length: Array
    most_room: float

    def room(self, shown: Array) -> Array:
        """The space that each needs, in smallest sizes. Four times the usual weight needs half, as a face does.

        What is usual goes by the `shown` strokes, so a class loses its privilege once those below it have gone.
        """
        shown = shown[self.weight[shown] > 0]
        if not len(shown):
            return np.ones(len(self.rank))
        usual = medians(np.zeros_like(shown), self.weight[shown], self.length[shown])[0]
        return np.clip(np.sqrt(usual / np.maximum(self.weight, usual * 1e-9)), LEAST_ROOM, self.most_room)


def standing(
    strokes: Strokes, classes: Array, given: Array | None, favour: Array, flow: Flow, spans: Array | None = None
) -> Standing:
    """The arrays go by stretch. `spans` is (stretches, 2): those of its stroke and its class, or 0 if not known."""
    stroke_class, drained = strokes.greatest(classes), strokes.greatest(flow.drained)
    span = strokes.span if spans is None else np.maximum(strokes.span, strokes.greatest(spans[:, 0]))
    class_span = medians(stroke_class, span, strokes.length)[stroke_class]
    if spans is not None:
        class_span = np.where((known := strokes.greatest(spans[:, 1])) > 0, known, class_span)
    own = np.where(drained > 0, drained, class_span**_CLASS_SHARE * span ** (1 - _CLASS_SHARE))
    own *= strokes.greatest(favour)
    if given is None:
        weight = np.where(drained > 0, np.sqrt(drained), class_span)
        return Standing(np.argsort(np.argsort(-own, kind="stable")), weight, strokes.length, 1)
    weight = strokes.greatest(given)
    return Standing(np.argsort(np.lexsort((-own, -weight))), weight, strokes.length, 2)


def medians(group: Array, values: Array, weight: Array) -> Array:
    """The weighted median of each group, by its number."""
    order = np.lexsort((values, group))
    group, weight = group[order], weight[order]
    total, offsets = np.add.accumulate(weight), run_offsets(group)
    middle = (total[offsets[:-1]] - weight[offsets[:-1]] + total[offsets[1:] - 1]) / 2
    median = least_of_each(group, total < np.repeat(middle, np.diff(offsets)))
    return np.bincount(group[median], values[order[median]])
