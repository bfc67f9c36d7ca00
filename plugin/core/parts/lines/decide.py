"""A tile's first job: propose when each of its stretches goes."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Array, indexes
from ...base.progress import Progress
from ...base.table import Table
from ...topology.repairs import Repairs
from ..repairs import own_faceless, own_repairs
from ..results import Decided
from ..tile import Tile
from .borders import are_borders, ids_of, told
from .proposal import CARRIED, proposal_for
from .runs import Runs, runs_of


def decide(given: dict[str, Table], tile: Tile, progress: Progress) -> Decided:
    pieces, repairs = given.get("pieces", Table()), Repairs()
    if not pieces.count:
        return Decided({}, Table(), Table())
    runs = runs_of(pieces, tile, None if tile.start else tile.rules.snap, repairs)
    state, borders, asked = {}, Table(), Table()
    if runs and runs.is_own.any():
        proposal = proposal_for(runs, tile, progress)
        proposal = proposal.adding(
            id=ids_of(runs), high=tile.own_step(proposal["scale"]), is_border=are_borders(runs, tile)
        )
        own, is_other = np.flatnonzero(runs.is_own), proposal["is_border"] & ~runs.is_own
        borders = told(runs.network.take(own), proposal.take(own), tile.end - tile.start)
        asked = Table(id=np.unique(np.append(borders["id"], proposal["id"][is_other])))
        _count_twins(runs, np.flatnonzero(proposal["stroke"] < 0), repairs)
        state = {**runs.tables(), "proposal": proposal.only("id", "high", "stroke", "is_border", *CARRIED)}
    if tile.start:
        return Decided(state, borders, asked)
    lost = [one.source for one in repairs.items if one.kind in ("degenerate", "empty")]
    state["faceless"] = own_faceless(pieces, np.setdiff1d(indexes(pieces.count), lost), tile)
    return Decided(state, borders, asked, own_repairs(repairs, pieces, tile))


def _count_twins(runs: Runs, twin: Array, repairs: Repairs) -> None:
    network = runs.network
    source, first = np.unique(network.source[twin], return_index=True)
    vertex = network.first[twin[first]]
    repairs.add("twin", runs.table["piece"][source], network.x[vertex], network.y[vertex])
