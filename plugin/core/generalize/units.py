"""Units, such as countries: a feature is one face however many parts it has, and only specks of islands go."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..base.arrays import Array, indexes, least_of_each
from ..base.geometry import group_boxes
from ..model.planar import OUTSIDE, PlanarGraph
from ..model.stakes import Stakes

MOST_LASTING = 5000  # So many units are few enough to draw at any scale.


@dataclass(frozen=True)
class Specks:
    """The islands that may go: those that are not the largest part of any feature."""

    face: Array  # (specks,) the largest face of each, in the graph of parts
    size: Array  # (specks,) in the units of the coordinates
    of_edge: Array  # (edges,) or -1


def specks_of(graph: PlanarGraph, source_of_face: Array) -> Specks:
    island = graph.piece
    box = group_boxes(graph.face_box, island)
    may_go = np.setdiff1d(island, island[least_of_each(source_of_face, -graph.face_area)])
    speck = np.full(len(box), -1)
    speck[may_go] = indexes(len(may_go))
    size = (box[may_go, 2:] - box[may_go, :2]).max(axis=1)
    return Specks(least_of_each(island, -graph.face_area)[may_go], size, speck[island[graph.left_face]])


def whole_features(graph: PlanarGraph, stakes: Stakes) -> tuple[PlanarGraph, Stakes]:
    """The same borders, with one face for each feature."""
    count = len(graph.face_area)
    source, unit = np.unique(stakes.source[:count], return_inverse=True)
    own = source, indexes(len(source)), np.ones(len(source))
    guests = stakes.source[count:], unit[stakes.face[count:]], stakes.share[count:]
    return with_faces_joined(graph, unit), Stakes(*map(np.concatenate, zip(own, guests)))


def with_faces_joined(graph: PlanarGraph, group: Array) -> PlanarGraph:
    """One face for each group. No group may be empty."""
    beside = np.append(group, OUTSIDE)
    return replace(
        graph,
        left_face=beside[graph.left_face],
        right_face=beside[graph.right_face],
        face_area=np.bincount(group, graph.face_area),
        face_box=group_boxes(graph.face_box, group),
    )
