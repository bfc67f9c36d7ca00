"""Cut a tier into tiles of equal load, and choose how far up the scales it goes."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, unpaired
from ..base.units import METRES_PER_DEGREE
from ..model.ladder import STEPS_PER_LEVEL, STEPS_PER_OCTAVE, scale_at, step_at
from .frame import SIDE
from .plan import Plan
from .tile import Rules

TILE_LOAD = 24_000  # faces, in the first tier
_LATER = 1 / 3  # of that. Later tiers are little work for a build, but an update does a tile of each.
_CUT = 2 / 3  # where gaps and narrow faces are cut into cells
VERTICES_A_FACE = 16  # So many are as much work as one face.
_ACROSS = 50  # smallest sizes across a small tile, at the end of its tier
_LEAST_ACROSS = 30
_HALO, _HALO_OF_LINES = 3, 5  # smallest sizes
_MOST_TIERS = 64
MOST_SPOTS = 400_000


class Load(NamedTuple):
    """Where the work is."""

    spot: Array
    faces: Array  # with their vertices counted in


def add_tier(plan: Plan, load: Load) -> None:
    """It goes up an octave at least. A later tier has no tile so small that its faces would outgrow it by then."""
    rules, stride = plan.rules, 1 + len(load.spot) // MOST_SPOTS
    count = round(load.faces.sum() / TILE_LOAD / (_LATER if plan.tiers else _CUT if any(rules.widths[:2]) else 1))
    start = plan.tiers[-1].end if plan.tiers else max(rules.first_level, int(step_at(rules.law.base_scale or 0)))
    smallest = rules.law.smallest_size / rules.units.metres
    least = _LEAST_ACROSS * smallest * float(scale_at(start + STEPS_PER_OCTAVE)) / rules.frame.cell * bool(plan.tiers)
    if count > 1:
        cutter = _Cutter(len(plan.tiers), max(least, 4 * _MOST_TIERS))
        points = np.array(unpaired(load.spot[::stride]))
        cells, sides = zip(*cutter.tiles([0, 0, SIDE, SIDE], points, load.faces[::stride], count))
        end = int(rules.step_of(np.percentile(sides, 20) * rules.frame.cell / _ACROSS / smallest))
        end = round(max(end, start + STEPS_PER_OCTAVE) / STEPS_PER_LEVEL) * STEPS_PER_LEVEL
        if len(cells) > 1 and end < rules.last_step:
            plan.add_tier(list(cells), float(_halo(rules, points[1]) * smallest * scale_at(end)), end)
            return
    plan.add_tier([[0, 0, SIDE, SIDE]], 0.0, rules.last_step + 1)


def _halo(rules: Rules, rows: Array) -> float:
    """In smallest sizes. Lines and points go by distances on the ground, and a degree is less far from the equator."""
    halo = _HALO_OF_LINES if rules.geometry == "line" else _HALO
    if rules.geometry == "polygon" or not rules.units.geographic:
        return halo
    latitude = np.percentile(abs(rules.frame.y + rows * rules.frame.cell), 98) * rules.units.metres / METRES_PER_DEGREE
    return float(halo / max(np.cos(np.radians(latitude)), 1 / 3))


class _Cutter(NamedTuple):
    tier: int
    least: float  # cells across what is worth cutting

    def tiles(self, cells: list[int], points: Array, weight: Array, count: int) -> Iterator[tuple[list[int], float]]:
        """Each with the side of what lies in it. Neighbours in the list are mostly neighbours on the map."""
        sides = np.ptp(points, axis=1)
        if count < 2 or sides.max() < self.least:
            yield cells, float(sides.mean())
            return
        axis = int(np.argmax(sides))
        along = points[axis]
        order = np.argsort(along, kind="stable")
        so_far = np.add.accumulate(weight[order])
        cut = int(along[order[np.searchsorted(so_far, so_far[-1] * (count // 2) / count)]])
        cut = int(np.clip(cut + _MOST_TIERS, along.min() + _MOST_TIERS, along.max()))
        cut -= (cut - self.tier) % _MOST_TIERS  # The rims of other tiers have vertices on them.
        before = int(np.clip(round(count * weight[along < cut].sum() / so_far[-1]), 1, count - 1))
        for side, is_there, share in (axis + 2, along < cut, before), (axis, along >= cut, count - before):
            yield from self.tiles(
                [*cells[:side], cut, *cells[side + 1 :]], points[:, is_there], weight[is_there], share
            )
