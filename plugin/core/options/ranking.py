"""From the user's choices to the importance, class and region of each face."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Array, round_digits
from ..base.errors import TgapError
from ..base.text import tr
from ..generalize.classes import class_name, number_classes
from ..generalize.laws import LawSettings
from ..generalize.merge import Ranking
from ..generalize.values import as_numbers, shares
from ..intake.spool import Spool
from ..model.coded import Coded
from ..model.description import Kind
from ..model.source import Legend, Source
from .class_tables import Table
from .classes import Classes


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


def checked_classes(spool: Spool, options: Options, warn: Callable[[str], None]) -> Classes:
    """Check the tables and fields for all features at once, so that a mistake shows before the long work starts."""
    legend = None if options.class_field else options.legend
    values = spool.coded(options.class_field).values if options.class_field else _entries(legend)
    classes = _classes(values, options, warn)
    if options.importance_field:
        check_importances(spool, options.importance_field, warn)
    return classes


class Ranker:
    """`classes`, `weights` and `measure` go by source feature.

    `source` may be any part of a layer, with `known` the checked classes of all of it.
    """

    def __init__(
        self, source: Source, options: Options, warn: Callable[[str], None], known: Classes | None = None
    ) -> None:
        self.legend = None if options.class_field else options.legend
        unclassed = self.legend.classes if self.legend else [None] * len(source.geometries)
        self.classes, names = number_classes(source.column(options.class_field) if options.class_field else unclassed)
        self.class_names, self._known = names, known or _classes(names, options, warn)
        weights = self._known.weights_of(names)
        self.weights = None if weights is None else weights[self.classes]
        self.measure = None
        if options.importance_field:
            self.measure = np.nan_to_num(as_numbers(source.column(options.importance_field)), posinf=0)
        self._compatibility, self._kind = self._known.compatibility_of(names), options.kind
        self._region = None if options.regions is None else number_classes(options.regions)[0]

    def class_numbers(self, names: Sequence[str]) -> list[int]:
        """Of those that this part of the layer has."""
        _require_known(names, self._known)
        return [self.class_names.index(name) for name in map(class_name, names) if name in self.class_names]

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


def _entries(legend: Legend | None) -> Iterable[object]:
    if legend is None:
        return [None]
    return legend.classes.values if isinstance(legend.classes, Coded) else dict.fromkeys(legend.classes)


def _classes(values: Iterable[object], options: Options, warn: Callable[[str], None]) -> Classes:
    if (options.weights or options.compatibility) and not (options.class_field or options.legend):
        raise TgapError(tr("Weights and compatibility go by class. Choose a class field too."))
    legend = None if options.class_field else options.legend
    return Classes.of(values, options.weights, options.compatibility, legend, warn)


def _require_known(names: Sequence[str], classes: Classes) -> None:
    if unknown := [name for name in map(class_name, names) if name not in classes.names]:
        message = tr("No feature is of the class “{name}”. The classes are: {classes}")
        raise TgapError(message.format(name=unknown[0], classes=", ".join(classes.names[:20])))


def check_importances(spool: Spool, name: str, warn: Callable[[str], None]) -> None:
    missing = 0
    for batch in spool.batches([name], shapes=False):
        try:
            values = as_numbers(batch.columns[0])
        except (TypeError, ValueError) as error:
            raise TgapError(tr("The importance field “{field}” must hold numbers.").format(field=name)) from error
        if len(negative := np.flatnonzero(values < 0)):
            message = tr("Feature {id} has {value:g} in the importance field “{field}”. Use 0 or more.")
            raise TgapError(message.format(id=batch.ids[negative[0]], value=values[negative[0]], field=name))
        missing += int(np.count_nonzero(~np.isfinite(values)))
    if missing:
        warn(tr("Features with no value in “{field}”, which count as 0: {count}").format(field=name, count=missing))
