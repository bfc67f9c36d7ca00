"""The points of the faces that drop out. They are carried from tier to tier, and thinned in each."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...base.arrays import Array, indexes, least_of_each
from ...base.table import Table
from ...generalize.dropped import Dropped, inner_points, point_content, thinned
from ...generalize.generalized import Drawing
from ...generalize.simplify import Detail
from ...generalize.structure import speck_ends
from ...generalize.units import specks_of
from ...model.cells import Role
from ...model.description import Kind
from ...model.ids import record_of
from ...model.ladder import FIRST_MADE_PART, OTHER_CONTENT, id_of, made_part, part_of, version_of
from ..frame import lies_in, meets
from ..results import Sheet
from ..tallies import TALLIED, hashed
from ..tile import Tile
from .history import History
from .state import State


class OwnSpecks(NamedTuple):
    """The islands of units that go in this tile. One on the rim waits for the next tier."""

    patch: Array
    step: Array
    end_of_edge: Array  # (edges,) of the graph


def specks_in(state: State, history: History, tile: Tile) -> OwnSpecks:
    patches, none = state.figures.patches, indexes(0)
    if tile.rules.kind is not Kind.UNITS:
        return OwnSpecks(none, none, np.full(len(history.graph.left_face), history.end))
    here = replace(patches, face_area=patches.face_area * meets(patches.face_box, tile.rectangle))
    specks = specks_of(here, state.figures.face_of_patch)
    is_cut = np.bincount(patches.piece, ~lies_in(patches.face_box, tile.rectangle)) > 0
    step = np.where(
        is_cut[patches.piece[specks.face]], history.end, speck_ends(specks, history.steps, tile.rules.units)
    )
    goes = step < history.end
    return OwnSpecks(specks.face[goes], step[goes], np.append(step, history.end)[specks.of_edge])


def dropped_points(state: State, history: History, specks: OwnSpecks, faces: Table) -> Table:
    """`faces` has a row for each face of the tree. A face that is only hidden comes again in the next tier."""
    tree, steps, figures, cells = history.tree, history.steps, state.figures, history.cells
    patch = np.full(figures.faces.count + 1, -1)
    largest = least_of_each(figures.face_of_patch, -figures.patches.face_area)
    patch[figures.face_of_patch[largest]] = largest
    origin = cells.origin if cells else np.minimum(indexes(tree.base_count), figures.faces.count)
    patch = np.where(cells.role <= Role.STRIP, patch[origin], -1) if cells else patch[origin]

    # A stand-in has no shape, so a face takes the patch of its largest leaf if its heir has none.
    back = np.where(tree.parent < 0, history.end, steps.face_high)
    face = np.flatnonzero((steps.shown_until < back) & (steps.face_low < back))
    by_leaf = patch[np.argsort(tree.first_leaf[: tree.base_count])]
    first_real = np.append(np.flatnonzero(by_leaf >= 0), -1)
    leaf = first_real[np.searchsorted(first_real[:-1], tree.first_leaf[face])]
    is_real = (leaf >= 0) & (leaf < (tree.first_leaf + tree.leaf_count)[face])
    face, patch = face[is_real], np.append(by_leaf[leaf[is_real]], specks.patch)

    rows = faces.take(np.append(face, figures.face_of_patch[specks.patch]))
    for column in rows.starting(TALLIED).values():
        column[len(face) :] = 0
    xy, key = inner_points(figures.patches, patch) if len(patch) else np.zeros((0, 2)), rows["key"]
    is_made = (key < 0) | (part_of(key) >= FIRST_MADE_PART - 1) | (indexes(len(key)) >= len(face))
    is_made |= version_of(key) > 0
    part = np.where(is_made, made_part(hashed(key, *xy.T)), part_of(key) + 1)
    return rows.starting(TALLIED).adding(
        label=id_of(record_of(rows["label"]), part) | OTHER_CONTENT,
        label_spot=rows["label_spot"],
        box=np.tile(xy, 2),
        area=np.append(tree.area[face], figures.patches.face_area[specks.patch]),
        low=np.append(steps.shown_until[face], specks.step),
        high=np.append(back[face], np.full(len(specks.patch), history.end)),
        is_gone=np.append(steps.face_high[face] < back[face], np.ones(len(specks.patch), bool)),
    )


def point_sheet(points: Table, tile: Tile) -> tuple[dict[str, Sheet], Table]:
    """From the points in view: the sheet, if it has any, and those for the next tier."""
    if not points.count:
        return {}, Table()
    end, none, rules = tile.end - tile.start, indexes(0), tile.rules
    steps, xy = tile.steps(none, none), points["box"][:, :2]
    dropped = Dropped(none, none, points["low"], np.minimum(points["high"], end), points["area"], xy)
    high = thinned(dropped, steps, rules.law.smallest_size / 2 / rules.units.metres)
    points = points.adding(high=high).take(tile.owns(rules.frame.spots(*xy.T)) & (points["low"] < high))
    label = points["label"]
    content, chains = point_content(label, label, points["box"][:, :2], points["low"], points["high"])
    content = replace(content, edges=replace(content.edges, left_leaf=label))
    faces = points.adding({"+drawn": np.ones_like(label)}, is_shared=part_of(label) >= FIRST_MADE_PART)
    onward = points.take(points["is_gone"] & (points["high"] == end))
    onward = onward.adding(low=np.zeros_like(onward["low"]), high=np.full_like(onward["low"], rules.last_step + 1))
    return {"points": Sheet(Drawing(content, chains, Detail.none(len(chains.x))), faces)}, onward
