"""The steps of a build that only polygons take."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..base.arrays import indexes
from ..base.geometry import Window
from ..base.progress import Progress
from ..base.text import tr
from ..cells.ribbons import measures_of
from ..cells.ways import narrow_faces
from ..generalize.dropped import dropped_faces
from ..generalize.generalized import Generalized
from ..generalize.laws import base_scale
from ..generalize.structure import generalize
from ..model.description import Kind
from ..model.planar import PlanarGraph
from ..model.source import Source
from ..model.stakes import Stakes
from ..options.limits import require_fitting_units
from ..options.ranking import Options, Ranker
from ..options.widths import widths_of
from ..topology.clean import clean
from ..topology.graph import planar_graph
from ..topology.repairs import Repairs
from .cover import as_cover
from .units import as_units

_MOSTLY_OVERLAP = 0.25


def polygon_structure(
    source: Source, ranker: Ranker, options: Options, repairs: Repairs, warn: Callable[[str], None], progress: Progress
) -> Generalized:
    graph, stakes = _topology(source, options, repairs, warn, progress.part(0, 0.4, tr("Finding the borders")))
    if options.kind is Kind.UNITS:
        return as_units(source, graph, stakes, ranker, options, progress.part(0.4, 1))
    if widths_of(options, source.geometry).are_on:
        return as_cover(source, graph, stakes, ranker, options, warn, progress.part(0.4, 1))
    source_of_face = stakes.source[: len(graph.face_area)]
    ranking = ranker.rank(graph.face_area, source_of_face)
    structure = generalize(graph, ranking, options.law, source.units, None, progress.part(0.4, 1))
    dropped = dropped_faces(graph, source_of_face, structure, indexes(len(source_of_face)))
    return Generalized(structure, stakes, {"base_scale": base_scale(options.law, graph.face_area)}, dropped)


def classes_of_ways(source: Source, options: Options, progress: Progress) -> list[str]:
    """The classes that a build takes for networks unless it is told otherwise."""
    ranker = Ranker(source, replace(options, weights=None, compatibility=None), _say_nothing)
    graph, stakes = _topology(source, options, Repairs(), _say_nothing, progress)
    face_class = ranker.classes[stakes.source[: len(graph.face_area)]]
    narrow = narrow_faces(graph, measures_of(graph, face_class, source.units), face_class, ranker.class_names, None)
    return [ranker.class_names[number] for number in np.unique(face_class[narrow.named_after[narrow.is_way]])]


def _say_nothing(message: str) -> None:
    return None


def _topology(
    source: Source, options: Options, repairs: Repairs, warn: Callable[[str], None], progress: Progress
) -> tuple[PlanarGraph, Stakes]:
    rings, source_of_face, guests = clean(
        source.geometries,
        source.units,
        options.snap,
        repairs,
        progress.part(0, 0.85),
        is_strict=widths_of(options, source.geometry).are_on,
    )
    require_fitting_units(Window(rings.x.min(), rings.y.min(), rings.x.max(), rings.y.max()), source.units)
    graph = progress.call(planar_graph, rings, source.units, progress.quiet())
    warn_if_mostly_overlap(repairs.overlap_area * source.units.metres**2, graph.face_area.sum(), warn)
    own = source_of_face, indexes(len(source_of_face)), graph.face_area
    return graph, Stakes.of(*map(np.concatenate, zip(own, guests)))


def warn_if_mostly_overlap(given_away: float, area: float, warn: Callable[[str], None]) -> None:
    if given_away > _MOSTLY_OVERLAP * area:
        warn(
            tr(
                "Much of this layer overlaps, so it is not a coverage. Each overlap went to the smaller polygon, "
                "which may not be the map that you want."
            )
        )
