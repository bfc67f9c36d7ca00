"""Where the test data is, and a look inside a file."""

import sqlite3
from contextlib import closing
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "tests" / "data"
SHARED = ROOT.parent / "shared" / "data"


def sql(path, statement, *values):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(statement, values).fetchall()


def count(path, table, condition="1"):
    return sql(path, f"SELECT count(*) FROM {table} WHERE {condition}")[0][0]
