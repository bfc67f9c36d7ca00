"""Join stretches into *strokes*: the whole roads and rivers that the eye follows, and that go as one.

    │ 2        A line of the source is never broken. Otherwise a river follows its main stem,
────┼────╮     and a road goes on into the straightest stretch of its kind.
 1  │  1 ╰──
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, indexes, least_of_each, offsets_of, owners, ranges
from ..base.geometry import line_boxes
from ..base.plane import Plane
from .flow import Flow, main_inflows
from .graph import Network
from .walks import walks

_STRAIGHT = np.cos(np.radians(40))
_BASELINE = 2  # mean segments
_MOST_DARTS = 8  # Nothing runs through a busier node, such as an airport.


@dataclass(frozen=True)
class Strokes:
    of_stretch: Array  # (stretches,)
    ends: Array  # (strokes, 2) darts
    course: Plane  # their vertices, ragged by offsets
    offsets: Array
    along: Array  # (vertices,) m from the start of the first stroke, ascending
    heading: Array  # (vertices,) 1 where the source runs the same way, and -1 where it does not
    open_road: Array  # (strokes,) as `along`: the middle of its longest run without a junction
    length: Array  # (strokes,) m
    span: Array  # (strokes,) m across its box

    @property
    def count(self) -> int:
        return len(self.length)

    def greatest(self, values: Array) -> Array:
        """For each stroke, the greatest of its stretches' values, which are 0 or more."""
        result = np.zeros(self.count, values.dtype)
        order = np.argsort(values)
        result[self.of_stretch[order]] = values[order]
        return result

    def spread(self, strokes: Array, counts: Array) -> Array:
        """So many evenly spaced places on each stroke, from end to end, as in `along`."""
        start, end = self.along[self.offsets[strokes]], self.along[self.offsets[strokes + 1] - 1]
        nth = ranges(np.zeros(len(strokes), np.int64), counts)
        return np.repeat(start, counts) + nth * np.repeat((end - start) / (counts - 1), counts)

    def at(self, along: Array) -> Plane:
        x, y = (np.interp(along, self.along, axis) for axis in (self.course.x, self.course.y))
        return Plane(x, y, self.course.geographic)


def strokes_of(network: Network, kind: Array, grade: Array, flow: Flow) -> Strokes:
    """Roads keep to one `kind` and rivers to one `grade`. Both are whole numbers, by stretch."""
    partner = network.source_partners()
    stem = main_inflows(flow, kind)
    stem = stem[grade[stem] == grade[flow.into[stem]]]
    _pair(partner, flow.mouth[stem], flow.mouth[flow.into[stem]] ^ 1)
    _pair_plain_joints(partner, network, kind)
    _pair_by_angle(partner, network, kind, flow, _laid_out(network, *walks(partner)))
    return _laid_out(network, *walks(partner))


def _pair(partner: Array, one: Array, other: Array) -> None:
    """Pair those darts that are both still free. No dart may come twice."""
    is_free = (partner[one] == one) & (partner[other] == other)
    partner[one[is_free]], partner[other[is_free]] = other[is_free], one[is_free]


def _pair_plain_joints(partner: Array, network: Network, kind: Array) -> None:
    one, other = _pairs_at_nodes(network, np.flatnonzero(network.degree[network.node] == 2))
    is_alike = kind[one >> 1] == kind[other >> 1]
    _pair(partner, one[is_alike], other[is_alike])


def _pair_by_angle(partner: Array, network: Network, kind: Array, flow: Flow, so_far: Strokes) -> None:
    """The straightest pairs go first. A road may turn a corner where it would otherwise be the main one to end."""
    node, darts = network.node, indexes(len(partner))
    is_free = (partner == darts) & (network.degree[node] <= _MOST_DARTS) & (flow.drained[darts >> 1] == 0)
    one, other = _pairs_at_nodes(network, darts[is_free])
    is_alike = kind[one >> 1] == kind[other >> 1]
    one, other = one[is_alike], other[is_alike]
    dx, dy = _directions(so_far)
    straightness = -(dx[one] * dx[other] + dy[one] * dy[other])
    order = np.argsort(-straightness, kind="stable")
    one, other, is_straight = one[order], other[order], straightness[order] > _STRAIGHT

    rarity = 1 / np.bincount(kind, network.length)[kind[darts >> 1]]
    through = np.zeros(len(network.degree))  # the rarity of the main road that runs through each node
    taken = darts[partner != darts]
    taken = taken[np.argsort(rarity[taken])]
    through[node[taken]] = rarity[taken]
    while len(one):
        is_open = (partner[one] == one) & (partner[other] == other) & (is_straight | (rarity[one] > through[node[one]]))
        one, other, is_straight = one[is_open], other[is_open], is_straight[is_open]
        at, best = np.unique(node[one], return_index=True)
        _pair(partner, one[best], other[best])
        through[at] = np.maximum(through[at], rarity[one[best]])


def _pairs_at_nodes(network: Network, darts: Array) -> tuple[Array, Array]:
    darts = darts[np.argsort(network.node[darts], kind="stable")]
    node, place = network.node[darts], indexes(len(darts))
    later = np.searchsorted(node, node, "right") - place - 1
    return np.repeat(darts, later), darts[ranges(place + 1, later)]


def _directions(strokes: Strokes) -> Array:
    """(2, darts): the unit vector in which each end leaves its node, over a few segments, so that a kink is lost."""
    ends = strokes.along[np.column_stack([strokes.offsets[:-1], strokes.offsets[1:] - 1])]
    baseline = np.minimum(strokes.length, _BASELINE * strokes.length.sum() / len(strokes.along))
    at, towards = strokes.at(ends.ravel()), strokes.at((ends + np.outer(baseline, [1, -1])).ravel())
    vector = np.array([towards.x - at.x, towards.y - at.y])
    directions = np.zeros((2, 2 * len(strokes.of_stretch)))
    directions[:, strokes.ends.ravel()] = vector / np.maximum(np.hypot(*vector), 1e-300)
    return directions


def _laid_out(network: Network, dart: Array, stretch_offsets: Array) -> Strokes:
    stretch, heading, last = dart >> 1, 1 - 2 * (dart & 1), stretch_offsets[1:] - 1
    stored = (network.last - network.first)[stretch]
    stored[last] += 1
    course = network.plane.take(
        ranges(np.where(dart & 1, network.last[stretch], network.first[stretch]), stored, heading)
    )
    offsets, vertex = offsets_of(stored)[stretch_offsets], indexes(len(course.x))
    gap = course.distances(vertex - 1, vertex)
    gap[offsets[:-1]] = 1
    along, is_cut = np.add.accumulate(gap), network.degree[network.node[dart]] > 2
    of_stretch = np.empty(len(dart), np.int64)
    of_stretch[stretch] = owners(np.diff(stretch_offsets))
    xmin, ymin, xmax, ymax = line_boxes(course.x, course.y, offsets).T
    return Strokes(
        of_stretch=of_stretch,
        ends=np.column_stack([dart[stretch_offsets[:-1]], dart[last] ^ 1]),
        course=course,
        offsets=offsets,
        along=along,
        heading=np.repeat(heading, stored),
        open_road=_open_roads(along, offsets, offsets_of(stored)[:-1][is_cut]),
        length=np.bincount(of_stretch, network.length),
        span=np.maximum(np.hypot(xmax - xmin, ymax - ymin) / course.stretch((ymin + ymax) / 2), 1e-9),
    )


def _open_roads(along: Array, offsets: Array, junctions: Array) -> Array:
    cuts = np.unique(np.concatenate([offsets[:-1], offsets[1:] - 1, junctions]))
    stroke = np.searchsorted(offsets, cuts, "right")
    longest = least_of_each(stroke[:-1], -np.diff(along[cuts]) * (stroke[:-1] == stroke[1:]))
    return (along[cuts[longest]] + along[cuts[longest + 1]]) / 2
