"""Vector tiles beside tippecanoe's, at the zooms that it chooses, and tiles on demand beside GeoJSON."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median

import numpy as np
import shapely
from datasets import CLASS_FIELD, REAL, WORK, built, source
from headless import run
from measure import call, print_table, seconds
from osgeo import ogr
from support.servers import fetch, serving
from support.tiles import HALF, decode, pmtiles_reader, read_tiles, to_cells, transformed

from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.core.store.read import Store
from tgap.plugin.core.tiles.occupied import occupied_tiles
from tgap.plugin.core.tiles.tileset import Tileset

Row = Sequence[object]
_KINDS = {"plain": 0, "automatic": 1}
_SAMPLES = 20_000


def beside_tippecanoe() -> None:
    """Both start from the source file. tippecanoe cannot read it, so ogr2ogr converts it first."""
    speed: list[Row] = []
    truth: list[Row] = []
    for name in REAL[1:]:
        theirs, converting, tiling = _tippecanoe(name)
        last, size = max(read_tiles(theirs))[0], theirs.stat().st_size
        speed.append((name, "tippecanoe", f"0–{last}", converting, tiling, 1.0, size / 1e6, 1.0, _largest(theirs)))
        archives = [theirs]
        for kind, number in _KINDS.items():
            ours, building, exporting = _tgap(name, number, last)
            ratios = (
                (building + exporting) / (converting + tiling),
                ours.stat().st_size / 1e6,
                ours.stat().st_size / size,
            )
            speed.append((name, f"tGAP, {kind}", f"0–{last}", building, exporting, *ratios, _largest(ours)))
            archives.append(ours)
        points, classes = _sample(name)
        shares = [list(_faults(path, last, points, classes, CLASS_FIELD[name])) for path in archives]
        truth += [(name, zoom, *row) for zoom, row in enumerate(zip(*shares))]
    times = "Convert or build (s)", "Tiles (s)", "ratio"
    print_table(["Layer", "By", "Zooms", *times, "File (MB)", "ratio", "Largest tile (kB)"], speed)
    print("\nThe share of the source's area that is missing + in the wrong class:")
    print_table(["Layer", "Zoom", "tippecanoe", *(f"tGAP, {kind}" for kind in _KINDS)], truth)


def on_demand() -> None:
    """Up to 25 tiles of a zoom, each beside `/map` of its window and scale. Both are asked for with gzip."""

    def rows(name: str) -> Iterator[Row]:
        tileset = Tileset(store := Store(built(name).path))
        with serving(store.path) as url:
            for zoom in range(tileset.last_zoom % 2, tileset.last_zoom + 1, 2):
                scale = tileset.detail(zoom, UNWATCHED).scale
                tiles = occupied_tiles(tileset.cutter, zoom, scale, UNWATCHED)
                pairs = []
                for z, x, y in tiles[:: 1 + len(tiles) // 25]:
                    bbox = _window(z, x, y, store)
                    routes = f"tiles/{z}/{x}/{y}.mvt", f"map?bbox={bbox}&scale={scale or 1e-3:f}"
                    pairs.append([min(_milliseconds(url, route) for _ in range(3)) for route in routes])
                tile, whole = map(median, zip(*pairs))
                yield name, zoom, tile, whole, tile / whole, max(one / other for one, other in pairs)

    header = "Layer", "Zoom", "Tile (ms)", "/map (ms)", "ratio", "Worst ratio"
    print_table(header, (row for name in REAL for row in rows(name)))


def _tippecanoe(name: str) -> tuple[Path, float, float]:
    (program,) = (WORK / "python/tippecanoe").glob("**/tippecanoe")
    features, path = WORK / "features.geojsonl", WORK / f"{name}_tippecanoe.pmtiles"
    features.unlink(missing_ok=True)
    converting = seconds(call, "ogr2ogr", "-t_srs", "EPSG:4326", "-f", "GeoJSONSeq", features, source(name))
    options = "-zg", "--coalesce-smallest-as-needed", "--no-simplification-of-shared-nodes", "--quiet", "--force"
    return path, converting, seconds(call, program, *options, "-P", "-o", path, features)


def _tgap(name: str, kind: int, last_zoom: int) -> tuple[Path, float, float]:
    structure, path = WORK / f"{name}_{kind}_tgap.gpkg", WORK / f"{name}_{kind}.pmtiles"
    start = time.perf_counter()
    run("tgap:build", INPUT=str(source(name)), CLASS_FIELD=CLASS_FIELD[name], KIND=kind, OUTPUT=str(structure))
    middle = time.perf_counter()
    run("tgap:tiles", INPUT=str(structure), MIN_ZOOM=0, MAX_ZOOM=last_zoom, OUTPUT=str(path))
    return path, middle - start, time.perf_counter() - middle


def _largest(path: Path) -> float:
    return max(map(len, read_tiles(path).values())) / 1000


def _sample(name: str) -> tuple[np.ndarray, np.ndarray]:
    """Points in Web Mercator, spread evenly over the source's area, and its class at each."""
    dataset = ogr.Open(str(source(name)))
    layer, random = dataset.GetLayer(), np.random.default_rng(0)
    rows = [(bytes(one.GetGeometryRef().ExportToWkb()), str(one[CLASS_FIELD[name]])) for one in layer]
    polygons, classes = shapely.from_wkb([wkb for wkb, _ in rows]), np.array([value for _, value in rows])
    boxes = shapely.bounds(polygons)
    weight = shapely.area(shapely.envelope(polygons))
    if layer.GetSpatialRef().IsGeographic():
        weight *= np.cos(np.radians(boxes[:, 1]))
    drawn = random.choice(len(polygons), 3 * _SAMPLES, p=weight / weight.sum())
    points = random.uniform(boxes[drawn, :2], boxes[drawn, 2:])
    shapely.prepare(polygons[drawn])
    inside = np.flatnonzero(shapely.contains_xy(polygons[drawn], *points.T))[:_SAMPLES]
    return transformed(points[inside], layer.GetSpatialRef().ExportToWkt()), classes[drawn[inside]]


def _faults(path: Path, last_zoom: int, points: np.ndarray, classes: np.ndarray, field: str) -> Iterator[str]:
    """For each zoom. Where features overlap, the one that is drawn last counts."""
    tiles, layer = read_tiles(path), pmtiles_reader(path).metadata()["vector_layers"][0]["id"]
    for zoom in range(last_zoom + 1):
        cells, shown = to_cells(points, zoom), np.full(len(points), None)
        for x, y in np.unique(cells // 4096, axis=0).astype(int).tolist():
            if (zoom, x, y) in tiles:
                _, shapes, values = decode(tiles[zoom, x, y], (zoom, x, y), layer)
                here = np.flatnonzero((cells // 4096 == (x, y)).all(axis=1))
                shape, point = shapely.STRtree(shapely.points(cells[here])).query(shapes, "intersects")
                shown[here[point]] = [str(values[index].get(field)) for index in shape]
        is_missing = np.array([value is None for value in shown])
        yield f"{is_missing.mean():.1%} + {(~is_missing & (shown != classes)).mean():.1%}"


def _window(z: int, x: int, y: int, store: Store) -> str:
    """The box round the part of a tile that is near the map, in the file's CRS."""
    crs, extent = store.description.crs.wkt2, store.description.extent
    near = transformed(np.reshape(extent.grown(extent.size / 50), (2, 2)), crs)
    across, down = np.meshgrid(x + np.linspace(0, 1, 5), y + np.linspace(0, 1, 5))
    points = (np.column_stack([across.ravel(), down.ravel()]) / 2 ** (z - 1) - 1) * [HALF, -HALF]
    points = transformed(np.clip(points, *near), "EPSG:3857", crs)
    return ",".join(map(str, [*points.min(axis=0), *points.max(axis=0)]))


def _milliseconds(url: str, route: str) -> float:
    start = time.perf_counter()
    status = fetch(url, route, Accept_Encoding="gzip")[0]
    if status >= 400:
        raise RuntimeError(f"{route}: {status}")
    return 1000 * (time.perf_counter() - start)
