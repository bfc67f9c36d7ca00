"""Share out among the cells what their faces had."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..base.arrays import Array, indexes, least_of_each
from ..generalize.laws import LawSettings
from ..generalize.merge import Ranking
from ..model.cells import Role
from ..model.stakes import Stakes
from .cutting import Cutting


def cell_stakes(cutting: Cutting, stakes: Stakes) -> Stakes:
    """A gap stands for no feature. A face's guests go to its largest piece."""
    origin, share, count = cutting.cells.origin, _shares(cutting), len(cutting.whole.face_area)
    own = stakes.source[origin], indexes(len(origin)), stakes.share[origin] * share
    guests = stakes.source[count:], least_of_each(origin, -share)[stakes.face[count:]], stakes.share[count:]
    return Stakes(*map(np.concatenate, zip(own, guests)))


def cell_ranking(cutting: Cutting, ranking: Ranking, law: LawSettings, goes_by_area: bool) -> Ranking:
    """By area, a gap or a way that has joined a face makes it as much larger as any other land would."""
    cells, share = cutting.cells, _shares(cutting)
    importance = ranking.importance[cells.origin] * share
    if goes_by_area:
        importance = np.where(cells.role > Role.STRIP, cutting.graph.face_area * ranking.density, importance)
    return replace(
        ranking,
        importance=importance,
        face_class=ranking.face_class[cells.origin],
        cover=None if ranking.cover is None else ranking.cover[cells.origin] * share,
        cells=cells,
        deadline=ranking.density * (cells.scale * law.smallest_size) ** 2,
    )


def _shares(cutting: Cutting) -> Array:
    area, origin = cutting.graph.face_area * (cutting.cells.role != Role.GAP), cutting.cells.origin
    return area / np.bincount(origin, area)[origin]
