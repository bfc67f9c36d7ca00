"""The routes for web maps: vector tiles, their TileJSON and their style."""

from __future__ import annotations

import re
from http import HTTPStatus
from threading import Lock
from typing import Any

from ..base.progress import Progress
from ..store.read import Store
from ..tiles import DEEPEST_ZOOM
from ..tiles.address import Tile
from ..tiles.maplibre.style import maplibre_style
from ..tiles.proj import NoProjection
from ..tiles.tileset import Tileset
from .query import Refusal
from .reply import JSON, Reply
from .wire import to_json

TILE_ROUTE = "/tiles/{z}/{x}/{y}.mvt"
_MVT = "application/vnd.mapbox-vector-tile"


def tile_at(path: str) -> Tile:
    if match := re.fullmatch(r"/tiles/([0-9]{1,2})/([0-9]{1,7})/([0-9]{1,7})\.mvt", path):
        tile = Tile(*map(int, match.groups()))
        if tile.z <= DEEPEST_ZOOM and max(tile.x, tile.y) < 2**tile.z:
            return tile
    reason = f"There is no such tile. In {TILE_ROUTE}, z is from 0 to {DEEPEST_ZOOM}, and x and y from 0 to 2^z - 1."
    raise Refusal(reason, HTTPStatus.NOT_FOUND)


class WebMap:
    """The tiles are planned when they are first asked for, and again for each new build."""

    def __init__(self) -> None:
        self._tileset: Tileset | None = None
        self._lock = Lock()

    def tile(self, store: Store, tile: Tile, progress: Progress) -> Reply:
        data = self._tileset_of(store).tile(tile, progress).data
        return Reply(_MVT, data, is_gzipped=True) if data else Reply(_MVT, b"", HTTPStatus.NO_CONTENT)

    def tilejson(self, store: Store, base_url: str) -> Reply:
        return Reply(JSON, to_json({**self._tileset_of(store).tilejson(), **_address(store, base_url)}))

    def style(self, store: Store, base_url: str) -> Reply:
        """Its source is spelled out, which saves a request, and is what QGIS's own vector tile layer reads."""
        tileset = self._tileset_of(store)
        limits = {key: value for key, value in tileset.tilejson().items() if key in ("minzoom", "maxzoom", "bounds")}
        return Reply(JSON, to_json(maplibre_style(tileset, {**_address(store, base_url), **limits})[0]))

    def _tileset_of(self, store: Store) -> Tileset:
        with self._lock:
            if self._tileset is None or self._tileset.cutter.source is not store:
                try:
                    self._tileset = Tileset(store)
                except NoProjection as error:
                    raise Refusal(str(error), HTTPStatus.NOT_IMPLEMENTED) from error
            return self._tileset


def _address(store: Store, base_url: str) -> dict[str, Any]:
    """With the build in it, a tile's address never means anything else, so caches may keep it."""
    return {"tiles": [f"{base_url}{TILE_ROUTE}?build={store.description.build_id}"]}
