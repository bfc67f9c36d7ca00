"""Polygons → their structure: the steps of a build that lines and points do not share. Needs shapely 2."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from .base.arrays import Array, indexes, least_of_each
from .base.geometry import Window
from .base.progress import Progress
from .base.text import tr
from .generalize.classes import number_classes
from .generalize.dropped import inner_points
from .generalize.laws import Law, base_scale
from .generalize.structure import Structure, generalize, speck_ends
from .generalize.units import MOST_LASTING, Specks, specks_of, whole_features
from .model.description import Kind
from .model.planar import PlanarGraph
from .model.source import Source
from .model.stakes import Stakes
from .options.limits import require_fitting_units
from .options.ranking import Options, Ranker
from .options.region_field import region_field
from .topology.clean import clean
from .topology.graph import planar_graph
from .topology.repairs import Repairs

_MOSTLY_OVERLAP = 0.25


@dataclass(frozen=True)
class Dropped:
    """What leaves the map without merging. All arrays are (dropped,)."""

    face: Array  # of the tree; -1 for an island of a unit that stays
    record: Array
    step: Array
    area: Array
    xy: Array  # (dropped, 2)


@dataclass(frozen=True)
class Generalized:
    structure: Structure
    stakes: Stakes
    settings: dict[str, object]  # that the build has chosen
    dropped: Dropped | None = None


def generalize_polygons(
    source: Source, ranker: Ranker, options: Options, repairs: Repairs, warn: Callable[[str], None], progress: Progress
) -> Generalized:
    parts, stakes = _topology(source, options, repairs, warn, progress.part(0, 0.45, tr("Finding the borders")))
    source_of_part = stakes.source[: len(parts.face_area)]
    graph, specks, law = parts, None, options.law
    if options.kind is Kind.UNITS:
        graph, stakes = whole_features(parts, stakes)
        specks = None if law.law is Law.KEEP_FACES else specks_of(parts, source_of_part)
    source_of_face = stakes.source[: len(graph.face_area)]
    ranking = ranker.rank(graph.face_area, source_of_face)
    settings: dict[str, object] = {"base_scale": base_scale(law, graph.face_area)}

    if specks and options.regions is None and law.law is Law.SMALLEST_AREA:
        if len(source_of_face) <= MOST_LASTING:
            law = replace(law, law=Law.KEEP_FACES)
        elif len(ranker.class_names) == 1 and (name := region_field(source, graph, source_of_face, options.sum_fields)):
            ranking = replace(ranking, region=number_classes(source.column(name))[0][source_of_face])
            settings["region_field"] = name

    structure = generalize(graph, ranking, law, source.units, specks, progress.part(0.45, 1))
    return Generalized(structure, stakes, settings, _dropped(source, parts, source_of_part, structure, specks))


def _topology(
    source: Source, options: Options, repairs: Repairs, warn: Callable[[str], None], progress: Progress
) -> tuple[PlanarGraph, Stakes]:
    rings, source_of_face, guests = clean(
        source.geometries, source.units, options.snap, repairs, progress.part(0, 0.85)
    )
    require_fitting_units(Window(rings.x.min(), rings.y.min(), rings.x.max(), rings.y.max()), source.units)
    graph = progress.call(planar_graph, rings, source.units)
    if repairs.overlap_area > _MOSTLY_OVERLAP * graph.face_area.sum() / source.units.metres**2:
        warn(
            tr(
                "Much of this layer overlaps, so it is not a coverage. Each overlap went to the smaller polygon, "
                "which may not be the map that you want."
            )
        )
    own = source_of_face, indexes(len(source_of_face)), graph.face_area
    return graph, Stakes.of(*map(np.concatenate, zip(own, guests)))


def _dropped(
    source: Source, parts: PlanarGraph, source_of_part: Array, structure: Structure, specks: Specks | None
) -> Dropped:
    tree, steps = structure.faces, structure.steps
    face = np.flatnonzero((tree.parent < 0) & (steps.face_high < len(steps.scale) - 1))
    part, step, area = tree.heir_of[face], steps.face_high[face], tree.area[face]
    if specks:
        part = np.append(least_of_each(source_of_part, -parts.face_area)[part], specks.face)
        face, step = (
            np.append(face, np.full(len(specks.face), -1)),
            np.append(step, speck_ends(specks, steps, source.units)),
        )
        area = np.append(area, parts.face_area[specks.face])
    return Dropped(face, source_of_part[part], step, area, inner_points(parts, part))
