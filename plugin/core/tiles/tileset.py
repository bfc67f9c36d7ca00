"""The tiles of a file, for an export and for the server alike.

All tiles of a zoom show the same map, or they would not fit together. So the busiest tiles are tried
beforehand: they tell which zoom can hold the source, and whether a zoom needs a lighter map.
"""

from __future__ import annotations

import html
import math
from threading import RLock
from typing import Any

import numpy as np

from ..base.geometry import Window
from ..base.progress import UNWATCHED, Progress
from ..model.description import Field
from ..model.rows import RowSource
from . import DEEPEST_ZOOM, MOST_BYTES
from .address import CELLS, WORLD, Tile
from .cutter import Cutter, Detail, Made
from .diet import lighter
from .survey import busiest_children, in_degrees, survey

_ROOMY = 0.6 * MOST_BYTES  # The tiles that were tried may not be the very largest.
_AIM = 0.9 * MOST_BYTES  # of a tile that has to be made smaller
_USUAL_SEGMENT = 16  # cells at least, at the last zoom


class Tileset:
    """Safe to use from several threads. Raises `NoProjection` for a map that has no place on the web."""

    def __init__(self, source: RowSource, last_zoom: int | None = None, progress: Progress = UNWATCHED) -> None:
        self.cutter = Cutter(source)
        self.survey = survey(self.cutter, progress)
        self._busiest, self._lock = [[WORLD]], RLock()
        self._details: dict[int, Detail] = {}
        self.last_zoom = self.zoom_for_source(progress) if last_zoom is None else last_zoom

    def tile(self, tile: Tile, progress: Progress = UNWATCHED) -> Made:
        """Never over `MOST_BYTES`. Beyond the last zoom, it shows what that does."""
        return self._fitted(tile, self.detail(min(tile.z, self.last_zoom), progress), progress)

    def wanted_detail(self, zoom: int) -> Detail:
        return Detail(self.survey.scale(zoom) if zoom < self.last_zoom else 0)

    def detail(self, zoom: int, progress: Progress) -> Detail:
        if zoom not in self._details:
            detail = self.wanted_detail(zoom)
            crowded = [one for one in self._busiest_at(zoom, progress) if not self._is_roomy(one, detail, progress)]
            for tile in dict.fromkeys([*crowded, *(other for one in crowded for other in one.neighbours())]):
                detail = self._fitted(tile, detail, progress).detail
            self._details[zoom] = detail
        return self._details[zoom]

    def zoom_for_source(self, progress: Progress) -> int:
        """The first zoom whose cells are fine enough, and whose tiles small enough, for the source."""
        law = self.cutter.source.description.law
        has_thinned = law.face_count < 0.9 * law.face_count[0]
        scale = 4 * law.scale[has_thinned][0] if has_thinned.any() else math.inf  # Nine in ten are 16 cells across.
        least = max(self.survey.world_scale / scale, 2 / max(self.survey.home.size, 1e-5))
        zooms = range(min(math.ceil(math.log2(least)), DEEPEST_ZOOM), DEEPEST_ZOOM)
        fitting = (z for z in zooms if all(self._holds_source(one, progress) for one in self._busiest_at(z, progress)))
        return next(fitting, DEEPEST_ZOOM)

    def tilejson(self, first_zoom: int = 0) -> dict[str, Any]:
        """All of TileJSON 3 but the addresses."""
        description, home = self.cutter.source.description, self.survey.home
        zooms = {"minzoom": first_zoom, "maxzoom": self.last_zoom}
        x, y = (home.xmin + home.xmax) / 2 % 1, (home.ymin + home.ymax) / 2
        zoom = min(max(int(-math.log2(max(home.size, 1e-9))), first_zoom), self.last_zoom)
        layers = [
            {"id": name, "fields": {field.name: _type_of(field) for field in source.description.fields}, **zooms}
            for name, source in self.cutter.layers.items()
        ]
        return {
            "tilejson": "3.0.0",
            "name": description.name,
            "scheme": "xyz",
            **zooms,
            "bounds": list(in_degrees(self.cutter.mercator.bounds.within(Window(0, 0, 1, 1)))),
            "center": [*in_degrees(Window(x, y, x, y))[:2], zoom],
            "vector_layers": layers,
            **({"attribution": html.escape(description.credit, quote=False)} if description.credit else {}),
        }

    def _fitted(self, tile: Tile, detail: Detail, progress: Progress) -> Made:
        while len((made := self.cutter.make(tile, detail, progress)).data) > MOST_BYTES:
            detail = lighter(made, _AIM, self.cutter.source.description.law, self.survey.scale(tile.z) / 8)
        return made

    def _busiest_at(self, zoom: int, progress: Progress) -> list[Tile]:
        with self._lock:
            while len(self._busiest) <= zoom:
                scale = min(self.survey.scale(len(self._busiest) - 1), self.survey.overview_scale)
                self._busiest.append(busiest_children(self.cutter, self._busiest[-1], scale, progress))
            return self._busiest[zoom]

    def _holds_source(self, tile: Tile, progress: Progress) -> bool:
        _, paths = self.cutter.read(self.cutter.source, tile, 0, progress)
        if len(start := paths.segments()):
            world = self.cutter.mercator.to_world(paths.point)
            usual = np.nanmedian(abs(world[start + 1] - world[start])) * CELLS * 2**tile.z
            if usual < _USUAL_SEGMENT:
                return False
        return self._is_roomy(tile, Detail(0), progress)

    def _is_roomy(self, tile: Tile, detail: Detail, progress: Progress) -> bool:
        return len(self.cutter.make(tile, detail, progress).data) <= _ROOMY


def _type_of(field: Field) -> str:
    return {"integer": "Number", "real": "Number", "boolean": "Boolean"}.get(field.kind, "String")
