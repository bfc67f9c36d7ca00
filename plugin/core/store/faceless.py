"""The source features that no map shows as themselves: duplicates, and those without a geometry."""

from __future__ import annotations

import sqlite3
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array
from .geopackage import GeoPackage
from .sql import insert, select

_COLUMNS = "record", "leaf", "xmin", "ymin", "xmax", "ymax", "wkb"


class Faceless(NamedTuple):
    record: Array  # from 1
    leaf: Array  # that stands for it, or -1
    box: Array  # (features, 4) NaN if it is nowhere
    wkb: list[bytes | None]

    @classmethod
    def nowhere(cls, records: Array) -> Faceless:
        return cls(records, np.full(len(records), -1), np.full((len(records), 4), np.nan), [None] * len(records))


def write_faceless(file: GeoPackage, faceless: Faceless) -> None:
    file.db.execute(
        "CREATE TABLE tgap_faceless"
        " (record INTEGER PRIMARY KEY, leaf INTEGER, xmin REAL, ymin REAL, xmax REAL, ymax REAL, wkb BLOB)"
    )
    file.add_extension("tgap_faceless")
    insert_faceless(file.db, faceless)


def insert_faceless(db: sqlite3.Connection, faceless: Faceless) -> None:
    insert(db, "tgap_faceless", dict(zip(_COLUMNS, [*faceless[:2], *faceless.box.T, faceless.wkb])), replacing=True)


def read_faceless(db: sqlite3.Connection) -> Faceless:
    rows = db.execute(select(_COLUMNS, "tgap_faceless")).fetchall()
    record, leaf = np.array([row[:2] for row in rows], np.int64).reshape(-1, 2).T
    box = np.array([row[2:6] for row in rows], np.float64).reshape(-1, 4)
    return Faceless(record, leaf, box, [row[-1] for row in rows])
