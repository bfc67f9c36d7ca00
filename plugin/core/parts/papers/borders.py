"""The base edges and nodes of the whole layer. Edges that rims have cut are glued again, without their joints.

Where two tiles disagree on the face at their rim, a stub runs along it, as in the blocks. Its ends stay nodes.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from ...base.arrays import (
    Array,
    batches,
    components,
    find,
    indexes,
    number_points,
    offsets_of,
    owners,
    position_hashes,
    ranges,
    unpaired,
)
from ...base.progress import Progress
from ...base.table import Table
from ...generalize.forest import NEVER, chain_darts
from ...model.ladder import LAST_STEP, STEPS_PER_OCTAVE
from ..plan import Tier
from ..stitch import addressed, stubs_of
from .merges import Names
from .shelf import Shelf

_VERTICES_AT_ONCE = 400_000
_MOST_TIERS = LAST_STEP // STEPS_PER_OCTAVE


class Borders(NamedTuple):
    """The rows of the shelf's `edges`. A *dart* is an edge in one direction, as in `generalize/forest.py`."""

    face: Array  # (darts,) the base face on its left, or -1
    node: Array  # (darts,) where it starts
    latest: Array | None  # (edges,) the step at which its island goes, if any does


def borders_of(shelf: Shelf, names: Names, tier: Tier, progress: Progress) -> Borders:
    """Adds the glued edges, their vertices and their nodes to the shelf."""
    tiles, first_node, first_island = shelf.numbers("faces"), shelf.offsets("nodes"), shelf.offsets("islands")
    crossing, face_of_row = [], {}
    for place, number in enumerate(tiles):
        progress.check()
        face_of_row[number] = face = np.append(names.base(shelf.part("faces", number, "key")["key"]), np.int32(-1))
        for name in "edges", "crossing":
            edges = shelf.part(name, number)
            edges = edges.adding(
                sides=face[edges["sides"]],
                nodes=np.where(edges["nodes"] < 0, -1, edges["nodes"] + first_node[place]).astype(np.int32),
                island=(edges["island"] + first_island[place]).astype(np.int32),
            )
            if name == "edges":
                shelf.put(name, number, edges.only("sides", "nodes", "island"))
            else:
                crossing.append(edges)
    after = max(tier.tiles) + 1
    crossing.append(_stubs(shelf, face_of_row, tier, after))
    links = _glue(Table.joined(crossing), shelf, after, progress)
    latest = _latest(shelf, links)
    return Borders(shelf.column("edges", "sides").ravel(), shelf.column("edges", "nodes").ravel(), latest)


def _stubs(shelf: Shelf, face_of_row: dict[int, Array], tier: Tier, part: int) -> Table:
    """As crossing edges on no island, whose vertices it adds to the shelf."""
    mail, found = defaultdict(list), [(np.zeros((0, 2), np.int32), np.zeros((0, 2)))]
    for number, face in face_of_row.items():
        rim = shelf.part("rim", number)
        rim = rim.adding(leaf=face[unpaired(rim["leaf"])[1] - 1])
        for receiver, rows in addressed(rim, tier.tiles[number], tier):
            mail[receiver].append(rows)
    for number in sorted(mail):
        edges, chains = stubs_of(Table.joined(mail[number]), tier.tiles[number])
        found.append((np.column_stack([edges.left_leaf, edges.right_leaf]), np.column_stack([chains.x, chains.y])))
    sides, xy = map(np.vstack, zip(*found))
    shelf.put("crossing vertices", part, Table(xy=xy))
    none = np.full(sides.shape, -1, np.int32)
    return Table(
        sides=sides.astype(np.int32), size=none[:, 0] + 3, island=none[:, 0], nodes=none, tips=xy.reshape(-1, 2, 2)
    )


def _glue(pieces: Table, shelf: Shelf, part: int, progress: Progress) -> Array:
    """Adds parts from that number on. Returns the (n, 2) islands that hang together over a rim."""
    face, node, tips = pieces["sides"].ravel(), pieces["nodes"].ravel(), pieces["tips"].reshape(-1, 2)
    loose = np.flatnonzero(node < 0)
    joint, sample = number_points(*tips[loose].T)
    degree = np.bincount(joint)
    one, other = (loose[np.argsort(joint, kind="stable")[offsets_of(degree)[:-1][degree == 2] + nth]] for nth in (0, 1))
    links = pieces["island"][np.column_stack([one, other]) >> 1]
    fits = (face[one] == face[other ^ 1]) & (face[one ^ 1] == face[other]) & (links >= 0).all(axis=1)
    partner = indexes(len(node))
    partner[one[fits]], partner[other[fits]] = other[fits], one[fits]
    dart, offsets = chain_darts(partner, np.where(partner == indexes(len(node)), NEVER, 0))

    tip = np.column_stack([dart[offsets[:-1]], dart[offsets[1:] - 1] ^ 1])
    kept = np.unique(joint[np.isin(loose, tip)])
    node[loose] = shelf.offsets("nodes")[-1] + find(kept, joint)
    shelf.put("nodes", part, Table(xy=tips[loose[sample[kept]]]))

    is_first = np.isin(indexes(len(dart)), offsets)
    first, size = offsets_of(pieces["size"])[dart >> 1], pieces["size"][dart >> 1]
    skipped, count = ~is_first, size - 2 + is_first + np.roll(is_first, -1)
    edges = Table(
        sides=face[np.column_stack([tip[:, 0], tip[:, 0] ^ 1])],
        size=np.diff(offsets_of(count)[offsets]).astype(np.int32),
        island=pieces["island"][tip[:, 0] >> 1],
        nodes=node[tip],
    )
    for number, some in enumerate(batches(edges["size"], _VERTICES_AT_ONCE), part):
        progress.check()
        own = slice(offsets[some.start], offsets[some.stop])
        xy, is_back = shelf.ranges("crossing vertices", "xy", first[own], size[own]), dart[own] & 1
        start = offsets_of(size[own])[:-1] + np.where(is_back, size[own] - 1 - skipped[own], skipped[own])
        shelf.put("edges", number, edges.take(some))
        shelf.put("vertices", number, Table(xy=xy.take(ranges(start, count[own], 1 - 2 * is_back), axis=0)))
    return links[fits]


def _latest(shelf: Shelf, links: Array) -> Array | None:
    high = shelf.column("islands", "high")
    if shelf.offsets("specks")[-1]:
        point, step = _in_the_source(shelf.column("specks", "point"), shelf), shelf.column("specks", "high")
        order = np.lexsort((step, point))
        point, step = point[order], step[order]
        for number in shelf.numbers("edges"):
            edges = shelf.part("edges", number, "size", "island")
            mark = find(point, position_hashes(*shelf.part("vertices", number)["xy"].T))
            island = edges["island"][owners(edges["size"])]
            is_marked = (mark >= 0) & (island >= 0)
            np.minimum.at(high, island[is_marked], step[mark[is_marked]])
    if high.min() == high.max():
        return None
    whole = components(len(high), *links.T)
    earliest = np.full(len(high), high.max())
    np.minimum.at(earliest, whole, high)
    return np.append(earliest[whole], high.max())[shelf.column("edges", "island")]


def _in_the_source(point: Array, shelf: Shelf) -> Array:
    """In place of each joint, a vertex of its island."""
    joint, first = np.unique(shelf.column("joints", "point"), return_index=True)
    anchor = shelf.column("joints", "anchor")[first]
    for _ in range(_MOST_TIERS):
        row = find(joint, point)
        point[row >= 0] = anchor[row[row >= 0]]
        if (row < 0).all():
            break
    return point
