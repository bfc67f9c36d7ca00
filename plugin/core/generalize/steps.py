"""Put all that happens on one axis.

A *step* is one event: a merge, the drop of a face that has no neighbour, or a *level* of line
simplification. Step 0 is the source. Each step has a scale and an importance, and no two have
the same importance, so an `imp_sel` names exactly one map.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, indexes, is_run_start, running_total
from ..base.units import Units
from ..model.cells import Cells, Role
from ..model.planar import PlanarGraph
from ..model.scale_law import ScaleLaw
from .drops import Drops
from .face_tree import FaceTree
from .laws import LawSettings, ending_at, merge_scales, not_before, region_range
from .merge import Merges, Ranking

TOLERANCE = 0.0004  # m on screen; what is left of the promised 0.5 mm allows for map projections
LEVELS_PER_OCTAVE = 2
_MOST_LEVELS = 120
_KNOTS_PER_OCTAVE = 16


@dataclass(frozen=True)
class Steps:
    scale: Array  # (last step + 2,) the extra one is the end of the axis
    importance: Array  # the same shape, strictly ascending
    level_step: Array  # (levels,)
    face_low: Array  # (faces,) a face is shown when low <= step < high
    face_high: Array
    landmarks: tuple[float, ...]  # scales that the user named, at which the law must be exact
    face_shown_until: Array | None = None  # (faces,) if some are hidden before they end

    @property
    def shown_until(self) -> Array:
        return self.face_high if self.face_shown_until is None else self.face_shown_until

    def level_at_or_after(self, scale: Array) -> Array:
        """The step of the first level that is not before each scale, or the end of the axis."""
        return np.append(self.level_step, len(self.scale) - 1)[np.searchsorted(self.scale[self.level_step], scale)]

    def first_at(self, scale: Array) -> Array:
        """The first step that is not before each scale, or the end of the axis."""
        return np.maximum(np.searchsorted(self.scale[:-1], scale * (1 - 1e-9)), 1)

    def law(self, counts: Array) -> ScaleLaw:
        """The steps thinned to a few hundred knots. All levels are among them, so none comes early."""
        scale = self.scale[:-1]
        starts_bin = is_run_start(np.floor(np.log2(np.maximum(scale, 1e-9)) * _KNOTS_PER_OCTAVE))
        starts_bin[self.level_step] = True
        starts_bin[np.minimum(np.searchsorted(scale, self.landmarks, "right"), len(scale) - 1)] = True
        step = np.flatnonzero(starts_bin | np.append(starts_bin[1:], True))
        level = np.searchsorted(self.level_step, step, "right")
        return ScaleLaw(scale[step], step, self.importance[step], level, counts[step])


def schedule(
    graph: PlanarGraph,
    merges: Merges,
    tree: FaceTree,
    drops: Drops,
    settings: LawSettings,
    ranking: Ranking,
    units: Units,
) -> Steps:
    """Give each event its scale and importance, and number them."""
    merge_scale, merge_importance, landmarks = _merge_times(graph, merges, drops, settings, ranking)
    born = np.append(np.zeros(tree.base_count), merge_scale)
    drop_scale = np.maximum(drops.scale, np.maximum(born[drops.face], landmarks[1] * 1.001))
    end = _last_scale(graph, drop_scale, ranking.cells, settings, units)
    events = [merge_scale, drop_scale, _level_scales(graph, units, settings.base_scale or 0.0, end)]
    if ranking.cells:  # A lone way goes without a merge.
        events.append(np.unique(ranking.cells.scale[ranking.cells.role == Role.LONE_WAY]))
    scale = np.concatenate(events)
    others = _importances(scale[len(merge_scale) :], merge_scale, merge_importance, ranking.density, settings)
    importance = np.append(merge_importance, others)
    is_batched = np.append(np.isin(merge_importance, _deadlines(ranking)), np.zeros(len(others), bool))
    step, order = _numbered(scale, importance, is_batched)
    merge_step, drop_step, level_step, *_ = np.split(step, running_total([*map(len, events)]))

    face_low = np.append(np.zeros(tree.base_count, np.int64), merge_step)
    face_high = np.where(tree.parent < 0, len(order) + 1, face_low[tree.parent])
    face_high[drops.face] = drop_step
    top = max(tree.importance[drops.last_face], importance.max(initial=0) * 1.000001)
    return Steps(
        scale=np.concatenate([[0], scale[order], [max(end, scale.max(initial=0))]]),
        importance=np.append(0, _strictly_ascending(np.append(importance[order], top))),
        level_step=level_step,
        face_low=face_low,
        face_high=face_high,
        landmarks=landmarks,
    )


def _numbered(scale: Array, importance: Array, is_batched: Array) -> tuple[Array, Array]:
    """The step of each event, and the first event of each step. Batched events of one importance share a step."""
    order = np.argsort(scale, kind="stable")
    is_first = is_run_start(importance[order]) | is_run_start(is_batched[order]) | ~is_batched[order]
    step = np.empty(len(order), np.int64)
    step[order] = running_total(is_first)
    return step, order[is_first]


def _last_scale(
    graph: PlanarGraph, drop_scale: Array, cells: Cells | None, settings: LawSettings, units: Units
) -> float:
    """Where all the land is of the smallest size. Centre lines go on until the whole map is a centimetre wide."""
    end = max(np.sqrt(graph.face_area.sum()) / settings.smallest_size, drop_scale.max(initial=0))
    return max(end, 2 * cells.scale.max(), np.ptp(graph.face_box[:, ::2]) * units.metres / 0.01) if cells else end


def _merge_times(
    graph: PlanarGraph, merges: Merges, drops: Drops, settings: LawSettings, ranking: Ranking
) -> tuple[Array, Array, tuple[float, float]]:
    """The scale and importance of each merge, and the range of scales over which the map stands still."""
    importance, inside = merges.at.copy(), merges.inside_regions
    scale = merge_scales(settings, importance, ranking.density, graph.face_area, drops.scale)
    start = hold = settings.base_scale or 0.0
    if ranking.region is not None and inside:
        region_area = np.bincount(ranking.region, graph.face_area)
        start, hold = region_range(settings, region_area[region_area > 0])
        before = ending_at(scale[:inside], start, settings.base_scale or 0.0)
        scale = np.append(before, not_before(scale[inside:], hold))
        importance[inside:] += importance[inside - 1]
    return scale, importance, (start, hold)


def _deadlines(ranking: Ranking) -> Array:
    """All merges at the deadline of some cells are one step."""
    return np.zeros(0) if ranking.deadline is None else np.unique(ranking.deadline[ranking.deadline > 0])


def _importances(
    scale: Array, merge_scale: Array, merge_importance: Array, density: float, settings: LawSettings
) -> Array:
    """The importance of other events, in line with that of the merges."""
    if not len(merge_scale):
        return density * (scale * settings.smallest_size) ** 2
    between = np.interp(scale**2, np.append(0, merge_scale) ** 2, np.append(0, merge_importance))
    return between * np.maximum(scale / merge_scale[-1], 1) ** 2


def first_level_scale(short_segment: float, after: float, end: float) -> float:
    """Where a segment of this length is about to vanish, but not so early that the levels up to `end` run out."""
    return max(short_segment / 2 / TOLERANCE, after * 1.001, end / 2 ** (_MOST_LEVELS / LEVELS_PER_OCTAVE))


def _level_scales(graph: PlanarGraph, units: Units, after: float, end: float) -> Array:
    """A ladder of scales, from where the short segments are about to vanish."""
    starts_segment = np.ones(len(graph.edge_points), bool)
    starts_segment[graph.edge_offsets[1:] - 1] = False
    sample = np.flatnonzero(starts_segment)[:: 1 + len(starts_segment) // 100_000]
    a, b = graph.edge_points[sample], graph.edge_points[sample + 1]
    short = np.percentile(np.hypot(graph.x[a] - graph.x[b], graph.y[a] - graph.y[b]), 10) * units.metres
    start = first_level_scale(short, after, end)
    count = int(np.ceil((np.log2(end * 0.999) - np.log2(start)) * LEVELS_PER_OCTAVE))
    return 2 ** (np.log2(start) + indexes(count) / LEVELS_PER_OCTAVE)


def _strictly_ascending(importance: Array) -> Array:
    """Break ties by the smallest float steps, downwards: the last of a tie keeps its value."""
    bits = np.maximum.accumulate(np.maximum(importance, 1e-12)).view(np.int64)
    index = indexes(len(bits))
    return (np.minimum.accumulate((bits - index)[::-1])[::-1] + index).view(np.float64)
