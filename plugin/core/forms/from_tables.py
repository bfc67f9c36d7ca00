"""The faces, edges and vertices of a file in parts, from its papers' tables. Its blocks have them tile by tile."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, cycles, find, indexes, least_of_each, offsets_of, paired, ranges
from ..base.errors import TgapError
from ..base.progress import Progress
from ..base.text import tr
from ..generalize.face_tree import Ancestors
from ..model.rows import Edges, Faces, Vertices
from ..store.read import Store

_RANGE = "imp_low", "imp_high"
_LINE_HEAD = 9  # bytes of WKB before the coordinates


class TableRows(NamedTuple):
    """As the blocks of a whole build have them, but with no boxes, and of leaves only a face's first."""

    faces: Faces
    edges: Edges
    vertices: Vertices
    importance: Array  # all that the tables name. A `low` or `high` is an index into it.


def rows_from_tables(store: Store, progress: Progress) -> TableRows:
    faces = store.table("tgap_faces", ["parent_face_id", "attributes_id", "imp_own", *_RANGE])
    progress.check()
    edges = store.table("tgap_edges", ["parent_edge_id", "start_node_id", "end_node_id", *_RANGE])
    progress.check()
    importance = np.unique(np.concatenate([table[name] for table in (faces, edges) for name in _RANGE]))

    def lasting(table: dict[str, Array], width: int) -> Array:
        matrix = np.zeros((width, len(table["imp_low"])), np.int64)
        matrix[0], matrix[1:3] = indexes(matrix.shape[1]) + 1, np.searchsorted(importance, [table[n] for n in _RANGE])
        return matrix

    rows = Faces(lasting(faces, Faces.WIDTH)), Edges(lasting(edges, Edges.WIDTH))
    rows[0].first_leaf[:], rows[0].record[:] = _first_leaves(faces), faces["attributes_id"]
    vertices, rows[1].first_vertex[:], rows[1].segment_count[:] = _chained(edges, store.geometries("tgap_edges"), store)
    return TableRows(*rows, vertices, importance)


def _first_leaves(faces: dict[str, Array]) -> Array:
    """The base face that each is reached from by way of its more important children."""
    parent = faces["parent_face_id"] - 1
    child = np.flatnonzero(parent >= 0)
    child, leaf = child[least_of_each(parent[child], -faces["imp_own"][child])], indexes(len(parent))
    leaf[parent[child]] = child
    while ((further := leaf[leaf]) != leaf).any():
        leaf = further
    return leaf


def _chained(edges: dict[str, Array], lines: list[bytes], store: Store) -> tuple[Vertices, Array, Array]:
    """The vertices in the order of the chains, and for each edge its first one and its number of segments."""
    start, end, base = edges["start_node_id"], edges["end_node_id"], np.flatnonzero(edges["imp_low"] == 0)
    size, rest = np.divmod(np.fromiter(map(len, lines), np.int64, len(lines)) - _LINE_HEAD, 16)
    if not np.array_equal(base, indexes(len(lines))) or rest.any() or (size < 2).any():
        message = tr("In {path}, tgap_edges.geom does not have a line for each base edge. Build it anew.")
        raise TgapError(message.format(path=store.path))
    parent = np.maximum(edges["parent_edge_id"] - 1, -1)
    chain = Ancestors(parent).highest(indexes(len(parent)), lambda above: above >= 0).astype(np.int64)

    def part_with(own: Array, node: Array) -> Array:
        """The base edge in each edge's chain whose `own` node is that one, or -1."""
        keys = paired(chain, own)[base]
        order = np.argsort(keys)
        return np.append(order, -1)[find(keys[order], paired(chain, node))]

    first, last, following = part_with(start, start), part_with(end, end), part_with(start, end)[base]
    is_last = last[chain[base]] == base
    following[is_last] = first[chain[base]][is_last]
    if min(first.min(), last.min()) < 0 or not np.array_equal(np.sort(following), base):
        message = tr("The joined edges in {path} do not run from end to end of their parts. Build it anew.")
        raise TgapError(message.format(path=store.path))

    order = cycles(following, np.where(first[chain[base]] == base, -1, base))[0]
    stored, place = (size - 1 + is_last)[order], np.empty_like(base)
    place[order] = offsets_of(stored)[:-1]
    xy = np.frombuffer(b"".join([line[_LINE_HEAD:] for line in lines]), "<i8").reshape(-1, 2)
    matrix = np.zeros((Vertices.WIDTH, stored.sum()), np.int64)
    matrix[0], matrix[2:] = indexes(stored.sum()), xy.take(ranges(offsets_of(size)[order], stored), axis=0).T
    return Vertices(matrix), place[first], place[last] + size[last] - 1 - place[first]
