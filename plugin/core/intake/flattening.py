"""Any WKB → flat WKB: little-endian, in two dimensions, of points, straight lines and polygons."""

from __future__ import annotations

import struct
from collections.abc import Iterator

import numpy as np

from ..base.arrays import Array
from .arcs import arc_points

POINT, LINE, POLYGON, MULTIPOLYGON, COLLECTION = 1, 2, 3, 6, 7
_ARCS, _COMPOUND, _CURVED_POLYGON, _TRIANGLE = 8, 9, 10, 17
_OF_PARTS = {4, 5, 6, 7, 11, 12, 15, 16}
_HAS_Z, _HAS_M, _HAS_SRID = 2**31, 2**30, 2**29  # as PostGIS marks them; ISO adds thousands to the type
_PLAIN_HEADS = {b"", *(struct.pack("<BI", 1, kind) for kind in range(POINT, COLLECTION))}

Part = tuple[int, list[Array]]  # POINT, LINE or POLYGON, and its (n, 2) coordinates or rings


def odd_ones(wkbs: list[bytes]) -> list[int]:
    """The places of those that do not start as flat WKB of one type does."""
    heads = [wkb[:5] for wkb in wkbs]
    return [] if set(heads) <= _PLAIN_HEADS else [at for at, head in enumerate(heads) if head not in _PLAIN_HEADS]


def flattened(wkb: bytes, *, mend: bool = False) -> tuple[bytes, bool]:
    """Also whether it had Z or M. What is no WKB gives none.

    Curves and collections become one collection of mended parts, and with `mend` all else does too.
    """
    reader = _Reader(wkb)
    try:
        parts = list(reader.parts())
    except (struct.error, ValueError, IndexError, RecursionError):
        return b"", False
    kind = reader.first_kind
    if mend or kind > MULTIPOLYGON:
        kind, parts = COLLECTION, [part for part in map(_mended, parts) if part[1]]
    head = struct.pack("<BII", 1, kind, len(parts)) if kind > POLYGON else b""
    return head + b"".join(map(_written, parts)), reader.has_more_than_xy


class _Reader:
    def __init__(self, wkb: bytes) -> None:
        self._wkb, self._at, self._order, self._width = wkb, 0, "<", 2
        self.first_kind, self.has_more_than_xy = 0, False

    def parts(self) -> Iterator[Part]:
        kind = self._header()
        if kind in _OF_PARTS:
            for _ in range(self._word()):
                yield from self.parts()
        elif kind == POINT:
            yield POINT, [self._points(1)]
        elif kind == _CURVED_POLYGON:
            yield POLYGON, [self._curve(self._header()) for _ in range(self._word())]
        elif kind in (POLYGON, _TRIANGLE):
            yield POLYGON, [self._points(self._word()) for _ in range(self._word())]
        else:
            yield LINE, [self._curve(kind)]

    def _curve(self, kind: int) -> Array:
        if kind == LINE:
            return self._points(self._word())
        if kind == _COMPOUND:
            return _joined([self._curve(self._header()) for _ in range(self._word())])
        if kind != _ARCS:
            raise ValueError(kind)
        points = [(x, y) for x, y in self._points(self._word()).tolist()]
        return _joined([np.array(arc_points(*points[at : at + 3])) for at in range(0, len(points) - 2, 2)])

    def _header(self) -> int:
        self._order, self._at = "><"[self._wkb[self._at]], self._at + 1
        word = self._word()
        thousands, kind = divmod(word % _HAS_SRID, 1000)
        self._width = 2 + (0, 1, 1, 2)[thousands] + bool(word & _HAS_Z) + bool(word & _HAS_M)
        self._at += 4 * bool(word & _HAS_SRID)
        self.first_kind = self.first_kind or kind
        self.has_more_than_xy |= self._width > 2
        return kind

    def _word(self) -> int:
        self._at += 4
        return int(struct.unpack_from(self._order + "I", self._wkb, self._at - 4)[0])

    def _points(self, count: int) -> Array:
        numbers = np.frombuffer(self._wkb, self._order + "f8", count * self._width, self._at)
        self._at += numbers.nbytes
        return numbers.reshape(count, self._width)[:, :2]


def _joined(lines: list[Array]) -> Array:
    lines = [line for line in lines if len(line)]
    rest = [line[int((line[0] == before[-1]).all()) :] for before, line in zip(lines, lines[1:])]
    return np.concatenate([np.empty((0, 2)), *lines[:1], *rest])


def _mended(part: Part) -> Part:
    """GEOS refuses rings that are open or too short, and lines of one vertex. Nothing is left of an empty part."""
    kind, rings = part
    if not rings or not len(rings[0]) or (kind == POINT and np.isnan(rings[0]).any()):
        return kind, []
    if kind != POLYGON:
        return kind, [np.repeat(rings[0], 2, 0)] if kind == LINE and len(rings[0]) == 1 else rings
    rings = [ring if ring[:1].tolist() == ring[-1:].tolist() else np.vstack([ring, ring[:1]]) for ring in rings]
    return kind, [ring for ring in rings if len(ring) >= 4] if len(rings[0]) >= 4 else []


def _written(part: Part) -> bytes:
    kind, rings = part
    head = struct.pack("<BII", 1, kind, len(rings)) if kind == POLYGON else struct.pack("<BI", 1, kind)
    return head + b"".join(
        struct.pack("<I", len(ring)) * (kind != POINT) + np.asarray(ring, "<f8").tobytes() for ring in rings
    )
