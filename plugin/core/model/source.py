"""A polygon layer in memory, as a build takes it."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.arrays import Array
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

    def column(self, name: str) -> list[object]:
        return self.columns[[field.name for field in self.fields].index(name)]
