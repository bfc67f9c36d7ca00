"""A layer in memory, as a build takes it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..base.arrays import Array, indexes
from ..base.units import Units
from .description import Crs, Field


@dataclass(frozen=True)
class Source:
    name: str
    crs: Crs
    units: Units
    geometries: Array  # (features,) of shapely geometries or None
    feature_ids: Array  # (features,)
    fields: tuple[Field, ...]
    columns: list[list[object]]  # one for each field, with plain Python values
    geometry: str = "polygon"  # or "line" or "point"
    records: Array = field(default_factory=lambda: indexes(0))  # (features,) lasting numbers; by default 1, 2, …

    def __post_init__(self) -> None:
        if not len(self.records):
            object.__setattr__(self, "records", indexes(len(self.feature_ids)) + 1)

    def column(self, name: str) -> list[object]:
        return self.columns[[one.name for one in self.fields].index(name)]


@dataclass(frozen=True)
class Legend:
    """The classes that a layer is drawn in."""

    classes: Sequence[str]  # the name of each source feature's entry
    order: Sequence[str]  # the names as the legend lists them
    is_ordered: bool = False  # as the ranges of a graduated legend are
    fields: Sequence[str] = ()  # that it reads
