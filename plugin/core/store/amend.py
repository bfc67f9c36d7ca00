"""Change the attributes and the description of a file, inside a transaction."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Mapping, Sequence
from typing import Any

from ..base.arrays import Array
from ..model.description import Field
from ..model.ids import LAST_RECORD
from .sql import insert, quoted, select, table_names


def set_meta(db: sqlite3.Connection, **values: Any) -> None:
    rows = [(key, json.dumps(value)) for key, value in values.items()]
    db.executemany("INSERT OR REPLACE INTO tgap_meta VALUES (?, ?)", rows)


def has_value(db: sqlite3.Connection, field: str, value: object) -> bool:
    query = select(["fid"], "tgap_attributes", f"WHERE {quoted(field)} IS ? LIMIT 1")
    return db.execute(query, (value,)).fetchone() is not None


def replace_attributes(db: sqlite3.Connection, old: Array, new: Array, columns: Mapping[str, Sequence[object]]) -> None:
    """Take out the rows of the `old` records, and put in those of the `new`."""
    db.executemany("DELETE FROM tgap_attributes WHERE fid = ?", zip(old.tolist()))
    insert(db, "tgap_attributes", {"fid": new, **columns})


def replace_placeless(db: sqlite3.Connection, old: Array, new: Array) -> None:
    """The same for the records that have no geometry."""
    db.executemany("DELETE FROM tgap_faceless WHERE record = ?", zip(old.tolist()))
    db.executemany("INSERT OR REPLACE INTO tgap_faceless (record, leaf) VALUES (?, -1)", zip(new.tolist()))


def renumber(db: sqlite3.Connection, fields: Sequence[Field], records: Array, fids: Array) -> None:
    """Put other ids in the `fields` that repeat the source's. A merged feature has its heir's, or none."""
    for field in fields if len(records) else ():
        column = quoted(field.name)
        statement = " ".join(["UPDATE tgap_attributes SET", column, "= ? WHERE fid = ?"])
        db.executemany(statement, zip(map(int, fids), map(int, records)))
        if field.merge != "inherit" and "tgap_merged_values" in table_names(db):
            own = select([field.name], "tgap_attributes", "WHERE fid = face_id & ?")
            statement = " ".join(
                ["UPDATE tgap_merged_values SET", column, "= (", own, ") WHERE", column, "<> (", own, ")"]
            )
            db.execute(statement, (LAST_RECORD, LAST_RECORD))
