"""Any QGIS layer → the core's `Spool`."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from ...bridge.values import has_no_unit, has_unknown_unit
from ...core.base.arrays import Array
from ...core.base.errors import TgapError
from ...core.base.geometry import Window
from ...core.base.progress import Progress
from ...core.base.text import tr
from ...core.intake.filling import fill, polygons_of
from ...core.intake.spool import Spool, checksum_without_spool
from ...core.model.source import Legend, Source
from .legend import LegendReader
from .open_layer import OpenLayer


class Read(NamedTuple):
    source: Source
    legend: Legend | None


def read_spool(
    layer: OpenLayer,
    legend: LegendReader | None,
    warn: Callable[[str], None],
    progress: Progress,
    folder: Path | None = None,
) -> Spool:
    """All features, for the caller to close. `folder` is that of the output, which must have room for the build."""
    _require_map_layer(layer)
    spool = fill(layer.layer, layer.batches(legend), layer.count, folder, warn, progress)
    if has_no_unit(layer.crs):
        warn(tr("The layer's CRS has no unit, so metres are assumed. If that is wrong, set its CRS and build again."))
    elif has_unknown_unit(layer.crs):
        warn(tr("QGIS does not know the unit of this CRS, and gets its map scale wrong. Give the project another CRS."))
    return spool


def read_some(
    layer: OpenLayer,
    legend: LegendReader | None,
    geometry: str,
    progress: Progress,
    *,
    ids: Collection[int] = (),
    windows: Iterable[Window] = (),
    folder: Path | None = None,
) -> Spool:
    """The features that have one of the ids or reach into one of the windows, for the caller to close. Maybe none."""
    with ExitStack() as on_failure:
        spool = on_failure.enter_context(Spool(layer.layer, folder))
        for batch in layer.batches(legend, layer.ids_in(windows).union(ids)):
            progress.check()
            spool.add(batch)
        spool.finish(geometry)
        on_failure.pop_all()
    return spool


def read_source(layer: OpenLayer, legend: LegendReader | None, warn: Callable[[str], None], progress: Progress) -> Read:
    """For a request of a few features."""
    with read_spool(layer, legend, warn, progress) as spool:
        return Read(spool.whole(progress), legend.legend(spool.classes()) if legend else None)


def read_polygons(layer: OpenLayer, progress: Progress) -> Array:
    return polygons_of(layer.batches(), progress)


def read_checksum(layer: OpenLayer, progress: Progress) -> int:
    """What `read_spool` would find, without keeping anything."""
    return checksum_without_spool(layer.layer, layer.batches(), progress)


def _require_map_layer(layer: OpenLayer) -> None:
    if not layer.layer.geometry:
        message = tr("“{layer}” is a table without geometry. Choose a layer of polygons, lines or points.")
        raise TgapError(message.format(layer=layer.name))
    if not layer.crs.isValid():
        message = tr(
            "“{layer}” has no CRS, so its size is unknown. Set one (Layer ▸ Set CRS of Layer) and build again."
        )
        raise TgapError(message.format(layer=layer.name))
