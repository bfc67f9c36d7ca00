"""The real layers and the made-up hard ones, as sources and as built files."""

from __future__ import annotations

import json
import os
import sqlite3
import sys
from collections.abc import Sequence
from contextlib import closing
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from measure import call
from osgeo import gdal
from qgis.core import QgsVectorLayer
from support.files import SHARED
from support.partitions import filled_holes
from support.product import memory_layer, saved

WORK = Path(__file__).resolve().parent / "work"
REAL = "buchholz", "communes", "habitat"
NETWORKS = "liege", "spius", "andorra", "places"
CLASS_FIELD = {"buchholz": "OBJART", "communes": "dept", "habitat": "class", "habitat-2x2": "class", "europe": "igbp"}
COVER = "buchholz", "habitat", "europe", "top10nl", "otterlo", "cambridge", "castellon"
CLASS_FIELD |= {"top10nl": "objart", "otterlo": "theme", "castellon": "use", "castellon-10": "use"}
CLASS_FIELD |= {"habitat-4x4": "class", "liege": "highway", "liege-10": "highway"}


class Build(NamedTuple):
    path: Path
    seconds: float
    megabytes: float  # the peak over all processes, with QGIS itself
    longest_silence: float  # seconds between two reports of progress
    unevenness: float  # the largest difference between the progress bar and the share of the time
    longest_freeze: float  # seconds that another Python thread had to wait


def source(name: str) -> Path:
    """A real layer, or one such as "ocean-50000", which is made when it is first needed."""
    if name == "top10nl":
        return next((SHARED / name).glob("*.shp"))
    path = SHARED / "buchholz.gpkg" if name == "buchholz" else WORK / f"{name}.gpkg"
    if not path.exists():
        (partial := WORK / "partial.gpkg").unlink(missing_ok=True)
        kind, size = name.split("-")
        if name == "habitat-2x2":
            _tile_habitat(partial)
        elif name == "habitat-4x4":
            _four_times(source("habitat-2x2"), partial)
        elif kind in (*NETWORKS, "castellon"):
            _repeat(kind, int(size), partial)
        else:
            shapes = {"ocean": _ocean, "coast": _coast, "edge": _long_edge}[kind](int(size))
            saved(memory_layer(shapes), partial)
        partial.rename(path)
    return path


def built(name: str, kind: int = 0, attempt: int = 0, *, compact: bool = False, memory: float = 0) -> Build:
    """Built once in a run for each attempt, in a process of its own."""
    return _built(name, kind, attempt, compact, 3 if name == "habitat-4x4" else memory)


@cache
def _built(name: str, kind: int, attempt: int, compact: bool, memory: float) -> Build:
    path = WORK / f"{name}_{kind}{'_compact' * compact}_tgap.gpkg"
    fields = CLASS_FIELD.get(name, ""), "population" if name.startswith("places") else ""
    choices = *fields, str(kind), str(compact).lower(), *[str(memory)] * bool(memory)
    path.unlink(missing_ok=True)
    os.sync()  # So that no earlier file is still being written.
    figures = call(sys.executable, Path(__file__).with_name("one_build.py"), source(name), path, *choices)
    return Build(path, *json.loads(figures))


def forget_builds() -> None:
    for path in WORK.glob("*_tgap.gpkg"):
        path.unlink()


def _tile_habitat(path: Path) -> None:
    """Four copies, mirrored so that they touch."""
    raster = gdal.Open(str(SHARED / "habitat.tif"))
    band = raster.GetRasterBand(1)
    cells = band.ReadAsArray()
    cells = np.block([[cells, cells[:, ::-1]], [cells[::-1], cells[::-1, ::-1]]])
    tiled = gdal.GetDriverByName("GTiff").Create(str(WORK / "tiled.tif"), *cells.shape[::-1], 1, band.DataType)
    tiled.SetGeoTransform(raster.GetGeoTransform())
    tiled.SetProjection(raster.GetProjection())
    tiled.GetRasterBand(1).WriteArray(cells)
    del tiled
    call(sys.executable, "-m", "osgeo_utils.gdal_polygonize", "-q", WORK / "tiled.tif", path, "habitat", "class")


def _four_times(original: Path, path: Path) -> None:
    """Copies of a mirrored habitat, side by side. Polygonizing so large a raster would take far longer."""
    gdal.VectorTranslate(str(path), str(original), where="fid < 0", layerCreationOptions=["SPATIAL_INDEX=NO"])
    with closing(sqlite3.connect(original)) as given, closing(sqlite3.connect(path)) as db, db:
        west, south, east, north = given.execute("SELECT min_x, min_y, max_x, max_y FROM gpkg_contents").fetchone()
        size = np.round([east - west, south - north])
        for shift in size * [[0, 0], [1, 0], [0, 1], [1, 1]]:
            cursor = given.execute("SELECT geom, class FROM habitat")
            while rows := cursor.fetchmany(50_000):
                shapes = shapely.from_wkb([blob[40:] for blob, _ in rows])  # after the header and the box
                wkbs = shapely.to_wkb(shapely.transform(shapes, lambda xy, shift=shift: xy + shift))
                moved = [(b"GP\0\1" + blob[4:8] + wkb, name) for (blob, name), wkb in zip(rows, wkbs)]
                db.executemany("INSERT INTO habitat (geom, class) VALUES (?, ?)", moved)
        db.execute("UPDATE gpkg_contents SET min_x = NULL, min_y = NULL, max_x = NULL, max_y = NULL")


def _repeat(name: str, times: int, path: Path) -> None:
    """Copies side by side. The world is shrunk to make room for them."""
    original = QgsVectorLayer(str(source(name)))
    shapes = shapely.from_wkb([bytes(row.geometry().asWkb()) for row in original.getFeatures()])
    shrink, size = (4 if original.crs().isGeographic() else 1), np.ptp(shapely.get_coordinates(shapes), axis=0) * 1.001
    columns = {
        field.name(): [row[field.name()] or None for row in original.getFeatures()] * times
        for field in original.fields()
        if field.name() != "fid"
    }
    shifts = [size * (copy % 4 - 1.5, copy // 4 - 1) for copy in range(times)]
    copies = [shapely.transform(shapes, lambda xy, shift=shift: (xy + shift) / shrink) for shift in shifts]
    saved(memory_layer(np.concatenate(copies), original.crs().authid(), shapes[0].geom_type, **columns), path)


def _ocean(islands: int) -> Sequence[shapely.Polygon]:
    return filled_holes(round(islands**0.5))


def _coast(plots: int) -> Sequence[shapely.Polygon]:
    """A row of ever wider plots by the sea. Their shore is joined once for each plot."""
    x = np.cumsum(np.linspace(2, 10, 20 * plots + 1))
    shore = np.column_stack([x, 10 * np.sin(x / 17)])
    land = [
        shapely.Polygon([*shore[start : start + 21], (x[start + 20], -50), (x[start], -50)])
        for start in range(0, 20 * plots, 20)
    ]
    return [shapely.Polygon([*shore, (x[-1], x[-1]), (x[0], x[-1])]), *land]


def _long_edge(vertices: int) -> Sequence[shapely.Polygon]:
    """A lake in a square. It has the same outline from afar, whatever the number of vertices."""
    angle = np.linspace(0, 2 * np.pi, vertices, endpoint=False)
    radius = 30_000 + 900 * np.sin(60 * angle) + np.sin(vertices // 10 * angle)
    shore = np.column_stack([radius * np.cos(angle), radius * np.sin(angle)])
    return [shapely.Polygon(shore), shapely.Polygon(shapely.box(-4e4, -4e4, 4e4, 4e4).exterior, [shore])]
