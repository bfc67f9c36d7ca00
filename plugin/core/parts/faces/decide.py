"""A tile's first job: cut and merge all that it has in view, up to the end of its tier."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...base.arrays import Array, indexes, round_digits
from ...base.progress import Progress
from ...base.table import Table
from ...cells.cutting import Cutting, cut_into_cells
from ...cells.delaunay import Tangled
from ...cells.ribbons import measures_of
from ...cells.shares import cell_ranking
from ...cells.ways import narrow_faces
from ...generalize.classes import Compatibility
from ...generalize.merge import Merges, Ranking, merge_faces
from ...model.cells import Role
from ...model.description import Kind
from ...model.ladder import scale_at
from ...model.planar import OUTSIDE
from ...options.widths import Widths
from ...polygons.cover import tangled_warning
from ...topology.repairs import Repairs
from .. import fates
from ..frame import lies_in, meets
from ..repairs import own_repairs
from ..results import Decided
from ..tallies import COVER, HEIRS_GROUND, IMPORTANCE, SEAL, SEEN, class_cover, hashed, shared_out
from ..tile import Tile
from .figures import Figures, figures_of
from .state import State, only_carried

_SOON = 4  # A face that is so many times too wide at the end of the tier is not cut, nor small enough to merge.


def decide(given: dict[str, Table], tile: Tile, progress: Progress) -> Decided:
    pieces, repairs, warnings = given.get("pieces", Table()), Repairs(), list[str]()
    carried = {name: table for name, table in given.items() if name != "pieces"}
    figures = figures_of(pieces, tile, repairs, progress) if pieces.count else None
    done = Table() if tile.start or not pieces.count else own_repairs(repairs, pieces, tile)
    if figures is None:
        return Decided(only_carried(carried), Table(), Table(), done)

    classes, face_class = np.unique(figures.faces["class"], return_inverse=True)
    ranking = _ranking(figures.faces, classes, face_class, tile)
    try:
        cutting = _cut(figures, classes, ranking, tile, progress) if any(tile.rules.widths[:2]) else None
    except Tangled:
        cutting, warnings = None, [tangled_warning()]
    roster, tallies, graph = figures.faces.only(*fates.IDENTITY), figures.own, figures.graph
    heirs_ground = figures.faces.get(HEIRS_GROUND, np.zeros(roster.count))
    roster["ground"] = np.where(roster["key"] < 0, tallies.get(HEIRS_GROUND, 0), heirs_ground)
    if cutting:
        ranking, graph = cell_ranking(cutting, ranking, tile.rules.law, tile.rules.goes_by_area), cutting.graph
        roster, tallies = _with_cells(roster, tallies, cutting, ranking, tile)
    origin = cutting.cells.origin if cutting else indexes(roster.count)
    roster[SEEN[IMPORTANCE]] = ranking.importance
    if ranking.cover is not None:
        roster[SEEN[COVER]] = ranking.cover * (cutting.cells.role <= Role.STRIP if cutting else 1)
    if tile.start and ranking.cover is not None:
        ranking = replace(ranking, mixes=_mixes(figures.faces, np.where(roster["key"] < 0, -1, origin), classes, tile))

    merges = Merges.none(ranking.importance)
    if not tile.rules.keeps_faces:
        merges = merge_faces(graph, ranking, progress, ties_by_leader=True)
    scale = np.sqrt(merges.at / tile.rules.density) / tile.rules.law.smallest_size
    step, count = np.minimum(tile.own_step(scale), tile.end - tile.start - 1), roster.count
    roster = fates.with_fates(roster, merges, step, tile)
    alone = Table(
        leader=fates.leaders(merges)[merges.alone], since=np.append(np.zeros(count, np.int64), step)[merges.alone]
    )

    none = np.zeros(roster.count - count, bool)
    is_deep = lies_in(graph.face_box, tile.rectangle.grown(-tile.halo)) & (tile.rules.kind is not Kind.UNITS)
    is_drawn = meets(graph.face_box, tile.rectangle)
    is_drawn |= np.any([column != 0 for column in tallies.values()], axis=0)
    state = State(figures, cutting, roster, tallies, alone, carried)
    return Decided(
        state.tables(),
        fates.told(roster, np.append(~is_deep, none), tile),
        fates.asked(roster, np.append(is_drawn, none), tile),
        done,
        warnings,
        (0, 0) if tile.start else (repairs.overlap_area * tile.rules.units.metres**2, float(graph.face_area.sum())),
    )


def _ranking(faces: Table, classes: Array, face_class: Array, tile: Tile) -> Ranking:
    rules, number = tile.rules, {mark: place for place, mark in enumerate(classes.tolist())}
    listed: dict[int, dict[int, float]] = {}
    for one, other, score in rules.compatibility:
        if one in number and other in number:
            listed.setdefault(number[one], {})[number[other]] = score
    return Ranking(
        importance=round_digits(faces[IMPORTANCE]),
        density=rules.density,
        face_class=face_class,
        compatibility=Compatibility(listed, rules.unlisted),
        cover=None if rules.kind is Kind.PLAIN else faces[COVER],
        until=np.inf if tile.is_last else float(rules.importance_at(scale_at(tile.end - 1))),
    )


def _mixes(faces: Table, origin: Array, classes: Array, tile: Tile) -> dict[int, dict[int, float]]:
    """What the tiers before have merged into each face whose `origin` is not -1."""
    marks = np.array(tile.rules.main_classes, np.int64)
    if not len(marks):
        return {}
    cover = np.column_stack([faces[class_cover(place)] for place in range(len(marks))])[origin]
    cover[(marks == faces["class"][origin, None]) | (origin < 0)[:, None]] = 0
    own = np.maximum(faces[COVER][origin] - cover.sum(axis=1), 0).tolist()
    cover[:, ~np.isin(marks, classes)] = 0
    number, own_class = (np.searchsorted(classes, one).tolist() for one in (marks, faces["class"][origin]))
    mixes: dict[int, dict[int, float]] = {}
    for face, place, part in zip(*(axis.tolist() for axis in np.nonzero(cover)), cover[cover != 0].tolist()):
        mixes.setdefault(face, {own_class[face]: own[face]})[number[place]] = part
    return mixes


def _cut(figures: Figures, classes: Array, ranking: Ranking, tile: Tile, progress: Progress) -> Cutting | None:
    rules, graph, widths = tile.rules, figures.graph, Widths(*tile.rules.widths)
    before = np.inf if tile.is_last else float(scale_at(tile.end))
    if not meets(graph.edge_box[graph.right_face == OUTSIDE], tile.window).any():
        widths = widths._replace(gap=0)
    with np.errstate(all="ignore"):  # Some faces have no border.
        measures = measures_of(graph, ranking.face_class, rules.units)
        chosen = None if rules.way_classes is None else np.flatnonzero(np.isin(classes, rules.way_classes)).tolist()
        narrow = narrow_faces(graph, measures, ranking.face_class, [""] * (len(classes) + rules.has_classes), chosen)
        is_due = (measures.width < _SOON * widths.narrow * before) & ~figures.faces["is_hidden"]
        narrow = narrow._replace(is_cut=narrow.is_cut & is_due, is_way=narrow.is_way & is_due)
        narrow = narrow._replace(is_door=narrow.is_door & is_due[graph.left_face] & is_due[graph.right_face])
        return cut_into_cells(graph, measures, narrow, ranking, widths, rules.law, rules.units, progress, before)


def _with_cells(roster: Table, tallies: Table, cutting: Cutting, ranking: Ranking, tile: Tile) -> tuple[Table, Table]:
    """A face's tallies go to its cells in the rectangle. Those that decide merges go by where a cell's middle is."""
    cells, graph, frame = cutting.cells, cutting.graph, tile.rules.frame
    origin, box, is_gap = cells.origin, graph.face_box, cells.role == Role.GAP
    is_cell = (cells.role != Role.FACE) | (np.bincount(origin[~is_gap]) > 1)[origin]
    order = np.flatnonzero(~is_gap)[np.argsort(origin[~is_gap], kind="stable")]
    is_in = meets(box, tile.rectangle)
    is_in |= np.bincount(origin, is_in & ~is_gap)[origin] == 0
    order = order[is_in[order]]
    shares = shared_out(tallies, origin[order], graph.face_area[order])
    tallies = Table({name: np.zeros(len(origin), column.dtype) for name, column in shares.items()})
    for name, column in shares.items():
        tallies[name][order] = column

    cell = np.flatnonzero(is_cell)
    spot = frame.spots(*((box[cell, :2] + box[cell, 2:]) / 2).T)
    is_here = tile.owns(spot)
    tallies[IMPORTANCE][cell] = ranking.importance[cell] * is_here
    for name in (name for name in tallies if name.startswith(COVER)):
        tallies[name][cells.role > Role.STRIP] = 0
    if ranking.cover is not None:
        tallies[COVER][cell] = ranking.cover[cell] * (is_here & (cells.role[cell] <= Role.STRIP))

    roster = roster.take(origin)
    shape = hashed(roster["key"][cell], spot, graph.face_area[cell], tile.number)
    order = np.argsort(shape, kind="stable")
    shape[order] += indexes(len(cell)) - np.searchsorted(shape[order], shape[order])  # Two halves may be alike.
    roster["key"][cell], roster["spot"][cell] = -1 - shape, tile.middle
    roster["ground"][cell] = tallies[HEIRS_GROUND][cell] if HEIRS_GROUND in tallies else 0
    tallies[SEAL][cell] += shape * (is_gap[cell] & is_here)
    return roster, tallies
