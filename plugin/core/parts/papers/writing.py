"""Collect the tiles' reports, and write the papers' tables from them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain
from threading import Event
from typing import Any

from ...base.cores import beside
from ...base.progress import Progress
from ...base.table import Parcel
from ...intake.tape import Tape
from ...model.description import Description
from ...options.limits import require_room_for_tables
from ...store.geopackage import GeoPackage
from ...store.sql import insert
from ...store.tables import create_papers_tables
from ...task import Task
from ..plan import Plan
from .borders import borders_of
from .joins import forest_of
from .merges import Names, merged
from .report import HAS_CELLS
from .rows import Rows, ValuesOf, edge_rows, face_rows, node_rows, shelve_tree
from .shelf import Shelf

_EDGES_A_FACE = 3  # at most, but for holes that hold no face


class Papers:
    """Refuses at once if the tables are sure to be wanted, and too large. A file with cells gets none."""

    def __init__(self, task: Task, may_have_cells: bool) -> None:
        self._task, self._tape = task, Tape(task.spool.folder)
        self._shelf, self.are_due = Shelf(self._tape), task.spool.geometry == "polygon" and not task.options.compact
        if self.are_due and not may_have_cells:
            faces = int(task.spool.faces.sum())
            require_room_for_tables(faces, _EDGES_A_FACE * faces, task.resources)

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
        """A second core inserts the rows, which takes longest, while this one works out the next."""
        task, shelf, header = self._task, self._shelf, file.geometry_header
        edge_count = int(shelf.offsets("edges")[-1] + shelf.offsets("crossing")[-1])
        require_room_for_tables(int(shelf.offsets("faces")[-1]), edge_count, task.resources)
        progress = replace(progress, has_second_core=task.resources.workers != 1)
        has_values = any(field.merge != "inherit" for field in task.fields)
        create_papers_tables(file, description, has_values_id=True)
        names = Names(shelf)
        tree = merged(shelf, names, plan, progress)
        importance = tree.lineage.importances(plan.rules.steps.importance)

        def put(batches: Iterable[Rows], watch: Progress) -> None:
            for table, columns in batches:
                insert(file.db, table, columns, watch)

        def put_faces(watch: Progress) -> None:
            shelve_tree(shelf, names, tree, has_values, watch)
            put(face_rows(shelf, importance, task, values_of if has_values else None), watch)

        with _in_turn(progress) as start:
            start(put_faces)
            borders = borders_of(shelf, names, plan.tiers[0], progress.part(0.1, 0.15))
            forest = forest_of(borders, tree.lineage, shelf, progress.part(0.15, 0.45))
            del borders
            count = sum(len(shelf.numbers(name)) for name in ("edges", "joined", "nodes"))
            batches = chain(*(rows(shelf, forest, importance, header) for rows in (edge_rows, node_rows)))
            for done, batch in enumerate(batches):
                progress.reach(0.45 + 0.55 * done / count)
                start(put, [batch])


@contextmanager
def _in_turn(progress: Progress) -> Iterator[Callable[..., None]]:
    """Yields what starts a function beside the caller, once the one before is done. It gets a progress to watch too."""
    given_up, running = Event(), list[Future[None]]()
    watch = Progress(given_up.is_set) if progress.has_second_core else progress.quiet()

    def finish() -> None:
        if running:
            progress.wait_for(running[0])
            running.clear()

    def start(function: Callable[..., None], *arguments: Any) -> None:
        finish()
        running.append(beside(progress, function, *arguments, watch))

    try:
        yield start
        finish()
    finally:
        given_up.set()
        wait(running)
