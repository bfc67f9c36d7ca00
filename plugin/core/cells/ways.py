"""Tell the roads and rivers, which leave a centre line, from verges, hedges and slivers, which do not.

A *band* is narrow faces of one class that meet end to end. Ways make very long bands. So do verges, but those run
beside a greater band.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, components, indexes, paired, unpaired
from ..model.planar import OUTSIDE, PlanarGraph
from .ribbons import LONG, Measures

_DOOR = 3.5  # widths: a longer border runs beside a face, not across it
_USUAL_WAY, _LONG_WAY = 40, 100  # widths: the usual band in a class of ways, and one that is a way by itself
_MOST_ENDS = 6
SLIVER = 0.3  # m
_WAY_WORDS = re.compile(
    r"road|street|way|lane|path|track|rail|river|stream|canal|ditch|water|weg|straat|baan|pad\b|spoor|sloot|beek|rivier"
    r"|stra(ß|ss)e|bahn|fluss|bach|graben|wasser|route|\brue\b|chemin|voie|calle|camino|\br[ií]o\b|strada|fiume"
)
_LAND_WORDS = re.compile(
    r"verge|roadside|bank|shoulder|hedge|wall|barrier|berm|oever|ondersteun|wal\b|muur|ufer|hecke|talu"
    r"|green|groen|gr(ü|ue)n|gras|forest|wood|bos\b|wald|field|crop"
)


class Narrow(NamedTuple):
    """What will be cut into cells. All arrays but the last are (faces,)."""

    is_cut: Array
    is_way: Array
    named_after: Array  # the face whose attributes its centre line gets: its own, unless it is just a crossing
    breadth: Array  # of the lanes of one class that it lies among, in times its own width
    is_door: Array  # (edges,)


def narrow_faces(
    graph: PlanarGraph, measures: Measures, face_class: Array, names: Sequence[str], chosen: Collection[int] | None
) -> Narrow:
    """`chosen` has the classes that are ways, if the user has said so. With one class, each band is judged alone."""
    survey = _Survey(graph, measures, face_class, len(names))
    if len(names) == 1 and (chosen is None or chosen):
        is_way = survey.is_way_band(_LONG_WAY)
    else:
        is_chosen = survey.way_classes(names) if chosen is None else np.isin(indexes(len(names)), list(chosen))
        is_way = is_chosen[face_class] & (measures.is_ribbon | survey.is_like_its_ribbons)
        band = survey.bands(is_way, across_classes=True)
        is_way &= (np.bincount(band, measures.is_ribbon) > 0)[band]  # A pond is no river.
    if chosen is None or (chosen and len(names) == 1):
        is_way |= survey.in_bare_nets()
    is_way &= measures.width > SLIVER
    named_after = survey.with_crossings(is_way, survey.bands(is_way, across_classes=True))
    is_way = named_after >= 0
    is_strip = measures.is_ribbon & (survey.share_on_outside() < 0.6)
    is_cut = is_way | (is_strip & ((survey.share_on_own_class() < 0.15) | (len(names) == 1)))
    return Narrow(is_cut, is_way, named_after, survey.breadths(is_way), survey.is_short & survey.on_both_sides(is_way))


def is_named_as_way(name: str) -> bool:
    return bool(_WAY_WORDS.search(name.lower())) and not _LAND_WORDS.search(name.lower())


class _Survey:
    def __init__(self, graph: PlanarGraph, measures: Measures, face_class: Array, class_count: int) -> None:
        self._left, self._right, self._length = graph.left_face, graph.right_face, graph.edge_length
        self._perimeter, self._width, self._is_ribbon = measures.perimeter, measures.width, measures.is_ribbon
        self._area, self._class, self._class_count = graph.face_area, face_class, class_count
        self._piece = graph.piece
        self.is_short = self._length < _DOOR * np.maximum(self._width[self._left], self._width[self._right])
        self._is_one_class = face_class[self._left] == face_class[self._right]

        ribbons = self._by_class(self._is_ribbon)
        usual_width = self._by_class(self._is_ribbon * self._width) / np.maximum(ribbons, 1e-300)
        self.is_like_its_ribbons = self._width < 3 * usual_width[face_class]
        if class_count == 1:
            self._is_banded = self.with_crossings(self._is_ribbon, indexes(len(face_class))) >= 0
        else:
            self._is_banded = self._is_ribbon | (
                self.is_like_its_ribbons & (ribbons > 0.3 * self._by_class(1))[face_class]
            )

    def bands(self, is_member: Array, *, across_classes: bool = False) -> Array:
        joins = self.is_short & self.on_both_sides(is_member) & (self._is_one_class | across_classes)
        return components(len(is_member), self._left[joins], self._right[joins])

    def is_way_band(self, widths: float) -> Array:
        """The faces of the bands that are so many widths long, and not beside a greater one."""
        band, is_between = self.bands(self._is_banded), self.on_both_sides(self._is_banded)
        left, right, count = band[self._left], band[self._right], band.max() + 1
        perimeter, area = np.bincount(band, self._perimeter), np.bincount(band, self._area)
        outline = perimeter - 2 * np.bincount(left, self._length * (is_between & (left == right)), count)
        is_long = outline / 2 > widths * np.bincount(band, self._width * self._perimeter) / perimeter
        lesser = np.where(area[left] < area[right], left, right)
        flanked = np.bincount(lesser, self._length * (is_between & ~self.is_short & (left != right)), count)
        return self._is_banded & (is_long & (flanked < 0.3 * outline))[band]

    def in_bare_nets(self) -> Array:
        """The narrow faces of the pieces that are nothing but a net, however short its polygons are."""
        inner, piece = self._right != OUTSIDE, self._piece
        outline, perimeter = np.bincount(piece[self._left], self._length * ~inner), np.bincount(piece, self._perimeter)
        width = 2 * np.bincount(piece, self._area) / outline
        is_net = (outline / 2 > _LONG_WAY * width) & (outline > perimeter / 2)
        is_net &= np.bincount(piece, self._perimeter * self._is_ribbon) > 0.3 * perimeter
        return is_net[piece] & (self._width < 3 * width[piece])

    def way_classes(self, names: Sequence[str]) -> Array:
        """By shape, and where a class has ribbons, by its name."""
        whole = self._by_class(1)
        is_way = self._by_class(self.is_way_band(_USUAL_WAY)) > 0.4 * whole
        is_way |= self._by_class(self.is_way_band(2 * _LONG_WAY)) > 0.2 * whole  # rivers among lakes
        for number in np.flatnonzero(self._by_class(self._is_ribbon)):
            name = names[number]
            is_way[number] = is_named_as_way(name) or (is_way[number] and not _LAND_WORDS.search(name.lower()))
        return is_way

    def with_crossings(self, is_member: Array, group: Array) -> Array:
        """Add junctions and bridges that are faces of their own: small ones at which members of two groups end.

        Returns for each member itself, for a crossing a member that ends at it, and otherwise -1.
        """
        width, inner = self._width, self._right != OUTSIDE
        own = np.append(self._left[inner], self._right[inner])
        other, length = np.roll(own, len(own) // 2), np.tile(self._length[inner], 2)
        fits = (abs(np.log2(length / width[other])) < 1.5) & (abs(np.log2(1.2 * width[own] / width[other])) < 1.2)
        fits &= self._perimeter[own] < 2 * LONG * width[own]
        fits &= (np.bincount(other[fits], minlength=len(width)) <= _MOST_ENDS)[other]  # Those are its sides, then.
        own, other, member = own[fits], other[fits], np.where(is_member, indexes(len(width)), -1)
        for _ in range(3):
            ends = (member[own] < 0) & (member[other] >= 0)
            groups = np.bincount(unpaired(np.unique(paired(own[ends], group[other[ends]])))[0], minlength=len(width))
            ends &= groups[own] > 1
            member[own[ends]] = member[other[ends]]
        return member

    def breadths(self, is_way: Array) -> Array:
        """A carriageway and its pavements are one road, and collapse together."""
        beside = self.on_both_sides(is_way) & self._is_one_class & ~self.is_short
        own = np.append(self._left[beside], self._right[beside])
        other, share = np.roll(own, len(own) // 2), 2 * np.tile(self._length[beside], 2) / self._perimeter[own]
        added: Array = np.zeros(len(is_way))
        for _ in range(2):
            further = np.maximum(added[other] - np.roll(share, len(own) // 2) * self._width[own], 0)
            added = np.bincount(own, share * (self._width[other] + further), len(is_way))
        return np.minimum(1 + added / self._width, 8)

    def on_both_sides(self, of_faces: Array) -> Array:
        return of_faces[self._left] & of_faces[self._right] & (self._right != OUTSIDE)

    def share_on_outside(self) -> Array:
        return np.bincount(self._left, self._length * (self._right == OUTSIDE), len(self._class)) / self._perimeter

    def share_on_own_class(self) -> Array:
        """A strip beside a wide face of its class is better merged into that than split."""
        length, count = self._length * (self._is_one_class & (self._right != OUTSIDE)), len(self._class)
        on_left = np.bincount(self._left, length * ~self._is_banded[self._right], count)
        return (
            on_left + np.bincount(self._right + 1, length * ~self._is_banded[self._left], count + 1)[1:]
        ) / self._perimeter

    def _by_class(self, share_of_faces: Array | float) -> Array:
        """A length of border."""
        return np.bincount(self._class, self._perimeter * share_of_faces, self._class_count)
