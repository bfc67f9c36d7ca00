"""The first layer of the file, which tells someone without the plugin what they have opened."""

from __future__ import annotations

import sqlite3

import numpy as np

from ..base import wkb
from ..base.geometry import Window
from ..base.text import tr
from ..model.description import Description
from .geopackage import GeoPackage
from .sql import insert_row

NOTICE = "about_this_file"

_STYLE = """<qgis version="3.22.0" labelsEnabled="1" styleCategories="Symbology|Labeling">
<renderer-v2 type="singleSymbol"><symbols><symbol type="fill" name="0"><layer class="SimpleFill">
<prop k="color" v="240,240,240,255"/><prop k="outline_color" v="128,128,128,255"/>
</layer></symbol></symbols></renderer-v2>
<labeling type="simple"><settings><text-style fieldName="message" fontSize="12" textColor="0,0,0,255"/>
<text-format autoWrapLength="50"/><placement placement="1"/><rendering drawLabels="1" displayAll="1"/>
</settings></labeling></qgis>"""


def write_notice(file: GeoPackage, description: Description) -> str:
    """Returns its style."""
    message = tr(
        "This is a vario-scale map of “{layer}”. To see it, install the QGIS plugin tGAP and open the file again. "
        "Its other tables are not maps."
    ).format(layer=description.name)
    file.create_table(NOTICE, "fid", {"message": "TEXT"}, "POLYGON")
    file.db.execute("UPDATE gpkg_contents SET description = ? WHERE table_name = ?", (message, NOTICE))
    insert_row(file.db, NOTICE, geom=file.geometry_header + _frame(description.extent), message=message)
    return _STYLE


def move_notice(db: sqlite3.Connection, extent: Window) -> None:
    """And the extent of every layer in the file."""
    for (old,) in db.execute("SELECT geom FROM about_this_file LIMIT 1").fetchall():
        db.execute("UPDATE about_this_file SET geom = ?", (old[:8] + _frame(extent),))
    db.execute("UPDATE gpkg_contents SET min_x = ?, min_y = ?, max_x = ?, max_y = ? WHERE min_x IS NOT NULL", extent)


def _frame(extent: Window) -> bytearray:
    x, y = np.array(extent)[np.array([[0, 2, 2, 0, 0], [1, 1, 3, 3, 1]])]
    return wkb.polygons(x, y, np.array([0, 5]), np.array([0, 1]))[0]
