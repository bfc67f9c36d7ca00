"""A tile's sheets → features with their ids, and blocks in the numbers of the file."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeVar

import numpy as np

from ..base.arrays import Array, indexes, paired
from ..base.progress import Progress
from ..base.table import Table, blobs
from ..generalize.features import versions
from ..generalize.generalized import Drawing
from ..generalize.simplify import KEPT
from ..model.content import Content, Shown, ShownFaces
from ..model.ids import LAST_RECORD, record_of
from ..model.ladder import with_version
from ..model.rows import Grid
from ..store import FIRST_KIND
from ..store.blocks import blocks_of
from .tallies import SEAL, TALLIED, hashed
from .tile import Tile

S = TypeVar("S", bound=Shown)
_NONE = indexes(0)
NO_FEATURES = ShownFaces(_NONE, _NONE, _NONE, np.zeros((0, 4)), _NONE, _NONE, _NONE)


def owner_of(tile: Tile, *, is_stitch: bool = False) -> int:
    """The number of a job's rows in the file. Its leaves, places and edge ids have it in their high bits."""
    return 2 * tile.number + is_stitch


def leaves_of(owner: int, leaves: Array) -> Array:
    """The outside becomes the owner's first leaf, which no face has. So all of a block's leaves are alike."""
    return paired(owner, leaves + 1)


def versions_of(faces: Table) -> Table:
    """At each step, the faces with one label are one feature. The result is of the same form, so it can go in again."""
    faces = faces.take(faces["low"] < faces["high"])
    label, first, number = np.unique(faces["label"], return_index=True, return_inverse=True)
    tallies = dict[object, Array](faces.starting(TALLIED).items())
    found = versions(number, faces["low"], faces["high"], faces["box"], np.zeros(len(number), bool), tallies)
    identity = Table(label=label, label_spot=faces["label_spot"][first]).take(found.record)
    return identity.adding(
        {str(name): one for name, one in found.tallies.items()}, low=found.low, high=found.high, box=found.box
    )


def features_of(found: Table, tile: Tile) -> tuple[ShownFaces, Table]:
    """The rows of these versions, and the `id` and tallies of those that need values of their own."""
    found = found.take(found["+drawn"] > 0)
    label, low = found["label"], found["low"]
    is_itself = (low == 0) & (found[SEAL] == hashed(label))
    ids = np.where(is_itself, label, with_version(label, tile.start + low + 1))
    features = ShownFaces(ids, low, found["high"], found["box"], label, np.ones_like(ids), record_of(label))
    is_new = ~is_itself | ((ids > LAST_RECORD) & (tile.start == 0))
    return features, found.starting(TALLIED).adding(id=ids).take(is_new & ("+count" in found))


def placed(drawing: Drawing, owner: int, *, has_fixed_sides: bool = False) -> Drawing:
    """With the owner's leaves, places and edge ids. Fixed sides are labels, though there are parts."""
    content, edges = drawing.content, drawing.content.edges
    edges = replace(edges, id=paired(owner, edges.id))
    if parts := content.parts:
        parts = replace(parts, first_leaf=leaves_of(owner, parts.first_leaf))
    if parts and not has_fixed_sides:
        edges = replace(
            edges, left_leaf=leaves_of(owner, edges.left_leaf), right_leaf=leaves_of(owner, edges.right_leaf)
        )
    return drawing._replace(content=Content(content.features, edges, parts), first_place=int(paired(owner, 0)))


def packed(name: str, drawing: Drawing, tile: Tile, progress: Progress) -> Table:
    """The blocks of a drawing that is in the tile's own steps."""
    rules, (content, chains, detail, *_) = tile.rules, drawing

    def shown(rows: S) -> S:
        rows = replace(rows, low=rows.low + tile.start, high=rows.high + tile.start)
        return type(rows)(*(column[rows.low < rows.high] for column in vars(rows).values()))

    earlier = np.count_nonzero(rules.steps.level_step < tile.start)
    vertex_high = None if chains.vertex_high is None else chains.vertex_high + tile.start
    drawing = drawing._replace(
        content=Content(shown(content.features), shown(content.edges), content.parts and shown(content.parts)),
        chains=replace(chains, high=chains.high + tile.start, vertex_high=vertex_high),
        detail=replace(detail, level=np.where(detail.level == KEPT, KEPT, detail.level + earlier).astype(np.uint8)),
    )
    blocks = blocks_of(drawing, rules.steps, Grid(rules.frame.window), progress, is_tight=rules.is_tight)
    numbers = np.array([[FIRST_KIND[name] + one.kind, one.low, one.high, *one.cells] for one in blocks], np.int64)
    numbers = numbers.reshape(-1, 7)
    table = Table(zip(("kind", "low", "high"), numbers.T))
    return table.adding(cells=numbers[:, 3:], data=blobs(one.data for one in blocks))


def census(name: str, features: ShownFaces, tile: Tile) -> Table:
    """By how many features a content grows at each step of the file."""
    size = tile.end - tile.start + 1
    change = np.bincount(features.low, minlength=size) - np.bincount(features.high, minlength=size)
    step = np.flatnonzero(change)
    return Table(
        kind=np.full(len(step), FIRST_KIND[name], np.int64),
        step=step + tile.start,
        change=change[step].astype(np.int64),
    )
