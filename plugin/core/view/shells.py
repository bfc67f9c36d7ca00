"""A face of the plain kind is one polygon. A build in parts may leave one with several shells, as when repairs cut up
a polygon that is larger than a tile. Such a face comes once for each shell, with a share of its sums."""

from __future__ import annotations

import math
import struct
from collections.abc import Sequence
from itertools import chain

import numpy as np

from ..base import wkb
from ..base.arrays import Array, run_offsets
from ..base.geometry import ring_areas
from ..model.rows import Faces, RowSource


def one_shell_each(present: Array, geometries: list[bytearray]) -> tuple[Array, list[bytearray]]:
    shells = list(map(wkb.polygons_in, geometries))
    return present.repeat(list(map(len, shells))), list(chain.from_iterable(shells))


def attributes_of(
    source: RowSource, faces: Faces, geometries: list[bytearray], columns: Sequence[int], ids: Array | None = None
) -> list[Sequence[object]]:
    """As `RowSource.attributes`, for whole faces. `ids` tells them apart, if their own do not."""
    rows, fields = source.attributes(faces, columns), source.description.fields
    runs = run_offsets(faces.id if ids is None else ids)
    summed = [place for place, column in enumerate(columns) if fields[column].merge == "sum"]
    may_be_split = summed and source.description.is_plain and source.description.is_in_parts
    for run in np.flatnonzero(np.diff(runs) > 1).tolist() if may_be_split else ():
        shells = slice(*runs[run : run + 2].tolist())
        so_far = np.add.accumulate([0, *map(_area, geometries[shells])])
        table: list[Sequence[object]] = list(zip(*rows[shells]))
        for place in summed:
            table[place] = _shared_out(table[place][0], (so_far / so_far[-1]).tolist())
        rows[shells] = zip(*table)
    return rows


def _shared_out(total: object, bounds: list[float]) -> Sequence[object]:
    """Whole numbers add up exactly."""
    if not isinstance(total, (int, float)) or not math.isfinite(total):
        return [total] * (len(bounds) - 1)
    so_far = [round(total * bound) if isinstance(total, int) else total * bound for bound in bounds[:-1]] + [total]
    return [after - before for before, after in zip(so_far, so_far[1:])]


def _area(polygon: bytearray) -> float:
    area, at = 0.0, 9
    while at < len(polygon):
        (count,) = struct.unpack_from("<I", polygon, at)
        x, y = np.frombuffer(polygon, "<f8", 2 * count, at + 4).reshape(-1, 2).T
        area, at = area + float(ring_areas(x, y, np.array([0, count]))[0]), at + 4 + 16 * count
    return max(area, 1e-300)
