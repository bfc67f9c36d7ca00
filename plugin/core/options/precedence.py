"""What the user's choices say about lines and points. All arrays go by source feature."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array
from ..base.errors import TgapError
from ..base.text import tr
from ..generalize.classes import NULL, class_name
from ..model.source import Legend
from .ranking import Options, Ranker


def refuse_polygon_options(options: Options) -> None:
    if options.regions is not None:
        raise TgapError(tr("Regions are for polygon layers. Clear them to build lines or points."))
    if options.compatibility:
        raise TgapError(tr("A compatibility table is for polygon layers. Clear it to build lines or points."))


def given_importance(ranker: Ranker) -> Array | None:
    """The weight times the importance field, if there is either."""
    factors = [factor for factor in (ranker.weights, ranker.measure) if factor is not None]
    return np.prod(factors, axis=0) if factors else None


def legend_favour(ranker: Ranker) -> Array:
    """From 1 up to 2 with the ranges of a graduated legend, and otherwise 1.

    Next to 0 for a feature that has no entry, so that it never takes the place of one that is drawn.
    """
    if ranker.legend is None:
        return np.ones(len(ranker.classes))
    favour = favours_of(ranker.legend)
    return np.array([favour.get(name, 1) for name in ranker.class_names], float)[ranker.classes]


def favours_of(legend: Legend) -> dict[str, float]:
    """By class, where it may be other than 1."""
    order = legend.order if legend.is_ordered else ()
    return {class_name(name): 1 + place / len(order) for place, name in enumerate(order)} | {NULL: 0.001}
