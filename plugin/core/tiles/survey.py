"""Where a map is on the globe, and where it is busiest, from a few coarse views."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, paired, unpaired
from ..base.geometry import Window
from ..base.progress import Progress
from ..model.rows import Faces, RowSource
from ..store.read import Store
from .address import CELLS, WORLD, Tile
from .curves import projected
from .cutter import Cutter
from .mercator import EQUATOR, box_of, degrees_of, nearest_turn
from .proj import unplaceable

_TILE_ON_SCREEN = 512 * 0.0254 / 96  # m
_OVERVIEW = 0.3  # m on screen of the whole map
_WATCHED = 2  # tiles of each zoom


@dataclass(frozen=True)
class Survey:
    home: Window  # in the world, round what an overview shows; it may cross the antimeridian
    world_scale: float  # of zoom 0, at the map's usual latitude
    overview_scale: float

    def scale(self, zoom: int) -> float:
        return self.world_scale / 2**zoom

    def cell(self, zoom: int) -> float:
        """In metres."""
        return self.scale(zoom) * _TILE_ON_SCREEN / CELLS


def survey(cutter: Cutter, progress: Progress) -> Survey:
    description, mercator = cutter.source.description, cutter.mercator
    overview_scale = description.extent.size * mercator.units.metres / _OVERVIEW
    shown = [cutter.source, *(cutter.layers[name] for name in description.contents if name != "points")]
    for scale in overview_scale, 0:
        world, source, weight = _spots(cutter, shown, WORLD, scale, progress)
        if len(world):
            break
    else:
        raise unplaceable(description.crs)
    total = np.add.accumulate(weight)
    sample = np.searchsorted(total, np.linspace(0.01, 0.99, 99) * total[-1])
    stretch = float(np.nanmedian(abs(mercator.stretch(source[sample])))) ** 0.5
    homes = box_of(world), box_of(nearest_turn(world, 1))
    home = homes[1] if homes[1].xmax - homes[1].xmin < (homes[0].xmax - homes[0].xmin) / 1.5 else homes[0]
    return Survey(home, EQUATOR / stretch / _TILE_ON_SCREEN, overview_scale)


def busiest_children(cutter: Cutter, tiles: list[Tile], scale: float, progress: Progress) -> list[Tile]:
    """Those that seem to hold the most source features, going by the map of this scale."""
    zoom, keys, weights = tiles[0].z + 1, [], []
    for tile in tiles:
        world, _, weight = _spots(cutter, cutter.layers.values(), tile, scale, progress)
        keys.append(paired(world.real * 2**zoom, world.imag * 2**zoom))
        weights.append(weight)
    distinct, child = np.unique(np.concatenate(keys), return_inverse=True)
    x, y = unpaired(distinct[np.argsort(-np.bincount(child, np.concatenate(weights)), kind="stable")[:_WATCHED]])
    return [Tile(zoom, *place) for place in zip(x.tolist(), y.tolist())] or tiles[0].children()[:1]


def in_degrees(box: Window) -> Window:
    (west, east), (south, north) = degrees_of(np.array([complex(box.xmin, box.ymax), complex(box.xmax, box.ymin)]))
    return Window(*(round(float(angle), 7) for angle in (west, south, east, north)))


def _spots(cutter: Cutter, layers: Iterable[RowSource], tile: Tile, scale: float, progress: Progress) -> list[Array]:
    """The vertices in a tile, in the world and in the file, and the share of the source's features of each."""
    return [np.concatenate(some) for some in zip(*(_spots_of(cutter, one, tile, scale, progress) for one in layers))]


def _spots_of(cutter: Cutter, layer: RowSource, tile: Tile, scale: float, progress: Progress) -> list[Array]:
    faces, paths = cutter.read(layer, tile, scale, progress)
    paths = projected(paths, cutter.mercator) if len(faces) else paths
    feature, world = paths.feature[paths.path], paths.point - np.floor(paths.point.real)
    weight = np.maximum(_members(layer, faces), 1)[feature] / np.bincount(feature)[feature]
    if isinstance(layer, Store) and layer.layout and layer.description.is_plain:
        # Its faces do not know how many they stand for.
        weight = weight * layer.layout.crowding(paths.in_file.real, paths.in_file.imag, layer.description.extent)
    is_inside = (np.floor(world.real * 2**tile.z) == tile.x) & (np.floor(world.imag * 2**tile.z) == tile.y)
    return [world[is_inside], paths.in_file[is_inside], weight[is_inside]]


def _members(layer: RowSource, faces: Faces) -> Array:
    """How many source features each stands for. A feature of format 2 has one leaf, and a field that tells."""
    counts = [column for column, field in enumerate(layer.description.fields) if field.merge == "count"]
    return np.array([row[0] or 0 for row in layer.attributes(faces, counts)], float) if counts else faces.leaf_count
