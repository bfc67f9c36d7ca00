"""The source, the region layer and the tables that the command is given."""

from __future__ import annotations

import math
import os
from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from itertools import chain
from pathlib import Path

import numpy as np
import pyproj
import shapely

from ..core.base.arrays import Array
from ..core.base.errors import TgapError
from ..core.base.progress import Progress
from ..core.base.secrets import scrubbed
from ..core.base.text import tr
from ..core.base.units import Units
from ..core.intake.filling import polygons_of
from ..core.intake.spool import Layer
from ..core.model.origin import Origin
from ..core.options.class_tables import Table
from ..core.options.table_sources import is_text_table, table_of_columns
from .gdal_source import open_gdal
from .opened import Opened, Wanted, crs_of
from .postgis_source import is_postgis, open_postgis


def wanted_of(text: str) -> Wanted:
    """A source may name its layer as in QGIS."""
    source, _, layer = text.partition("|layername=")
    return Wanted(source, layer)


def open_source(wanted: Wanted) -> AbstractContextManager[Opened]:
    return open_postgis(wanted) if is_postgis(wanted.source) else open_gdal(wanted)


def layer_of(opened: Opened, given_crs: str, warn: Callable[[str], None]) -> Layer:
    if not opened.geometry:
        message = tr("“{layer}” is a table without geometry. Choose a layer of polygons, lines or points.")
        raise TgapError(message.format(layer=opened.name))
    if not (given_crs or opened.crs):
        message = tr("“{layer}” has no CRS, so its size is unknown. Give it with --crs, such as --crs EPSG:28992.")
        raise TgapError(message.format(layer=opened.name))
    crs, units = crs_of(given_crs or opened.crs)
    if math.isnan(units.metres):
        warn(tr("The layer's CRS has no unit, so metres are assumed. If that is wrong, set its CRS and build again."))
        units = Units()
    return Layer(opened.name, crs, units, opened.fields, opened.geometry, id_field=opened.id_field)


def origin_of(opened: Opened, output: Path, encoding: str = "", crs: str = "") -> Origin:
    """How QGIS finds it again, for a rebuild: a file by its path from the output's folder, as in a project."""
    file = opened.file
    with suppress(ValueError):  # On Windows it may be on another drive.
        file = file and os.path.relpath(file, output.parent)
        file = file if not file or file.startswith("..") else f"./{file}"
    address = scrubbed(file.replace(os.sep, "/") + opened.address)
    return Origin(opened.name, opened.provider, address, "", opened.subset, crs, encoding, None, -1, "")


def region_polygons(regions: Opened, layer: Layer, progress: Progress) -> Array:
    """In the CRS of `layer`, which a region layer without one is taken to have."""
    polygons, crs = polygons_of(regions.batches, progress), pyproj.CRS(layer.crs.wkt2)
    if not regions.crs or pyproj.CRS(regions.crs).equals(crs, ignore_axis_order=True):
        return polygons
    try:
        transformer = pyproj.Transformer.from_crs(regions.crs, crs, always_xy=True)
    except pyproj.exceptions.ProjError as error:
        raise TgapError(tr("The region layer does not overlap the polygon layer. Check the CRS of both.")) from error
    return np.asarray(shapely.transform(polygons, lambda points: np.column_stack(transformer.transform(*points.T))))


def table_of(text: str) -> Table | Path:
    """A text file is read later, when the classes are known."""
    if is_text_table(text):
        return Path(text)
    with open_gdal(wanted_of(text), is_table=True) as opened:
        parts = [batch.columns for batch in opened.batches]
    columns = [list(chain.from_iterable(part[place] for part in parts)) for place in range(len(opened.fields))]
    return table_of_columns(opened.name, [field.name for field in opened.fields], columns)
