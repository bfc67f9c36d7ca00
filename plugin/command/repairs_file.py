"""The optional second output: a point at each repair."""

from __future__ import annotations

import io
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyogrio
import shapely
from pyogrio.errors import DataLayerError, DataSourceError

from ..core.base.arrays import Array
from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.model.description import Crs
from ..core.store.output import replacing, require_replaceable
from ..core.topology.repairs import Repair

_FIELDS = ["kind", "source_fid"]
_DRIVERS = {".gpkg": "GPKG", ".geojson": "GeoJSON"}


def require_room_for_repairs(path: Path, output: Path) -> None:
    if path.suffix.lower() not in _DRIVERS:
        raise TgapError(tr("The repairs go into a .gpkg or a .geojson file. Choose such a name."))
    if path.resolve() == output.resolve():
        raise TgapError(tr("{path} is also an input or another output. Choose another output.").format(path=path))
    require_replaceable(path, _holds_repairs)


def write_repairs(path: Path, repairs: Sequence[Repair], fids: Array, crs: Crs) -> None:
    places = np.array([(repair.x, repair.y) for repair in repairs], float).reshape(-1, 2)
    points = np.where(np.isfinite(places[:, 0]), shapely.points(places), np.full(len(places), None))
    kinds, sources = np.array([repair.kind for repair in repairs], object), [repair.source for repair in repairs]
    with replacing(path, _holds_repairs) as output, output.partial.open("wb") as file:
        written = io.BytesIO()  # GDAL would mind the suffix of the temporary file.
        pyogrio.raw.write(
            written,
            shapely.to_wkb(points),
            [kinds, fids[sources]],
            _FIELDS,
            layer="repairs",
            driver=_DRIVERS[path.suffix.lower()],
            geometry_type="Point",
            crs=crs.authority_id or crs.wkt2,
        )
        file.write(written.getvalue())


def _holds_repairs(path: Path) -> bool:
    """An empty GeoJSON file has no fields."""
    try:
        info = pyogrio.read_info(path, layer=0)
        is_empty = not info["features"] and not len(info["fields"])
        return len(pyogrio.list_layers(path)) == 1 and (is_empty or list(info["fields"]) == _FIELDS)
    except (DataSourceError, DataLayerError):
        return False
