"""The build, from polygons in memory to a finished GeoPackage. Needs shapely 2."""

from __future__ import annotations

import uuid
from collections.abc import Callable
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from .base.arrays import Array, indexes
from .base.errors import TgapError
from .base.geometry import Window
from .base.progress import UNWATCHED, Progress
from .base.text import tr
from .generalize.face_tree import FaceTree
from .generalize.laws import base_scale
from .generalize.structure import generalize
from .generalize.values import merged_values
from .model.attributes import Attributes, free_names
from .model.description import Description, Extras, Field
from .model.planar import PlanarGraph
from .model.source import Source
from .model.stakes import Stakes
from .options.limits import require_fitting_units
from .options.ranking import Options, Ranker
from .store.output import STRUCTURE, replacing
from .store.write import writing
from .topology.clean import clean
from .topology.graph import planar_graph
from .topology.repairs import Repairs

_MOSTLY_OVERLAP = 0.25


@dataclass(frozen=True)
class Built:
    path: Path  # not the one that was asked for, if another program had that open
    description: Description
    repairs: Repairs


def build(
    source: Source,
    options: Options,
    path: Path,
    *,
    style: str = "",
    extras: Extras | None = None,
    warn: Callable[[str], None] = print,
    progress: Progress = UNWATCHED,
) -> Built:
    """Write the vario-scale structure of `source` to `path`, whole or not at all."""
    ranker = Ranker(source, options, warn)
    fields = _fields(source, options)
    repairs, extras = Repairs(), extras or Extras()
    graph, stakes = _topology(source, options, repairs, progress.part(0, 0.25, tr("Finding the borders")))
    source_of_face = stakes.source[: len(graph.face_area)]
    if repairs.overlap_area > _MOSTLY_OVERLAP * graph.face_area.sum() / source.units.metres**2:
        warn(
            tr(
                "Much of this layer overlaps, so it is not a coverage. Each overlap went to the smaller polygon, "
                "which may not be the map that you want."
            )
        )

    ranking = ranker.rank(graph.face_area, source_of_face)
    structure = generalize(graph, ranking, options.law, source.units, progress.part(0.25, 0.55))
    stored_name = {old.name: new.name for old, new in zip(source.fields, fields)}
    settings = {**asdict(options.law), "law": options.law.law.value}
    description = Description(
        build_id=uuid.uuid4().hex,
        name=source.name,
        crs=source.crs,
        extent=_around(graph.face_box),
        fields=fields,
        class_field=stored_name.get(options.class_field, ""),
        settings={**settings, "base_scale": base_scale(options.law, graph.face_area)},
        law=structure.steps.law(),
        live_fields=extras.live_fields,
        credit=extras.credit,
    )
    del graph
    attributes = _attributes(source, options, fields, stakes, structure.faces)
    with (
        replacing(path, STRUCTURE) as output,
        writing(output.partial, description, structure, attributes, style) as finish,
    ):
        detail = structure.simplify(source.units, progress.part(0.55, 0.78, tr("Simplifying borders")))
        finish(detail, progress.part(0.78, 1, tr("Writing the file")))
    return Built(output.path, description, repairs)


def _topology(source: Source, options: Options, repairs: Repairs, progress: Progress) -> tuple[PlanarGraph, Stakes]:
    rings, source_of_face, guests = clean(
        source.geometries, source.units, options.snap, repairs, progress.part(0, 0.85)
    )
    require_fitting_units(Window(rings.x.min(), rings.y.min(), rings.x.max(), rings.y.max()), source.units)
    graph = progress.call(planar_graph, rings, source.units)
    own = source_of_face, indexes(len(source_of_face)), graph.face_area
    return graph, Stakes.of(*map(np.concatenate, zip(own, guests)))


def _around(boxes: Array) -> Window:
    return Window(*np.append(boxes[:, :2].min(axis=0), boxes[:, 2:].max(axis=0)).tolist())


def _fields(source: Source, options: Options) -> tuple[Field, ...]:
    """The fields as they will be stored."""
    fields = []
    for field, name in zip(source.fields, free_names([field.name for field in source.fields])):
        is_summed, is_averaged = field.name in options.sum_fields, field.name in options.mean_fields
        if is_summed and is_averaged:
            raise TgapError(tr("“{field}” can be summed or averaged, but not both.").format(field=field.name))
        if (is_summed or is_averaged) and field.kind not in ("integer", "real"):
            raise TgapError(tr("“{field}” must hold numbers to be summed or averaged.").format(field=field.name))
        stored = replace(field, name=name, merge="sum" if is_summed else "inherit")
        fields.append(Field(name, "real", "mean") if is_averaged else stored)
    return tuple(fields)


def _attributes(
    source: Source, options: Options, fields: tuple[Field, ...], stakes: Stakes, tree: FaceTree
) -> Attributes:
    merged = {
        field.name: merged_values(field, column, stakes, tree)
        for field, column in zip(fields, source.columns)
        if field.merge != "inherit"
    }
    classes = source.column(options.class_field) if options.class_field else None
    return Attributes(fields, source.columns, merged, source.feature_ids, stakes.source[: tree.base_count], classes)
