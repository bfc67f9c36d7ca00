"""Carry changes into a file that is in parts, in one transaction."""

from __future__ import annotations

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from ..base.arrays import Array
from ..base.errors import NotLocal
from ..base.geometry import Window
from ..base.progress import Progress
from ..base.text import tr
from ..intake.spool import Spool
from ..model.description import Description
from ..options.fields import stored_columns
from ..parts.building import stored_plan, update_in_parts
from ..store.amend import renumber, replace_attributes, replace_placeless
from ..store.file import File
from ..store.notice import move_notice
from ..store.register import amend_register
from ..store.runs import pop_runs, put_runs
from ..store.transactions import changing
from ..workers.resources import Resources
from .changes import Changes
from .fitting import fields_with_ids
from .runs import are_giants, changed_places, runs_of

Fetch = Callable[[sqlite3.Connection, list[Window]], Spool]
_MOST_CHANGED, _FEW = 0.25, 100  # the share of the features, unless they are few


@contextmanager
def updating(
    file: File,
    description: Description,
    spool: Spool,
    changes: Changes,
    fetch: Fetch,
    *,
    warn: Callable[[str], None],
    progress: Progress,
    resources: Resources,
) -> Iterator[tuple[sqlite3.Connection, int]]:
    """Yields the transaction just before its commit, and the number of tiles that were drawn again.

    `spool` has at least the changed features, and `fetch` gives those that meet some windows, with their records.
    Raises `NotLocal` and `Rebuilt`.
    """
    added, changed, deleted = changes.counts
    if added + changed + deleted > max(_MOST_CHANGED * description.record_count, _FEW):
        raise NotLocal(tr("The edits are all over the layer."))
    description = replace(description, record_count=description.record_count + added - deleted)
    with changing(file.path, progress) as db:
        file.require_same_build(db)
        _write_features(db, description, spool, changes)
        boxes = _places_of_change(db, description.extent, spool, changes)
        description, tiles = update_in_parts(
            db,
            description,
            boxes,
            lambda windows: fetch(db, windows),
            warn=warn,
            progress=progress,
            resources=resources,
            has_new_ids=bool(len(changes.renumbered.record)),
        )
        if description.extent != file.description.extent:
            move_notice(db, description.extent)
        yield db, tiles


def _write_features(db: sqlite3.Connection, description: Description, spool: Spool, changes: Changes) -> None:
    before, after, rows, renumbered = changes
    batch, fields = spool.take(rows, shapes=False), description.fields
    columns = dict(zip((field.name for field in fields), stored_columns(fields, batch.columns, batch.ids)))
    plan = stored_plan(db)
    decisive = plan.decisive_fields if plan else []
    with_ids = fields_with_ids(description, spool, changes, decisive)
    replace_attributes(db, before.record, after.record, columns)
    renumber(db, with_ids, renumbered.record, renumbered.fid)
    replace_placeless(db, *(some.record[np.isnan(some.box[:, 0])] for some in (before, after)))
    only_renumbered = renumbered.take(~np.isin(renumbered.record, after.record))
    amend_register(db, before.record, after.joined([after, only_renumbered]))


def _places_of_change(db: sqlite3.Connection, extent: Window, spool: Spool, changes: Changes) -> Array:
    """(n, 4) boxes: where the changed features were and are, but for a giant only where it differs."""
    before, after, rows, _ = changes
    old = {record: runs for record in before.record.tolist() if (runs := pop_runs(db, record))}
    narrowed = {}
    is_giant = are_giants(spool, extent)[rows]
    for record, row in zip(after.record[is_giant].tolist(), rows[is_giant].tolist()):
        put_runs(db, record, runs := runs_of(spool, row))
        if record in old and (places := changed_places(old[record], runs)) is not None:
            narrowed[record] = places
    whole = (some.box[~np.isin(some.record, list(narrowed))] for some in (before, after))
    return np.vstack([*whole, *narrowed.values()])
