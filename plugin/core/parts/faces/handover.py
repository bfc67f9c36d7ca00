"""What a tile has left at the end of its tier, as pieces for the next."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Array, indexes, is_run_start
from ...base.geometry import group_boxes, line_boxes
from ...base.table import Table, blobs
from ...generalize.simplify import Detail
from ...generalize.structure import Structure
from ...model.description import Kind
from ...view.lines import Lines
from ...view.polygons import assemble
from ...view.rings import trace_rings
from ..courses import last_courses
from ..fates import IDENTITY
from ..rim import Rim
from ..tallies import COVER, HEIRS_GROUND, SEEN, class_cover, summed
from ..tile import Tile
from .history import History
from .state import State


def handed_over(state: State, history: History, structure: Structure, detail: Detail, rim: Rim, tile: Tile) -> Table:
    """A piece's tallies are owned where its shape begins, or by its leader's owner if it has no shape here."""
    tree, frame, count = history.tree, tile.rules.frame, len(history.tree.parent)
    lasts = (tree.parent < 0) & (history.steps.face_high == history.end)
    lines = _lines(structure, detail, rim, np.append(np.where(lasts[history.root], history.root, -1), -1), tile)
    rings = trace_rings(lines, np.ones(count, bool))
    present, shapes = assemble(rings, np.ones(count, bool))

    tallies = state.tallies
    if not tile.start and tile.rules.kind is not Kind.PLAIN:
        own_class = state.roster["class"][: tallies.count]
        marks = enumerate(tile.rules.main_classes)
        tallies = tallies.adding({class_cover(place): tallies[COVER] * (own_class == mark) for place, mark in marks})
    tallies = summed(tallies, history.root[: tallies.count], count)
    if HEIRS_GROUND in tallies:
        tallies[HEIRS_GROUND] = state.own_ground(history.roster.count, tile)[tree.heir_of]

    pieces = history.roster.only(*IDENTITY).take(tree.heir_of)
    for name in (name for name in SEEN.values() if name in state.roster):
        pieces[name] = np.bincount(
            history.root[: state.tallies.count], state.roster[name][: state.tallies.count], count
        )
    wkb, spot, box = blobs([b""] * count), pieces["spot"].copy(), frame.boxes_at(pieces["spot"])
    if len(present):
        start = rings.offsets[np.unique(rings.face, return_index=True)[1]]
        wkb[present], spot[present] = blobs(map(bytes, shapes)), frame.spots(rings.x[start], rings.y[start])
        box[present] = group_boxes(line_boxes(rings.x, rings.y, rings.offsets), rings.face)
    is_wanted = lasts & np.any([wkb.astype(bool), *(column != 0 for column in tallies.values())], axis=0)
    is_hidden = history.steps.shown_until < history.end
    return pieces.adding(tallies, own_spot=spot, box=box, wkb=wkb, is_hidden=is_hidden).take(is_wanted)


def _lines(structure: Structure, detail: Detail, rim: Rim, last_face: Array, tile: Tile) -> Lines:
    """The borders at the last step, closed along the rim."""
    edges = structure.edges
    left, right = last_face[edges.left_face], last_face[edges.right_face]
    edge = np.flatnonzero((edges.high == tile.end - tile.start) & (left != right))
    x, y, offsets = last_courses(structure.chains, detail, edges.first_vertex[edge], edges.last_vertex[edge], tile)

    turns = is_run_start(rim.side) | is_run_start(last_face[rim.face])
    rim = Rim(*(column[turns] for column in rim))
    rim_x, rim_y = rim.ends
    return Lines(
        np.append(x, rim_x),
        np.append(y, rim_y),
        np.append(offsets, len(x) + 2 * indexes(len(rim.x)) + 2),
        indexes(len(edge) + len(rim.x)),
        np.append(left[edge], last_face[rim.face]),
        np.append(right[edge], np.full(len(rim.x), -1)),
    )
