"""Verify a built file: the papers' tables, the blocks that views read, and the maps that come out."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..base.errors import TgapError
from ..base.progress import UNWATCHED, Progress
from ..base.text import grouped, tr
from ..options.dependency import require_shapely
from ..store.read import Store
from .tables import TableChecker

_SAMPLED_SCALES = 6


class Finding(NamedTuple):
    subject: str
    faults: list[str]  # none if all is well


def check(path: Path, progress: Progress = UNWATCHED) -> list[Finding]:
    """Checks build on each other, so they stop at the first that finds a fault. Needs shapely 2."""
    require_shapely()
    findings = []
    try:
        for subject, faults in _checks(Store(path), progress):
            findings.append(Finding(subject, faults))
            if faults:
                break
    except TgapError as error:
        findings.append(Finding(tr("Reading the file"), [str(error)]))
    return findings


def _checks(store: Store, progress: Progress) -> Iterator[tuple[str, list[str]]]:
    from .maps import map_faults

    yield tr("SQLite pages and index"), store.damage()
    if store.has_papers_tables:
        yield from TableChecker(store, progress.part(0.1, 0.4)).run()
    law = store.description.law
    at_scale, in_full = tr("Valid partition at 1:{scale}"), tr("Valid partition in full detail")
    if store.description.geometry != "polygon":
        at_scale, in_full = tr("Valid map at 1:{scale}"), tr("Valid map in full detail")
    for number, knot in enumerate(np.unique(np.linspace(0, len(law.step) - 1, _SAMPLED_SCALES).astype(np.int64))):
        progress.reach(0.4 + 0.6 * number / _SAMPLED_SCALES)
        subject = at_scale.format(scale=grouped(law.scale[knot])) if knot else in_full
        yield subject, map_faults(store, law.at_step(int(law.step[knot])), progress.quiet())
