"""The tables that tell of a file as a whole: its description, its steps and its counts."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..base.arrays import Array
from ..base.codec import encode
from ..model.description import Description
from . import FORMAT_VERSION
from .geopackage import GeoPackage
from .sql import insert, insert_row

_TABLES = {
    "tgap_meta": "(key TEXT PRIMARY KEY, value TEXT NOT NULL)",
    "tgap_scale_law": "(scale REAL, step INTEGER PRIMARY KEY, imp_sel REAL, level INTEGER, face_count INTEGER)",
    "tgap_steps": "(imp_sel BLOB NOT NULL)",
    "tgap_counts": "(content TEXT PRIMARY KEY, counts BLOB NOT NULL)",
}


def create_outline(file: GeoPackage, importance: Array, recipe: dict[str, Any]) -> None:
    """With what no update of the map changes: the importance of each step, and the recipe."""
    for table, columns in _TABLES.items():
        file.db.execute(f"CREATE TABLE {table} {columns}")
        file.add_extension(table)
    insert_row(file.db, "tgap_steps", imp_sel=encode(importance.view(np.int64)[None]))
    insert_row(file.db, "tgap_meta", key="recipe", value=json.dumps(recipe))


def put_outline(db: sqlite3.Connection, description: Description, counts: Mapping[str, Array]) -> None:
    """`counts` has, for each content, the number of features at each step."""
    data = description.to_json()
    db.execute("DELETE FROM tgap_scale_law")
    insert(db, "tgap_scale_law", data.pop("law"))
    data["format_version"] = FORMAT_VERSION if description.has_features or description.is_compact else 1
    db.executemany("REPLACE INTO tgap_meta VALUES (?, ?)", [(key, json.dumps(value)) for key, value in data.items()])
    db.execute("DELETE FROM tgap_counts")
    insert(db, "tgap_counts", {"content": list(counts), "counts": [encode(one[None]) for one in counts.values()]})
