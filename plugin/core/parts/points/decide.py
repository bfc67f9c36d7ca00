"""A tile's first job: cluster the points that it has in view, up to the end of its tier."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Array
from ...base.plane import Plane
from ...base.progress import Progress
from ...base.table import Table
from ...intake.shapes import shapes_of
from ...model.ids import record_of
from ...model.ladder import scale_at
from ...points.clusters import cluster
from ...topology.parts import POINTS, found_parts
from ...topology.repairs import Repairs
from .. import fates
from ..frame import lies_in
from ..plan import by_class
from ..repairs import own_faceless, own_repairs
from ..results import Decided
from ..tallies import summed, with_areas
from ..tile import Tile

DESCRIBED = *fates.IDENTITY, "x", "y", "given", "favour"


def decide(given: dict[str, Table], tile: Tile, progress: Progress) -> Decided:
    """The first tier has `pieces`. A later one has `points`, and the `shares` that any tile has in their clusters."""
    pieces, repairs, rules, state = given.get("pieces", Table()), Repairs(), tile.rules, {}
    points = _of_the_source(pieces, repairs) if pieces.count else _of_the_tier_before(given)
    told, asked = Table(), Table()
    if points.count:
        points = points.take(_ranked(points, tile))
        until = None if tile.is_last else rules.law.smallest_size * float(scale_at(tile.end - 1))
        loser, winner, distance = cluster(Plane.of(points["x"], points["y"], rules.units), progress, until)
        if pieces.count:
            on_top = points.take(loser[distance == 0])
            repairs.add("coincident", on_top["piece"], on_top["x"], on_top["y"])

        step = tile.own_step(np.maximum(distance / rules.law.smallest_size, rules.first_change))
        goes = step < tile.end - tile.start
        points = points.adding(step=np.full(points.count, fates.STAYS, np.int64), target=points["key"].copy())
        points["step"][loser[goes]], points["target"][loser[goes]] = step[goes], points["key"][winner[goes]]
        is_deep = lies_in(rules.frame.boxes_at(points["spot"]), tile.rectangle.grown(-tile.halo))
        told, asked = fates.told(points, ~is_deep, tile), fates.asked(points, tile.owns(points["spot"]), tile)
        state["points"] = points
    if not pieces.count:
        return Decided(state, told, asked)
    state["faceless"] = own_faceless(pieces, points["piece"], tile)
    return Decided(state, told, asked, own_repairs(repairs, pieces, tile))


def _of_the_source(pieces: Table, repairs: Repairs) -> Table:
    x, y, _, piece = found_parts(shapes_of(pieces["wkb"].tolist(), "point"), POINTS, repairs)
    points = pieces.take(piece).adding(x=x, y=y)
    return points.only(*DESCRIBED).adding(with_areas(points, np.ones(len(x))), piece=piece)


def _of_the_tier_before(given: dict[str, Table]) -> Table:
    if not (points := given.get("points")):
        return Table()
    shares = given["shares"]
    return points.only(*DESCRIBED).adding(summed(shares, fates.rows_of(points, shares["cluster"]), points.count))


def _ranked(points: Table, tile: Tile) -> Array:
    """The most important first. A class that the plan does not list is rare."""
    key, class_size = points["key"], by_class(tile.rules.class_sizes, points["class"], 0)
    return np.lexsort((key, record_of(key), class_size, -points["favour"], -points["given"]))
