"""Build a layer in parts, or bring such a file up to date. Needs shapely 2."""

from __future__ import annotations

import sqlite3
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..base.arrays import Array, indexes, running_total
from ..base.errors import NotLocal
from ..base.geometry import Window
from ..base.progress import Progress
from ..base.table import Parcel, Table
from ..base.text import tr
from ..intake.shapes import DIMENSIONS
from ..intake.spool import Spool
from ..model.description import Description, Extras, Field
from ..options.fields import stored_columns
from ..options.limits import require_fitting_units
from ..options.ranking import check_importances
from ..options.widths import widths_of
from ..polygons.structure import warn_if_mostly_overlap
from ..store import FIRST_KIND, style_table
from ..store.block_table import create_blocks
from ..store.faceless import Faceless, write_faceless
from ..store.geopackage import GeoPackage
from ..store.notes import NOTES, PLAN, Notes
from ..store.notice import NOTICE, write_notice
from ..store.outline import create_outline, put_outline
from ..store.sql import insert
from ..store.tables import create_values, retire_papers_tables
from ..store.transactions import snapshot
from ..task import Task
from ..topology.clean import NoPolygons
from ..topology.parts import NoParts
from ..topology.repairs import Repair, Repairs
from ..workers.pool import pool_for
from ..workers.resources import Resources
from . import jobs
from .frame import meets
from .handovers import reach_of
from .papers.writing import Papers
from .plan import EDITION, Plan
from .supply import Supply
from .survey import choices_of, extent_of, plan_for
from .tiers import CENSUS, Report, TablesFor, Tiers
from .tile import Tile

_BYTES_PER_JOB, _BYTES_PER_CUTTING_JOB = 150e6, 450e6
_MOST_TOUCHED = 0.5  # of the tiles. Beyond that, a full build is as quick and makes a fresh plan.


def stored_plan(db: sqlite3.Connection) -> Plan | None:
    """None also if the file's notes are of another edition."""
    facts = Parcel.unpack(data).facts if (data := Notes(db).kept(PLAN, 0)) else {}
    return Plan.from_json(facts) if facts.get("edition") == EDITION else None


def fitting_plan(path: Path, task: Task) -> Plan | None:
    """That of the file at `path`, if it was made for about this layer and with these options."""
    try:
        with closing(snapshot(path)) as db:
            plan = stored_plan(db)
    except (sqlite3.Error, OSError, ValueError):
        return None
    spool = task.spool
    return plan if plan and plan.choices.fit(choices_of(task)) and plan.holds(extent_of(spool), len(spool)) else None


def build_in_parts(task: Task, plan: Plan | None, path: Path, progress: Progress) -> tuple[Description, Repairs]:
    """Without a `plan`, it makes one."""
    spool, fields, extent = task.spool, task.fields, extent_of(task.spool)
    require_fitting_units(extent, spool.units)
    is_cut = widths_of(task.options, spool.geometry).are_on
    nowhere = np.flatnonzero(np.isnan(spool.box[:, 0]))
    with (
        closing(Papers(task, may_have_cells=is_cut)) as papers,
        pool_for(task.resources, _bytes_per_job(is_cut), warn=task.warn, progress=progress) as pool,
        closing(GeoPackage(path, spool.crs, extent)) as file,
    ):
        pool.warm_up(jobs.rest)
        plan = plan or plan_for(task, pool, progress.part(0, 0.02, tr("Planning the parts")))
        outline = task.description(extent, plan.rules.steps.law(indexes(plan.rules.last_step + 1)), plan.settings)
        styles = {style_table(name): task.extras.styles.get(name, "") for name in FIRST_KIND}
        styles[NOTICE] = write_notice(file, outline)
        _create_tables(file, plan, fields, Faceless.nowhere(spool.records[nowhere]), task.extras)
        first, built = plan.tiers[0].tiles, 0.8 if papers.are_due and not is_cut else 1
        chores = _attributes_written(file.db, spool, fields, len(first))
        tiers = Tiers(plan, file.db, fields, pool, spool.folder, chores, papers.hear)
        tiers.run(lambda tiles: Supply(spool, fields, plan).tables_for, first, progress.part(0.02, built))
        Notes(file.db).keep(PLAN, 0, Parcel({}, plan.to_json()).pack())
        description = _described(file.db, outline, plan)
        file.add_styles(styles)
        if papers.are_due:
            pool.close()  # They need the workers' memory.
            papers.write(file, outline, plan, tiers.values_of, progress.part(built, 1, tr("Writing the file")))
        file.db.commit()
    repairs = _repairs(tiers.report, spool, task.warn)
    repairs.add("skipped" if spool.geometry == "polygon" else "empty", nowhere, *np.full((2, len(nowhere)), np.nan))
    return description, repairs


def update_in_parts(
    db: sqlite3.Connection,
    description: Description,
    boxes: Array,
    fetch: Callable[[list[Window]], Spool],
    *,
    warn: Callable[[str], None],
    progress: Progress,
    resources: Resources,
    has_new_ids: bool = False,
) -> tuple[Description, int]:
    """Do again the tiles that see one of the (n, 4) `boxes`, and what follows from them. Raises `NotLocal`.

    `tgap_attributes` and the `description`'s count of records must be up to date. `fetch` gives the features that meet
    some windows. Also returns the number of tiles that were drawn. If any was, or features have other ids in the source
    (`has_new_ids`), the papers' tables are retired.
    """
    plan, boxes = stored_plan(db), boxes[np.isfinite(boxes).all(axis=1)]
    around = Window(*reach_of({"": Table(box=np.vstack([boxes, description.extent]))}).tolist())
    if plan is None:
        raise NotLocal(tr("The file was built by another release of tGAP."))
    if not plan.holds(around, description.record_count):
        raise NotLocal(tr("The layer has grown or shrunk too much."))
    first = plan.tiers[0]
    touched = [number for number, tile in first.tiles.items() if meets(boxes, tile.window).any()]
    if len(touched) > max(_MOST_TOUCHED * len(first.tiles), 4):
        raise NotLocal(tr("The edits are all over the layer."))

    with ExitStack() as stack:

        def sources(tiles: list[Tile]) -> TablesFor:
            spool = stack.enter_context(fetch([tile.window for tile in tiles]))
            if plan.choices.importance_field:
                check_importances(spool, plan.choices.importance_field, warn)
            return Supply(spool, description.fields, plan).tables_for

        needed = _bytes_per_job(any(plan.rules.widths[:2]))
        pool = stack.enter_context(pool_for(resources, needed, warn=warn, progress=progress))
        tiers = Tiers(plan, db, description.fields, pool, Path(db.execute("PRAGMA database_list").fetchone()[2]).parent)
        tiers.run(sources, touched, progress)
    for warning in sorted(tiers.report.warnings):
        warn(warning)
    if (tiers.report.drawn or has_new_ids) and retire_papers_tables(db):
        description = replace(description, settings={**description.settings, "tables_retired": True})
        warn(
            tr(
                "A local update cannot keep the papers' tables up, so they were removed. No map needs them. "
                "A rebuild with FULL writes them again."
            )
        )
    return _described(db, replace(description, build_id=uuid.uuid4().hex), plan), tiers.report.drawn


def _bytes_per_job(is_cut: bool) -> float:
    return _BYTES_PER_CUTTING_JOB if is_cut else _BYTES_PER_JOB


def _create_tables(file: GeoPackage, plan: Plan, fields: tuple[Field, ...], faceless: Faceless, extras: Extras) -> None:
    create_values(file, fields)
    create_blocks(file)
    create_outline(file, plan.rules.steps.importance, extras.recipe)
    write_faceless(file, faceless)
    Notes(file.db).create()
    file.add_extension(NOTES)


def _attributes_written(db: sqlite3.Connection, spool: Spool, fields: tuple[Field, ...], turns: int) -> Iterator[None]:
    """In so many turns, so that the workers need not wait for it."""
    for index in np.array_split(indexes(len(spool)), max(turns, 1 + len(spool) // 50_000)):
        batch = spool.take(index, shapes=False)
        columns = dict(zip((field.name for field in fields), stored_columns(fields, batch.columns, batch.ids)))
        insert(db, "tgap_attributes", {"fid": spool.records[index], **columns})
        yield


def _described(db: sqlite3.Connection, outline: Description, plan: Plan) -> Description:
    """Add up what the jobs have counted, and write it down."""
    notes, rules = [Parcel.unpack(data) for data in Notes(db).all_on(CENSUS).values()], plan.rules
    changes, counts = Table.joined(note.table("") for note in notes), {}
    for name, kind in FIRST_KIND.items() if changes else ():
        own = changes.take(changes["kind"] == kind)
        counts[name] = running_total(np.bincount(own["step"], own["change"], rules.last_step + 2).astype(np.int64))[:-1]
    if not counts or not counts[""][0]:
        raise NoPolygons if rules.geometry == "polygon" else NoParts(DIMENSIONS[rules.geometry])
    counts = {
        name: count for name, count in counts.items() if count.any() or (name, rules.geometry) == ("points", "polygon")
    }
    extent = Window(*reach_of({"": Table.joined(note.table("extent") for note in notes)}).tolist())
    description = replace(
        outline, extent=extent, frame=rules.frame.window, law=rules.steps.law(counts[""]), contents=tuple(counts)[1:]
    )
    put_outline(db, description, counts)
    return description


def _repairs(report: Report, spool: Spool, warn: Callable[[str], None]) -> Repairs:
    for warning in sorted(report.warnings):
        warn(warning)
    warn_if_mostly_overlap(report.overlap[0], report.overlap[1], warn)
    found = Table.joined(report.repairs[number] for number in sorted(report.repairs))
    if not found.count:
        return Repairs()
    twins = np.flatnonzero(found["kind"] == b"twin")  # A long one is met in several tiles.
    again = np.delete(twins, np.unique(found["record"][twins], return_index=True)[1])
    found, by_record = found.take(np.delete(indexes(found.count), again)), np.argsort(spool.records)
    source = by_record[np.searchsorted(spool.records, found["record"], sorter=by_record)]
    kinds = [sys.intern(kind.decode()) for kind in found["kind"]]
    return Repairs(list(map(Repair, kinds, source.tolist(), found["x"].tolist(), found["y"].tolist())))
