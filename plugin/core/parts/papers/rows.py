"""The rows of the three tables, a batch at a time."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ...base import wkb
from ...base.arrays import Array, indexes, offsets_of, ranges
from ...base.progress import Progress
from ...base.table import Table
from ...model.ladder import FIRST_FACE_VALUES
from ...store.tables import BOX_COLUMNS, edge_columns, public_ids
from ...task import Task
from ..tallies import HEIRS_GROUND, IMPORTANCE, SEAL, TALLIED, hashed
from .joins import Forest
from .merges import Merged, Names
from .shelf import Shelf

Rows = tuple[str, dict[str, Any]]  # a table's name, and columns
ValuesOf = Callable[[Table, Array], dict[str, list[object]]]  # from tallies and records
_AT_ONCE = 50_000
_EXTREMES = dict(zip(BOX_COLUMNS, [(np.minimum, np.inf)] * 2 + [(np.maximum, -np.inf)] * 2))


def shelve_tree(shelf: Shelf, names: Names, merged: Merged, has_values: bool, progress: Progress) -> None:
    """The shelf gets `tree`, with a row for each face. It is worked out a column at a time."""
    lineage, heir = merged

    def put(**columns: Array) -> None:
        progress.check()
        for start in range(0, lineage.face_count, _AT_ONCE):
            shelf.put("tree", start, Table(columns).take(slice(start, start + _AT_ONCE)))

    put(**dict(zip(("parent", "high"), lineage.parents_and_highs())))
    put(low=np.append(np.zeros(lineage.base_count, np.int32), lineage.moment), record=names.records(shelf)[heir])
    face = {number: names.base(shelf.part("faces", number, "key")["key"]) for number in shelf.numbers("faces")}
    tallied = [name for name in shelf.columns("faces") if name[0] in TALLIED and (has_values or name == IMPORTANCE)]
    for name in "area", *BOX_COLUMNS, *tallied:
        (ufunc, neutral), own = _EXTREMES.get(name, (np.add, 0)), np.zeros(0)
        for number, rows in face.items():
            share = shelf.part("faces", number, name)[name]
            own = own if len(own) else np.full(names.base_count + 1, neutral, share.dtype)
            own[rows] = ufunc(own[rows], share)
        if name == HEIRS_GROUND:
            own = np.append(own[:-1], np.zeros(names.count - names.base_count))
            own[names.of(shelf.column("stand-ins", "key"))] = shelf.column("stand-ins", "ground")
            put(**{name: own[heir]})
        else:
            put(**{name: lineage.totals(ufunc, own[:-1])})


def face_rows(shelf: Shelf, importance: Array, task: Task, values_of: ValuesOf | None) -> Iterator[Rows]:
    """A face that is not just one source feature gets values of its own, if any field is merged."""
    spool, class_field = task.spool, task.options.class_field
    index_of_record = np.zeros(spool.records.max() + 1, np.int32)
    index_of_record[spool.records] = indexes(len(spool))
    classes = spool.coded(class_field) if class_field else None
    class_values = np.array(classes.values if classes else [], object)
    for start in shelf.numbers("tree"):
        faces = shelf.part("tree", start)
        record = faces["record"].astype(np.int64)
        source, values_id = index_of_record[record], record.copy()
        if values_of:
            own = np.flatnonzero((faces["low"] > 0) | (faces[SEAL] != hashed(record)))
            values_id[own] = FIRST_FACE_VALUES + start + own + 1
            if len(own):
                yield "tgap_merged_values", {"face_id": values_id[own], **values_of(faces.take(own), record[own])}
        columns = {
            "parent_face_id": public_ids(faces["parent"]),
            "imp_low": importance[faces["low"]],
            "imp_high": importance[faces["high"]],
            "imp_own": faces[IMPORTANCE],
            **faces.only("area", *BOX_COLUMNS),
            "source_fid": spool.feature_ids[source],
            "attributes_id": record,
            "values_id": values_id,
        }
        yield "tgap_faces", {**columns, **({"class": class_values[classes.codes[source]]} if classes else {})}


def edge_rows(shelf: Shelf, parts: list[int], forest: Forest, importance: Array, header: bytes) -> Iterator[Rows]:
    """A base edge runs in the direction of its chain."""
    starts = dict(zip(shelf.numbers("edges"), shelf.offsets("edges").tolist()))
    for number in parts:
        edges, start = shelf.part("edges", number, "sides", "nodes", "size"), starts[number]
        if not edges.count:
            continue
        some, size, offsets = slice(start, start + edges.count), edges["size"], offsets_of(edges["size"])
        is_reversed = forest.is_reversed[some]
        vertex = ranges(offsets[:-1] + (size - 1) * is_reversed, size, np.where(is_reversed, -1, 1))
        x, y = shelf.part("vertices", number)["xy"].take(vertex, axis=0).T
        lines = wkb.lines(x, y, offsets, header)
        nodes, sides = (np.where(is_reversed, edges[name].T[::-1], edges[name].T) for name in ("nodes", "sides"))
        low, high = np.zeros(edges.count), importance[forest.high[some]]
        yield "tgap_edges", {"geom": lines, **edge_columns(low, high, *nodes, *sides, forest.parent[some])}


def joined_rows(shelf: Shelf, importance: Array) -> Iterator[Rows]:
    for number in shelf.numbers("joined"):
        if (edges := shelf.part("joined", number)).count:
            low, high = importance[edges["low"]], importance[edges["high"]]
            yield "tgap_edges", edge_columns(low, high, *edges["nodes"].T, *edges["sides"].T, edges["parent"])


def node_rows(shelf: Shelf, forest: Forest, importance: Array, header: bytes) -> Iterator[Rows]:
    for number, start in zip(shelf.numbers("nodes"), shelf.offsets("nodes").tolist()):
        if len(xy := shelf.part("nodes", number)["xy"]):
            high = forest.node_high[start + indexes(len(xy))]
            yield "tgap_nodes", {"geom": wkb.points(xy[:, 0], xy[:, 1], header), "imp_high": importance[high]}
