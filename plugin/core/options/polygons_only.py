"""The choices that mean nothing for lines and points."""

from __future__ import annotations

from ..base.errors import TgapError
from ..base.text import tr
from .ranking import Options


def refuse_polygon_options(options: Options) -> None:
    if options.regions is not None:
        raise TgapError(tr("Regions are for polygon layers. Clear them to build lines or points."))
    if options.compatibility:
        raise TgapError(tr("A compatibility table is for polygon layers. Clear it to build lines or points."))
