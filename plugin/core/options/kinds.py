"""Guess from a layer what its user would say: the kind of map, and what becomes of each number in a merge."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..base.arrays import Array
from ..intake.spool import HEAD_SIZE
from ..model.description import Field, Kind
from ..model.source import Source
from . import hints

_SMALL_AREA = 2500  # m²; no one draws districts that small
_LARGE_AREA = 1e6  # m²; faces that large, with figures and no classes, are statistics
_SLENDER, _WIDEST_BAND = 1600, 100  # perimeter² / area, and m: roads and rivers
_FEW = 500  # features
_MOST_CLASSES = 200
_SIZE = hints.Hint("ha sqkm sqmi km m", "area acres flaeche flache oppervl superf surface shape")


def recognise(source: Source, class_field: str = "") -> Kind:
    """Units have names or codes of their own. Cover has classes, mixed like a mosaic. The surest signs come first."""
    sample = replace(
        source, geometries=source.geometries[:HEAD_SIZE], columns=[column[:HEAD_SIZE] for column in source.columns]
    )
    fields = [_Column(field, values) for field, values in zip(sample.fields, sample.columns)]
    is_called_units = hints.UNIT.is_in(source.name)
    is_called_cover = hints.COVER.is_in(source.name) or hints.PARCEL.is_in(source.name)
    areas, perimeters = _sizes(sample)
    median_area = float(np.median(areas)) if len(areas) else 0.0
    is_band = (perimeters**2 > _SLENDER * areas) & (2 * areas < _WIDEST_BAND * perimeters)
    if (is_called_cover and not is_called_units) or any(field.is_of_parcels for field in fields):
        return Kind.COVER
    if perimeters[is_band].sum() > 0.8 * perimeters.sum():
        return Kind.COVER
    if any(field.is_code and hints.UNIT.is_in(field.name) for field in fields):
        return Kind.UNITS
    if len(sample.geometries) > _FEW and median_area < _SMALL_AREA:
        return Kind.COVER
    if is_called_units or any(field.has_names for field in fields):
        return Kind.UNITS
    neighbours = _nearest_pairs(sample.geometries)
    if any(field.has_classes(neighbours, field.name == class_field) for field in fields):
        return Kind.COVER
    if any(field.is_code or hints.POPULATION.is_in(field.name) for field in fields):
        return Kind.UNITS if median_area >= _SMALL_AREA else Kind.COVER
    has_figures = any(field.has_figures for field in fields)
    return Kind.UNITS if has_figures and median_area >= _LARGE_AREA else Kind.COVER


def guess_merge(field: Field, values: Sequence[object]) -> str:
    """ "sum" for a count, "mean" for a rate or a measurement, and "" for a code or anything that is no number."""
    if field.kind not in ("integer", "real") or _numbers_units(field, values):
        return ""
    if hints.RATE.is_in(field.name):
        return "mean"
    if hints.IDENTIFIER.is_in(field.name) or field.name.lower() in ("fid", "oid"):
        return ""
    if hints.POPULATION.is_in(field.name) or hints.COUNT.is_in(field.name):
        return "sum"
    numbers = np.array([value for value in values if isinstance(value, (int, float)) and math.isfinite(value)], float)
    if not len(numbers) or hints.UNIT.is_in(field.name) or hints.CLASS.is_in(field.name):
        return ""
    if (numbers % 1).any() or numbers.min() < 0:
        return "mean"
    # Counts are many, and some are far smaller than others. Codes are few, equally long, or numbered without a gap.
    distinct, span = len(np.unique(numbers)), numbers.max() - numbers.min() + 1
    is_spread = numbers.max() > 3 * numbers.min() and distinct > min(20, len(numbers) / 2)
    return "sum" if is_spread and (distinct < 0.8 * span or numbers.max() > 3 * np.median(numbers)) else ""


def guess_importance(source: Source) -> str:
    """The field that holds a population, or an empty string."""
    fields = zip(source.fields, source.columns)
    return next(
        (
            field.name
            for field, values in fields
            if hints.POPULATION.is_in(field.name)
            and guess_merge(field, values) == "sum"
            and not any(isinstance(value, (int, float)) and value < 0 for value in values)
            and any(values)
        ),
        "",
    )


def guess_classes(source: Source) -> str:
    """A text field that is named as one of classes and has a few values, or an empty string."""
    columns = [_Column(field, values) for field, values in zip(source.fields, source.columns) if field.kind == "text"]
    return next((column.name for column in columns if column.has_few and hints.CLASS.is_in(column.name)), "")


class _Column:
    def __init__(self, field: Field, values: list[object]) -> None:
        self.name, self._field, self._values = field.name, field, values
        self._filled = [value for value in values if value is not None and value != ""]
        self._distinct = set(self._filled)

    @property
    def has_few(self) -> bool:
        return 1 < len(self._distinct) <= _MOST_CLASSES

    @property
    def is_of_parcels(self) -> bool:
        """A number of that name may well count the parcels or the owners in a district."""
        return hints.PARCEL.is_in(self.name) and (self._field.kind == "text" or hints.IDENTIFIER.is_in(self.name))

    @property
    def is_code(self) -> bool:
        """One for each feature. A mere row number is none."""
        is_named = hints.UNIT.is_in(self.name) and hints.IDENTIFIER.is_in(self.name)
        is_named |= _numbers_units(self._field, self._values)
        is_fit = self._field.kind == "text" or (self._field.kind == "integer" and is_named)
        return is_fit and len(self._distinct) > 1 and self._is_distinct(0.9) and not hints.CLASS.is_in(self.name)

    @property
    def has_names(self) -> bool:
        """Many counties are called Washington, so a field that says it holds names may repeat some."""
        if self._field.kind != "text" or hints.CLASS.is_in(self.name) or hints.COVER.is_in(self.name):
            return False
        if hints.NAME.is_in(self.name):
            return self._is_distinct(0.4 if len(self._values) > _FEW else 0.6)
        words = sum(not any(map(str.isdigit, str(value))) for value in self._distinct)
        return len(self._values) >= 10 and self._is_distinct(0.8) and words > 0.9 * len(self._distinct)

    @property
    def has_figures(self) -> bool:
        """A count or a rate for each feature. Its own size is none."""
        is_figure = bool(guess_merge(self._field, self._values)) and not _SIZE.is_in(self.name)
        return is_figure and self._is_distinct(0.5)

    def has_classes(self, neighbours: Array, is_chosen: bool) -> bool:
        """The codes of regions are few as well, but neighbours nearly always share them."""
        is_named = is_chosen or hints.CLASS.is_in(self.name) or hints.COVER.is_in(self.name)
        if not self.has_few or (not is_named and guess_merge(self._field, self._values)):
            return False
        if len(self._distinct) > len(self._values) / 3:
            return is_named
        differing = sum(self._values[one] != self._values[other] for one, other in neighbours.T.tolist())
        return bool(differing > (0.1 if is_named else 0.4) * neighbours.shape[1])

    def _is_distinct(self, share: float) -> bool:
        return len(self._filled) >= 0.7 * len(self._values) and len(self._distinct) >= share * len(self._filled)


def _numbers_units(field: Field, values: Sequence[object]) -> bool:
    """As `precinct` or `PC4` do: named after a unit and nothing else, and no two alike."""
    is_named = field.kind == "integer" and hints.UNIT.is_in(field.name) and re.fullmatch(r"[^\W\d_]+\d*", field.name)
    is_counted = hints.POPULATION.is_in(field.name) or hints.COUNT.is_in(field.name)
    return bool(is_named) and not is_counted and len(set(values)) == len(values)


def _sizes(sample: Source) -> tuple[Array, Array]:
    """The areas and perimeters, in metres, of the features that have any."""
    import shapely

    def equal_area(points: Array) -> Array:
        return np.column_stack(sample.units.equal_area(*points.T))

    with np.errstate(invalid="ignore"):
        shapes = shapely.transform(sample.geometries, equal_area)
        areas, perimeters = shapely.area(shapes), shapely.length(shapes)
        return areas[areas > 0], perimeters[areas > 0]


def _nearest_pairs(geometries: Array) -> Array:
    """(2, pairs): each feature, and the one whose middle is nearest to its own."""
    import shapely

    boxes = shapely.bounds(geometries)
    present = np.flatnonzero(np.isfinite(boxes).all(axis=1))
    middles = shapely.points((boxes[present, :2] + boxes[present, 2:]) / 2)
    return np.asarray(present[shapely.STRtree(middles).query_nearest(middles, exclusive=True)])
