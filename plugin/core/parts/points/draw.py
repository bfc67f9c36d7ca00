"""A tile's second job: its own points, and its share of the clusters that they join."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...base.arrays import Array, indexes
from ...base.progress import Progress
from ...base.table import Table
from ...generalize.dropped import point_content
from ...generalize.face_tree import sum_over_leaves
from ...generalize.generalized import Drawing
from ...generalize.simplify import Detail
from ...model.content import Content, ShownFaces
from ...points.structure import point_tree
from .. import fates
from ..results import Drawn, Sheet
from ..tallies import HEIRS_GROUND, TALLIED
from ..tile import Tile
from .decide import DESCRIBED


def draw(state: dict[str, Table], answers: Table, lent: Array, tile: Tile, progress: Progress) -> Drawn:
    """`lent` has the labels that other tiles use too."""
    points, faceless, end = state.get("points", Table()), state.get("faceless", Table()), tile.end - tile.start
    if not points or not tile.owns(points["spot"]).any():
        return Drawn({}, {}, faceless=faceless)
    roster = fates.agreed(points, answers, tile)
    own, merges = np.flatnonzero(tile.owns(points["spot"])), fates.merges_of(roster)
    loser, winner = (fates.leaders(merges)[side] for side in (merges.loser, merges.winner))
    xy = tile.rules.frame.boxes_at(roster["spot"])[:, :2]
    xy[: points.count] = np.column_stack([points["x"], points["y"]])
    tree = point_tree(xy[:, 0], xy[:, 1], np.zeros(roster.count), loser, winner)

    def of_own(values: Array) -> Array:
        by_point = np.zeros(roster.count, values.dtype)
        by_point[own] = values
        return sum_over_leaves(tree.first_leaf, tree.leaf_count, by_point)

    low = np.append(np.zeros(roster.count, np.int64), merges.at)
    tallies = Table({name: of_own(column[own]) for name, column in points.starting(TALLIED).items()})
    is_shared = ~tile.owns(roster["label_spot"]) | np.isin(roster["label"], lent)
    faces = roster.only("key", "spot", "label", "label_spot").adding(is_shared=is_shared).take(tree.heir_of)
    faces = faces.adding(tallies, low=low, high=np.where(tree.parent < 0, end, low[tree.parent]), box=tree.box)
    faces["+drawn"] = np.isin(tree.heir_of, own).astype(np.int64)
    if "+ground" in tallies:
        faces[HEIRS_GROUND] = faces["+drawn"] * 1.0

    has_own = of_own(np.ones_like(own)) > 0
    span = tree.first_leaf, tree.leaf_count
    parts = ShownFaces(faces["key"], low, faces["high"] * has_own, tree.box, *span, faces["label"])
    high, label = np.full(roster.count, end, np.int64), points["label"][own]
    high[loser] = merges.at
    content, chains = point_content(indexes(len(own)), label, xy[own], 0 * own, high[own])
    content = Content(parts, replace(content.edges, left_leaf=label), parts)
    sheets = {"": Sheet(Drawing(content, chains, Detail.none(len(chains.x))), faces)}
    if tile.is_last:
        return Drawn(sheets, {}, faceless=faceless)

    boxes_at, left = tile.rules.frame.boxes_at, points.only(*DESCRIBED).take(own[high[own] == end])
    shares = tallies.adding(cluster=faces["key"], box=boxes_at(faces["spot"])).take(has_own & (tree.parent < 0))
    return Drawn(sheets, {"points": left.adding(box=boxes_at(left["spot"])), "shares": shares}, faceless=faceless)
