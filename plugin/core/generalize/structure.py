"""The whole vario-scale structure, and the pipeline that makes it from a planar graph."""

from __future__ import annotations

from dataclasses import dataclass

from ..base.progress import Progress
from ..base.text import tr
from ..base.units import Units
from ..model.planar import PlanarGraph
from .face_tree import FaceTree, face_tree
from .forest import Chains, Edges, Nodes, edge_forest
from .laws import Law, LawSettings
from .merge import Merges, Ranking, merge_faces
from .simplify import Detail, simplify
from .steps import TOLERANCE, Steps, schedule


@dataclass(frozen=True)
class Structure:
    faces: FaceTree
    steps: Steps
    chains: Chains
    edges: Edges
    nodes: Nodes

    def simplify(self, units: Units, progress: Progress) -> Detail:
        """Give each vertex its importance."""
        tolerance = self.steps.scale[self.steps.level_step] * TOLERANCE / units.metres
        return simplify(self.chains, self.steps.level_step, tolerance, progress)


def generalize(graph: PlanarGraph, ranking: Ranking, law: LawSettings, units: Units, progress: Progress) -> Structure:
    merging = progress.part(0, 0.65, tr("Merging faces"))
    merges = Merges.none(ranking.importance) if law.law is Law.KEEP_FACES else merge_faces(graph, ranking, merging)
    joining = progress.part(0.65, 1, tr("Joining edges"))
    tree = face_tree(graph, merges)
    steps = schedule(graph, merges, tree, law, ranking, units)
    return Structure(tree, steps, *edge_forest(graph, tree, steps, joining.part(0.2, 1)))
