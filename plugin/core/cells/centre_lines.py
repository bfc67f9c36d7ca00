"""The middles of the ways → a network of lines, each of which appears when its stretch of face has gone."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ..base.arrays import Array, components, indexes, owners, ranges
from ..base.progress import Progress
from ..base.units import Units
from ..generalize.face_tree import Ancestors
from ..generalize.laws import LawSettings
from ..generalize.structure import Structure
from ..model.cells import Role
from ..model.stakes import Stakes
from ..network.graph import Network, network_of
from ..network.joints import joints_of
from ..network.thinning import Traits, thin
from ..network.tree import line_tree
from ..topology.repairs import Repairs
from .cutting import Cutting
from .middles import Middles

_TOLERANCE = 0.0002  # m on screen


def centre_lines(
    cutting: Cutting,
    faces: Structure,
    source_of_whole: Array,
    traits: Traits,
    law: LawSettings,
    units: Units,
    progress: Progress,
) -> tuple[Structure, Stakes] | None:
    """On the steps of the faces. `traits` go by source feature, and `source_of_whole` by the uncut faces."""
    middles, steps = cutting.middles, faces.steps
    appears = steps_of_going(cutting, faces, source_of_whole[cutting.cells.origin])
    shown = np.flatnonzero(appears < len(steps.scale) - 1)
    if not len(shown):
        return None
    network = network_of(smoothed(middles, shown, steps.scale[appears[shown]], units), units, 0.0, Repairs())
    record, appears = source_of_whole[middles.face[shown]], appears[shown][network.source]
    of_lines = Traits(traits.classes[record], None if traits.importance is None else traits.importance[record])
    goes_at = np.minimum(thin(network, of_lines, law, 0.0, progress), spur_lengths(network) / (law.smallest_size / 2))

    def step_of(scale: Array) -> Array:
        return np.where(scale > 0, steps.first_at(scale), 0)

    appears_at = steps.scale[appears]
    lasting = np.flatnonzero(step_of(goes_at) > appears)
    if not len(lasting):
        return None
    network, appears_at, goes_at = network.take(lasting), appears_at[lasting], goes_at[lasting]
    record = record[network.source]
    tree = line_tree(
        network, appears_at, goes_at, joints_of(network, goes_at, traits.classes[record], appears_at), step_of
    )
    steps = replace(steps, face_low=tree.face_low, face_high=tree.face_high, face_shown_until=None)
    structure = Structure(tree.faces, steps, tree.chains, tree.edges, tree.nodes, _TOLERANCE)
    return structure, Stakes.of(record, indexes(len(record)), network.length)


def smoothed(middles: Middles, wanted: Array, scale: Array, units: Units) -> Array:
    """As geometries, without the detail that is far too fine for the scale at which each appears."""
    is_open = np.any(middles.xy[middles.offsets[wanted]] != middles.xy[middles.offsets[wanted + 1] - 1], axis=1)
    fine = scale * _TOLERANCE / 8 / units.metres * is_open
    return shapely.simplify(_lines(middles, wanted), fine, preserve_topology=False)


def steps_of_going(cutting: Cutting, faces: Structure, source_of_face: Array) -> Array:
    """A cell goes at its scale. A lake in a river goes when it has merged into something else."""
    cell = cutting.middles.cell
    tree, steps, own = faces.faces, faces.steps, source_of_face[cell]
    last = Ancestors(tree.parent).highest(cell, lambda above: source_of_face[tree.heir_of[above]] == own)
    due = np.minimum(steps.face_high[cell], steps.first_at(cutting.cells.scale[cell]))
    return np.where(cutting.cells.role[cell] == Role.FACE, steps.face_high[last], due)


def spur_lengths(network: Network) -> Array:
    """For each stretch, the length of the dead end that it is part of, or infinity."""
    stretch, count, degree = indexes(len(network.node)) >> 1, len(network.length), network.degree[network.node]
    run = components(count + len(network.degree), stretch[degree == 2], count + network.node[degree == 2])[:count]
    is_dead_end = np.bincount(run[stretch], degree == 1) > 0
    return np.where(is_dead_end, np.bincount(run, network.length), np.inf)[run]


def _lines(middles: Middles, wanted: Array) -> Array:
    """From west to east, so that most lines that run on can become one."""
    first, last = middles.offsets[wanted], middles.offsets[wanted + 1] - 1
    is_turned = middles.xy[first] @ [1, 0.3] > middles.xy[last] @ [1, 0.3]
    vertex = ranges(np.where(is_turned, last, first), last - first + 1, np.where(is_turned, -1, 1))
    return shapely.linestrings(middles.xy[vertex], indices=owners(last - first + 1))
