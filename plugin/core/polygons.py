"""Polygons → their structure: the steps of a build that lines and points do not share. Needs shapely 2."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .base.arrays import Array, indexes, least_of_each
from .base.geometry import Window
from .base.progress import Progress
from .base.text import tr
from .cells.bounds import Bounds
from .cells.centre_lines import centre_lines
from .cells.cutting import Cutting, cut_into_cells
from .cells.delaunay import Tangled
from .cells.ribbons import measures_of
from .cells.seams import pinned, seams_of, without_seams
from .cells.shares import cell_ranking, cell_stakes
from .cells.ways import Narrow, narrow_faces
from .generalize.classes import number_classes
from .generalize.dropped import inner_points
from .generalize.laws import Law, base_scale
from .generalize.merge import Ranking
from .generalize.structure import Structure, generalize, speck_ends
from .generalize.units import MOST_LASTING, specks_of, whole_features
from .model.cells import Role
from .model.description import Kind
from .model.planar import PlanarGraph
from .model.source import Source
from .model.stakes import Stakes
from .network.thinning import Traits
from .options.limits import require_fitting_units
from .options.ranking import Options, Ranker
from .options.region_field import region_field
from .options.widths import widths_of
from .store.blocks import Drawing
from .topology.clean import clean
from .topology.graph import planar_graph
from .topology.repairs import Repairs

_MOSTLY_OVERLAP = 0.25


@dataclass(frozen=True)
class Dropped:
    """What leaves the map without merging. All arrays are (dropped,)."""

    face: Array  # of the tree; -1 for an island of a unit that stays
    record: Array
    low: Array  # the step at which it goes
    high: Array  # and that at which it is back, as part of something larger
    area: Array
    xy: Array  # (dropped, 2)


@dataclass(frozen=True)
class Generalized:
    structure: Structure
    stakes: Stakes
    settings: dict[str, object]  # that the build has chosen
    dropped: Dropped | None = None
    centre_lines: tuple[Structure, Stakes] | None = None
    mend: Callable[[Drawing], Drawing] | None = None  # hides the cuts, if there are cells


def generalize_polygons(
    source: Source, ranker: Ranker, options: Options, repairs: Repairs, warn: Callable[[str], None], progress: Progress
) -> Generalized:
    graph, stakes = _topology(source, options, repairs, warn, progress.part(0, 0.4, tr("Finding the borders")))
    if options.kind is Kind.UNITS:
        return _as_units(source, graph, stakes, ranker, options, progress.part(0.4, 1))
    source_of_face = stakes.source[: len(graph.face_area)]
    ranking, widths = ranker.rank(graph.face_area, source_of_face), widths_of(options, source.geometry)
    settings: dict[str, object] = {"base_scale": base_scale(options.law, graph.face_area)}
    cutting = None
    if widths.are_on:
        cutting = _cut(
            source, graph, ranker, ranking, options, warn, progress.part(0.4, 0.6, tr("Finding gaps and narrow faces"))
        )
    if cutting is not None:
        return _with_cells(source, cutting, stakes, ranker, ranking, options, settings, progress.part(0.6, 1))
    structure = generalize(
        graph, ranking, options.law, source.units, None, progress.part(0.6 if widths.are_on else 0.4, 1)
    )
    if widths.are_on:
        structure = replace(structure, bounds=Bounds(structure, None, source.units))
    return Generalized(
        structure, stakes, settings, _dropped(graph, source_of_face, structure, indexes(len(source_of_face)))
    )


def classes_of_ways(source: Source, options: Options, progress: Progress) -> list[str]:
    """The classes that a build takes for networks unless it is told otherwise."""
    ranker = Ranker(source, replace(options, weights=None, compatibility=None), _say_nothing)
    graph, stakes = _topology(source, options, Repairs(), _say_nothing, progress)
    face_class = ranker.classes[stakes.source[: len(graph.face_area)]]
    narrow = narrow_faces(graph, measures_of(graph, source.units), face_class, ranker.class_names, None)
    return [ranker.class_names[number] for number in np.unique(face_class[narrow.named_after[narrow.is_way]])]


def _say_nothing(message: str) -> None:
    return None


def _as_units(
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
    dropped = _dropped(parts, source_of_part, structure, least_of_each(source_of_part, -parts.face_area))
    if specks:
        low, no_face = speck_ends(specks, structure.steps, source.units), np.full(len(specks.face), -1)
        more = source_of_part[specks.face], low, no_face + len(structure.steps.scale), parts.face_area[specks.face]
        dropped = Dropped(
            *map(np.concatenate, zip(vars(dropped).values(), (no_face, *more, inner_points(parts, specks.face))))
        )
    return Generalized(structure, stakes, settings, dropped)


def _cut(
    source: Source,
    graph: PlanarGraph,
    ranker: Ranker,
    ranking: Ranking,
    options: Options,
    warn: Callable[[str], None],
    progress: Progress,
) -> Cutting | None:
    widths, names = widths_of(options, source.geometry), ranker.class_names
    measures = progress.call(measures_of, graph, source.units)
    chosen = None if options.networks is None else ranker.class_numbers(options.networks)
    narrow = narrow_faces(graph, measures, ranking.face_class, names, chosen)
    if not widths.narrow:
        narrow = Narrow(*map(np.zeros_like, narrow))
    try:
        return cut_into_cells(graph, measures, narrow, ranking, widths, options.law, source.units, progress)
    except Tangled:
        warn(
            tr(
                "Gaps stay open and narrow faces stay whole, as borders lie too close to tell apart. "
                "Try a snapping distance of 0.01 m."
            )
        )
        return None


def _with_cells(
    source: Source,
    cutting: Cutting,
    stakes: Stakes,
    ranker: Ranker,
    ranking: Ranking,
    options: Options,
    settings: dict[str, object],
    progress: Progress,
) -> Generalized:
    law, units, source_of_whole = options.law, source.units, stakes.source[: len(cutting.whole.face_area)]
    stakes, ranking = cell_stakes(cutting, stakes), cell_ranking(cutting, ranking, law, ranker.measure is None)
    structure = generalize(cutting.graph, ranking, law, units, None, progress.part(0, 0.8))
    seams = seams_of(cutting, structure)
    structure = replace(pinned(structure, seams), bounds=Bounds(structure, cutting.cells, units))
    traits = Traits(ranker.classes, ranker.weights)
    lines = centre_lines(
        cutting, structure, source_of_whole, traits, law, units, progress.part(0.8, 1, tr("Thinning the network"))
    )
    ways = np.unique(ranker.classes[lines[1].source]).tolist() if lines else []
    settings = {**settings, "networks": [ranker.class_names[number] for number in ways][:200]}
    origin = np.where(cutting.cells.role <= Role.STRIP, cutting.cells.origin, -1)
    dropped = _dropped(cutting.whole, source_of_whole, structure, origin)
    return Generalized(
        structure,
        stakes,
        settings,
        dropped,
        lines,
        partial(without_seams, seams=seams, record_of_face=source_of_whole + 1),
    )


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


def _dropped(parts: PlanarGraph, source_of_part: Array, structure: Structure, part_of_leaf: Array) -> Dropped:
    """A face's point lies in the part of its heir. One whose part is -1 leaves none."""
    tree, steps, end = structure.faces, structure.steps, len(structure.steps.scale) - 1
    back = np.where(tree.parent < 0, end, steps.face_high)
    face = np.flatnonzero((steps.shown_until < back) & (part_of_leaf[tree.heir_of] >= 0))
    part = part_of_leaf[tree.heir_of[face]]
    return Dropped(
        face, source_of_part[part], steps.shown_until[face], back[face], tree.area[face], inner_points(parts, part)
    )
