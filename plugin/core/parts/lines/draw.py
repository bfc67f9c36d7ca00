"""A tile's second job: join and simplify its own stretches, which go as is settled."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Array, find, indexes, numbered
from ...base.plane import Plane
from ...base.progress import Progress
from ...base.table import Table
from ..frame import lies_in
from ..results import Drawn
from ..tile import Tile
from .runs import Runs
from .sheet import line_sheet


def draw(state: dict[str, Table], answers: Table, lent: Array, tile: Tile, progress: Progress) -> Drawn:
    """Lines lend no labels: one that another tile may use too is known by its box."""
    faceless = state.get("faceless", Table())
    if "proposal" not in state:
        return Drawn({}, {}, faceless=faceless)
    runs = Runs.of(state, tile)
    table, stretches = runs.table, _agreed(state["proposal"], runs.is_own, answers, tile)
    table["is_shared"] |= ~lies_in(table["label_box"], tile.rectangle.grown(-tile.halo))
    sheet, left = line_sheet(runs, stretches.adding(low=0 * stretches["high"]), tile, progress)
    return Drawn({"": sheet}, {"pieces": left}, faceless=faceless)


def _agreed(proposal: Table, is_own: Array, answers: Table, tile: Tile) -> Table:
    """Another's border stretch of which nothing is known is taken to stay. Its other ones follow their stroke."""
    high, is_guess = proposal["high"], ~is_own & ~proposal["is_border"]
    high[~is_own & proposal["is_border"]] = tile.end - tile.start
    if not answers.count:
        return proposal
    row = find(answers["id"], proposal["id"])
    known, answers = np.flatnonzero(row >= 0), answers.take(row[row >= 0])
    stroke = numbered(np.where(proposal["stroke"] < 0, -1 - indexes(len(row)), proposal["stroke"]))[0]

    def greatest(values: Array) -> Array:
        of_strokes = np.zeros(len(stroke), values.dtype)
        np.maximum.at(of_strokes, stroke[known], values)
        return of_strokes[stroke]

    high[is_guess] = np.where((settled := greatest(answers["high"])) > 0, settled, high)[is_guess]
    high[known] = answers["high"]
    if not tile.start:
        west, south, east, north = answers["reach"].T
        stretch = Plane(west, south, tile.rules.units.geographic).stretch((south + north) / 2)
        for name, values in ("span", np.hypot(east - west, north - south) / stretch), ("drained", answers["drained"]):
            proposal[name] = np.sign(proposal[name]) * np.maximum(abs(proposal[name]), greatest(values))
    return proposal
