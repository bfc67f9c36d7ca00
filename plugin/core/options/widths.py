"""The widths under which gaps close and faces collapse."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..base.errors import TgapError
from ..base.text import tr
from ..generalize.laws import Law
from ..model.description import Kind
from .ranking import Options

USUAL_WIDTH = 0.0005  # m on screen
_OPEN_WATER = 2000  # m: a wider gap is a strait, and no land may bridge it unless the user says so


class Widths(NamedTuple):
    """On screen, in m. 0 is never."""

    gap: float
    narrow: float
    widest_gap: float  # m on the ground, at any scale

    @property
    def are_on(self) -> bool:
        return bool(self.gap or self.narrow)


def widths_of(options: Options, geometry: str) -> Widths:
    """They are sizes on screen, so they fit only the law that goes by such a size."""
    is_cover = options.kind is Kind.COVER and geometry == "polygon"
    fits = is_cover and options.regions is None and options.law.law is Law.SMALLEST_AREA
    if not fits and (options.gap or options.narrow):
        raise TgapError(
            tr(
                "Gaps close and narrow faces collapse only in polygons of the kind cover, under the law of the "
                "smallest visible area and without regions. Choose those, or leave both widths empty."
            )
        )
    gap, narrow = (USUAL_WIDTH * fits if width is None else width for width in (options.gap, options.narrow))
    return Widths(gap, narrow, _OPEN_WATER if options.gap is None else math.inf)
