"""Units: a feature is one face, and few enough of them never merge."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.arrays import least_of_each
from ..base.progress import Progress
from ..generalize.classes import number_classes
from ..generalize.dropped import Dropped, dropped_faces, inner_points
from ..generalize.generalized import Generalized
from ..generalize.laws import Law, base_scale
from ..generalize.structure import generalize, speck_ends
from ..generalize.units import MOST_LASTING, specks_of, whole_features
from ..model.planar import PlanarGraph
from ..model.source import Source
from ..model.stakes import Stakes
from ..options.ranking import Options, Ranker
from ..options.region_field import region_field


def as_units(
    source: Source, parts: PlanarGraph, stakes: Stakes, ranker: Ranker, options: Options, progress: Progress
) -> Generalized:
    source_of_part, law = stakes.source[: len(parts.face_area)], options.law
    graph, stakes = whole_features(parts, stakes)
    specks = None if law.law is Law.KEEP_FACES else specks_of(parts, source_of_part)
    source_of_face = stakes.source[: len(graph.face_area)]
    ranking = ranker.rank(graph.face_area, source_of_face)
    settings: dict[str, object] = {"base_scale": base_scale(law, graph.face_area)}
    if options.regions is None and law.law is Law.SMALLEST_AREA:
        if len(source_of_face) <= MOST_LASTING:
            law = replace(law, law=Law.KEEP_FACES)
        elif len(ranker.class_names) == 1 and (name := region_field(source, graph, source_of_face, options.sum_fields)):
            ranking = replace(ranking, region=number_classes(source.column(name))[0][source_of_face])
            settings["region_field"] = name
    structure = generalize(graph, ranking, law, source.units, specks, progress)
    dropped = dropped_faces(parts, source_of_part, structure, least_of_each(source_of_part, -parts.face_area))
    if specks:
        low, no_face = speck_ends(specks, structure.steps, source.units), np.full(len(specks.face), -1)
        more = source_of_part[specks.face], low, no_face + len(structure.steps.scale), parts.face_area[specks.face]
        dropped = Dropped(
            *map(np.concatenate, zip(vars(dropped).values(), (no_face, *more, inner_points(parts, specks.face))))
        )
    return Generalized(structure, stakes, settings, dropped)
