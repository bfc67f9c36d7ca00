"""The record of what cleaning did, and where."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely

from ..base.arrays import Array
from ..base.text import tr


class Repair(NamedTuple):
    kind: str
    source: int  # index of the source feature
    x: float  # NaN if the feature is nowhere
    y: float


@dataclass
class Repairs:
    """All repairs of one build."""

    items: list[Repair] = field(default_factory=list)
    overlap_area: float = 0.0

    def add(self, kind: str, source: Array, x: Array, y: Array) -> None:
        self.items += [Repair(kind, *row) for row in zip(source.tolist(), x.tolist(), y.tolist())]

    def add_at(self, kind: str, source: Array, geometries: Array) -> None:
        """Record repairs at a point of each geometry."""
        box = np.full((len(source), 4), np.nan)
        placed = np.isfinite(shapely.length(geometries))
        box[placed] = shapely.bounds(shapely.point_on_surface(geometries[placed]))
        self.add(kind, source, box[:, 0], box[:, 1])

    def has_snapped(self) -> bool:
        return any(repair.kind in ("snapped", "gap") for repair in self.items)

    def summary(self) -> list[str]:
        """One line for each kind of repair, with its count."""
        lines = {
            "skipped": tr("Features skipped because they are null, empty or without area: {count}"),
            "invalid": tr("Invalid polygons repaired: {count}"),
            "snapped": tr("Near-miss vertices snapped: {count}"),
            "gap": tr("Hairline gaps closed: {count}"),
            "overlap": tr("Overlaps given to the smaller polygon: {count}"),
            "duplicate": tr("Duplicate or wholly covered polygons dropped: {count}"),
            "sliver": tr("Slivers left by repairs and dissolved: {count}"),
            "empty": tr("Features skipped because they are null or empty: {count}"),
            "foreign": tr("Geometries or parts skipped because they are of another type: {count}"),
            "degenerate": tr("Geometries or parts skipped because they have no length or no coordinates: {count}"),
            "loose end": tr("Line ends connected to the line that they touch or just miss: {count}"),
            "twin": tr("Duplicate or overlapping lines, drawn once when zoomed out: {count}"),
            "coincident": tr("Points that lie on another, and join it when zoomed out: {count}"),
        }
        counts = Counter(repair.kind for repair in self.items)
        return [line.format(count=counts[kind]) for kind, line in lines.items() if counts[kind]]
