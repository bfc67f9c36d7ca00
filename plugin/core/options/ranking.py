"""From the user's choices to the importance, class and region of each face."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Array, round_digits
from ..base.errors import TgapError
from ..base.text import tr
from ..generalize.classes import Compatibility, class_name, number_classes
from ..generalize.laws import LawSettings
from ..generalize.merge import Ranking
from ..generalize.values import as_numbers, shares
from ..model.description import Kind
from ..model.source import Legend, Source
from .class_tables import Table, read_compatibility, read_weights


@dataclass(frozen=True)
class Options:
    """The choices for a build. Fields go by their names in the source."""

    class_field: str = ""
    weights: Table | None = None
    compatibility: Table | None = None
    importance_field: str = ""
    regions: Sequence[object] | None = None  # by source feature
    sum_fields: Sequence[str] = ()
    mean_fields: Sequence[str] = ()
    snap: float | None = None  # m
    law: LawSettings = field(default_factory=LawSettings)
    kind: Kind = Kind.PLAIN
    legend: Legend | None = None  # gives the classes if there is no class field
    label_fields: Sequence[str] = ()
    gap: float | None = None  # m on screen under which a gap closes; 0 is never, and None goes by the kind
    narrow: float | None = None  # the same for a face that collapses
    networks: Sequence[str] | None = None  # the classes that leave a centre line; None finds them
    compact: bool = False  # leave out the papers' tables


class Ranker:
    """Checks the tables and fields at once, so that a mistake shows before the long work starts.

    `classes`, `weights` and `measure` go by source feature.
    """

    def __init__(self, source: Source, options: Options, warn: Callable[[str], None]) -> None:
        self.legend = None if options.class_field else options.legend
        if (options.weights or options.compatibility) and not (options.class_field or self.legend):
            raise TgapError(tr("Weights and compatibility go by class. Choose a class field too."))
        unclassed = self.legend.classes if self.legend else [None] * len(source.geometries)
        self.classes, names = number_classes(source.column(options.class_field) if options.class_field else unclassed)
        self.class_names = names
        self.weights = read_weights(options.weights, names, warn)[self.classes] if options.weights else None
        self.measure = _importances(source, options.importance_field, warn) if options.importance_field else None
        self._compatibility, self._kind = Compatibility(), options.kind
        if options.compatibility:
            self._compatibility = read_compatibility(options.compatibility, names, warn)
        elif self.legend and self.legend.is_ordered:
            rank = {class_name(name): place for place, name in enumerate(self.legend.order)}
            self._compatibility = Compatibility.of_ranks([rank.get(name, -1) for name in names])
        self._region = None if options.regions is None else number_classes(options.regions)[0]

    def class_numbers(self, names: Sequence[str]) -> list[int]:
        wanted = list(map(class_name, names))
        if unknown := [name for name in wanted if name not in self.class_names]:
            message = tr("No feature is of the class “{name}”. The classes are: {classes}")
            raise TgapError(message.format(name=unknown[0], classes=", ".join(self.class_names[:20])))
        return list(map(self.class_names.index, wanted))

    def rank(self, area: Array, source_of_face: Array) -> Ranking:
        face_class = self.classes[source_of_face]
        weight = np.ones(len(area)) if self.weights is None else self.weights[source_of_face]
        if self.measure is None:
            importance = area * weight
            density = float(np.median(weight[weight > 0])) if weight.any() else 0.0
        else:
            importance = self.measure[source_of_face] * shares(area, source_of_face) * weight
            density = float(importance.sum() / area.sum())
        if not 0 < importance.sum() < 1e100:
            raise TgapError(
                tr("Every face has importance 0, or the total is above 1e100. Check the weights and the field.")
            )
        region = None if self._region is None else self._region[source_of_face]
        cover = None if self._kind is Kind.PLAIN else area * weight
        return Ranking(round_digits(importance), density, face_class, self._compatibility, region, cover)


def _importances(source: Source, name: str, warn: Callable[[str], None]) -> Array:
    try:
        values = as_numbers(source.column(name))
    except (TypeError, ValueError) as error:
        raise TgapError(tr("The importance field “{field}” must hold numbers.").format(field=name)) from error
    if len(negative := np.flatnonzero(values < 0)):
        message = tr("Feature {id} has {value:g} in the importance field “{field}”. Use 0 or more.")
        raise TgapError(message.format(id=source.feature_ids[negative[0]], value=values[negative[0]], field=name))
    if missing := np.count_nonzero(~np.isfinite(values)):
        warn(tr("Features with no value in “{field}”, which count as 0: {count}").format(field=name, count=missing))
    return np.where(np.isfinite(values), values, 0)
