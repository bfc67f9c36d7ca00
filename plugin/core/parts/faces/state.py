"""What a tile keeps from deciding for drawing."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from ...base.arrays import Array
from ...base.table import Table
from ...cells.cutting import Cutting
from ...cells.middles import Middles
from ...model.cells import Cells
from ...model.planar import PlanarGraph
from ..tile import Tile
from .figures import Figures

_CARRIED = "carried "


@dataclass(frozen=True)
class State:
    figures: Figures
    cutting: Cutting | None
    roster: Table  # a row for each face of `graph`, and then the stand-ins. `ground` is its ground as an heir.
    tallies: Table  # a row for each face of `graph`
    alone: Table  # the `leader` of each face that was due with only gaps around it, and `since` when it was as it was
    carried: dict[str, Table]  # the other contents of the tier before

    @property
    def graph(self) -> PlanarGraph:
        return self.cutting.graph if self.cutting else self.figures.graph

    def own_ground(self, count: int, tile: Tile) -> Array:
        """For so many rows of the roster, their ground as an heir. Only the owner counts it."""
        ground = self.roster["ground"] * tile.owns(self.roster["spot"])
        return np.append(ground, np.zeros(count - len(ground)))

    def tables(self) -> dict[str, Table]:
        figures, cutting = self.figures, self.cutting
        tables = {
            "patches": _arrays(figures.patches).adding(face=figures.face_of_patch),
            "joined": _arrays(figures.graph).only("left_face", "right_face", "face_area", "face_box"),
            "faces": figures.faces.only("key", "label", "label_spot", "class", "is_hidden"),
            "lost": figures.lost,
            **{name: getattr(self, name) for name in ("roster", "tallies", "alone")},
            **only_carried(self.carried),
        }
        if cutting:
            tables["cut"] = _arrays(cutting.graph).adding(source_edge=cutting.source_edge)
            tables["cells"], tables["middles"] = _arrays(cutting.cells), Table(cutting.middles._asdict())
        return tables

    @classmethod
    def of(cls, tables: dict[str, Table]) -> State:
        patches, cutting = tables["patches"], None
        whole = _graph(patches.adding(tables["joined"]))
        if cut := tables.get("cut"):
            cells, middles = Cells(**tables["cells"]), Middles(**tables["middles"])
            cutting = Cutting(whole, _graph(cut), cut["source_edge"], cells, middles)
        figures = Figures(_graph(patches), patches["face"], whole, tables["faces"], Table(), tables["lost"])
        return cls(figures, cutting, tables["roster"], tables["tallies"], tables["alone"], carried_in(tables))


def only_carried(carried: dict[str, Table]) -> dict[str, Table]:
    """The state of a tile with no polygon in view."""
    return {_CARRIED + name: table for name, table in carried.items()}


def carried_in(tables: dict[str, Table]) -> dict[str, Table]:
    return {name[len(_CARRIED) :]: table for name, table in tables.items() if name.startswith(_CARRIED)}


def _arrays(instance: Any) -> Table:
    return Table({one.name: getattr(instance, one.name) for one in fields(instance)})


def _graph(table: Table) -> PlanarGraph:
    return PlanarGraph(**table.only(*(one.name for one in fields(PlanarGraph))))
