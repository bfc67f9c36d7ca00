"""What a build notes of its source, so that a rebuild can tell what has changed."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from ..base.progress import Progress
from ..intake.spool import Spool
from ..model.description import Description
from ..store.register import write_register
from ..store.runs import create_runs, put_runs
from ..store.transactions import finishing
from .changes import entries_of
from .runs import are_giants, runs_of


def enrol(partial: Path, spool: Spool, description: Description, progress: Progress) -> None:
    """`partial` is a file that is complete but for this, and that nobody has open."""
    with finishing(partial) as db:
        write_register(db, entries_of(spool), progress)
        if description.is_in_parts:
            create_runs(db)
            for index in np.flatnonzero(are_giants(spool, description.extent)).tolist():
                progress.check()
                put_runs(db, int(spool.records[index]), runs_of(spool, index))
    progress.reach(1)
