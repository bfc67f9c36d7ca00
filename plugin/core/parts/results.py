"""What a tile's jobs give, whatever the geometry."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ..base.table import Table
from ..generalize.generalized import Drawing


@dataclass(frozen=True)
class Decided:
    state: dict[str, Table]  # for its own drawing
    told: Table  # see `fates.py`
    asked: Table
    repairs: Table = field(default_factory=Table)  # `kind`, `record`, `x` and `y`
    warnings: list[str] = field(default_factory=list)
    overlap: tuple[float, float] = (0, 0)  # the area that repairs gave away, and all area


class Sheet(NamedTuple):
    """One content of a tile, in the tile's own steps and numbers.

    The drawing has no features yet. They follow from the `faces`, which have `label`, `label_spot`, `is_shared`, `low`,
    `high`, `box`, and tallies. `+drawn` is 1 for a face that has a shape in this tile.
    A part's `record` is its label. Without parts, an edge's `left_leaf` is.
    """

    drawing: Drawing
    faces: Table


@dataclass(frozen=True)
class Drawn:
    sheets: dict[str, Sheet]  # by content
    handover: dict[str, Table]  # the source of the next tier. A tile there gets the rows whose `box` it has in view.
    rim: Table = field(default_factory=Table)  # see `stitch.py`
    faceless: Table = field(default_factory=Table)  # `record`, `leaf`, `box` and `wkb`
    papers: dict[str, Table] = field(default_factory=dict)  # see `papers/report.py`
