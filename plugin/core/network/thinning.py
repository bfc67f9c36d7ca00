"""A network and what its lines are → the scale at which each stretch goes."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, indexes, paired
from ..base.progress import Progress
from ..generalize.axis import scales_by_law
from ..generalize.laws import Law, LawSettings
from .carriageways import carriageways
from .contours import Contours, Ladder, contours_in, contours_on
from .crowding import Crowding
from .flow import Flow, river_flow
from .graph import Network
from .importance import standing
from .needs import needs_of, outlast
from .probes import Probes
from .strokes import strokes_of
from .ties import Ties


class Beyond(NamedTuple):
    """What a tile is told of the lines that it sees only a part of. All arrays go by source geometry."""

    until: float | None  # the size in m at which its tier ends
    length: Array  # m, of all of it
    spans: Array  # (lines, 2) as `standing` takes them
    drained: Array | None  # as `Flow.signed`, if a tier before has measured it
    ladder: Ladder | None  # if they are contours, whose heights are the first of the `numbers`
    gap: Array | None


@dataclass(frozen=True)
class Traits:
    """What is known of the lines besides their shape. All arrays go by source geometry."""

    classes: Array  # numbered from 0
    importance: Array | None = None  # from weights or a field; it overrides the network
    numbers: Iterable[Array] = ()  # fields that might hold the heights of contours
    favour: Array | None = None  # a factor on the importance that comes from the network
    beyond: Beyond | None = None


class Survey(NamedTuple):
    """What kind of network it is."""

    kind: Array  # (stretches,) a number for each class and grade
    flow: Flow
    probes: Probes  # with the strokes
    contours: Contours | None


def thin(network: Network, traits: Traits, law: LawSettings, first_change: float, progress: Progress) -> Array:
    """The scale at which each stretch goes, or infinity.

    A stretch that lies on a more important one goes at the scale `first_change`.
    """
    if law.law is Law.KEEP_FACES:
        return np.full(len(network.first), np.inf)
    host = hosts_of(network, traits)
    is_host = host == indexes(len(host))
    hosts, scale = network.take(np.flatnonzero(is_host)), np.zeros(len(host))
    survey = survey_of(hosts, traits)
    scale[is_host] = scales_by_law(stroke_sizes(hosts, survey, traits, progress), law)[survey.probes.strokes.of_stretch]
    return np.where(is_host, scale, np.minimum(scale[host], first_change))


def hosts_of(network: Network, traits: Traits) -> Array:
    """Of lines that overlap, the more important stays, or else the longer."""
    length = (traits.beyond.length if traits.beyond else np.bincount(network.source, network.length))[network.source]
    if traits.importance is None:
        return network.hosts(length)
    grade = np.unique(traits.importance[network.source], return_inverse=True)[1]
    return network.hosts(grade + length / (2 * length.max()))


def survey_of(network: Network, traits: Traits) -> Survey:
    """For a network without overlaps."""
    source, beyond = network.source, traits.beyond
    grade = np.zeros(len(source), np.int64) if traits.importance is None else _grades(traits.importance[source])
    kind = np.unique(paired(traits.classes[source], grade), return_inverse=True)[1]
    flow = river_flow(network, kind, None if beyond is None or beyond.drained is None else beyond.drained[source])
    probes, contours = Probes(strokes_of(network, kind, grade, flow)), None
    if beyond and beyond.ladder:
        gap = None if beyond.gap is None else beyond.gap[source]
        contours = contours_on(beyond.ladder, probes, next(iter(traits.numbers))[source], gap)
    elif traits.importance is None:
        contours = contours_in(network, probes, traits.numbers)
    return Survey(kind, flow, probes, contours)


def stroke_sizes(network: Network, survey: Survey, traits: Traits, progress: Progress) -> Array:
    """The smallest size in metres at which each stroke goes."""
    (kind, flow, probes, contours), source, beyond = survey, network.source, traits.beyond
    strokes, until = probes.strokes, beyond.until if beyond else None
    progress.reach(0.2)
    given = None if traits.importance is None else traits.importance[source]
    favour = np.ones(len(source)) if traits.favour is None else traits.favour[source]
    ranks = standing(strokes, traits.classes[source], given, favour, flow, beyond.spans[source] if beyond else None)
    ties = Ties(network, strokes, ranks)
    if contours:
        size, everything = contours.sizes(strokes.span), np.ones(strokes.count, bool)
        if until is None:
            size[contours.last(strokes.span)] = np.inf
        outlast(size, indexes(strokes.count), ties.of(~everything, everything)[0][:, None])
        return size
    needs, companions = needs_of(network, strokes, ranks.rank, flow), carriageways(probes, strokes.greatest(kind))
    return Crowding(probes, ranks, needs, ties, companions).sizes(progress.part(0.35, 1), until)


def _grades(importance: Array) -> Array:
    """A few distinct values are each a grade. Of many, such as traffic counts, those within a factor of two are."""
    values, grade = np.unique(importance, return_inverse=True)
    return grade if len(values) <= 32 else np.unique(np.frexp(importance + 1e-300)[1], return_inverse=True)[1]
