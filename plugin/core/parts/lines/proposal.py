"""Thin the network that a tile has in view."""

from __future__ import annotations

import numpy as np

from ...base.arrays import Array, indexes, position_hashes
from ...base.geometry import line_boxes
from ...base.progress import Progress
from ...base.table import Table
from ...model.ladder import scale_at
from ...network.contours import Ladder
from ...network.graph import Network
from ...network.strokes import Strokes
from ...network.thinning import Beyond, Traits, hosts_of, stroke_sizes, survey_of
from ..plan import by_class
from ..tallies import hashed
from ..tile import Tile
from .runs import Runs

CARRIED = "span", "drained", "gap"  # What is measured in the first tier holds for all.


def traits_of(runs: Table, tile: Tile) -> Traits:
    rules, is_measured = tile.rules, "span" in runs
    beyond = Beyond(
        until=None if tile.is_last else rules.law.smallest_size * float(scale_at(tile.end - 1)),
        length=runs["last_mark"] * 1.0,
        spans=np.column_stack([runs.get("span", np.zeros(runs.count)), by_class(rules.class_spans, runs["class"], 0)]),
        drained=runs["drained"] if is_measured else None,
        ladder=Ladder(*rules.ladder) if rules.ladder else None,  # type: ignore[arg-type]
        gap=runs["gap"] if is_measured else None,
    )
    classes, numbers = np.unique(runs["class"], return_inverse=True)[1], list(runs.starting("#").values())
    return Traits(classes, runs["given"] if rules.has_given else None, numbers, runs["favour"], beyond)


def proposal_for(runs: Runs, tile: Tile, progress: Progress) -> Table:
    """For each stretch: the `scale` at which it goes, and what is `CARRIED`.

    Also its `stroke` with that one's `reach` as a box in the plane, and a hash of the `joints` at which that runs on.
    A twin, which lies on another stretch, has the stroke -1.
    """
    network, traits, rules = runs.network, traits_of(runs.table, tile), tile.rules
    host = hosts_of(network, traits)
    is_host = host == indexes(len(host))
    hosts = network.take(np.flatnonzero(is_host))
    survey = survey_of(hosts, traits)
    strokes, size = survey.probes.strokes, stroke_sizes(hosts, survey, traits, progress)
    span = np.maximum(strokes.span, strokes.greatest(runs.table["span"][hosts.source]) if "span" in runs.table else 0)
    of_strokes = Table(
        scale=_caught_up(size / rules.law.smallest_size, tile),
        stroke=indexes(strokes.count),
        reach=line_boxes(strokes.course.x, strokes.course.y, strokes.offsets),
        span=span,
        drained=strokes.greatest(survey.flow.drained),
        gap=survey.contours.gap if survey.contours else 0 * span,
    )
    found = of_strokes.take(strokes.of_stretch).adding(joints=_joints(hosts, strokes))
    found["drained"] *= np.sign(survey.flow.signed)
    found = found.take(np.searchsorted(np.flatnonzero(is_host), host))
    found["scale"][~is_host], found["stroke"][~is_host] = np.minimum(found["scale"][~is_host], rules.first_change), -1
    return found


def _caught_up(scale: Array, tile: Tile) -> Array:
    """A thinned network has new dead ends, so some strokes are overdue when a tier starts. They go by and by."""
    start = float(scale_at(tile.start))
    return np.where(scale < 2 * start, np.interp(scale, [start / 2, 2 * start], [start, 2 * start]), scale)


def _joints(network: Network, strokes: Strokes) -> Array:
    """(stretches, 2): equal for the two darts that a stroke pairs, in any tile that pairs them; 0 at its ends."""
    at, onward = (np.column_stack([network.first + step, network.last - step]).ravel() for step in (0, 1))
    ways = position_hashes(network.x[onward], network.y[onward])
    joint = np.unique(hashed(np.repeat(strokes.of_stretch, 2), network.node), return_inverse=True)[1]
    both = np.zeros(len(joint), np.int64)
    np.add.at(both, joint, ways)
    return (hashed(network.x[at], network.y[at], both[joint]) * (np.bincount(joint)[joint] > 1)).reshape(-1, 2)
