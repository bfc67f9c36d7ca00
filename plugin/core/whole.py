"""Build a layer in one piece: every step, in order. Needs shapely 2."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np

from .base.geometry import Window
from .base.progress import Progress
from .base.text import tr
from .faceless import faceless_of
from .generalize.contents import Ledger
from .generalize.drawings import main_content, other_drawings
from .generalize.generalized import Drawing, Generalized
from .generalize.values import Values
from .model.attributes import Attributes
from .model.description import Description
from .model.source import Source
from .network.structure import line_structure
from .options.fields import stored_columns
from .options.ranking import Options, Ranker
from .points.structure import point_structure
from .polygons.structure import polygon_structure
from .store.write import writing
from .task import Task
from .topology.repairs import Repairs


def build_whole(task: Task, path: Path, progress: Progress) -> tuple[Description, Repairs]:
    options, fields, warn = task.options, task.fields, task.warn
    progress = replace(progress, has_second_core=task.resources.workers != 1)
    source = task.spool.whole(progress)
    ranker, repairs = Ranker(source, options, warn, task.classes), Repairs()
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
    steps, boxes = structure.steps, content.features.box[content.features.low == 0]
    extent = Window(*np.append(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)).tolist())
    law = steps.law(content.features.counts(len(steps.scale) - 2))
    description = replace(task.description(extent, law, made.settings), contents=tuple(others))
    faceless = faceless_of(source, made) if has_features else None

    with writing(
        path, description, structure, attributes, faceless, task.extras, has_second_core=progress.has_second_core
    ) as finish:
        detail = structure.simplify(source.units, progress.part(0.55, 0.78, tr("Simplifying borders")))
        drawing = Drawing(content, structure.chains, detail)
        drawings = {"": made.mend(drawing) if made.mend else drawing, **others}
        finish(drawings, progress.part(0.78, 1, tr("Writing the file")))
    return description, repairs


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
