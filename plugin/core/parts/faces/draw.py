"""A tile's second job: join and simplify the borders in its rectangle."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ...base.arrays import Array, indexes, least_of_each
from ...base.geometry import group_boxes, line_boxes, range_boxes
from ...base.progress import Progress
from ...base.table import Table
from ...cells.bounds import Bounds
from ...cells.seams import pinned, seams_of, without_seams
from ...generalize.contents import shown_edges
from ...generalize.face_tree import sum_over_leaves
from ...generalize.forest import NEVER, Chains, edge_forest
from ...generalize.generalized import Drawing
from ...generalize.simplify import Detail, simplify
from ...generalize.steps import TOLERANCE
from ...generalize.structure import Structure
from ...model.cells import Role
from ...model.content import Content, ShownFaces
from ...model.ladder import MADE_END, MADE_START
from ..frame import NO_BOX, lies_in
from ..papers.report import report_of
from ..results import Drawn, Sheet
from ..rim import Inside, Rim, inside_of
from ..stitch import rim_table
from ..tallies import HEIRS_GROUND, hashed, of_values
from ..tile import Tile
from .centres import centre_sheet, new_centre_lines
from .figures import with_bare_faces
from .handover import handed_over
from .history import History, history_of
from .remnants import dropped_points, point_sheet, specks_in
from .state import State, carried_in


def draw(tables: dict[str, Table], answers: Table, lent: Array, tile: Tile, progress: Progress) -> Drawn:
    """`lent` has the labels that other tiles use too."""
    if "roster" not in tables:
        sheets, points = point_sheet(carried_in(tables).get("points", Table()), tile)
        centres, lines = centre_sheet(Table(), carried_in(tables).get("lines", Table()), tile, progress)
        return Drawn({**sheets, **centres}, {"points": points, "lines": lines})
    state = State.of(tables)
    history = history_of(state, answers, tile)
    inside, specks = inside_of(history.graph, tile.rectangle), specks_in(state, history, tile)
    faces = _faces(state, history, inside, lent, tile)
    latest = specks.end_of_edge[inside.source_edge]
    structure, drawing = _drawing(state, history, inside, latest, faces, tile, progress)

    points = Table.joined([state.carried.get("points", Table()), dropped_points(state, history, specks, faces)])
    sheets, points = point_sheet(points, tile)
    lines = new_centre_lines(state, history, structure, tile)
    centres, lines = centre_sheet(lines, state.carried.get("lines", Table()), tile, progress)
    handover = {}
    if not tile.is_last:
        pieces = handed_over(state, history, structure, drawing.detail, inside.rim, tile)
        handover = {"pieces": pieces, "points": points, "lines": lines}
    lost = state.figures.lost
    return Drawn(
        {"": Sheet(drawing, faces), **sheets, **centres},
        handover,
        rim_table(inside.rim, np.append(history.tree.first_leaf, -1), _pasts(history), tile),
        _faceless(lost, state, history) if lost.count else Table(),
        {} if tile.rules.is_tight else report_of(state, history, inside, specks, faces, tile),
    )


def _faces(state: State, history: History, inside: Inside, lent: Array, tile: Tile) -> Table:
    """A row for each face of the tree."""
    tree, roster, count = history.tree, history.roster, history.roster.count
    box = range_boxes(_boxes(inside, count)[np.argsort(tree.first_leaf[:count])], tree.first_leaf, tree.leaf_count)
    tallies = Table()
    for name, column in of_values(state.tallies).items():
        by_face = np.append(column, np.zeros(count - len(column), column.dtype))
        tallies[name] = sum_over_leaves(tree.first_leaf, tree.leaf_count, by_face)
    if HEIRS_GROUND in tallies:
        tallies[HEIRS_GROUND] = state.own_ground(count, tile)[tree.heir_of]
    tallies["+drawn"] = np.isfinite(box[:, 0]).astype(np.int64)
    is_shared = ~tile.owns(roster["label_spot"]) | np.isin(roster["label"], lent)
    steps = {"low": history.steps.face_low, "high": history.steps.shown_until}
    heirs = roster.only("key", "label", "label_spot").adding(is_shared=is_shared).take(tree.heir_of)
    return heirs.adding(tallies, box=box, **steps)


def _boxes(inside: Inside, count: int) -> Array:
    """Of what each base face has in the rectangle."""
    graph, rim = inside.graph, inside.rim
    of_rim = line_boxes(*rim.ends, 2 * indexes(len(rim.x) + 1))
    boxes = np.vstack([graph.edge_box, graph.edge_box, of_rim, np.tile(NO_BOX, (count + 1, 1))])
    return group_boxes(boxes, np.concatenate([graph.left_face, graph.right_face, rim.face, indexes(count + 1) - 1]))[1:]


def _drawing(
    state: State, history: History, inside: Inside, latest: Array, faces: Table, tile: Tile, progress: Progress
) -> tuple[Structure, Drawing]:
    tree, steps, rules = history.tree, history.steps, tile.rules
    structure = Structure(tree, steps, *edge_forest(inside.graph, tree, steps, latest, progress))
    whole, origin = state.figures.faces, history.cells.origin if history.cells else indexes(tree.base_count)
    seams = None
    if state.cutting and history.cells and len(latest):
        graph = with_bare_faces(state.cutting.whole, 1)
        source_edge = state.cutting.source_edge[inside.source_edge]
        cutting = replace(state.cutting, whole=graph, source_edge=source_edge, cells=history.cells)
        seams = seams_of(cutting, structure, lies_in(graph.edge_box, tile.rectangle))
        structure = pinned(structure, seams)
    if any(rules.widths[:2]):
        is_house = np.append(np.isin(whole["class"], rules.house_classes), False)[np.minimum(origin, whole.count)]
        with np.errstate(invalid="ignore"):
            structure = replace(structure, bounds=Bounds(structure, history.cells, is_house, rules.units))

    is_drawn = faces["+drawn"] > 0
    rows = faces["key"], faces["low"], faces["high"] * is_drawn, faces["box"], tree.first_leaf, tree.leaf_count
    parts = ShownFaces(*rows, faces["label"])
    drawing = Drawing(
        Content(parts, shown_edges(structure), parts),
        structure.chains,
        _simplified(structure, inside.rim, _level_count(history, tile), tile, progress),
    )
    if seams:
        drawing = _with_made_ends(drawing, len(seams.cutting.whole.x))
        drawing = without_seams(drawing, seams, np.append(whole["label"], 0))
    return structure, _with_hidden(drawing, parts, is_drawn, history)


def _with_made_ends(drawing: Drawing, first_made_point: int) -> Drawing:
    """A border across the rim has no copy without its seams. So a reader must be told which points to leave out."""
    edges, is_made = drawing.content.edges, drawing.chains.point >= first_made_point
    marks = is_made[edges.first_vertex] * np.int64(MADE_START) + is_made[edges.last_vertex] * np.int64(MADE_END)
    edges = replace(edges, id=edges.id + marks * (edges.low == 0))
    return drawing._replace(content=replace(drawing.content, edges=edges))


def _with_hidden(drawing: Drawing, faces: ShownFaces, is_drawn: Array, history: History) -> Drawing:
    """A face that is hidden where two tiers meet has a part there with its label negated, for readers to follow."""
    steps, end = history.steps, history.end
    first = np.flatnonzero(is_drawn & (steps.face_low == 0) & (steps.shown_until == 0) & (faces.id > 0))
    last = np.flatnonzero(is_drawn & (steps.face_high == end) & (steps.shown_until < end))
    low = np.repeat([0, end - 1], [len(first), len(last)])
    hidden = ShownFaces(*(column[np.append(first, last)] for column in vars(faces).values()))
    hidden = replace(hidden, low=low, high=low + 1, record=-hidden.record)
    parts = ShownFaces(*map(np.concatenate, zip(vars(drawing.content.parts).values(), vars(hidden).values())))
    return drawing._replace(content=replace(drawing.content, parts=parts))


def _level_count(history: History, tile: Tile) -> int:
    """As in a whole build, simplifying ends when nothing more happens and all the land is of the smallest size."""
    steps = history.steps
    if not tile.is_last:
        return len(steps.level_step)
    last_change = np.max(steps.shown_until, where=steps.shown_until < history.end, initial=0)
    end = max(np.sqrt(history.graph.face_area.sum()) / tile.rules.law.smallest_size, steps.scale[last_change])
    return int(np.count_nonzero(steps.scale[steps.level_step] <= end))


def _simplified(structure: Structure, rim: Rim, level_count: int, tile: Tile, progress: Progress) -> Detail:
    """The rim is in the way as a border would be, so that no line comes to lie on it."""
    chains, count = structure.chains, len(rim.x)
    x, y = rim.ends
    more = Chains(
        x=np.append(chains.x, x),
        y=np.append(chains.y, y),
        point=np.append(chains.point, np.column_stack([rim.point, np.roll(rim.point, -1)])),
        node_until=np.append(chains.node_until, np.full(2 * count, NEVER, np.int32)),
        offsets=np.append(chains.offsets, len(chains.x) + 2 * indexes(count) + 2),
        high=np.append(chains.high, np.full(count, NEVER)),
    )
    levels, tolerance = structure.steps.level_step[:level_count], tile.tolerances(TOLERANCE)
    detail = simplify(more, levels, tolerance, progress, structure.bounds, by_position=True)
    return Detail(*(column[: len(chains.x)] for column in vars(detail).values()))


def _pasts(history: History) -> Array:
    """For each face and lastly the outside, a hash of what it shows as at every step. One that never shows has 0."""
    steps, jump = history.steps, np.append(history.tree.parent, -1)
    moment = hashed(indexes(history.end + 1))
    life = moment[np.maximum(steps.shown_until, steps.face_low)] - moment[steps.face_low]
    past = np.append((hashed(history.label) | 1) * life, 0)
    while (jump >= 0).any():
        past, jump = past + past[jump], jump[jump]
    return past


def _faceless(lost: Table, state: State, history: History) -> Table:
    face = lost["face"]
    if state.cutting:
        cells, area = state.cutting.cells, state.graph.face_area
        face = np.append(least_of_each(cells.origin, -area * (cells.role != Role.GAP)), -1)[face]
    box = shapely.bounds(shapely.from_wkb(lost["wkb"], on_invalid="ignore"))
    return lost.only("record", "wkb").adding(leaf=np.append(history.tree.first_leaf, -1)[face], box=box)
