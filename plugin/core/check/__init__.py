"""Verify a built file: the papers' tables, the blocks that views read, and the maps that come out."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..base.errors import TgapError
from ..base.progress import UNWATCHED, Progress
from ..base.text import grouped, tr
from ..forms.history import lack_of_memory
from ..model.ladder import STEPS_PER_OCTAVE
from ..options.dependency import require_shapely
from ..store.read import Store
from .tables import TableChecker
from .totals import count_faults

_SAMPLED_SCALES = 6


class Finding(NamedTuple):
    subject: str
    faults: list[str]  # none if all is well
    excuse: str = ""  # why it was not checked


def check(path: Path, progress: Progress = UNWATCHED) -> list[Finding]:
    """Checks build on each other, so they stop at the first that finds a fault. Needs shapely 2."""
    require_shapely()
    findings = []
    try:
        store = Store(path)
        if lack := lack_of_memory(store) if store.has_papers_tables else "":
            findings.append(Finding(tr("Tables not checked"), [], lack))
        for subject, faults in _checks(store, store.has_papers_tables and not lack, progress):
            findings.append(Finding(subject, faults))
            if faults:
                break
    except TgapError as error:
        findings.append(Finding(tr("Reading the file"), [str(error)]))
    return findings


def _checks(store: Store, with_tables: bool, progress: Progress) -> Iterator[tuple[str, list[str]]]:
    from .maps import map_faults

    yield tr("SQLite pages and index"), store.damage()
    if with_tables:
        yield from TableChecker(store, progress.part(0.1, 0.4)).run()
    if store.layout:
        yield tr("Row counts"), count_faults(store, progress.quiet())
    law = store.description.law
    at_scale, in_full = tr("Valid partition at 1:{scale}"), tr("Valid partition in full detail")
    if store.description.geometry != "polygon":
        at_scale, in_full = tr("Valid map at 1:{scale}"), tr("Valid map in full detail")
    steps = _sampled_steps(store)
    for number, step in enumerate(steps):
        progress.reach(0.4 + 0.6 * number / len(steps))
        subject = at_scale.format(scale=grouped(float(law.scale_of(step)))) if number else in_full
        yield subject, map_faults(store, law.at_step(step), progress.quiet())


def _sampled_steps(store: Store) -> list[int]:
    """In a file in parts, those around the start of each tier: there its tiles have the most to agree on."""
    law = store.description.law
    if store.layout and (starts := store.layout.starts[1:]):
        near = [start + steps for start in starts for steps in (-STEPS_PER_OCTAVE, -1, 0)]
        return sorted({0, *near, min(starts[-1] + STEPS_PER_OCTAVE, law.last_step), law.last_step})
    return law.step[np.unique(np.linspace(0, len(law.step) - 1, _SAMPLED_SCALES).astype(np.int64))].tolist()
