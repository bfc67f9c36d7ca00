"""The vario-scale structure of a line layer, in the order of its steps."""

from __future__ import annotations

import numpy as np

from ..base.arrays import Array, indexes, paired
from ..base.progress import Progress
from ..base.text import tr
from ..generalize.axis import Axis, level_scales
from ..generalize.classes import number_classes
from ..generalize.laws import Law, LawSettings
from ..generalize.structure import Structure
from ..generalize.values import as_numbers
from ..model.source import Source
from ..model.stakes import Stakes
from ..options.precedence import given_importance, legend_favour, refuse_polygon_options
from ..options.ranking import Options, Ranker
from ..topology.repairs import Repairs
from .graph import Network, network_of
from .joints import joints_of
from .thinning import Traits, thin
from .tree import line_tree

TOLERANCE = 0.0002  # m on screen: half that of borders, as a line shows its corners more
_SHORT_LINE = 0.01  # m on screen


def line_structure(
    source: Source, ranker: Ranker, options: Options, repairs: Repairs, progress: Progress
) -> tuple[Structure, Stakes]:
    refuse_polygon_options(options)
    law = options.law
    progress.part(0, 0.2, tr("Finding the junctions"))
    network = progress.call(network_of, source.geometries, source.units, options.snap, repairs)
    _count_twins(network, repairs)
    short = float(np.percentile(network.segment_lengths(), 10))
    levels = level_scales(short, law, max(network.plane.diagonal, short) / law.smallest_size)

    usual = float(np.median(np.bincount(network.source, network.length)[network.source]))
    first_change = first_change_of(usual, law, levels[0])
    thinning = progress.part(0.2, 0.8, tr("Thinning the network"))
    goes_at = thin(network, _traits(source, ranker), law, first_change, thinning)
    progress.part(0.8, 1, tr("Joining lines"))
    joints = joints_of(network, goes_at, _looks(source, ranker, options)[network.source], 0, first_change)

    scales = np.concatenate([levels, goes_at, joints.scale])
    axis = Axis(np.unique(scales[np.isfinite(scales)]), law)
    tree = line_tree(network, np.zeros(len(goes_at)), goes_at, joints, axis.step_of)
    steps = axis.steps(levels, tree.face_low, tree.face_high)
    structure = Structure(tree.faces, steps, tree.chains, tree.edges, tree.nodes, TOLERANCE)
    return structure, Stakes.of(network.source, indexes(len(goes_at)), network.length)


def first_change_of(usual_length: float, law: LawSettings, first_level: float) -> float:
    """The scale at which duplicates go and plain joints join: where lines get too short for a label or a dash."""
    if law.law is Law.KEEP_FACES:
        return np.inf
    return min(first_level, max(usual_length / _SHORT_LINE, (law.base_scale or 0) * 1.001))


def _count_twins(network: Network, repairs: Repairs) -> None:
    twin = np.flatnonzero(network.hosts(network.length) != indexes(len(network.first)))
    source, first = np.unique(network.source[twin], return_index=True)
    vertex = network.first[twin[first]]
    repairs.add("twin", source, network.x[vertex], network.y[vertex])


def _traits(source: Source, ranker: Ranker) -> Traits:
    numeric = [column for field, column in zip(source.fields, source.columns) if field.kind in ("integer", "real")]
    return Traits(ranker.classes, given_importance(ranker), map(as_numbers, numeric), legend_favour(ranker))


def _looks(source: Source, ranker: Ranker, options: Options) -> Array:
    """A number for each combination of class, legend entry and label."""
    look, names = ranker.classes, {field.name for field in source.fields}
    columns = [source.column(name) for name in options.label_fields if name in names]
    for column in [*columns, options.legend.classes] if options.legend and not ranker.legend else columns:
        look = np.unique(paired(look, number_classes(column)[0]), return_inverse=True)[1]
    return look
