"""Read a whole layer into a spool, and refuse as soon as it shows that the build cannot be done."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path

from ..base.arrays import Array
from ..base.errors import TgapError
from ..base.progress import Progress
from ..base.text import grouped, tr
from ..base.units import Units
from ..model.description import Crs
from ..options.limits import require_countable, require_disk
from .spool import Batch, Layer, Spool

BATCH_BYTES = 4_000_000  # of WKB, after which a reader ends a batch
_TELLING = 0.05  # of the features
_LEAST_FILE = 0.4  # of the spool's size


def fill(
    layer: Layer,
    batches: Iterable[Batch],
    expected: int,
    folder: Path | None,
    warn: Callable[[str], None],
    progress: Progress,
) -> Spool:
    """`expected` is the number of features, or -1. `folder` is that of the output, if there is to be one."""
    require_countable(expected)
    with ExitStack() as on_failure:
        spool = on_failure.enter_context(Spool(layer, folder))
        lightest = math.inf
        for batch in batches:
            before = spool.size
            spool.add(batch)
            lightest = min(lightest, (spool.size - before) / max(len(batch.ids), 1))
            require_countable(len(spool))
            if folder is not None:
                # The largest may come first, so the rest is taken at half the size of the lightest batch so far.
                rest = lightest / 2 * max(expected - len(spool), 0) * (len(spool) > _TELLING * expected)
                require_disk(folder, rest + _LEAST_FILE * (spool.size + rest))
            progress.reach(min(len(spool) / expected, 1) if expected > 0 else 0)
        if not len(spool):
            raise TgapError(tr("The layer has no features. Check its filter and its selection."))
        spool.finish()
        on_failure.pop_all()
    if spool.had_z:
        warn(tr("The Z and M values of the layer are dropped: the map is flat."))
    if spool.mixed_count:
        warn(_left_out(spool.geometry).format(count=grouped(spool.mixed_count)))
    return spool


def polygons_of(batches: Iterable[Batch], progress: Progress) -> Array:
    """Only the geometries of a layer, in the order of their ids."""
    with Spool(Layer("", Crs("", ""), Units(), (), "polygon")) as spool:
        for batch in batches:
            progress.check()
            spool.add(batch._replace(columns=[]))
        spool.finish("polygon")
        return spool.whole(progress).geometries


def _left_out(geometry: str) -> str:
    if geometry == "polygon":
        return tr("A map has one type of geometry. Features whose lines or points are left out: {count}")
    if geometry == "line":
        return tr("A map has one type of geometry. Features whose polygons or points are left out: {count}")
    return tr("A map has one type of geometry. Features whose polygons or lines are left out: {count}")
