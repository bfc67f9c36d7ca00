"""Run the sections that are asked for, or all."""

from __future__ import annotations

import os
import platform
import sys

import building
import cover
import drawing
import large
import networks
import numpy as np
import quality
import reading
import shapely
import tiles
import transfer
import updates
from datasets import forget_builds
from headless import headless_qgis
from osgeo import gdal
from qgis.core import Qgis

SECTIONS = {
    "build": building.beside_peers,
    "reading": reading.by_route,
    "growth": building.growth,
    "large": large.within_memory,
    "seams": large.seams,
    "update": updates.ten_features,
    "pace": building.pace,
    "draw": drawing.at_every_zoom,
    "pan": drawing.pans,
    "first-view": drawing.first_views,
    "stamina": drawing.stamina,
    "quality": quality.classes_kept,
    "rows": quality.table_5,
    "transfer": transfer.slow_line,
    "clients": transfer.many_clients,
    "cover-build": cover.cost,
    "cover-draw": cover.at_every_zoom,
    "cover-kept": cover.what_is_kept,
    "networks-build": networks.beside_tippecanoe,
    "networks-growth": networks.growth,
    "networks-draw": networks.at_every_zoom,
    "tiles": tiles.beside_tippecanoe,
    "tiles-on-demand": tiles.on_demand,
}


def main() -> None:
    names = sys.argv[1:] or list(SECTIONS)
    if not set(names) <= set(SECTIONS):
        sys.exit(f"usage: benchmarks/run [SECTION...]\nsections: {' '.join(SECTIONS)}")
    print(
        f"{os.cpu_count()} cores ({platform.machine()}), QGIS {Qgis.QGIS_VERSION}, GDAL {gdal.__version__}, "
        f"Python {platform.python_version()}, numpy {np.__version__}, shapely {shapely.__version__}"
    )
    forget_builds()
    with headless_qgis():
        for name in names:
            print(f"\n## {name}", flush=True)
            SECTIONS[name]()


if __name__ == "__main__":
    main()
