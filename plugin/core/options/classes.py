"""The classes of a whole layer, and what the user's tables say about them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array
from ..generalize.classes import Compatibility, class_name
from ..model.source import Legend
from .class_tables import Table, read_compatibility, read_weights


@dataclass(frozen=True)
class Classes:
    """By name, as a part of the layer numbers only the classes that it has. `asdict` gives plain JSON."""

    names: list[str]
    weights: dict[str, float] | None
    compatibility: dict[str, dict[str, float]]  # from, to
    unlisted: float

    @classmethod
    def of(
        cls,
        values: Iterable[object],
        weights: Table | None,
        compatibility: Table | None,
        legend: Legend | None,
        warn: Callable[[str], None],
    ) -> Classes:
        """From the distinct values of the class field, or the entries of `legend`."""
        names, scores = list(dict.fromkeys(map(class_name, values))), Compatibility()
        weight_of = dict(zip(names, read_weights(weights, names, warn).tolist())) if weights else None
        if compatibility:
            scores = read_compatibility(compatibility, names, warn)
        elif legend and legend.is_ordered:
            rank = {class_name(name): place for place, name in enumerate(legend.order)}
            scores = Compatibility.of_ranks([rank.get(name, -1) for name in names])
        listed = {names[one]: {names[to]: score for to, score in row.items()} for one, row in scores.listed.items()}
        return cls(names, weight_of, listed, scores.unlisted)

    def weights_of(self, names: Sequence[str]) -> Array | None:
        return None if self.weights is None else np.array([self.weights[name] for name in names], float)

    def compatibility_of(self, names: Sequence[str]) -> Compatibility:
        """By the places in `names`."""
        number = {name: place for place, name in enumerate(names)}
        listed = {
            number[one]: {number[to]: score for to, score in row.items() if to in number}
            for one, row in self.compatibility.items()
            if one in number
        }
        return Compatibility(listed, self.unlisted)
