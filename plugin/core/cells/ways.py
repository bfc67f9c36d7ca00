"""Tell the roads and rivers, which leave a centre line, from verges, hedges and slivers, which do not.

A *band* is narrow faces of one class that meet end to end. Ways make very long bands. So do verges, but those run
beside a greater band.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, components
from ..model.planar import OUTSIDE, PlanarGraph
from .ribbons import LONG, Measures

_DOOR = 3.5  # widths: a longer border runs beside a face, not across it
_WAY_CLASS, _WAY_BAND = 40, 100  # widths: the length of the usual band of a class of ways, and of a way in any other
_SLIVER = 0.3  # m
_WAY_WORDS = re.compile(
    r"road|street|way|lane|path|track|rail|river|stream|canal|ditch|water|weg|straat|baan|pad\b|spoor|sloot|beek|rivier"
    r"|stra(ß|ss)e|bahn|fluss|bach|graben|wasser|route|\brue\b|chemin|voie|calle|camino|\br[ií]o\b|strada|fiume"
)
_VERGE_WORDS = re.compile(
    r"verge|side|bank|shoulder|hedge|wall|barrier|berm|oever|ondersteun|wal\b|muur|ufer|hecke|talu"
)


class Narrow(NamedTuple):
    """What will be cut into cells."""

    is_cut: Array  # (faces,)
    is_way: Array  # (faces,)
    is_door: Array  # (edges,)


def narrow_faces(
    graph: PlanarGraph, measures: Measures, face_class: Array, names: Sequence[str], chosen: Collection[int] | None
) -> Narrow:
    """`chosen` has the classes that are ways, if the user has said so."""
    survey = _Survey(graph, measures, face_class)
    is_way_class = survey.way_classes(names) if chosen is None else np.isin(range(len(names)), list(chosen))
    is_way = is_way_class[face_class] & (measures.is_ribbon | survey.is_like_its_ribbons)
    if chosen is None:
        is_verge = np.array([bool(_VERGE_WORDS.search(name.lower())) for name in names], bool)
        is_way |= survey.is_long_band & ~is_verge[face_class]
    is_way &= measures.width > _SLIVER
    for _ in range(2):
        is_way |= survey.crossings(is_way)
    is_strip = measures.is_ribbon & (survey.share_of_border(survey.right == OUTSIDE) < 0.6)
    return Narrow(is_way | is_strip, is_way, survey.is_short & survey.on_both_sides(is_way))


class _Survey:
    def __init__(self, graph: PlanarGraph, measures: Measures, face_class: Array) -> None:
        self.left, self.right, self._length = graph.left_face, graph.right_face, graph.edge_length
        self._measures, self._class = measures, face_class
        width, is_ribbon = measures.width, measures.is_ribbon
        self.is_short = self._length < _DOOR * np.maximum(width[self.left], width[self.right])
        self._ribbon_length = self._by_class(measures.perimeter * is_ribbon)
        usual_width = self._by_class(measures.perimeter * is_ribbon * width) / np.maximum(self._ribbon_length, 1e-300)
        self.is_like_its_ribbons = width < 3 * usual_width[face_class]
        is_narrow_class = self._ribbon_length > 0.3 * self._by_class(measures.perimeter)
        is_banded = is_ribbon | (self.is_like_its_ribbons & (is_narrow_class & (len(is_narrow_class) > 1))[face_class])

        joins = self.is_short & self.on_both_sides(is_banded) & (face_class[self.left] == face_class[self.right])
        band = components(len(width), self.left[joins], self.right[joins])
        sides = np.bincount(band, measures.perimeter) - 2 * np.bincount(
            band[self.left], self._length * joins, band.max() + 1
        )
        self._elongation = (
            sides / 2 / (np.bincount(band, width * measures.perimeter) / np.bincount(band, measures.perimeter))
        )[band]
        area = np.bincount(band, graph.face_area)[band]
        beside = self.on_both_sides(is_banded) & ~self.is_short
        lesser = np.where(area[self.left] < area[self.right], self.left, self.right)
        flanked = np.bincount(band[lesser], self._length * beside * (band[self.left] != band[self.right]), len(sides))
        self._is_companion = (flanked > 0.3 * sides)[band]
        self._is_banded = is_banded
        is_mostly_companion = (
            self._by_class(measures.perimeter * is_ribbon * self._is_companion) > self._ribbon_length / 2
        )
        self.is_long_band = is_banded & (self._elongation > _WAY_BAND) & ~self._is_companion
        self.is_long_band &= ~is_mostly_companion[face_class] | (len(is_narrow_class) == 1)

    def way_classes(self, names: Sequence[str]) -> Array:
        """By shape, and where a class has ribbons, by its name."""
        perimeter = self._measures.perimeter
        is_wayish = self._is_banded & (self._elongation > _WAY_CLASS) & ~self._is_companion
        is_way = np.zeros(len(names), bool)
        known = len(self._ribbon_length)
        is_way[:known] = (self._by_class(perimeter * is_wayish) > 0.4 * self._by_class(perimeter)) & (known > 1)
        for number in np.flatnonzero(self._ribbon_length > 0):
            name = names[number].lower()
            is_way[number] = (is_way[number] or bool(_WAY_WORDS.search(name))) and not _VERGE_WORDS.search(name)
        return is_way

    def crossings(self, is_way: Array) -> Array:
        """Junctions and bridges that are faces of their own: small ones that several ways end at."""
        width, count = self._measures.width, len(is_way)
        own, other = np.append(self.left, self.right), np.append(self.right, self.left)
        length = np.tile(self._length, 2)
        ends = (own != OUTSIDE) & (other != OUTSIDE) & is_way[other] & (length < _DOOR * width[other])
        ends &= (width[own] < 2 * width[other]) & (length > width[other] / 2)
        is_across = np.bincount(own[ends], length[ends], count) > 0.3 * self._measures.perimeter
        distinct = np.bincount(np.unique(np.column_stack([own[ends], other[ends]]), axis=0)[:, 0], minlength=count)
        return is_across & (distinct > 1) & (self._measures.perimeter < 2 * LONG * width) & (width > _SLIVER)

    def on_both_sides(self, of_faces: Array) -> Array:
        return of_faces[self.left] & of_faces[self.right] & (self.right != OUTSIDE)

    def share_of_border(self, is_counted: Array) -> Array:
        """For each face, by the edges on whose left it lies."""
        return np.bincount(self.left, self._length * is_counted, len(self._class)) / self._measures.perimeter

    def _by_class(self, values: Array) -> Array:
        return np.bincount(self._class, values)
