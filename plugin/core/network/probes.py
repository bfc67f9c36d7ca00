"""Measure the room around strokes, at a few *probes* along each."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, indexes, offsets_of, owners, paired, ranges, run_offsets
from ..base.geometry import PointIndex, distance_to_segment
from .strokes import Strokes

_FEWEST, _MOST = 3, 48
_GOLDEN = 0.618034
_MOST_IN_CELL = 16
_PROBES_AT_ONCE = 10_000


class Sightings(NamedTuple):
    """The strokes near each probe, each at its nearest. Ascending by probe."""

    probe: Array
    stroke: Array
    distance: Array  # m
    along: Array  # about where on that stroke, as in `Strokes.along`

    def take(self, index: Array) -> Sightings:
        return Sightings(*(values[index] for values in self))

    @classmethod
    def joined(cls, parts: list[Sightings]) -> Sightings:
        return cls(*map(np.concatenate, zip(*parts)))


class Probes:
    """Both ends of a stroke are probes, and so is its place furthest from a junction, which is called its middle.

    A long stroke has more. They are unevenly spaced, or in a grid they might all fall on crossings.
    """

    def __init__(self, strokes: Strokes) -> None:
        self.strokes = strokes
        spacing = min(np.median(strokes.length) / 2, strokes.length.sum() / 2000)
        self.counts = np.clip(strokes.length / spacing + 1, _FEWEST, _MOST).astype(np.int64)
        self.offsets, self.stroke = offsets_of(self.counts), owners(self.counts)
        self.most_pieces = 4 * len(self.stroke) + 50_000
        self.middles = self.offsets[:-1] + self.counts // 2
        shift = (indexes(len(self.stroke)) * _GOLDEN % 1 - 0.5) * (strokes.length / self.counts)[self.stroke]
        shift[self.offsets[:-1]] = shift[self.offsets[1:] - 1] = 0
        self.along = strokes.spread(indexes(strokes.count), self.counts) + shift
        self.along[self.middles] = strokes.open_road
        self.place = strokes.at(self.along)

    def first_radius(self) -> float:
        """One at which a probe sees few strokes, and most strokes are few pieces."""
        length = self.strokes.length
        return float(min(length.sum() / (len(self.stroke) + 10_000), np.median(length) * 2))

    def of(self, strokes: Array) -> Array:
        return ranges(self.offsets[strokes], self.counts[strokes])

    def headings(self, along: Array) -> tuple[Array, Array]:
        """The unit vector in which the source runs at these places."""
        strokes = self.strokes
        last = strokes.offsets[np.searchsorted(strokes.along[strokes.offsets[:-1]], along, "right")] - 1
        vertex = np.minimum(np.searchsorted(strokes.along, along, "right"), last) - 1
        dx, dy = (axis[vertex + 1] - axis[vertex] for axis in (strokes.course.x, strokes.course.y))
        length = np.maximum(np.hypot(dx, dy), 1e-300) * strokes.heading[vertex]
        return dx / length, dy / length


class Pieces:
    """Some strokes as straight pieces of at most `grain` metres, so that a search costs the same at any radius.

    To bound that cost, the longest strokes are left out while they would be too many pieces, and so are all but
    the first few in a bundle. So the strokes should come with the most important first.
    """

    def __init__(self, probes: Probes, strokes: Array, grain: Array | float) -> None:
        length = probes.strokes.length[strokes]
        grain = np.maximum(grain, 2 * length / probes.most_pieces)
        counts, fits = np.ceil(length / grain), np.zeros(len(strokes), bool)
        shortest = np.argsort(counts, kind="stable")
        fits[shortest] = np.add.accumulate(counts[shortest]) <= probes.most_pieces
        strokes, grain, counts = strokes[fits], grain[fits], counts[fits].astype(np.int64)

        along = probes.strokes.spread(strokes, counts + 1)
        line, a = probes.strokes.at(along), np.delete(indexes(len(along)), offsets_of(counts + 1)[1:] - 1)
        x, y = (line.x[a] + line.x[a + 1]) / 2, (line.y[a] + line.y[a + 1]) / 2
        few = _first_few(x, y, np.repeat(2 ** np.ceil(np.log2(grain)), counts))
        a, self._stroke = a[few], np.repeat(strokes, counts)[few]
        self._probes, self._slack = probes, float(grain.max()) / 2
        self._ends, self._along = (line.x[a], line.y[a], line.x[a + 1], line.y[a + 1]), (along[a] + along[a + 1]) / 2
        self._index = PointIndex(x[few], y[few], 2 * self._slack)

    def seen_from(self, probes: Array, radius: Array, rank: Array | None = None) -> Sightings:
        """What ascending probes see within their radius; with a `rank`, only of strokes that outrank their own."""
        parts = np.array_split(indexes(len(probes)), 1 + len(probes) // _PROBES_AT_ONCE)
        return Sightings.joined([self._search(probes[some], radius[some], rank) for some in parts])

    def _search(self, probes: Array, radius: Array, rank: Array | None) -> Sightings:
        place, own = self._probes.place.take(probes), self._probes.stroke[probes]
        stretch, found = place.stretch(place.y), [Sightings(probes[:0], probes[:0], radius[:0], radius[:0])]
        for asker, piece in self._index.query(*place.boxes(radius + self._slack)):
            other = self._stroke[piece]
            counts = other != own[asker] if rank is None else rank[other] < rank[own[asker]]
            asker, piece = asker[counts], piece[counts]
            ax, ay, bx, by = (axis[piece] for axis in self._ends)
            distance = distance_to_segment(ax, ay, bx, by, place.x[asker], place.y[asker]) / stretch[asker]
            is_near = distance <= radius[asker]
            asker, piece = asker[is_near], piece[is_near]
            found.append(Sightings(probes[asker], self._stroke[piece], distance[is_near], self._along[piece]))
        return _nearest(Sightings.joined(found))


def _first_few(x: Array, y: Array, size: Array) -> Array:
    """The indexes of the first points in each cell of a grid. Each size has its own grid."""
    cell = np.floor(x / size) * 2**26 + np.floor(y / size) + np.log2(size) % 8 / 8
    order = np.argsort(cell, kind="stable")
    offsets = run_offsets(cell[order])
    return order[ranges(offsets[:-1], np.minimum(np.diff(offsets), _MOST_IN_CELL))]


def _nearest(seen: Sightings) -> Sightings:
    key = paired(seen.probe, seen.stroke)
    order = np.argsort(key, kind="stable")
    starts = run_offsets(key[order])[:-1]
    return seen.take(order[starts])._replace(distance=np.minimum.reduceat(seen.distance[order], starts))
