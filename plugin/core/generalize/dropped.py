"""Points for the faces that drop out, so that an archipelago or a scatter of farms need not vanish."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, indexes, is_run_start, least_of_each, number_points, ranges
from ..model.content import Content, ShownEdges, ShownFaces
from ..model.planar import PlanarGraph
from .forest import Chains
from .steps import Steps
from .structure import Structure


@dataclass(frozen=True)
class Dropped:
    """What leaves the map without merging. All arrays are (dropped,)."""

    face: Array  # of the tree; -1 for an island of a unit that stays
    record: Array
    low: Array  # the step at which it goes
    high: Array  # and that at which it is back, as part of something larger
    area: Array
    xy: Array  # (dropped, 2)


def dropped_faces(parts: PlanarGraph, source_of_part: Array, structure: Structure, part_of_leaf: Array) -> Dropped:
    """A face's point lies in the part of its heir. One whose part is -1 leaves none."""
    tree, steps, end = structure.faces, structure.steps, len(structure.steps.scale) - 1
    back = np.where(tree.parent < 0, end, steps.face_high)
    face = np.flatnonzero((steps.shown_until < back) & (part_of_leaf[tree.heir_of] >= 0))
    part = part_of_leaf[tree.heir_of[face]]
    return Dropped(
        face, source_of_part[part], steps.shown_until[face], back[face], tree.area[face], inner_points(parts, part)
    )


def inner_points(graph: PlanarGraph, faces: Array) -> Array:
    """(faces, 2): the middle of each face's widest stretch at about half its height."""
    box, level = graph.face_box[faces], np.full(len(graph.face_area) + 1, np.nan)
    level[faces] = box[:, 1] + 0.499 * (box[:, 3] - box[:, 1])
    side = np.append(graph.left_face, graph.right_face)
    half = np.flatnonzero(np.isfinite(level[side]))
    edge = half % len(graph.left_face)
    segments = np.diff(graph.edge_offsets)[edge] - 1
    corner, face = ranges(graph.edge_offsets[edge], segments), np.repeat(side[half], segments)
    a, b = graph.edge_points[corner], graph.edge_points[corner + 1]
    crosses = (graph.y[a] <= level[face]) != (graph.y[b] <= level[face])
    a, b, face = a[crosses], b[crosses], face[crosses]
    x = graph.x[a] + (level[face] - graph.y[a]) / (graph.y[b] - graph.y[a]) * (graph.x[b] - graph.x[a])
    order = np.lexsort((x, face))
    face, west, east = face[order[::2]], x[order[::2]], x[order[1::2]]
    widest, middle = least_of_each(face, west - east), graph.face_box[:, 0].copy()
    middle[face[widest]] = (west + east)[widest] / 2
    return np.column_stack([middle[faces], level[faces]])


def thinned(dropped: Dropped, steps: Steps, spacing: float) -> Array:
    """The step at which each point goes: when a larger one shows in its square of `spacing` × scale."""
    xy, low, high, shown = dropped.xy, dropped.low, dropped.high.copy(), np.argsort(-dropped.area, kind="stable")
    octave = np.ceil(np.log2(steps.scale[steps.level_step] * spacing))
    for step, side in zip(steps.level_step[is_run_start(octave)], 2 ** octave[is_run_start(octave)]):
        shown = shown[high[shown] > step]
        rivals = shown[low[shown] <= step]
        square = number_points(*np.floor(xy[rivals] / side).T)[0]
        high[np.delete(rivals, np.unique(square, return_index=True)[1])] = step
    return high


def point_content(ids: Array, record: Array, xy: Array, low: Array, high: Array) -> tuple[Content, Chains]:
    """A point is stored as an edge of two equal vertices."""
    ids, record, xy, low, high = (values[low < high] for values in (ids, record, xy, low, high))
    point, box = indexes(len(ids)), np.tile(xy, 2)
    x, y = np.repeat(xy, 2, axis=0).T.copy()
    chains = Chains(x, y, np.repeat(point, 2), np.repeat(high, 2), 2 * indexes(len(ids) + 1), high)
    edges = ShownEdges(point + 1, low, high, box, 2 * point, 2 * point + 1, point, np.full(len(ids), -1))
    return Content(ShownFaces(ids, low, high, box, point, np.ones_like(point), record), edges), chains
