"""The centre lines of a tile of cover: those that appear in its tier, thinned together with those from before."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ...base.progress import Progress
from ...base.table import Table, blobs
from ...cells.centre_lines import smoothed, spur_lengths, steps_of_going
from ...generalize.structure import Structure
from ...model.cells import Role
from ...model.ids import record_of
from ...model.ladder import OTHER_CONTENT
from ...topology.repairs import Repairs
from ..lines.proposal import CARRIED, proposal_for
from ..lines.runs import Runs, runs_of
from ..lines.sheet import line_sheet
from ..plan import by_class
from ..results import Sheet
from ..tallies import SEAL, of_values, shared_out, summed
from ..tile import Tile
from .history import History
from .links import links_between
from .state import State


def new_centre_lines(state: State, history: History, structure: Structure, tile: Tile) -> Table:
    """As pieces, with the step `low` at which each appears. They share the tallies that their way has in the tile."""
    if not state.cutting or not history.cells or not len(state.cutting.middles.cell):
        return Table()
    middles, rules, cells, faces, tallies = (
        state.cutting.middles,
        tile.rules,
        history.cells,
        state.figures.faces,
        state.tallies,
    )
    low = steps_of_going(replace(state.cutting, cells=cells), structure, history.roster["label"])
    wanted = np.argsort(middles.face, kind="stable")
    shapes = smoothed(middles, wanted, structure.steps.scale[low[wanted]], rules.units)
    face, box = middles.face[wanted], shapely.bounds(shapes)
    is_here = tile.owns(rules.frame.spots(*((box[:, :2] + box[:, 2:]) / 2).T))
    origin = np.where(cells.role == Role.GAP, faces.count, cells.origin)[: tallies.count]
    of_faces = summed(of_values(tallies), origin, faces.count + 1)
    shares = shared_out(of_faces, face, np.maximum(shapely.length(shapes) * np.where(is_here, 1, 1e-9), 1e-30))
    shares[SEAL] = np.zeros(len(face), np.int64)

    rows, none = faces.only("label_spot", "class").take(face), np.zeros(len(face))
    return rows.adding(
        {**shares, **dict.fromkeys(CARRIED, none)},
        label=record_of(faces["label"][face]) | OTHER_CONTENT,
        is_shared=np.ones(len(face), bool),
        look=rows["class"],
        given=by_class(rules.class_weights, rows["class"], 1),
        favour=none + 1,
        wkb=blobs(shapely.to_wkb(shapes, byte_order=1)),
        low=low[wanted],
    )


def centre_sheet(new: Table, old: Table, tile: Tile, progress: Progress) -> tuple[dict[str, Sheet], Table]:
    """The sheet, if it has any lines, and those for the next tier. No other tile is asked."""
    rules, end = tile.rules, tile.end - tile.start
    old = old.adding(low=np.zeros(old.count, np.int64)) if old.count else Table()
    pieces = Table.joined([new, old.only(*new) if new and old else old])
    if tile.start and pieces.count:
        pieces = Table.joined([pieces, links_between(pieces, tile)])
    if not pieces.count or (runs := runs_of(pieces, tile, 0.0 if tile.start else None, Repairs())) is None:
        return {}, Table()
    network, found = runs.network, proposal_for(runs, tile, progress)
    scale = np.minimum(found["scale"], spur_lengths(network) / (rules.law.smallest_size / 2))
    found = found.adding(low=runs.table["low"][network.source], high=tile.own_step(scale))
    is_shown = found["low"] < np.minimum(found["high"], end)
    if not (is_shown & runs.is_own).any():
        return {}, Table()
    kept = np.flatnonzero(is_shown)
    sheet, left = line_sheet(Runs(network.take(kept), runs.table), found.take(kept), tile, progress)
    return {"lines": sheet}, left
