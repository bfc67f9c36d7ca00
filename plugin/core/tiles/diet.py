"""What a tile gives up if it is too large. Every step leaves a partition."""

from __future__ import annotations

from collections import Counter

import numpy as np

from ..base.errors import TgapError
from ..base.text import tr
from ..model.scale_law import ScaleLaw
from .cutter import Detail, Made

_BULKY = 200  # characters in a field for each feature, on average
_LEAST_GROWTH = 1.1  # of the scale
_FEWEST_CELLS = 64


def lighter(made: Made, limit: float, law: ScaleLaw, least_scale: float) -> Detail:
    """The next thing to try: no bulky field, a coarser map, a coarser grid, and lastly fewer fields."""
    detail, bulk = made.detail, Counter[str]()
    for layer in made.layers:
        for field, column in zip(layer.fields, zip(*layer.rows)):
            bulk[field.name] += sum(len(str(value)) for value in set(column))
    if max(bulk.values(), default=0) <= _BULKY * sum(len(layer.faces) for layer in made.layers):
        if law.at_scale(detail.scale).step < law.last_step:
            scale = _scale_with_share(law, detail.scale, limit / len(made.data))
            return detail._replace(scale=max(scale, detail.scale * _LEAST_GROWTH, least_scale))
        if detail.cells > _FEWEST_CELLS:
            return detail._replace(cells=detail.cells // 2)
    if not bulk:
        raise TgapError(tr("A tile cannot be made small enough. Build with a larger smallest size."))
    return detail._replace(left_out=detail.left_out | {bulk.most_common(1)[0][0]})


def _scale_with_share(law: ScaleLaw, scale: float, share: float) -> float:
    """The scale at which this share of the features is left, or less coarse if the vertices may do it."""
    count = share * np.interp(scale, law.scale, law.face_count)
    return float(min(np.interp(-count, -np.minimum.accumulate(law.face_count), law.scale), scale / share))
