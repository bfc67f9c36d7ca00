"""From the parameters of a build to its options, the same in QGIS and on the command line."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..base.arrays import Array
from ..base.errors import TgapError
from ..base.progress import Progress
from ..base.text import tr
from ..generalize.classes import number_classes
from ..generalize.laws import Law, LawSettings
from ..intake.spool import Spool
from ..model.description import Kind
from ..model.source import Legend
from . import kinds
from .class_tables import Table
from .ranking import Options
from .table_sources import table_from_file
from .values import KINDS, LAWS, applies, values_for


def options_for(
    spool: Spool,
    values: dict[str, Any],
    tables: Mapping[str, Table | Path],
    read_regions: Callable[[], Array] | None,
    legend: Legend | None,
    warn: Callable[[str], None],
    progress: Progress,
) -> Options:
    """`read_regions` gives the polygons of the region layer, in the CRS of the source."""
    geometry = spool.geometry
    values = values_for(geometry, values, [*tables, *["REGION_LAYER"] * bool(read_regions)], warn)
    class_field = values["CLASS_FIELD"]

    def table(name: str) -> Table | None:
        found = tables.get(name) if applies(name, geometry) else None
        if not isinstance(found, Path):
            return found
        classes = spool.coded(class_field).values if class_field else legend.order if legend else []
        return table_from_file(found, number_classes(classes)[1])

    weights, compatibility = table("WEIGHTS"), table("COMPATIBILITY")
    scales = (values[name] for name in ("BASE_SCALE", "REGION_SCALE_FROM", "REGION_SCALE_TO"))
    law = LawSettings(LAWS[values["SCALE_LAW"]], values["SMALLEST_SIZE"] / 1000, *scales)
    regions = _regions(spool, values["REGION_FIELD"], read_regions, progress)
    _require_fitting_law(law, regions is not None)
    kind = KINDS[values["KIND"]]
    return Options(
        class_field=class_field,
        weights=weights,
        compatibility=compatibility,
        importance_field=values["IMPORTANCE_FIELD"],
        regions=regions,
        sum_fields=values["SUM_FIELDS"],
        mean_fields=values["MEAN_FIELDS"],
        snap=values["SNAP"],
        law=law,
        kind=kind or (kinds.recognise(spool.head, class_field) if geometry == "polygon" else Kind.COVER),
        legend=legend,
        networks=values["NETWORKS"],
        gap=values["GAP"] and values["GAP"] / 1000,
        narrow=values["NARROW"] and values["NARROW"] / 1000,
        compact=values["COMPACT"],
    )


def _regions(
    spool: Spool, field: str, read_regions: Callable[[], Array] | None, progress: Progress
) -> Sequence[object] | None:
    if read_regions is None or not applies("REGION_LAYER", spool.geometry):
        return spool.coded(field) if field else None
    if field:
        raise TgapError(tr("Choose a region field or a region layer, not both."))
    from .regions import regions_by_overlap

    regions = regions_by_overlap(spool, read_regions(), progress)
    if regions.values == [None]:
        raise TgapError(tr("The region layer does not overlap the polygon layer. Check the CRS of both."))
    return regions


def _require_fitting_law(law: LawSettings, has_regions: bool) -> None:
    if has_regions and law.law is Law.KEEP_FACES:
        raise TgapError(tr("Regions only work if faces merge. Choose another scale law, or no regions."))
    given = [scale for scale in (law.base_scale, law.region_from, law.region_to) if scale]
    if has_regions and given != sorted(set(given)):
        raise TgapError(
            tr("The scale denominators must rise: base scale, then where the regions appear, then where they end.")
        )
