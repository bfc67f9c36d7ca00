"""Compare a whole source with a file."""

from __future__ import annotations

import numpy as np

from ..base.arrays import batches, indexes
from ..base.geometry import Window
from ..intake.spool import Spool
from ..parts.frame import meets
from ..store.read import Store
from ..store.register import Entries, all_entries, has_register
from .changes import Changes, compare

_VERTICES_AT_ONCE = 500_000


def search(store: Store, spool: Spool, last_record: int) -> tuple[Changes | None, int]:
    """Give the spool its records. Returns the changes, if the file can tell them, and the last record ever given."""
    with store.connection() as db:
        is_registered = has_register(db)
        known = all_entries(db) if is_registered else _by_ids_alone(store)
    last_record = max(last_record, int(known.record.max(initial=0)))
    changes = compare(known, spool, last_record)
    return changes if is_registered else None, max(last_record, int(spool.records.max()))


def near(spool: Spool, windows: list[Window]) -> Spool:
    """The features whose boxes meet any of the windows, for the caller to close."""
    index = np.unique(np.concatenate([indexes(0), *(np.flatnonzero(meets(spool.box, one)) for one in windows)]))
    some = Spool(spool.layer, spool.folder)
    for stretch in batches(spool.vertices[index] + 25, _VERTICES_AT_ONCE):
        some.add(spool.take(index[stretch]))
    some.finish(spool.geometry)
    some.records = spool.records[index]
    return some


def _by_ids_alone(store: Store) -> Entries:
    """All that a file of release 1.0 knows."""
    if not store.has_papers_tables:
        return Entries.joined([])
    faces = store.table("tgap_faces", ["attributes_id", "source_fid"])
    record, face = np.unique(faces["attributes_id"], return_index=True)
    unknown = np.full(len(record), -1, np.int64)
    return Entries(
        record, faces["source_fid"][face].astype(np.int64), unknown, unknown, np.full((len(record), 4), np.nan)
    )
