"""A polygon that is too large to give to every tile whole, such as a sea with its islands. Needs shapely 2."""

from __future__ import annotations

import struct
from array import array

import numpy as np
import shapely

from ..base.arrays import Array, batches, indexes, offsets_of, ranges
from ..base.geometry import Window, line_boxes, ring_areas
from ..base.units import Units
from ..intake.survey import at_each_byte
from ..topology.patches import mend
from ..topology.singles import singles
from .frame import meets

MOST_VERTICES = 4000  # of a polygon that is given whole, and of a ring
_HEAD = struct.Struct("<BII")
_POLYGON, _MULTIPOLYGON = 3, 6
_EVERY = 64  # vertices of a long ring


class Giant:
    """From the flat WKB of one polygon. Only its long rings ever become geometries."""

    def __init__(self, wkb: bytes, units: Units) -> None:
        self._wkb, starts, at = wkb, array("q"), _HEAD.size
        for _ in range(_HEAD.unpack_from(wkb)[2]):
            if size := int.from_bytes(wkb[at : at + 4], "little"):
                starts.append(at)
            at += 4 + 16 * size
        self._start = np.array(starts, np.int64)
        self._size = at_each_byte(wkb, "<u4")[self._start].astype(np.int64)
        boxes, areas = [], []
        for some in batches(self._size, 500_000):
            x, y = self._coordinates(indexes(some.stop - some.start) + some.start)
            boxes.append(line_boxes(x, y, offsets_of(self._size[some])))
            areas.append(abs(ring_areas(*units.equal_area(x, y), offsets_of(self._size[some]))))
        self._box, area = np.vstack(boxes), np.concatenate(areas)
        self.box, self.area = self._box[0], max(float(area[0] - np.nansum(area[1:])), float(area[0]) * 1e-6)

        self._is_long = self._size > MOST_VERTICES
        self._is_long[0] = self._is_long.any()
        rings = [np.column_stack(self._coordinates(ring)) for ring in np.flatnonzero(self._is_long)[:, None]]
        self._long = np.array([shapely.Polygon(xy[np.isfinite(xy).all(axis=1)]) for xy in rings], object)
        is_broken = ~shapely.is_valid(self._long)
        self._long[is_broken], self.was_invalid = mend(self._long[is_broken]), bool(is_broken.any())

    @property
    def nbytes(self) -> int:
        return len(self._wkb) + 50 * len(self._size) + 24 * int(self._size[self._is_long].sum())

    def load(self) -> tuple[Array, Array, Array]:
        """x and y of places on its rings, and the number of vertices that each stands for."""
        counts = -(-self._size // _EVERY)
        at = np.repeat(self._start + 4, counts) + 16 * _EVERY * ranges(0 * counts, counts)
        values = at_each_byte(self._wkb, "<f8")
        return values[at], values[at + 8], np.repeat(self._size / counts, counts)

    def within(self, window: Window) -> bytes:
        """The same inside the window. Short rings stay whole."""
        is_near = meets(self._box, window)
        holes = np.flatnonzero(is_near & ~self._is_long)
        holes = holes[holes > 0]
        if not len(self._long):
            return _HEAD.pack(1, _POLYGON, 1 + len(holes)) + self._rings(np.append(0, holes))
        boxes = np.vstack([self._box[holes], window])
        frame = Window(*boxes[:, :2].min(axis=0), *boxes[:, 2:].max(axis=0)).grown(window.size / 317)
        clipped = shapely.clip_by_rect(self._long, *frame)
        is_broken = ~shapely.is_valid(clipped)
        clipped[is_broken] = mend(clipped[is_broken])
        lakes = clipped[1:][~shapely.is_empty(clipped[1:])]
        body = shapely.difference(clipped[:1], shapely.union_all(lakes)) if len(lakes) else clipped[:1]
        bodies = singles(body)[0]
        bodies = bodies[shapely.get_dimensions(bodies) == 2]

        values, at, parts = at_each_byte(self._wkb, "<f8"), self._start[holes] + 4, []
        x, y = (values[at] + values[at + 16]) / 2, (values[at + 8] + values[at + 24]) / 2
        shapely.prepare(bodies)
        for polygon, wkb in zip(bodies, shapely.to_wkb(bodies, byte_order=1, output_dimension=2)):
            own = holes[shapely.intersects_xy(polygon, x, y)]
            parts.append(
                _HEAD.pack(1, _POLYGON, _HEAD.unpack_from(wkb)[2] + len(own)) + wkb[_HEAD.size :] + self._rings(own)
            )
        return _HEAD.pack(1, _MULTIPOLYGON, len(parts)) + b"".join(parts) if parts else b""

    def _rings(self, rings: Array) -> bytes:
        start, end = self._start[rings], self._start[rings] + 4 + 16 * self._size[rings]
        return b"".join([self._wkb[a:b] for a, b in zip(start.tolist(), end.tolist())])

    def _coordinates(self, rings: Array) -> tuple[Array, Array]:
        size, values = self._size[rings], at_each_byte(self._wkb, "<f8")
        at = np.repeat(self._start[rings] + 4, size) + 16 * ranges(0 * size, size)
        return values[at], values[at + 8]
