"""The rings, lines or points of many features, as one run of vertices."""

from __future__ import annotations

import struct
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, indexes, owners, run_offsets

_POINT, _LINE, _POLYGON = 1, 2, 3
_POINT_SIZE = 21
_HEADER, _COUNT = struct.Struct("<xI").unpack_from, struct.Struct("<I").unpack_from


@dataclass(frozen=True)
class Paths:
    """A ring ends with its first vertex, and a point is a path of one."""

    point: Array  # (vertices,) complex
    path: Array  # (vertices,) the same for the vertices of a path, which follow each other
    feature: Array  # (paths,) index of the feature
    source: Array | None = None  # (vertices,) where each is in the file, while that is of use

    @property
    def in_file(self) -> Array:
        return self.point if self.source is None else self.source

    def offsets(self) -> Array:
        return run_offsets(self.path)

    def segments(self) -> Array:
        """The vertices at which a segment starts."""
        return np.flatnonzero(self.path[1:] == self.path[:-1])

    def moved(self, point: Array) -> Paths:
        return Paths(point, self.path, self.feature, self.source)

    def take(self, index: Array) -> Paths:
        source = None if self.source is None else self.source[index]
        return Paths(self.point[index], self.path[index], self.feature, source)

    def inserted(self, after: Array, point: Array, source: Array | None = None) -> Paths:
        """With new vertices, each after an old one. `after` ascends, and equals keep their order."""
        if not len(after):
            return self
        result = self.take(owners(np.bincount(after, minlength=len(self.path)) + 1))
        new = after + indexes(len(after)) + 1
        result.point[new] = point
        if result.source is not None:
            result.source[new] = np.nan if source is None else source
        return result

    def without_repeats(self) -> Paths:
        is_new = np.ones(len(self.path), bool)
        is_new[1:] = (self.point[1:] != self.point[:-1]) | (self.path[1:] != self.path[:-1])
        return self.take(is_new)


def paths_of(geometries: Sequence[bytearray], feature: Array) -> Paths:
    """From little-endian WKB without Z or M. `feature` has the index that each geometry is to have."""
    data = b"".join(geometries)
    if len(data) == _POINT_SIZE * len(geometries) and data[1::_POINT_SIZE] == bytes([_POINT]) * len(geometries):
        return Paths(np.frombuffer(data, "V5,<c16")["f1"].copy(), indexes(len(geometries)), feature)
    runs: list[bytes] = []
    counts, at = [], 0
    for geometry in geometries:
        end, before = at + len(geometry), len(runs)
        while at < end:
            (kind,), at, count = _HEADER(data, at), at + 5, 1
            if kind >= _POLYGON:  # The parts of a collection follow as geometries of their own.
                count, at = _COUNT(data, at)[0] if kind == _POLYGON else 0, at + 4
            for _ in range(count):
                size, at = (16, at) if kind == _POINT else (16 * _COUNT(data, at)[0], at + 4)
                runs.append(data[at : at + size])
                at += size
        counts.append(len(runs) - before)
    points = np.frombuffer(b"".join(runs), "<c16")
    sizes = np.fromiter(map(len, runs), np.int64, len(runs)) // 16
    return Paths(points, owners(sizes), np.repeat(feature, np.array(counts, np.int64)))
