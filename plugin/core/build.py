"""The build, from a spool of features to a finished GeoPackage. Needs shapely 2."""

from __future__ import annotations

import uuid
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from .base.geometry import Window
from .base.progress import UNWATCHED, Progress
from .base.text import tr
from .faceless import faceless_of
from .generalize.contents import Ledger
from .generalize.drawings import main_content, other_drawings
from .generalize.generalized import Drawing, Generalized
from .generalize.values import Values
from .intake.spool import Spool
from .model.attributes import Attributes
from .model.content import Content
from .model.description import Description, Extras, Field
from .model.source import Source
from .network.structure import line_structure
from .options.fields import stored_columns, stored_fields
from .options.limits import memory_for_whole
from .options.ranking import Options, Ranker, checked_classes
from .options.widths import widths_of
from .parts.building import build_in_parts, suits_parts
from .points.structure import point_structure
from .polygons.structure import polygon_structure
from .store.output import STRUCTURE, replacing
from .store.write import writing
from .topology.repairs import Repairs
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
) -> Built:
    """Write the vario-scale structure of a finished spool to `path`, whole or not at all."""
    extras, resources = extras or Extras(), resources or Resources()
    classes = checked_classes(spool, options, warn)
    widths_of(options, spool.geometry)  # Refuses what does not fit.
    fields = stored_fields(spool, options)

    if spool.is_large and suits_parts(options) and spool.geometry == "polygon":
        stored_name = {old.name: new.name for old, new in zip(spool.fields, fields)}
        outline = Description(
            uuid.uuid4().hex,
            spool.name,
            spool.crs,
            None,
            fields,
            stored_name.get(options.class_field, ""),
            {**asdict(options.law), "law": options.law.law.value, "compact": options.compact},
            None,
            options.kind.value,
            spool.geometry,
            len(spool),
        )
        with replacing(path, STRUCTURE) as output:
            description, repairs = build_in_parts(
                spool,
                options,
                classes,
                outline,
                output.partial,
                plan=None,
                styles={"": style, **extras.styles},
                extras=extras,
                warn=warn,
                progress=progress,
                resources=resources,
            )
        return Built(output.path, description, repairs)
    resources.require(memory_for_whole(len(spool), int(spool.vertices.sum())))
    source = spool.whole(progress)
    ranker, repairs = Ranker(source, options, warn, classes), Repairs()
    columns = stored_columns(fields, source.columns, source.feature_ids.tolist())
    made = _generalize(source, ranker, options, repairs, warn, progress.part(0, 0.55))
    structure, has_features = made.structure, len(fields) > len(source.fields)

    ledger = Ledger(Values(fields, columns), source.records, has_versions=has_features)
    content, values_of_face = progress.call(main_content, made, ledger, source.geometry, has_features, options.compact)
    others = other_drawings(made, values_of_face, ledger, options.law.smallest_size, source.units, progress.quiet())
    attributes = Attributes(
        fields=fields,
        columns=columns,
        merged=ledger.columns,
        merged_ids=ledger.ids,
        records=source.records,
        feature_ids=source.feature_ids,
        source_of_face=made.stakes.source[: structure.faces.base_count],
        class_column=source.column(options.class_field) if options.class_field else None,
        values_of_face=values_of_face if has_features else None,
        has_papers_tables=source.geometry == "polygon" and not made.mend,
    )
    description = _describe(source, options, extras, fields, made, content, tuple(others))
    faceless = faceless_of(source, made) if has_features else None

    with (
        replacing(path, STRUCTURE) as output,
        writing(output.partial, description, structure, attributes, faceless, style, extras) as finish,
    ):
        detail = structure.simplify(source.units, progress.part(0.55, 0.78, tr("Simplifying borders")))
        drawing = Drawing(content, structure.chains, detail)
        finish(
            {"": made.mend(drawing) if made.mend else drawing, **others}, progress.part(0.78, 1, tr("Writing the file"))
        )
    return Built(output.path, description, repairs)


def _generalize(
    source: Source, ranker: Ranker, options: Options, repairs: Repairs, warn: Callable[[str], None], progress: Progress
) -> Generalized:
    if source.geometry == "polygon":
        return polygon_structure(source, ranker, options, repairs, warn, progress)

    make = line_structure if source.geometry == "line" else point_structure
    structure, stakes = make(source, ranker, options, repairs, progress)
    base_scale, units = options.law.base_scale or float(structure.steps.scale[1]), source.units
    return Generalized(
        structure, stakes, {"base_scale": base_scale, "metres_per_unit": units.metres, "geographic": units.geographic}
    )


def _describe(
    source: Source,
    options: Options,
    extras: Extras,
    fields: tuple[Field, ...],
    made: Generalized,
    content: Content,
    contents: tuple[str, ...],
) -> Description:
    stored_name = {old.name: new.name for old, new in zip(source.fields, fields)}
    steps, boxes = made.structure.steps, content.features.box[content.features.low == 0]
    compact = {"compact": True} if options.compact else {}
    return Description(
        build_id=uuid.uuid4().hex,
        name=source.name,
        crs=source.crs,
        extent=Window(*np.append(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)).tolist()),
        fields=fields,
        class_field=stored_name.get(options.class_field, ""),
        settings={**asdict(options.law), "law": options.law.law.value, **made.settings, **compact},
        law=steps.law(content.features.counts(len(steps.scale) - 2)),
        kind=options.kind.value,
        geometry=source.geometry,
        record_count=len(source.feature_ids),
        contents=contents,
        live_fields=extras.live_fields,
        credit=extras.credit,
    )
