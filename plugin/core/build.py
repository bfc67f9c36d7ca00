"""The build, from a spool of features to a finished GeoPackage. Needs shapely 2."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from .base.errors import TgapError
from .base.progress import UNWATCHED, Progress
from .base.text import tr
from .generalize.laws import Law
from .intake.spool import Spool
from .model.description import Description, Extras, Field
from .options.fields import stored_fields
from .options.limits import disk_for, memory_for_whole, require_disk
from .options.ranking import Options, checked_classes
from .options.widths import widths_of
from .parts.building import build_in_parts, fitting_plan
from .store.flushing import flushed_meanwhile
from .store.output import STRUCTURE, replacing
from .task import Task
from .topology.repairs import Repairs
from .update.enrol import enrol
from .whole import build_whole
from .workers.resources import Resources


@dataclass(frozen=True)
class Built:
    path: Path  # not the one that was asked for, if another program had that open
    description: Description
    repairs: Repairs


def build(
    spool: Spool,
    options: Options,
    path: Path,
    *,
    style: str = "",
    extras: Extras | None = None,
    warn: Callable[[str], None] = print,
    progress: Progress = UNWATCHED,
    resources: Resources | None = None,
    keeps_plan: bool = False,
    fields: tuple[Field, ...] = (),
) -> Built:
    """Write the vario-scale structure of a finished spool to `path`, whole or not at all.

    If it `keeps_plan`, a file at `path` that is in parts keeps its tiles, and so gets the maps that updates give it.
    For that it also takes the `fields` as that file stores them.
    """
    extras = extras or Extras()
    extras = replace(extras, styles={"": style, **extras.styles})
    classes = checked_classes(spool, options, warn)
    has_cells = widths_of(options, spool.geometry).are_on  # Refuses what does not fit.
    task = Task(
        spool, options, classes, fields or stored_fields(spool, options), extras, resources or Resources(), warn
    )
    plan = fitting_plan(path, task) if keeps_plan else None
    is_in_parts = plan is not None or _needs_parts(task)
    has_tables = spool.geometry == "polygon" and not (has_cells or options.compact)
    require_disk(path.parent, disk_for(spool, has_tables=has_tables, is_in_parts=is_in_parts, has_cells=has_cells))
    with replacing(path, STRUCTURE) as output, flushed_meanwhile(output.partial):
        if is_in_parts:
            description, repairs = build_in_parts(task, plan, output.partial, progress.part(0, 0.98))
        else:
            description, repairs = build_whole(task, output.partial, progress.part(0, 0.98))
        enrol(output.partial, spool, description, progress.part(0.98, 1))
    return Built(output.path, description, repairs)


def _needs_parts(task: Task) -> bool:
    """A large layer does, and so does one that is too heavy for the memory. Refuses if that cannot be."""
    spool, options = task.spool, task.options
    needed, present = memory_for_whole(len(spool), int(spool.vertices.sum())), task.resources.most_memory()
    if options.law.law is not Law.SMALLEST_AREA or options.regions is not None:
        if needed > present:
            message = tr(
                "Regions and the other scale laws need the whole layer in memory, which takes about {needed:.1f} GB, "
                "and {present:.1f} GB are allowed. Choose the law of the smallest visible area and no regions, "
                "or raise MEMORY."
            )
            raise TgapError(message.format(needed=needed / 1e9, present=present / 1e9))
        return False
    if needed > present and not spool.is_large:
        task.warn(tr("The layer does not fit in memory whole, so it is built in parts. A few merges may differ."))
    return (spool.is_large or needed > present) and bool(np.isfinite(spool.box[:, 0]).any())
