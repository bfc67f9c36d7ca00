"""Open a built file, and read its tables."""

from __future__ import annotations

import json
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from threading import local
from typing import Any

import numpy as np

from ..base.arrays import Array
from ..base.codec import decode
from ..base.errors import Rebuilt, TgapError
from ..base.text import tr
from ..model.description import Description
from ..model.scale_law import Cut
from . import FORMAT_VERSION
from .faceless import Faceless, read_faceless
from .readers import reading
from .sql import select, table_names
from .transactions import snapshot

_LAW_COLUMNS = "scale", "step", "imp_sel", "level", "face_count"


class File:
    """It keeps no file open between calls, so the file can be replaced.

    Every call raises `TgapError` if the file is gone or damaged, and `Rebuilt` if it is another build.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        with self._open() as db:
            self.description = self._describe(db)
            self.is_format_1 = not self.description.has_features
            has_faces = self.is_format_1 or "tgap_faces" in table_names(db)
            self.has_papers_tables = has_faces and not self.description.is_compact
        self._thread = local()
        self._faceless: Faceless | None = None

    def recipe(self) -> dict[str, Any]:
        """How to build it again. Empty for a file of release 1.0."""
        with self.connection() as db:
            row = db.execute("SELECT value FROM tgap_meta WHERE key = 'recipe'").fetchone()
            return dict(json.loads(row[0])) if row else {}

    def faceless(self) -> Faceless:
        if self._faceless is None:
            with self.connection() as db:
                self._faceless = read_faceless(db)
        return self._faceless

    def step_importances(self) -> Array:
        """The `imp_sel` of every step, and lastly the `imp_high` of the last face."""
        with self.connection() as db:
            return decode(db.execute("SELECT imp_sel FROM tgap_steps").fetchone()[0], 1)[0].view(np.float64)

    def cut_at_importance(self, imp_sel: float) -> Cut:
        return self.description.law.at_step(int(np.searchsorted(self.step_importances(), imp_sel, "right")) - 1)

    def damage(self) -> list[str]:
        """What SQLite finds wrong with its own pages, and blocks on which the R-tree and their table disagree."""
        unlisted = "SELECT 'tgap_rtree lacks ' || id FROM tgap_blocks WHERE id NOT IN (SELECT id FROM tgap_rtree)"
        lost = "SELECT 'tgap_blocks lacks ' || id FROM tgap_rtree WHERE id NOT IN (SELECT id FROM tgap_blocks)"
        with self.connection() as db:
            return [
                text
                for query in ("PRAGMA quick_check", unlisted, lost)
                for (text,) in db.execute(query)
                if text != "ok"
            ]

    def geometries(self, table: str) -> list[bytes]:
        """The WKB of the rows of a table that have a geometry, in the order of the ids."""
        with self.connection() as db:
            rows = db.execute(select(["geom"], table, "WHERE geom IS NOT NULL ORDER BY rowid"))
            return [blob[8:] for (blob,) in rows]

    def table(self, name: str, columns: Sequence[str]) -> dict[str, Array]:
        """Whole numeric columns of one of the papers' tables, in the order of the ids."""
        with self.connection() as db:
            cursor = db.execute(select(columns, name, "ORDER BY rowid"))
            parts = [np.array(rows, np.float64) for rows in iter(lambda: cursor.fetchmany(100_000), [])]
        values = np.concatenate(parts) if parts else np.zeros((0, len(columns)))
        return {
            column: np.nan_to_num(row).astype(np.int64) if column.endswith("_id") else row
            for column, row in zip(columns, values.T)
        }

    def values_ids(self) -> Array:
        """`tgap_faces.values_id`, which has more digits than a float."""
        with self.connection() as db:
            rows = db.execute("SELECT CAST(ifnull(values_id, 0) AS INTEGER) FROM tgap_faces ORDER BY rowid")
            return np.fromiter((value for (value,) in rows), np.int64)

    @contextmanager
    def connection(self) -> Iterator[sqlite3.Connection]:
        """A connection to the very build that was opened. Calls inside it share it, and an update waits for its end."""
        if hasattr(self._thread, "db"):
            yield self._thread.db
            return
        with self._open() as db:
            self.require_same_build(db)
            self._thread.db = db
            try:
                yield db
            finally:
                del self._thread.db

    def require_same_build(self, db: sqlite3.Connection) -> None:
        (build_id,) = db.execute("SELECT value FROM tgap_meta WHERE key = 'build_id'").fetchone()
        if json.loads(build_id) != self.description.build_id:
            raise Rebuilt(tr("{path} has been built anew. Reload the layer.").format(path=self.path))

    @contextmanager
    def _open(self) -> Iterator[sqlite3.Connection]:
        try:
            if not self.path.is_file():
                raise TgapError(tr("{path} does not exist. It may have been moved or deleted.").format(path=self.path))
            with reading(self.path), closing(snapshot(self.path)) as db:
                yield db
        except (sqlite3.Error, OSError, KeyError, TypeError, ValueError) as error:
            message = tr(
                "{path} is damaged, incomplete or not a GeoPackage ({cause}). Copy it again, or build it anew."
            )
            raise TgapError(message.format(path=self.path, cause=error)) from error

    def _describe(self, db: sqlite3.Connection) -> Description:
        if "tgap_meta" not in table_names(db):
            message = tr(
                "{path} is not a tGAP file. To make one, add its polygons as an ordinary layer and build from that."
            )
            raise TgapError(message.format(path=self.path))
        data = {key: json.loads(value) for key, value in db.execute("SELECT key, value FROM tgap_meta")}
        if data["format_version"] > FORMAT_VERSION:
            message = tr("{path} has format version {found}, and this tGAP reads up to {known}. Update the plugin.")
            raise TgapError(message.format(path=self.path, found=data["format_version"], known=FORMAT_VERSION))
        knots = db.execute(select(_LAW_COLUMNS, "tgap_scale_law", "ORDER BY step")).fetchall()
        return Description.from_json({**data, "law": dict(zip(_LAW_COLUMNS, zip(*knots)))})
