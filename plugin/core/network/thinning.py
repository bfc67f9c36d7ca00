"""A network and what its lines are → the scale at which each stretch goes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, indexes, paired
from ..base.progress import Progress
from ..generalize.axis import scales_by_law
from ..generalize.laws import Law, LawSettings
from .carriageways import carriageways
from .contours import contour_sizes, ladders
from .crowding import Crowding
from .flow import river_flow
from .graph import Network
from .importance import standing
from .needs import needs_of, outlast
from .probes import Probes
from .strokes import strokes_of
from .ties import Ties


@dataclass(frozen=True)
class Traits:
    """What is known of the lines besides their shape. All arrays go by source geometry."""

    classes: Array  # numbered from 0
    importance: Array | None = None  # from weights or a field; it overrides the network
    numbers: Iterable[Array] = ()  # fields that might hold the heights of contours
    favour: Array | None = None  # a factor on the importance that comes from the network


def thin(network: Network, traits: Traits, law: LawSettings, first_change: float, progress: Progress) -> Array:
    """The scale at which each stretch goes, or infinity.

    A stretch that lies on a more important one goes at the scale `first_change`.
    """
    if law.law is Law.KEEP_FACES:
        return np.full(len(network.first), np.inf)
    host = network.hosts(_precedence(network, traits))
    is_host = host == indexes(len(host))
    stroke, size = _stroke_sizes(network.take(np.flatnonzero(is_host)), traits, progress)
    scale = np.zeros(len(host))
    scale[is_host] = scales_by_law(size, law)[stroke]
    return np.where(is_host, scale, np.minimum(scale[host], first_change))


def _precedence(network: Network, traits: Traits) -> Array:
    """Of lines that overlap, the more important stays, or else the longer."""
    length = np.bincount(network.source, network.length)[network.source]
    if traits.importance is None:
        return length
    return np.unique(traits.importance[network.source], return_inverse=True)[1] + length / (2 * length.max())


def _stroke_sizes(network: Network, traits: Traits, progress: Progress) -> tuple[Array, Array]:
    """The stroke of each stretch, and the smallest size in metres at which each stroke goes."""
    classes = traits.classes[network.source]
    given = None if traits.importance is None else traits.importance[network.source]
    grade = np.zeros(len(classes), np.int64) if given is None else _grades(given)
    kind = np.unique(paired(classes, grade), return_inverse=True)[1]
    flow = river_flow(network, kind)
    strokes = strokes_of(network, kind, grade, flow)
    progress.reach(0.2)
    favour = np.ones(len(classes)) if traits.favour is None else traits.favour[network.source]
    ranks = standing(strokes, classes, given, favour, flow)
    probes, ties = Probes(strokes), Ties(network, strokes, ranks)

    heights = ladders(network, traits.numbers) if given is None else []
    if heights and (size := contour_sizes(probes, heights)) is not None:
        everything = np.ones(strokes.count, bool)
        outlast(size, indexes(strokes.count), ties.of(~everything, everything)[0][:, None])
        return strokes.of_stretch, size
    needs, companions = needs_of(network, strokes, ranks.rank, flow), carriageways(probes, strokes.greatest(kind))
    return strokes.of_stretch, Crowding(probes, ranks, needs, ties, companions).sizes(progress.part(0.35, 1))


def _grades(importance: Array) -> Array:
    """A few distinct values are each a grade. Of many, such as traffic counts, those within a factor of two are."""
    values, grade = np.unique(importance, return_inverse=True)
    return grade if len(values) <= 32 else np.unique(np.frexp(importance + 1e-300)[1], return_inverse=True)[1]
