"""Collect the tiles' reports, and write the papers' tables from them."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import chain
from threading import Event

import numpy as np

from ...base.arrays import indexes
from ...base.cores import beside
from ...base.progress import Progress
from ...base.table import Parcel
from ...intake.tape import Tape
from ...model.description import Description
from ...options.limits import require_room_for_tables
from ...store.annex import annex
from ...store.geopackage import GeoPackage
from ...store.sql import insert
from ...store.tables import create_papers_tables
from ...task import Task
from ..plan import Plan
from .borders import borders_of
from .joins import forest_of
from .merges import Names, merged
from .report import HAS_CELLS
from .rows import Rows, ValuesOf, edge_rows, face_rows, joined_rows, node_rows, shelve_tree
from .shelf import Shelf

Work = Callable[[Progress], None]
_BESIDE_FACES = 0.75  # So many of the base edges make the two cores finish together, unless faces have values.
_LEFT_BY_TIERS = 150e6  # bytes that this process has grown by when the tables are made
_EDGES_A_FACE = 3  # at most, but for holes that hold no face


class Papers:
    """Refuses at once if the tables are sure to be wanted, and too large. A file with cells gets none."""

    def __init__(self, task: Task, may_have_cells: bool) -> None:
        self._task, self._tape = task, Tape(task.spool.folder)
        self._shelf, self.are_due = Shelf(self._tape), task.spool.geometry == "polygon" and not task.options.compact
        if self.are_due and not may_have_cells:
            faces = int(task.spool.faces.sum())
            require_room_for_tables(faces, _EDGES_A_FACE * faces, task.resources, besides=_LEFT_BY_TIERS)

    def close(self) -> None:
        self._tape.close()

    def hear(self, tile: int, report: bytes) -> None:
        tables = Parcel.unpack(report).tables if self.are_due else {}
        if HAS_CELLS in tables:
            self.are_due = False
            self.close()
        for name, table in tables.items():
            self._shelf.put(name, tile, table)

    def write(
        self, file: GeoPackage, description: Description, plan: Plan, values_of: ValuesOf, progress: Progress
    ) -> None:
        """Inserting takes longest, so two cores do it: one the faces and most base edges, and this one the rest."""
        task, shelf, header = self._task, self._shelf, file.geometry_header
        face_count = int(shelf.offsets("faces")[-1])
        edge_count = int(shelf.offsets("edges")[-1] + shelf.offsets("crossing")[-1])
        require_room_for_tables(face_count, edge_count, task.resources)
        progress = replace(progress, has_second_core=task.resources.workers != 1)
        has_values = any(field.merge != "inherit" for field in task.fields)
        create_papers_tables(file, description, has_values_id=True)
        names = Names(shelf)
        tree = merged(shelf, names, plan, progress)
        importance = tree.lineage.importances(plan.rules.steps.importance)

        def put_faces(watch: Progress) -> None:
            shelve_tree(shelf, names, tree, has_values, watch)
            _put(file.db, face_rows(shelf, importance, task, values_of if has_values else None), watch)

        copying = progress.later(0.88, 1)
        with annex(file.db, file.path, ["tgap_edges", "tgap_nodes"], copying) as other, _beside(progress) as start:
            start(put_faces)
            borders = borders_of(shelf, names, plan.tiers[0], progress.part(0.1, 0.15))
            forest = forest_of(borders, tree.lineage, shelf, progress.part(0.15, 0.45))
            del borders
            parts = shelf.numbers("edges")
            split = int(np.searchsorted(shelf.offsets("edges"), len(forest.high) * _BESIDE_FACES * (not has_values)))
            start(partial(_put, file.db, edge_rows(shelf, parts[:split], forest, importance, header)))
            rest = chain(
                edge_rows(shelf, parts[split:], forest, importance, header),
                joined_rows(shelf, importance),
                node_rows(shelf, forest, importance, header),
            )
            count = len(parts[split:]) + len(shelf.numbers("joined")) + len(shelf.numbers("nodes"))
            for done, batch in enumerate(_numbered(rest, int(shelf.offsets("edges")[split]))):
                progress.reach(0.45 + 0.43 * done / count)
                _put(other, [batch], progress.quiet())


def _put(db: sqlite3.Connection, batches: Iterable[Rows], progress: Progress) -> None:
    for table, columns in batches:
        insert(db, table, columns, progress)


def _numbered(batches: Iterator[Rows], before: int) -> Iterator[Rows]:
    """So many edges come before the first batch. SQLite numbers the others on from there."""
    table, columns = next(batches)
    ids = {"edge_id": before + 1 + indexes(len(columns["imp_high"]))} if table == "tgap_edges" else {}
    return chain([(table, {**ids, **columns})], batches)


@contextmanager
def _beside(progress: Progress) -> Iterator[Callable[[Work], None]]:
    """Yields what queues work for the second core. All of it is done, or has stopped, by the end of the block."""
    given_up, queued = Event(), list[Future[None]]()
    watch = Progress(given_up.is_set) if progress.has_second_core else progress.quiet()

    def in_turn(earlier: list[Future[None]], work: Work) -> None:
        for one in earlier:
            one.result()
        work(watch)

    try:
        yield lambda work: queued.append(beside(progress, in_turn, list(queued), work))
        for one in queued:
            progress.wait_for(one)
    finally:
        given_up.set()
        wait(queued)
