"""Run the jobs of all tiers whose notes have changed, and put their rows in the file. Needs shapely 2."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import lru_cache
from hashlib import blake2b
from pathlib import Path

import numpy as np

from ..base.arrays import Array, indexes
from ..base.geometry import Window
from ..base.progress import Progress
from ..base.table import Parcel, Table
from ..base.text import tr
from ..generalize.values import Values
from ..intake.tape import Tape
from ..model.description import Field
from ..model.ids import record_of
from ..model.rows import Grid
from ..store.faceless import Faceless
from ..store.notes import LOOSE, Notes
from ..store.owned import OwnedRows
from ..workers.dispatch import Pool
from . import jobs
from .fates import answered
from .handovers import HANDOVER, REACH, Handovers
from .lines.settle import answers_in, settled
from .plan import Plan, Tier
from .sheets import owner_of
from .stitch import addressed
from .tallies import for_values
from .tile import Tile
from .tiling import add_tier

CENSUS = "census"
_GIVEN, _TOLD, _ASKED, _CONSULTED = "given", "told", "asked", "consulted"
_ANSWERS, _LENT, _SHARES = "answers", "lent", "shares"
_FIRST_TIER, _NEXT_TIER = 0.88, 0.7  # of what is left of the progress bar

TablesFor = Callable[[Tile], dict[str, Table]]
Sources = Callable[[list[Tile]], TablesFor]  # told which tiles will be asked for


@dataclass
class Report:
    """Of the jobs that were done."""

    repairs: dict[int, Table] = field(default_factory=dict)
    warnings: set[str] = field(default_factory=set)
    overlap: Array = field(default_factory=lambda: np.zeros(2))  # the area given away, and all area
    drawn: int = 0


@dataclass
class Tiers:
    plan: Plan
    db: sqlite3.Connection
    fields: Sequence[Field]
    pool: Pool
    folder: Path | None  # for scratch data
    chores: Iterator[None] = field(default_factory=lambda: iter(()))  # a little of it is done after each decision
    on_papers: Callable[[int, bytes], None] = field(default=lambda tile, report: None)  # see `papers/report.py`
    report: Report = field(default_factory=Report)

    def __post_init__(self) -> None:
        self._notes, self._rows = Notes(self.db), OwnedRows(self.db, Grid(self.plan.rules.frame.window))
        self._merged = [one for one in self.fields if one.merge != "inherit"]

    def run(self, sources: Sources, touched: Collection[int], progress: Progress) -> None:
        """`touched` has the tiles of the first tier whose source may have changed. Missing tiers are added."""
        tiers, number, done = self.plan.tiers, 0, 0.0
        while True:
            tier, share = tiers[number], (1 - done) * (_NEXT_TIER if number else _FIRST_TIER)
            stage = tr("Building the smaller scales") if number == 1 else "" if number else tr("Building in parts")
            with closing(Tape(self.folder)) as self._tape:
                changes = self._run_tier(tier, sources, touched, progress.part(done, done + share, stage))
            if tier.end > self.plan.rules.last_step:
                return
            left, number, done = Handovers(self._notes, tier), number + 1, done + share
            if is_new := number == len(tiers):
                add_tier(self.plan, left.load())
            touched = tiers[number].tiles if is_new else {one for box in changes for one in tiers[number].seeing(box)}
            sources = _always(left.tables_for)

    def values_of(self, tallies: Table, record: Array) -> dict[str, list[object]]:
        """The merged fields of rows with these tallies and heirs."""
        records, heir = np.unique(record, return_inverse=True)
        values = Values(self._merged, self._rows.own_values(self._merged, records))
        return values.of(for_values(tallies, self._merged), heir)

    def _run_tier(self, tier: Tier, sources: Sources, touched: Collection[int], progress: Progress) -> list[Window]:
        """Returns where its handovers have changed."""
        self._states: dict[int, tuple[int, int]] = {}  # where on the tape
        retold = self._decide(tier, sources, touched, progress.part(0, 0.45))
        for _ in self.chores:
            progress.check()
        if self.plan.rules.geometry == "line":
            due = self._settle(tier, tier.tiles if retold else self._states, progress)
        else:
            due = self._consult(tier, {*self._states, *self._notes.senders(_CONSULTED, retold)}, progress)
        self._decide(tier, sources, due - self._states.keys(), progress.quiet(), even_if_unchanged=True)
        changes, to_stitch = self._draw(tier, sorted(self._states), progress.part(0.46, 0.96))
        self._stitch(tier, sorted(to_stitch), progress.part(0.96, 1))
        self._rows.sweep()
        return changes

    def _decide(
        self,
        tier: Tier,
        sources: Sources,
        numbers: Collection[int],
        progress: Progress,
        *,
        even_if_unchanged: bool = False,
    ) -> set[int]:
        """Returns the tiles that tell of other fates than before."""
        tiles, begun, retold = [tier.tiles[number] for number in sorted(numbers)], list[int](), set()

        def changed_jobs() -> Iterator[bytes]:
            tables_for = sources(tiles)
            for tile in tiles:
                progress.check()
                job = Parcel(tables_for(tile), tile.to_json()).pack()
                if self._notes.keep(_GIVEN, tile.number, blake2b(job, digest_size=16).digest()) or even_if_unchanged:
                    begun.append(tile.number)
                    yield job

        for place, result in self._results(jobs.decide, changed_jobs() if tiles else (), len(tiles), progress):
            number, sealed = begun[place], result.table("sealed")
            self._states[number] = self._tape.append(sealed["state"][0]), len(sealed["state"][0])
            self._notes.keep(_ASKED, number, sealed["asked"][0])
            if self._notes.keep(_TOLD, number, sealed["told"][0]):
                retold.add(number)
            self.report.repairs[number] = result.table("repairs")
            self.report.warnings.update(result.facts[0])
            self.report.overlap += result.facts[1]
            next(self.chores, None)
        return retold

    def _consult(self, tier: Tier, askers: set[int], progress: Progress) -> set[int]:
        """Answer their questions. Returns the tiles that have to draw again for what they now hear."""
        told_by, due = lru_cache(64)(lambda number: _table(self._notes.kept(_TOLD, number))), set()
        for number in sorted(askers):
            progress.check()
            answers = answered(_table(self._notes.kept(_ASKED, number)), tier, number, told_by)
            homes = tier.homes(answers["spot"]) if answers else indexes(0)
            self._notes.post(_CONSULTED, number, dict.fromkeys(np.unique(homes).tolist(), b""))
            if self._notes.keep(_ANSWERS, number, _note({"": answers})):
                due.add(number)
            lent = {home: _note({"": Table(label=np.unique(rows["label"]))}) for home, rows in _by_label(answers, tier)}
            due |= self._notes.post(_LENT, number, {home: data for home, data in lent.items() if home != number})
        return due

    def _settle(self, tier: Tier, askers: Collection[int], progress: Progress) -> set[int]:
        """The same for lines, whose answers follow from what all tiles tell."""
        if not askers:
            return set()
        notes, due = self._notes, set()
        settlement = progress.call(settled, [_table(notes.kept(_TOLD, number)) for number in tier.tiles])
        for number in sorted(askers):
            progress.check()
            if notes.keep(_ANSWERS, number, _note({"": answers_in(settlement, _table(notes.kept(_ASKED, number)))})):
                due.add(number)
        return due

    def _draw(self, tier: Tier, numbers: list[int], progress: Progress) -> tuple[list[Window], set[int]]:
        """Returns where the handovers have changed, and the tiles whose shares have."""
        notes, changes, to_stitch = self._notes, [], set()

        def job(number: int) -> bytes:
            lent = Table.joined([Table(label=indexes(0)), *map(_table, notes.received(_LENT, number))])
            state = jobs.sealed(state=self._tape.read(*self._states[number]))
            tables = {"sealed": state, "answers": _table(notes.kept(_ANSWERS, number)), "lent": lent}
            return Parcel(tables, tier.tiles[number].to_json()).pack()

        for place, result in self._results(jobs.draw, map(job, numbers), len(numbers), progress):
            tile, sealed, lost = tier.tiles[numbers[place]], result.table("sealed"), result.table("faceless")
            self._store(owner_of(tile), result)
            faceless = Faceless(lost["record"], lost["leaf"], lost["box"], lost["wkb"].tolist()) if lost else None
            self._rows.put_faceless(owner_of(tile), faceless or Faceless.nowhere(indexes(0)))
            to_stitch |= notes.post(_SHARES, tile.number, _shares(result, tile, tier))
            notes.post(LOOSE, tile.number, {tile.number: b""} if sealed[LOOSE][0] else {})
            if notes.keep(HANDOVER, tile.number, sealed["handover"][0]):
                boxes = filter(None, (notes.kept(REACH, tile.number), sealed["reach"][0]))
                changes += [Window(*np.frombuffer(box, "<f8").tolist()) for box in boxes]
                notes.keep(REACH, tile.number, sealed["reach"][0])
            self.on_papers(tile.number, sealed["papers"][0])
            self.report.drawn += 1
        return changes, to_stitch

    def _stitch(self, tier: Tier, numbers: list[int], progress: Progress) -> None:
        def job(number: int) -> bytes:
            shares = jobs.sealed(**{str(at): one for at, one in enumerate(self._notes.received(_SHARES, number))})
            return Parcel({"sealed": shares}, tier.tiles[number].to_json()).pack()

        for place, result in self._results(jobs.stitch, map(job, numbers), len(numbers), progress):
            self._store(owner_of(tier.tiles[numbers[place]], is_stitch=True), result)

    def _store(self, owner: int, result: Parcel) -> None:
        self._rows.put_blocks(owner, result.table("blocks"))
        self._notes.keep(CENSUS, owner, result.table("sealed")[CENSUS][0])
        rows, ids, columns = result.table("values"), indexes(0), {}
        if rows.count:
            rows = rows.take(np.argsort(rows["id"], kind="stable"))
            ids, columns = rows["id"], self.values_of(rows, record_of(rows["id"]))
        self._rows.put_values(owner, ids, columns)

    def _results(
        self, function: Callable[[bytes], bytes], given: Iterable[bytes], count: int, progress: Progress
    ) -> Iterator[tuple[int, Parcel]]:
        for done, (place, result) in enumerate(self.pool.results(function, given, progress), 1):
            yield place, Parcel.unpack(result)
            progress.reach(done / count)


def _always(tables_for: TablesFor) -> Sources:
    return lambda tiles: tables_for


def _note(tables: dict[str, Table]) -> bytes:
    return Parcel(tables).pack(is_tight=True)


def _table(note: bytes | None) -> Table:
    return Parcel.unpack(note).table("") if note else Table()


def _by_label(rows: Table, tier: Tier) -> Iterator[tuple[int, Table]]:
    """The rows for each tile that owns some of their labels."""
    homes = tier.homes(rows["label_spot"]) if rows.count else indexes(0)
    return ((home, rows.take(homes == home)) for home in np.unique(homes).tolist())


def _shares(drawn: Parcel, tile: Tile, tier: Tier) -> dict[int, bytes]:
    mail = {number: {jobs.RIM: rim} for number, rim in addressed(drawn.table(jobs.RIM), tile, tier)}
    for name in drawn.facts:
        for number, rows in _by_label(drawn.table(jobs.SHARED + name), tier):
            mail.setdefault(number, {})[name] = rows
    return {number: _note(tables) for number, tables in mail.items()}
