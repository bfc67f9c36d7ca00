"""Read a built file."""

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
from ..base.cache import Cache
from ..base.codec import decode
from ..base.errors import Rebuilt, TgapError
from ..base.geometry import Window
from ..base.progress import Progress
from ..base.text import tr
from ..model.description import Description
from ..model.rows import Edges, Faces, Grid, L, R, Vertices
from ..model.scale_law import Cut
from . import EDGES, FACES, FORMAT_VERSION, VERTICES
from .geopackage import set_default_style
from .readers import reading
from .sql import connect_read_only, select, select_by_id, table_names

_WIDTH = {FACES: Faces.WIDTH, EDGES: Edges.WIDTH + 4, VERTICES: Vertices.WIDTH}
_LAW_COLUMNS = "scale", "step", "imp_sel", "level", "face_count"
_CACHED_BYTES = 56_000_000
_BLOCKS_AT_ONCE = 100


class Store:
    """A `RowSource` on a file. It keeps no file open between calls, so the file can be replaced.

    Every call raises `TgapError` if the file is gone or damaged, and `Rebuilt` if it is another build.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        with self._open() as db:
            self.description = self._describe(db)
        self.grid = Grid(self.description.extent)
        self._cache: Cache[Array] = Cache(_CACHED_BYTES)
        self._thread = local()

    def faces(self, window: Window, cut: Cut, progress: Progress) -> Faces:
        return self._shown(Faces, self._blocks(FACES, window, cut.step, progress), window, cut)

    def edges(self, window: Window, cut: Cut, progress: Progress) -> Edges:
        return self._shown(Edges, self._blocks(EDGES, window, cut.step, progress), window, cut)

    def vertices(self, window: Window, cut: Cut, progress: Progress) -> Vertices:
        is_simplified = cut.level == self.description.law.at_step(cut.step).level
        vertices = Vertices.joined(self._blocks(VERTICES, window, cut.step if is_simplified else 0, progress))
        shown = np.flatnonzero(vertices.is_shown(cut))
        return vertices.take(shown[np.argsort(vertices.id[shown], kind="stable")])

    def attributes(self, faces: Faces, columns: Sequence[int]) -> list[Sequence[object]]:
        fields = [self.description.fields[column] for column in columns]
        if not fields or not len(faces):
            return [()] * len(faces)
        names = [field.name for field in fields]
        merged = [place for place, field in enumerate(fields) if field.merge != "inherit"]
        with self.connection() as db:
            rows = _lookup(db, "tgap_attributes", "fid", names, faces.record.tolist())
            if merged:
                rows = [list(row) for row in rows]
                totals = _lookup(db, "tgap_merged_values", "face_id", [names[i] for i in merged], faces.id.tolist())
                for row, values in zip(rows, totals):
                    for place, value in zip(merged, values):
                        row[place] = value
        return rows

    def locate(self, table: str, ids: Sequence[int], progress: Progress) -> Window | None:
        with self.connection() as db:
            if table == "edges":
                sides = select_by_id(db, ["edge_id", "left_face_id", "right_face_id"], "tgap_edges", ids)
                ids = [max(row[1:]) for row in sides]
            boxes = np.array(select_by_id(db, ["face_id", "xmin", "ymin", "xmax", "ymax"], "tgap_faces", ids))
        return Window(*boxes[:, 1:3].min(axis=0).tolist(), *boxes[:, 3:].max(axis=0).tolist()) if len(boxes) else None

    def distinct_values(self, column: int, limit: int) -> list[object]:
        with self.connection() as db:
            query = select([self.description.fields[column].name], "tgap_attributes", "GROUP BY 1 LIMIT ?")
            return [value for (value,) in db.execute(query, (limit,))]

    def style(self) -> str:
        query = "SELECT styleQML FROM layer_styles WHERE f_table_name = 'tgap_faces' ORDER BY useAsDefault DESC"
        with self.connection() as db:
            row = db.execute(query).fetchone() if "layer_styles" in table_names(db) else None
        return row[0] if row else ""

    def save_style(self, qml: str) -> None:
        try:
            with closing(sqlite3.connect(self.path)) as db, db:
                set_default_style(db, "tgap_faces", qml)
        except sqlite3.Error as error:
            message = tr("The style could not be saved in {path} ({cause}). Check that you may write to the file.")
            raise TgapError(message.format(path=self.path, cause=error)) from error

    def all_rows(self, kind: type[R], progress: Progress) -> R:
        """The faces or edges of all steps, ascending by id."""
        number = FACES if kind is Faces else EDGES
        with self.connection() as db:
            blocks = []
            for (data,) in db.execute("SELECT data FROM tgap_blocks WHERE id >> 32 = ?", (number,)):
                progress.check()
                blocks.append(decode(data, _WIDTH[number])[: kind.WIDTH])
        return kind.joined(blocks).by_id()

    def count_blocks(self, window: Window, step: int) -> int:
        """What a view would cost, without reading it."""
        with self.connection() as db:
            return len(_block_ids(db, window, step))

    def step_importances(self) -> Array:
        """The `imp_sel` of every step, and lastly the `imp_high` of the last face."""
        with self.connection() as db:
            return decode(db.execute("SELECT imp_sel FROM tgap_steps").fetchone()[0], 1)[0].view(np.float64)

    def cut_at_importance(self, imp_sel: float) -> Cut:
        return self.description.law.at_step(int(np.searchsorted(self.step_importances(), imp_sel, "right")) - 1)

    def edge_low(self, edge_id: int) -> float | None:
        with self.connection() as db:
            return next((low for _, low in select_by_id(db, ["edge_id", "imp_low"], "tgap_edges", [edge_id])), None)

    def damage(self) -> list[str]:
        """What SQLite finds wrong with its own pages, and blocks that the R-tree does not list."""
        unlisted = "SELECT 'tgap_rtree lacks ' || id FROM tgap_blocks WHERE id NOT IN (SELECT id FROM tgap_rtree)"
        with self.connection() as db:
            return [text for query in ("PRAGMA quick_check", unlisted) for (text,) in db.execute(query) if text != "ok"]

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

    @contextmanager
    def connection(self) -> Iterator[sqlite3.Connection]:
        """A connection to the very build that was opened. Calls inside it share it."""
        if hasattr(self._thread, "db"):
            yield self._thread.db
            return
        with self._open() as db:
            (build_id,) = db.execute("SELECT value FROM tgap_meta WHERE key = 'build_id'").fetchone()
            if json.loads(build_id) != self.description.build_id:
                raise Rebuilt(tr("{path} has been built anew. Reload the layer.").format(path=self.path))
            self._thread.db = db
            try:
                yield db
            finally:
                del self._thread.db

    @contextmanager
    def _open(self) -> Iterator[sqlite3.Connection]:
        try:
            if not self.path.is_file():
                raise TgapError(tr("{path} does not exist. It may have been moved or deleted.").format(path=self.path))
            with reading(self.path), closing(connect_read_only(self.path)) as db:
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

    def _shown(self, kind: type[L], blocks: list[Array], window: Window, cut: Cut) -> L:
        """The last four columns of a block are its rows' boxes."""
        if not blocks:
            return kind()
        matrix = np.concatenate(blocks, axis=1)
        rows = kind(matrix[: kind.WIDTH])
        return kind(rows.take(rows.is_shown(cut) & self.grid.meets(matrix[-4:], window)).matrix.astype(np.int64))

    def _blocks(self, kind: int, window: Window, step: int, progress: Progress) -> list[Array]:
        with self.connection() as db:
            ids = [number for number in _block_ids(db, window, step) if number >> 32 == kind]
            found = {number: block for number in ids if (block := self._cache.get(number)) is not None}
            missing = [number for number in ids if number not in found]
            for start in range(0, len(missing), _BLOCKS_AT_ONCE):
                progress.check()
                some = missing[start : start + _BLOCKS_AT_ONCE]
                for number, data in select_by_id(db, ["id", "data"], "tgap_blocks", some):
                    block = decode(data, _WIDTH[kind])
                    found[number] = self._cache.keep(number, block if kind == VERTICES else block.astype(np.int32))
            return [found[number] for number in sorted(ids)]


def _block_ids(db: sqlite3.Connection, window: Window, step: int) -> list[int]:
    query = (
        "SELECT id FROM tgap_rtree"
        " WHERE xmax >= ? AND ymax >= ? AND xmin <= ? AND ymin <= ? AND step_low <= ? AND step_high > ?"
    )
    return [number for (number,) in db.execute(query, (*window, step, step))]


def _lookup(db: sqlite3.Connection, table: str, key: str, columns: list[str], ids: list[int]) -> list[Any]:
    found = {row[0]: row[1:] for row in select_by_id(db, [key, *columns], table, ids)}
    return [found[number] for number in ids]
