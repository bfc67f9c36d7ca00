"""Compare only some features of a source with a file, where no others can have changed."""

from __future__ import annotations

import sqlite3
from collections.abc import Collection

import numpy as np

from ..generalize.classes import NULL
from ..intake.digests import checksum_of
from ..intake.spool import Spool
from ..model.description import Description
from ..model.ids import LAST_RECORD
from ..store import register
from ..store.amend import has_value
from ..store.read import Store
from .changes import Changes, compare, entries_of


class NeedsSearch(Exception):
    """Only the whole source can tell what to do."""


def compare_some(store: Store, spool: Spool, fids: Collection[int], last_record: int) -> tuple[Changes, int]:
    """`spool` has those of the `fids` that are in the source. Also returns the last record ever given."""
    with store.connection() as db:
        last_record = max(last_record, register.last_record(db))
        if last_record + len(spool) > LAST_RECORD:
            raise NeedsSearch
        known = register.entries_of_fids(db, np.array(list(fids), np.int64))
        changes = compare(known, spool, last_record, may_shift=False)
        if _may_change_the_style(db, store.description, spool):
            raise NeedsSearch
    return changes, max(last_record, int(spool.records.max(initial=0)))


def checksum_after(checksum: int, changes: Changes) -> int:
    before, after = (checksum_of(some.fid, some.digest) for some in changes[:2])
    return checksum - before + after


def recognise(db: sqlite3.Connection, spool: Spool) -> None:
    """Give a spool its records. All its features must be as the register has them."""
    now, known = entries_of(spool), register.entries_of_fids(db, spool.feature_ids)
    known = known.take(np.argsort(known.fid))
    if not all(np.array_equal(one, other) for one, other in zip(now[1:4], known[1:4])):
        raise NeedsSearch
    spool.records = known.record


def _may_change_the_style(db: sqlite3.Connection, description: Description, spool: Spool) -> bool:
    """A new class gets a colour, and a feature that the legend hides affects its rule for all others."""
    if spool.has_classes and NULL in spool.classes().values:
        return True
    names, class_field = [field.name for field in description.fields], description.class_field
    values = spool.coded(spool.fields[names.index(class_field)].name).values if class_field else []
    return not all(has_value(db, class_field, value) for value in values)
