"""The tables of the papers: faces, edges and nodes, with the attributes. Ids count from 1."""

from __future__ import annotations

import sqlite3
from collections.abc import Sequence

import numpy as np

from ..base import wkb
from ..base.arrays import Array, batches, offsets_of, ranges
from ..base.progress import Progress
from ..generalize.structure import Structure
from ..model.attributes import Attributes
from ..model.description import Description, Field
from . import RETIRED
from .geopackage import COLUMN_TYPES, GeoPackage
from .sql import insert, quoted, table_names

BOX_COLUMNS = "xmin", "ymin", "xmax", "ymax"
_RANGE = {"imp_low": "REAL", "imp_high": "REAL"}
_REFERENCES = "start_node_id", "end_node_id", "left_face_id", "right_face_id", "parent_edge_id"
_ROWS_AT_ONCE = 100_000


def write_tables(
    file: GeoPackage, description: Description, structure: Structure, attributes: Attributes, progress: Progress
) -> None:
    _write_attributes(file, attributes, progress.part(0, 0.05))
    if description.is_compact or not attributes.has_papers_tables:
        return
    create_papers_tables(file, description, has_values_id=attributes.values_of_face is not None)
    _write_faces(file, structure, attributes, progress.part(0.05, 0.35))
    _write_edges(file, structure, progress.part(0.35, 0.85))
    _write_nodes(file, structure, progress.part(0.85, 1))


def public_ids(index: Array) -> Array:
    return np.where(index < 0, -1, index + 1)


def edge_columns(low: Array, high: Array, *references: Array) -> dict[str, Array]:
    """From importances, and the indexes of the start and end node, the left and right face, and the parent."""
    return {"imp_low": low, "imp_high": high, **dict(zip(_REFERENCES, map(public_ids, references)))}


def create_values(file: GeoPackage, fields: Sequence[Field]) -> None:
    file.create_table("tgap_attributes", "fid", {field.name: COLUMN_TYPES[field.kind] for field in fields})
    if merged := {field.name: COLUMN_TYPES[field.kind] for field in fields if field.merge != "inherit"}:
        file.create_table("tgap_merged_values", "face_id", merged)


def create_papers_tables(file: GeoPackage, description: Description, *, has_values_id: bool) -> None:
    class_kind = next((field.kind for field in description.fields if field.name == description.class_field), "text")
    columns = {
        "parent_face_id": "INTEGER",
        **_RANGE,
        "imp_own": "REAL",
        "class": COLUMN_TYPES[class_kind],
        **dict.fromkeys(["area", *BOX_COLUMNS], "REAL"),
        **dict.fromkeys(["source_fid", "attributes_id", *["values_id"] * has_values_id], "INTEGER"),
    }
    file.create_table("tgap_faces", "face_id", columns)
    file.create_table("tgap_edges", "edge_id", {**_RANGE, **dict.fromkeys(_REFERENCES, "INTEGER")}, "LINESTRING")
    file.create_table("tgap_nodes", "node_id", {**_RANGE, "imp_low": "REAL DEFAULT 0"}, "POINT")


def retire_papers_tables(db: sqlite3.Connection) -> bool:
    """Take them out of the GeoPackage's contents, under other names. Returns whether it had them.

    To drop them, SQLite would read all their pages, which takes longer than the update that has outdated them.
    """
    if "tgap_faces" not in table_names(db):
        return False
    for table, retired in RETIRED.items():
        db.execute("DELETE FROM gpkg_geometry_columns WHERE table_name = ?", (table,))
        db.execute("DELETE FROM gpkg_contents WHERE table_name = ?", (table,))
        db.execute(" ".join(["ALTER TABLE", quoted(table), "RENAME TO", quoted(retired)]))
    return True


def _write_attributes(file: GeoPackage, attributes: Attributes, progress: Progress) -> None:
    create_values(file, attributes.fields)
    columns = dict(zip((field.name for field in attributes.fields), attributes.columns))
    insert(file.db, "tgap_attributes", {"fid": attributes.records, **columns}, progress)
    if attributes.merged:
        order = np.argsort(attributes.merged_ids)  # In any other, SQLite leaves its pages a third empty.
        merged = {name: np.array(column, object)[order] for name, column in attributes.merged.items()}
        insert(file.db, "tgap_merged_values", {"face_id": attributes.merged_ids[order], **merged}, progress.quiet())


def _write_faces(file: GeoPackage, structure: Structure, attributes: Attributes, progress: Progress) -> None:
    own_values = {} if attributes.values_of_face is None else {"values_id": attributes.values_of_face}
    faces, steps = structure.faces, structure.steps
    source = attributes.source_of_face[faces.heir_of]
    values = {
        "parent_face_id": public_ids(faces.parent),
        "imp_low": steps.importance[steps.face_low],
        "imp_high": steps.importance[steps.face_high],
        "imp_own": faces.importance,
        "area": faces.area,
        **dict(zip(BOX_COLUMNS, faces.box.T)),
        "source_fid": attributes.feature_ids[source],
        "attributes_id": attributes.records[source],
        **own_values,
    }
    if attributes.class_column is not None:
        values["class"] = np.array(attributes.class_column, object)[source]
    insert(file.db, "tgap_faces", values, progress)


def _write_edges(file: GeoPackage, structure: Structure, progress: Progress) -> None:
    """A joined edge has no geometry of its own: it is the edges that were joined into it."""
    edges, chains, importance = structure.edges, structure.chains, structure.steps.importance
    references = edges.start_node, edges.end_node, edges.left_face, edges.right_face, edges.joined_into

    def values(some: slice) -> dict[str, Array]:
        low, high = importance[edges.low[some]], importance[edges.high[some]]
        return edge_columns(low, high, *(index[some] for index in references))

    base_count = np.count_nonzero(edges.low == 0)
    sizes = (edges.last_vertex - edges.first_vertex + 1)[:base_count]
    for some in batches(sizes, 4 * _ROWS_AT_ONCE):
        vertex = ranges(edges.first_vertex[some], sizes[some])
        lines = wkb.lines(chains.x[vertex], chains.y[vertex], offsets_of(sizes[some]), file.geometry_header)
        part = progress.part(some.start / len(edges.low), some.stop / len(edges.low))
        insert(file.db, "tgap_edges", {"geom": lines, **values(some)}, part)
    insert(file.db, "tgap_edges", values(slice(base_count, None)), progress.part(base_count / len(edges.low), 1))


def _write_nodes(file: GeoPackage, structure: Structure, progress: Progress) -> None:
    nodes = structure.nodes
    for start in range(0, len(nodes.x), _ROWS_AT_ONCE):
        progress.reach(start / len(nodes.x))
        some = slice(start, start + _ROWS_AT_ONCE)
        points = wkb.points(nodes.x[some], nodes.y[some], file.geometry_header)
        insert(file.db, "tgap_nodes", {"geom": points, "imp_high": structure.steps.importance[nodes.high[some]]})
