"""Read the rows of a built file."""

from __future__ import annotations

import copy
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ..base.arrays import Array, find, ranges
from ..base.cache import Cache
from ..base.codec import decode
from ..base.errors import TgapError
from ..base.geometry import Window
from ..base.progress import UNWATCHED, Progress
from ..base.text import tr
from ..model.content import GEOMETRY_OF_CONTENT
from ..model.ids import LAST_RECORD
from ..model.rows import Edges, Faces, Grid, L, R, Vertices
from ..model.scale_law import Cut
from . import BLOCK_BITS, EDGES, FACES, FIRST_KIND, PARTS, VERTICES, style_table
from .file import File
from .geopackage import set_default_style
from .layout import Layout, owners_of
from .lineage import holders
from .lookup import look_up
from .search import edges_with, features_with
from .sql import select, select_by_id, table_names

_WIDTH = {FACES: Faces.WIDTH, EDGES: Edges.WIDTH + 4, VERTICES: Vertices.WIDTH, PARTS: Faces.WIDTH}
_PLACE = [0, 1, -4, -3, -2, -1]  # the columns of id, first step and box
_CACHED_BYTES = 56_000_000
_BLOCKS_AT_ONCE, _FACES_AT_ONCE = 100, 30_000


class Store(File):
    """A `RowSource` on one content of a file: at first the layer itself."""

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self.grid, self.content_name = Grid(self.description.grid_extent), ""
        self._cache: Cache[Array] = Cache(_CACHED_BYTES)
        self._contents: dict[str, Store] = {}
        self._last_listed: tuple[object, list[int]] = None, []
        self.layout: Layout | None = None  # of a file in parts
        if self.description.is_in_parts:
            with self.connection() as db:
                self.layout = Layout(db, self.description)

    def content(self, name: str) -> Store:
        self.description.require_content(name)
        if name not in self._contents:
            other, law = copy.copy(self), self.description.law
            other.content_name, other.has_papers_tables, other._contents = name, False, {}
            law = replace(law, face_count=other._counts()[law.step])
            other.description = replace(self.description, geometry=GEOMETRY_OF_CONTENT[name], law=law, contents=())
            self._contents[name] = other
        return self._contents[name]

    def faces(self, window: Window, cut: Cut, progress: Progress) -> Faces:
        margin = self._margin(cut)
        return self._widened(self.rows(Faces, FACES, window.grown(margin), cut.step, progress), margin)

    def faces_with(self, ids: Sequence[int], cut: Cut, progress: Progress) -> Faces:
        if self.layout:
            faces = features_with(self, self.layout, np.array(ids, np.int64), cut.step, progress)
            return self._widened(faces, self._margin(cut))
        window = self.locate("faces", ids, progress)
        faces = Faces() if window is None else self.faces(window, cut, progress)
        return faces.take(find(np.sort(ids), faces.id) >= 0)

    def all_faces(self, cut: Cut, progress: Progress) -> Iterator[Faces]:
        """Those of the whole map; of a large one in parts, a tile at a time."""
        if not self.layout or self.count(cut) <= _FACES_AT_ONCE:
            yield self.faces(self.description.extent, cut, progress)
            return
        for matrix in self._by_tile(FACES, cut.step, progress):
            yield self._widened(Faces(matrix), self._margin(cut))

    def all_edges(self, cut: Cut, progress: Progress) -> Iterator[tuple[Window, Array]]:
        """In parts: for each tile a window, and the ids of its edges. Some of those are inside a feature."""
        for matrix in self._by_tile(EDGES, self.step_of_lines(cut), progress):
            yield self.grid.around(matrix[-4:]), matrix[0]

    def parts(self, window: Window, cut: Cut, progress: Progress) -> Faces:
        """The faces that features are made of."""
        parts = self.rows(Faces, PARTS, window, cut.step, progress)
        return parts.take(parts.record > 0) if self.layout else parts

    def edges(self, window: Window, cut: Cut, progress: Progress) -> Edges:
        """Where there are parts, a side is that of their feature, and an edge inside a feature is left out."""
        step = self.step_of_lines(cut)
        with self.connection():
            edges = self.rows(Edges, EDGES, window, step, progress)
            if not self.description.has_features or self.description.geometry == "point":
                return edges
            parts = self.rows(Faces, PARTS, window, step, progress)
            feature = parts.record
            if self.layout and step != cut.step:
                feature = holders(self, self.layout, parts, step, cut.step, progress).record
        sides = edges.matrix[-2:]
        sides[:] = np.append(np.maximum(feature, -1), -1)[parts.holding(sides.ravel())].reshape(2, -1)
        return edges.take(edges.left_leaf != edges.right_leaf)

    def vertices(self, window: Window, cut: Cut, progress: Progress, of: Edges | None = None) -> Vertices:
        law, step = self.description.law, self.step_of_lines(cut)
        since = step if cut.level == law.at_step(step).level else law.first_step_of(cut.level)
        since = max(since, self.layout.start_of(step) - 1) if self.layout else since
        with self.connection():
            blocks = self.blocks(self.block_ids(VERTICES, window, since, step), progress)
        vertices = Vertices.joined(blocks) if of is None else Vertices.within(of.spans(), blocks)
        shown = vertices.is_shown(cut).nonzero()[0]
        return vertices.take(shown[vertices.id[shown].argsort(kind="stable")])

    def step_of_lines(self, cut: Cut) -> int:
        """The step whose edges the cut has. Centre lines and points have only those of their own tier."""
        is_own = self.content_name or self.description.geometry == "point"
        return cut.step if is_own or not self.layout else self.layout.step_of_lines(cut)

    def finest_near(self, cut: Cut) -> Cut:
        """The cut that has all vertices of the edges of this one: the first of their tier."""
        start = self.layout.start_of(self.step_of_lines(cut)) if self.layout else 0
        return Cut(start, self.description.law.at_step(max(start - 1, 0)).level)

    def attributes(self, faces: Faces, columns: Sequence[int]) -> list[Sequence[object]]:
        fields = [self.description.fields[column] for column in columns]
        if not fields or not len(faces):
            return [()] * len(faces)
        names = [field.name for field in fields]
        merged = [place for place, field in enumerate(fields) if field.merge != "inherit"]
        with self.connection() as db:
            rows = _by_id(db, "tgap_attributes", "fid", names, faces.record.tolist())
            if merged:
                others = np.flatnonzero(faces.id > (0 if self.is_format_1 else LAST_RECORD))
                own = _by_id(db, "tgap_merged_values", "face_id", [names[i] for i in merged], faces.id[others].tolist())
                for index, values in zip(others.tolist(), own):
                    row = rows[index] = list(rows[index])
                    for place, value in zip(merged, values):
                        row[place] = value
        return rows

    def count(self, cut: Cut) -> int:
        return int(self._counts()[cut.step]) if self.description.has_features else self.description.law.faces_at(cut)

    def cut_at_count(self, count: int) -> Cut:
        """The most detailed map with this many features, or with the nearest number that there is."""
        law = self.description.law
        if not self.description.has_features:
            return law.at_face_count(count)
        return law.at_step(int(np.argmin(abs(self._counts() - count))))

    def locate(self, table: str, ids: Sequence[int], progress: Progress) -> Window | None:
        if self.description.has_features or self.description.is_compact:
            places = self.places(table, ids)
            return self.grid.around(places[2:]) if places.size else None
        with self.connection() as db:
            if table == "edges":
                sides = select_by_id(db, ["edge_id", "left_face_id", "right_face_id"], "tgap_edges", ids)
                ids = [max(row[1:]) for row in sides]
            boxes = np.array(select_by_id(db, ["face_id", "xmin", "ymin", "xmax", "ymax"], "tgap_faces", ids))
        return Window(*boxes[:, 1:3].min(axis=0).tolist(), *boxes[:, 3:].max(axis=0).tolist()) if len(boxes) else None

    def places(self, table: str, ids: Sequence[int]) -> Array:
        """Format 2: a column of id, first step and four cells for those of the "faces" or "edges" that exist."""
        if self.layout and table == "faces":
            return features_with(self, self.layout, np.array(ids, np.int64), None, UNWATCHED).matrix[_PLACE]
        if self.layout:
            return edges_with(self, np.array(ids, np.int64), UNWATCHED)[_PLACE]
        with self.connection() as db:
            kind = FACES if table == "faces" else EDGES
            return look_up(db, FIRST_KIND[self.content_name], kind, np.array(ids, np.int64))

    def records_in(self, first_leaf: Array, leaf_count: Array) -> Array:
        """Format 2, whole: the source features that these ranges of leaves stand for."""
        leaves, faceless = ranges(first_leaf, leaf_count), self.faceless()
        with self.connection() as db:
            records = look_up(db, FIRST_KIND[self.content_name], PARTS, leaves)[1]
        return np.union1d(records[records > 0], faceless.record[np.isin(faceless.leaf, leaves)])

    def first_cut_of_edge(self, edge_id: int) -> Cut | None:
        if self.description.has_features or self.description.is_compact:
            return next(map(self.description.law.at_step, self.places("edges", [edge_id])[1].tolist()), None)
        with self.connection() as db:
            rows = select_by_id(db, ["edge_id", "imp_low"], "tgap_edges", [edge_id])
        return self.cut_at_importance(rows[0][1]) if rows else None

    def distinct_values(self, column: int, limit: int) -> list[object]:
        with self.connection() as db:
            query = select([self.description.fields[column].name], "tgap_attributes", "GROUP BY 1 LIMIT ?")
            return [value for (value,) in db.execute(query, (limit,))]

    def style(self) -> str:
        query = "SELECT styleQML FROM layer_styles WHERE f_table_name = ? ORDER BY useAsDefault DESC"
        with self.connection() as db:
            has_styles = "layer_styles" in table_names(db)
            row = db.execute(query, (style_table(self.content_name),)).fetchone() if has_styles else None
        return row[0] if row else ""

    def save_style(self, qml: str) -> None:
        try:
            with closing(sqlite3.connect(self.path)) as db, db:
                set_default_style(db, style_table(self.content_name), qml)
        except sqlite3.Error as error:
            message = tr("The style could not be saved in {path} ({cause}). Check that you may write to the file.")
            raise TgapError(message.format(path=self.path, cause=error)) from error

    def all_rows(self, kind: type[R], progress: Progress) -> R:
        """The edges or the faces of the tree, of all steps and ascending by id."""
        number = EDGES if kind is Edges else FACES if self.is_format_1 else PARTS
        with self.connection() as db:
            blocks = []
            for (data,) in db.execute("SELECT data FROM tgap_blocks WHERE id >> 32 = ?", (number,)):
                progress.check()
                blocks.append(decode(data, _WIDTH[number])[: kind.WIDTH])
        return kind.joined(blocks).by_id()

    def count_blocks(self, window: Window, step: int) -> int:
        """What a view would cost, without reading it."""
        first = FIRST_KIND[self.content_name]
        with self.connection() as db:
            return sum(first <= number >> 32 < first + PARTS for number in _block_ids(db, window, step, step))

    def rows(self, kind: type[L], number: int, window: Window, step: int, progress: Progress) -> L:
        """The shown rows in the blocks of this kind `number`, as they are stored. Their last columns are boxes."""
        with self.connection():
            blocks = self.blocks(self.block_ids(number, window, step, step), progress)
        if not blocks:
            return kind()
        matrix = np.concatenate(blocks, axis=1)
        rows = kind(matrix[: kind.WIDTH])
        is_wanted = rows.is_shown(Cut(step, 0)) & self.grid.meets(matrix[-4:], window)
        return kind(rows.take(is_wanted).matrix.astype(np.int64))

    def block_ids(self, kind: int, window: Window, since: int, step: int) -> list[int]:
        wanted = FIRST_KIND[self.content_name] + kind
        asked, listed = self._last_listed  # A view asks the same for each kind.
        if asked != (window, since, step):
            with self.connection() as db:
                listed = _block_ids(db, window, since, step)
            self._last_listed = (window, since, step), listed
        return sorted(number for number in listed if number >> 32 == wanted)

    def owned_block_ids(self, kind: int, owners: range, step: int | None = None) -> list[int]:
        """In parts: those that these jobs have made, for one step or for all."""
        query = (
            "SELECT b.id FROM tgap_blocks b CROSS JOIN tgap_rtree r ON r.id = b.id"
            " WHERE b.id >= ?1 AND b.id < ?2 AND (?3 IS NULL OR step_low <= ?3 AND step_high > ?3)"
        )
        first = (FIRST_KIND[self.content_name] + kind) * 2**32
        span = [first + min(owner * 2**BLOCK_BITS, 2**32) for owner in (owners.start, owners.stop)]
        with self.connection() as db:
            return [number for (number,) in db.execute(query, (*span, step))]

    def blocks(self, ids: list[int], progress: Progress) -> list[Array]:
        found = {number: block for number in ids if (block := self._cache.get(number)) is not None}
        missing = [number for number in ids if number not in found]
        with self.connection() as db:
            for start in range(0, len(missing), _BLOCKS_AT_ONCE):
                progress.check()
                some = missing[start : start + _BLOCKS_AT_ONCE]
                for number, data in select_by_id(db, ["id", "data"], "tgap_blocks", some):
                    kind = (number >> 32) - FIRST_KIND[self.content_name]
                    block = decode(data, _WIDTH[kind])
                    found[number] = self._cache.keep(number, block if kind == VERTICES else _narrowed(block))
            return [found[number] for number in ids]

    def _by_tile(self, kind: int, step: int, progress: Progress) -> Iterator[Array]:
        for tile in self.layout.tiles_at(step) if self.layout else ():
            with self.connection():
                blocks = self.blocks(self.owned_block_ids(kind, owners_of(tile), step), progress)
            if blocks:
                matrix = np.concatenate(blocks, axis=1).astype(np.int64)
                if (is_shown := (matrix[1] <= step) & (step < matrix[2])).any():
                    yield matrix.compress(is_shown, axis=1)

    def _margin(self, cut: Cut) -> float:
        """By how much the lines of an earlier tier may stick out of a feature's box."""
        return self.layout.slack(cut.step) if self.layout and self.step_of_lines(cut) != cut.step else 0

    def _widened(self, faces: Faces, margin: float) -> Faces:
        if margin:
            faces.box[:] = self.grid.cells(self.grid.boxes(faces.box.T) + margin * np.array([-1, -1, 1, 1])).T
        return faces

    def _counts(self) -> Array:
        if (counts := self._cache.get(self.content_name)) is None:
            with self.connection() as db:
                (data,) = db.execute(
                    "SELECT counts FROM tgap_counts WHERE content = ?", (self.content_name,)
                ).fetchone()
                counts = self._cache.keep(self.content_name, decode(data, 1)[0])
        return counts


def _narrowed(block: Array) -> Array:
    """In half the memory, if its numbers allow that."""
    return block.astype(np.int32) if block.max() < 2**31 and block.min() >= -(2**31) else block


def _block_ids(db: sqlite3.Connection, window: Window, since: int, step: int) -> list[int]:
    query = (
        "SELECT id FROM tgap_rtree"
        " WHERE xmax >= ? AND ymax >= ? AND xmin <= ? AND ymin <= ? AND step_low <= ? AND step_high > ?"
    )
    return [number for (number,) in db.execute(query, (*window, step, since))]


def _by_id(db: sqlite3.Connection, table: str, key: str, columns: list[str], ids: list[int]) -> list[Any]:
    found = {row[0]: row[1:] for row in select_by_id(db, [key, *columns], table, ids)}
    return [found[number] for number in ids]
