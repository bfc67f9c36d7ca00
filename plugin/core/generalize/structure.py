"""The whole vario-scale structure, and the pipeline that makes it from a planar graph."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array
from ..base.progress import Progress
from ..base.text import tr
from ..base.units import Units
from ..model.planar import PlanarGraph
from .drops import PIXEL, drops_of
from .face_tree import FaceTree, face_tree
from .forest import Chains, Edges, Nodes, edge_forest
from .hiding import with_cells_hidden
from .laws import Law, LawSettings
from .merge import Merges, Ranking, merge_faces
from .simplify import Detail, simplify
from .steps import TOLERANCE, Steps, schedule
from .units import MOST_LASTING, Specks


@dataclass(frozen=True)
class Structure:
    faces: FaceTree
    steps: Steps
    chains: Chains
    edges: Edges
    nodes: Nodes
    tolerance: float = TOLERANCE  # m on screen
    bounds: Callable[[int], tuple[Array, Array]] | None = None  # at a step: vertices, and how far each may move at most

    def simplify(self, units: Units, progress: Progress) -> Detail:
        """Give each vertex its importance."""
        tolerance = self.steps.scale[self.steps.level_step] * self.tolerance / units.metres
        return simplify(self.chains, self.steps.level_step, tolerance, progress, self.bounds)


def generalize(
    graph: PlanarGraph, ranking: Ranking, law: LawSettings, units: Units, specks: Specks | None, progress: Progress
) -> Structure:
    """With `specks`, the faces are units."""
    merging, keeps_all = progress.part(0, 0.65, tr("Merging faces")), law.law is Law.KEEP_FACES
    merges = Merges.none(ranking.importance) if keeps_all else merge_faces(graph, ranking, merging)
    joining = progress.part(0.65, 1, tr("Joining edges"))
    tree = face_tree(graph, merges)
    lasting = len(tree.parent) if keeps_all else MOST_LASTING if specks else 1
    drops = drops_of(tree, np.flatnonzero(tree.parent < 0), units, lasting, ranking.cells)
    steps = schedule(graph, merges, tree, drops, law, ranking, units)
    if ranking.cells:
        steps = with_cells_hidden(steps, tree, merges.alone, drops.last_face, ranking.cells)
    latest = np.full(len(graph.left_face), len(steps.scale))
    if specks:
        latest = np.append(speck_ends(specks, steps, units), len(steps.scale))[specks.of_edge]
    return Structure(tree, steps, *edge_forest(graph, tree, steps, latest, joining.part(0.2, 1)))


def speck_ends(specks: Specks, steps: Steps, units: Units) -> Array:
    return steps.level_at_or_after(specks.size * units.metres / PIXEL)
