"""Cover: besides merging, gaps close and narrow faces collapse."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ..base.arrays import indexes
from ..base.progress import Progress
from ..base.text import tr
from ..cells.bounds import Bounds
from ..cells.centre_lines import centre_lines
from ..cells.cutting import Cutting, cut_into_cells
from ..cells.delaunay import Tangled
from ..cells.ribbons import measures_of
from ..cells.seams import pinned, seams_of, without_seams
from ..cells.shares import cell_ranking, cell_stakes
from ..cells.ways import Narrow, narrow_faces
from ..generalize.dropped import dropped_faces
from ..generalize.generalized import Generalized
from ..generalize.laws import base_scale
from ..generalize.merge import Ranking
from ..generalize.structure import generalize
from ..model.cells import Role
from ..model.planar import PlanarGraph
from ..model.source import Source
from ..model.stakes import Stakes
from ..network.thinning import Traits
from ..options.ranking import Options, Ranker
from ..options.widths import widths_of
from .houses import HOUSE_WEIGHT, houses_in


def as_cover(
    source: Source,
    graph: PlanarGraph,
    stakes: Stakes,
    ranker: Ranker,
    options: Options,
    warn: Callable[[str], None],
    progress: Progress,
) -> Generalized:
    law, units, source_of_face = options.law, source.units, stakes.source[: len(graph.face_area)]
    ranking = ranker.rank(graph.face_area, source_of_face)
    settings: dict[str, object] = {"base_scale": base_scale(law, graph.face_area)}
    cutting = _cut(
        source, graph, ranker, ranking, options, warn, progress.part(0, 0.4, tr("Finding gaps and narrow faces"))
    )
    is_house = houses_in(graph, ranking.face_class, ranker.class_names)
    if ranker.weights is None and ranker.measure is None:
        ranking = replace(ranking, importance=ranking.importance * np.where(is_house, HOUSE_WEIGHT, 1))
    if cutting is None:
        structure = generalize(graph, ranking, law, units, None, progress.part(0.4, 1))
        dropped = dropped_faces(graph, source_of_face, structure, indexes(len(source_of_face)))
        structure = replace(structure, bounds=Bounds(structure, None, is_house, units))
        return Generalized(structure, stakes, settings, dropped)

    cells, ranking = cutting.cells, cell_ranking(cutting, ranking, law, ranker.measure is None)
    structure = generalize(cutting.graph, ranking, law, units, None, progress.part(0.4, 0.9))
    seams = seams_of(cutting, structure)
    structure = replace(pinned(structure, seams), bounds=Bounds(structure, cells, is_house[cells.origin], units))
    thinning = progress.part(0.9, 1, tr("Thinning the network"))
    lines = centre_lines(
        cutting, structure, source_of_face, Traits(ranker.classes, ranker.weights), law, units, thinning
    )
    networks = [ranker.class_names[number] for number in np.unique(ranker.classes[lines[1].source])] if lines else []
    return Generalized(
        structure=structure,
        stakes=cell_stakes(cutting, stakes),
        settings={**settings, "networks": networks[:200]},
        dropped=dropped_faces(graph, source_of_face, structure, np.where(cells.role <= Role.STRIP, cells.origin, -1)),
        centre_lines=lines,
        mend=partial(without_seams, seams=seams, record_of_face=source.records[source_of_face]),
    )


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
    measures = progress.call(measures_of, graph, ranking.face_class, source.units)
    chosen = None if options.networks is None else ranker.class_numbers(options.networks)
    narrow = narrow_faces(graph, measures, ranking.face_class, names, chosen)
    if not widths.narrow:
        narrow = Narrow(*map(np.zeros_like, narrow))
    try:
        return cut_into_cells(graph, measures, narrow, ranking, widths, options.law, source.units, progress)
    except Tangled:
        warn(tangled_warning())
        return None


def tangled_warning() -> str:
    return tr(
        "Gaps stay open and narrow faces stay whole, as borders lie too close to tell apart. "
        "Try a snapping distance of 0.01 m."
    )
