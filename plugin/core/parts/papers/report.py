"""What a tile that has drawn tells for the papers' tables. Steps are those of the file.

Every tier has:

    fates       of its own faces, in their order: `key`, `target`, `step`, and the importance `at` which it is due
    stand-ins   `key`, `record` and `ground`
    lasts       the faces that it draws to their end, or to that of the tier: `key` and `high`
    specks      a `high` for the `point` hashes of the islands of units that go after the first tier
    joints      of units: for the `point` hash of each, that of an older vertex of its island as `anchor`

The first also has what lies in its rectangle:

    faces       `key`, and its share of the area, of the box and of the tallies
    islands     the `high` of each
    nodes       `xy`
    edges       with no joint: `sides` and `nodes` (left and right, start and end), `size` and `island`
    vertices    their `xy`
    crossing    the other edges. A joint is node -1, and `tips` has the x and y of both ends.
    crossing vertices
    rim         see `stitch.py`. Its leaves are rows of `faces`.
"""

from __future__ import annotations

import numpy as np

from ...base.arrays import Array, indexes, numbered, owners, position_hashes, ranges
from ...base.table import Table
from ...base.units import Units
from ...model.description import Kind
from ...model.ids import record_of
from ...model.planar import PlanarGraph
from ...store.tables import BOX_COLUMNS
from ..faces.history import History
from ..faces.remnants import OwnSpecks
from ..faces.state import State
from ..fates import STAYS
from ..frame import lies_in
from ..rim import Inside
from ..stitch import rim_table
from ..tallies import IMPORTANCE, of_values
from ..tile import Tile

HAS_CELLS = "has cells"


def report_of(
    state: State, history: History, inside: Inside, specks: OwnSpecks, faces: Table, tile: Tile
) -> dict[str, Table]:
    """`faces` has a row for each face of the tile's tree."""
    if state.cutting:
        return {HAS_CELLS: Table()}
    roster = state.roster
    goes = np.flatnonzero(tile.owns(roster["spot"]) & (roster["step"] != STAYS))
    fates = roster.only("key", "target", "step", "at").take(goes[np.argsort(roster["turn"][goes])])
    stand_ins = roster.take(slice(state.tallies.count, None))
    lasts = faces.only("key", "high").take((history.tree.parent < 0) & (faces["+drawn"] > 0) & (faces["high"] > 0))
    report = {
        "fates": fates.adding(step=fates["step"] + tile.start),
        "stand-ins": stand_ins.only("key", "ground").adding(record=record_of(stand_ins["label"])),
        "lasts": lasts.adding(high=lasts["high"] + tile.start),
    }
    if tile.rules.kind is Kind.UNITS:
        report.update(_marks(state.figures.patches, inside, specks, tile))
    return report if tile.start else {**report, **_base(state, inside, specks, faces, tile)}


def _base(state: State, inside: Inside, specks: OwnSpecks, faces: Table, tile: Tile) -> dict[str, Table]:
    graph, count, patches = inside.graph, state.tallies.count, state.figures.patches
    box, is_drawn = faces["box"][:count], faces["+drawn"][:count] > 0
    own = of_values(state.tallies).adding(state.tallies.only(IMPORTANCE))
    kept = np.flatnonzero(is_drawn | np.any([column != 0 for column in own.values()], axis=0))
    is_cut = is_drawn & ~lies_in(state.graph.face_box, tile.rectangle)
    area = np.where(is_cut, _areas(inside, is_cut, box, tile.rules.units), state.graph.face_area * is_drawn)
    key = state.roster["key"][:count]
    own = own.adding(dict(zip(BOX_COLUMNS, box.T)), key=key, area=area, is_drawn=is_drawn)
    row = np.full(count + 1, -1, np.int32)
    row[kept] = indexes(len(kept))

    island = patches.piece if tile.rules.kind is Kind.UNITS else np.zeros(len(patches.face_area), np.int64)
    high = np.full(island.max() + 1, tile.rules.last_step + 1, np.int32)
    high[island[specks.patch]] = specks.step
    edges = Table(
        sides=row[np.column_stack([graph.left_face, graph.right_face])],
        size=np.diff(graph.edge_offsets).astype(np.int32),
        island=island[patches.left_face[inside.source_edge]].astype(np.int32),
    )
    return {
        "faces": own.take(kept),
        "islands": Table(high=high),
        **_with_geometry(edges, graph, first_joint=len(state.graph.x)),
        "rim": rim_table(inside.rim, row, np.append(key, 0), tile),
    }


def _with_geometry(edges: Table, graph: PlanarGraph, first_joint: int) -> dict[str, Table]:
    xy, offsets = np.column_stack([graph.x, graph.y]), graph.edge_offsets
    tip = graph.edge_points[np.column_stack([offsets[:-1], offsets[1:] - 1])]
    is_node, node = tip < first_joint, np.full(tip.shape, -1, np.int32)
    node[is_node], sample = numbered(tip[is_node])
    edges, is_inner = edges.adding(nodes=node), is_node.all(axis=1)

    def vertices(which: Array) -> Table:
        return Table(xy=xy.take(graph.edge_points[ranges(offsets[:-1][which], edges["size"][which])], axis=0))

    return {
        "nodes": Table(xy=xy.take(tip[is_node][sample], axis=0)),
        "edges": edges.take(is_inner),
        "vertices": vertices(is_inner),
        "crossing": edges.take(~is_inner).adding(tips=xy[tip[~is_inner]]),
        "crossing vertices": vertices(~is_inner),
    }


def _areas(inside: Inside, is_wanted: Array, box: Array, units: Units) -> Array:
    """Of what the wanted faces have in the rectangle. Each is measured from a corner of its box, to keep its digits."""
    graph, rim, is_wanted = inside.graph, inside.rim, np.append(is_wanted, False)
    stretch = np.flatnonzero(is_wanted[rim.face])
    face, start, end, sign = [rim.face[stretch]], [], [], [np.ones(len(stretch))]
    for side, turn in (graph.left_face, 1), (graph.right_face, -1):
        edge = np.flatnonzero(is_wanted[side])
        segments = np.diff(graph.edge_offsets)[edge] - 1
        corner = ranges(graph.edge_offsets[edge], segments)
        face.append(side[edge][owners(segments)])
        sign.append(np.full(len(corner), turn))
        start.append(graph.edge_points[corner])
        end.append(graph.edge_points[corner + 1])

    def ends(on_rim: Array, points: list[Array]) -> tuple[Array, Array]:
        point = np.concatenate(points)
        return units.equal_area(np.append(rim.x[on_rim], graph.x[point]), np.append(rim.y[on_rim], graph.y[point]))

    (x0, y0), (x1, y1), owner = ends(stretch, start), ends((stretch + 1) % len(rim.x), end), np.concatenate(face)
    south = units.equal_area(box[owner, 0], box[owner, 1])[1]
    return np.bincount(owner, np.concatenate(sign) * (x0 - x1) * ((y0 - south) + (y1 - south)) / 2, len(box))


def _marks(patches: PlanarGraph, inside: Inside, specks: OwnSpecks, tile: Tile) -> dict[str, Table]:
    """An island is known by the vertices in view that it shares with no other. They are the source's, or joints."""
    graph, of_edge = inside.graph, patches.piece[patches.left_face]
    island, of_point = of_edge[owners(np.diff(patches.edge_offsets))], np.zeros(len(patches.x), np.int64)
    of_point[patches.edge_points] = island
    point = np.setdiff1d(patches.edge_points, patches.edge_points[of_point[patches.edge_points] != island])
    point = point[lies_in(np.tile(np.column_stack([patches.x[point], patches.y[point]]), 2), tile.window)]
    island, mark = of_point[point], position_hashes(patches.x[point], patches.y[point])
    high, anchor = (np.full(len(patches.face_area), -1, np.int64) for _ in range(2))
    high[patches.piece[specks.patch]], anchor[island] = specks.step + tile.start, mark
    is_joint = graph.edge_points >= len(patches.x)
    joint, edge = graph.edge_points[is_joint], inside.source_edge[owners(np.diff(graph.edge_offsets))[is_joint]]
    return {
        "specks": Table(point=mark, high=high[island]).take((high[island] >= 0) & bool(tile.start)),
        "joints": Table(point=position_hashes(graph.x[joint], graph.y[joint]), anchor=anchor[of_edge[edge]]),
    }
