"""Tiles as readers that we did not write see them: the `pmtiles` package, SQLite and GDAL."""

import gzip
import json
import uuid
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from osgeo import gdal, osr
from pmtiles.reader import MemorySource, Reader, all_tiles

from .files import sql
from .product import Log, run

HALF = 20_037_508.342789244  # of the equator


class Archive(NamedTuple):
    path: Path
    tiles: dict  # (z, x, y) → bytes with gzip
    results: dict
    log: str

    @property
    def style(self):
        return json.loads(Path(self.results["STYLE"]).read_bytes())

    @property
    def zooms(self):
        return range(self.results["MIN_ZOOM"], self.results["MAX_ZOOM"] + 1)

    def at(self, zoom, layer=0):
        return {tile: decode(data, tile, layer) for tile, data in self.tiles.items() if tile[0] == zoom}


class Decoded(NamedTuple):
    ids: list
    shapes: np.ndarray  # in the cells of the zoom, 4096 to a tile, from the north-west corner of the world
    values: list


def export(built, name="tiles.pmtiles", **parameters):
    log, path = Log(), built.parent / name
    results = run("tgap:tiles", log, INPUT=built, OUTPUT=path, **parameters)
    return Archive(path, read_tiles(path), results, log.text)


def pmtiles_reader(path):
    return Reader(MemorySource(path.read_bytes()))


def read_tiles(path):
    if path.suffix == ".pmtiles":
        return dict(all_tiles(pmtiles_reader(path).get_bytes))
    return {(z, x, 2**z - 1 - row): data for z, x, row, data in sql(path, "SELECT * FROM tiles")}


def decode(data, tile, layer=0):
    """Whole, with the buffer."""
    z, x, y = tile
    gdal.FileFromMemBuffer(name := f"/vsimem/{uuid.uuid4().hex}.pbf", gzip.decompress(data))
    dataset = gdal.OpenEx(f"MVT:{name}", open_options=["CLIP=NO", f"X={x}", f"Y={y}", f"Z={z}", "METADATA_FILE="])
    features = list(dataset.GetLayer(layer) or [])
    shapes = shapely.from_wkb([bytes(feature.GetGeometryRef().ExportToWkb()) for feature in features])
    values = [feature.items() for feature in features]
    del features, dataset
    gdal.Unlink(name)
    cells = shapely.transform(shapes, lambda points: np.rint(to_cells(points, z)))
    return Decoded([one.pop("mvt_id", None) for one in values], cells, values)


def to_cells(mercator, zoom):
    return (mercator * [1, -1] + HALF) / (2 * HALF) * 4096 * 2**zoom


def transformed(points, crs, target="EPSG:3857"):
    systems = [osr.SpatialReference(), osr.SpatialReference()]
    for system, name in zip(systems, (crs, target)):
        system.SetFromUserInput(name)
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    operation = osr.CoordinateTransformation(*systems)

    def alone(point):
        with suppress(RuntimeError):
            return operation.TransformPoint(*point)[:2]
        return np.inf, np.inf

    try:
        return np.array(operation.TransformPoints(np.asarray(points).tolist()))[:, :2]
    except RuntimeError:  # Once another test has turned GDAL's exceptions on, one point off the globe fails them all.
        return np.array([alone(point) for point in np.asarray(points).tolist()])


def in_cells(shapes, crs, zoom):
    return shapely.transform(shapes, lambda points: to_cells(transformed(points, crs), zoom))


def square(tile, buffer=0):
    _, x, y = tile
    return shapely.box(4096 * x - buffer, 4096 * y - buffer, 4096 * (x + 1) + buffer, 4096 * (y + 1) + buffer)


def stitched(decoded):
    """Each feature's geometry from all tiles of a zoom, by id."""
    parts = {}
    for tile, (ids, shapes, _) in decoded.items():
        for number, shape in zip(ids, shapes & square(tile)):
            parts.setdefault(number, []).append(shape)
    return {number: shapely.union_all(some) for number, some in parts.items()}
