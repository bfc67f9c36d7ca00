"""Stretches and their steps → a tile's sheet of lines, and what is left of them for the next tier."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...base import wkb
from ...base.arrays import Array, is_run_start, least_of_each, running_total
from ...base.geometry import group_boxes, line_boxes
from ...base.progress import Progress
from ...base.table import Table, blobs
from ...generalize.contents import shown_edges
from ...generalize.face_tree import Ancestors, sum_over_leaves
from ...generalize.forest import NEVER
from ...generalize.generalized import Drawing
from ...generalize.simplify import Detail, simplify
from ...generalize.structure import Structure
from ...model.content import Content, ShownEdges, ShownFaces
from ...network.joints import joints_of
from ...network.structure import TOLERANCE
from ...network.tree import LineTree, line_tree
from ..courses import last_courses
from ..results import Sheet
from ..tallies import HEIRS_GROUND, TALLIED, shared_out, summed, with_areas
from ..tile import Tile
from .proposal import CARRIED
from .runs import Runs, is_unseen

DESCRIBED = "label", "label_spot", "is_shared", "class", "look", "given", "favour"


def line_sheet(runs: Runs, stretches: Table, tile: Tile, progress: Progress) -> tuple[Sheet, Table]:
    """`stretches` has the steps `low` and `high`, and what is `CARRIED`.

    The stretches of other tiles are not drawn. They are in the way for as long as they last, and join the own ones in
    features. Neighbours see the same joins, so they give a feature on their rim the same label.
    """
    network, is_own, high, end = runs.network, runs.is_own, stretches["high"], tile.end - tile.start
    tree = _tree(runs, stretches, tile)
    steps = tile.steps(tree.face_low, tree.face_high)
    structure = Structure(tree.faces, steps, tree.chains, tree.edges, tree.nodes)
    is_own_chain = np.zeros(len(tree.chains.high), bool)
    chain = np.searchsorted(tree.chains.offsets, tree.edges.first_vertex, "right") - 1
    is_own_chain[chain[: len(is_own)]] = is_own
    node_until = np.where(np.repeat(is_own_chain, np.diff(tree.chains.offsets)), tree.chains.node_until, NEVER)
    chains = replace(tree.chains, node_until=node_until)
    tolerance = np.where(steps.level_step > 0, tile.tolerances(TOLERANCE), -1)  # A tier starts as the last has ended.
    detail = simplify(chains, steps.level_step, tolerance, progress, by_position=True)

    tallies, span = _tallies(runs, high), (tree.faces.first_leaf, tree.faces.leaf_count)
    heirs = runs.table.only(*DESCRIBED).adding(runs.table.starting("#")).take(network.source[tree.faces.heir_of])
    is_drawn = sum_over_leaves(*span, is_own.astype(np.int64)) > 0
    faces = heirs.only("label", "label_spot", "is_shared").adding(low=tree.face_low, high=tree.face_high)
    faces.update({name: sum_over_leaves(*span, column) for name, column in tallies.items()})
    faces.update({"box": tree.faces.box, "+drawn": is_drawn.astype(np.int64)})
    if HEIRS_GROUND in tallies:
        faces[HEIRS_GROUND] = tallies[HEIRS_GROUND][tree.faces.heir_of]
    shown = faces["low"], faces["high"] * is_drawn, faces["box"]
    parts = ShownFaces(np.full(faces.count, -1), *shown, *span, faces["label"])
    edges = ShownEdges(*(column[is_own_chain[chain]] for column in vars(shown_edges(structure)).values()))
    sheet, lasts = Sheet(Drawing(Content(parts, edges, parts), chains, detail), faces), is_own & (high == end)
    if tile.is_last or not lasts.any():
        return sheet, Table()
    return sheet, _left(structure, detail, heirs, tallies.adding(stretches.only(*CARRIED)), lasts, tile)


def _tree(runs: Runs, stretches: Table, tile: Tile) -> LineTree:
    network, low, high = runs.network, stretches["low"], stretches["high"]
    plain_at = float(tile.own_step(np.array(tile.rules.first_change)))
    joints = joints_of(network, high * 1.0, runs.table["look"][network.source], low, plain_at)
    vertex, is_own = np.column_stack([network.first, network.last]).ravel(), np.repeat(runs.is_own, 2)
    piece, is_new = (
        np.repeat(runs.table.get("key", runs.table["piece"])[network.source], 2),
        joints.partner != network.source_partners(),
    )
    is_apart = (is_own != is_own[joints.partner]) | is_unseen(network.x[vertex], network.y[vertex], tile)
    is_apart |= is_new & (piece == piece[joints.partner])  # A ring that is cut into runs keeps its start.
    return line_tree(
        network,
        low,
        high,
        joints,
        lambda step: np.minimum(step, tile.end - tile.start).astype(np.int64),
        is_apart=is_apart,
        source_length=runs.table["last_mark"],
    )


def _tallies(runs: Runs, high: Array) -> Table:
    """Of each own stretch, by its length. A run is counted in the one that lasts longest."""
    source, length = runs.network.source, runs.network.length
    tallies = with_areas(shared_out(runs.table.starting(TALLIED + "*"), source, length), length)
    if "+count" in tallies:
        last, tallies["+count"] = least_of_each(source, -high), np.zeros(len(high), np.int64)
        tallies["+count"][last] = runs.table["+count"][source[last]]
        tallies.setdefault(HEIRS_GROUND, tallies["+ground"])
    return Table({name: column * runs.is_own for name, column in tallies.items()})


def _left(structure: Structure, detail: Detail, heirs: Table, stretches: Table, lasts: Array, tile: Tile) -> Table:
    """The stretches that last and run on under one label are one piece."""
    tree, edges, chains = structure.faces, structure.edges, structure.chains
    stretch = np.flatnonzero(lasts)[np.argsort(edges.first_vertex[np.flatnonzero(lasts)], kind="stable")]
    root = Ancestors(tree.parent).highest(stretch, lambda above: above >= 0)
    first, last, stretches = edges.first_vertex[stretch], edges.last_vertex[stretch], stretches.take(stretch)
    begins = is_run_start(heirs["label"][root]) | (first != np.roll(last, 1))
    piece, pieces = running_total(begins) - 1, heirs.take(root[begins])
    if HEIRS_GROUND in stretches:
        stretches[HEIRS_GROUND] = stretches[HEIRS_GROUND] * (tree.heir_of[root] == stretch)
    pieces.update(summed(stretches, piece, pieces.count))
    pieces.update({name: stretches[name][least_of_each(piece, -abs(stretches[name]))] for name in CARRIED})

    course = last_courses(chains, detail, first[begins], last[np.roll(begins, -1)], tile)
    box, label = line_boxes(*course), np.unique(pieces["label"], return_inverse=True)[1]
    return pieces.adding(wkb=blobs(map(bytes, wkb.lines(*course))), box=box, label_box=group_boxes(box, label)[label])
