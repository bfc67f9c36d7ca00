"""The tables that every GeoPackage has, and QGIS's table of styles."""

from __future__ import annotations

import sqlite3
import struct
from collections.abc import Mapping
from pathlib import Path

from ..base.geometry import Window
from ..model.description import Crs
from .sql import insert_row, quoted

COLUMN_TYPES = {
    "integer": "INTEGER",
    "real": "REAL",
    "text": "TEXT",
    "boolean": "BOOLEAN",
    "date": "DATE",
    "time": "TEXT",
    "datetime": "DATETIME",
    "blob": "BLOB",
    "json": "TEXT",
    "list": "TEXT",
    "text_list": "TEXT",
}
_CUSTOM_SRS_ID = 100_000
_WGS_84 = (
    'GEOGCS["WGS 84",DATUM["WGS_1984",SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],'
    'UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]'
)
_CORE_TABLES = """
PRAGMA application_id = 0x47504B47;
PRAGMA user_version = 10200;
CREATE TABLE gpkg_spatial_ref_sys (
    srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
    organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
CREATE TABLE gpkg_contents (
    table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE, description TEXT DEFAULT '',
    last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
    min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
CREATE TABLE gpkg_geometry_columns (
    table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name), column_name TEXT NOT NULL,
    geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
    z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
CREATE TABLE gpkg_extensions (
    table_name TEXT, column_name TEXT, extension_name TEXT NOT NULL, definition TEXT NOT NULL, scope TEXT NOT NULL,
    UNIQUE (table_name, column_name, extension_name));
"""
_STYLE_COLUMNS = {
    **dict.fromkeys(["f_table_catalog", "f_table_schema", "f_table_name", "f_geometry_column"], "TEXT"),
    **dict.fromkeys(["styleName", "styleQML", "styleSLD"], "TEXT"),
    "useAsDefault": "BOOLEAN",
    **dict.fromkeys(["description", "owner", "ui"], "TEXT"),
    "update_time": "DATETIME DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now'))",
}


class GeoPackage:
    """A new GeoPackage with one CRS. It has no journal, so write it under a temporary name."""

    def __init__(self, path: Path, crs: Crs, extent: Window) -> None:
        self.db = sqlite3.connect(path, check_same_thread=False)
        self.db.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF;" + _CORE_TABLES)
        self.path, self._extent = path, extent
        is_epsg = crs.authority_id.startswith("EPSG:")
        self._srs_id = int(crs.authority_id[5:]) if is_epsg else _CUSTOM_SRS_ID
        systems = {
            -1: ("Undefined Cartesian SRS", "NONE", "undefined"),
            0: ("Undefined geographic SRS", "NONE", "undefined"),
            4326: ("WGS 84", "EPSG", _WGS_84),
            self._srs_id: (crs.name or "Custom", "EPSG" if is_epsg else "NONE", crs.wkt or crs.wkt2),
        }
        self.db.executemany(
            "INSERT INTO gpkg_spatial_ref_sys VALUES (?, ?, ?, ?, ?, NULL)",
            [(name, number, owner, number, wkt) for number, (name, owner, wkt) in systems.items()],
        )

    @property
    def geometry_header(self) -> bytes:
        """What goes before the WKB of each geometry."""
        return struct.pack("<2sBBi", b"GP", 0, 1, self._srs_id)

    def create_table(self, name: str, key: str, columns: Mapping[str, str], geometry_type: str = "") -> None:
        """Create and register a table. One with a `geometry_type` gets a column `geom`."""
        columns = {key: "INTEGER PRIMARY KEY NOT NULL", **({"geom": geometry_type} if geometry_type else {}), **columns}
        definitions = ", ".join(f"{quoted(column)} {kind}" for column, kind in columns.items())
        self.db.execute(f"CREATE TABLE {quoted(name)} ({definitions})")
        if not geometry_type:
            insert_row(self.db, "gpkg_contents", table_name=name, data_type="attributes", identifier=name)
            return
        place = dict(zip(("min_x", "min_y", "max_x", "max_y"), self._extent), srs_id=self._srs_id)
        insert_row(self.db, "gpkg_contents", table_name=name, data_type="features", identifier=name, **place)
        self.db.execute(
            "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)", (name, geometry_type, self._srs_id)
        )

    def add_extension(self, table: str) -> None:
        add_extension(self.db, table)

    def add_styles(self, qml_by_table: Mapping[str, str]) -> None:
        self.create_table("layer_styles", "id", _STYLE_COLUMNS)
        for table, qml in qml_by_table.items():
            if qml:
                set_default_style(self.db, table, qml)

    def close(self) -> None:
        self.db.close()


def add_extension(db: sqlite3.Connection, table: str) -> None:
    """Declare a table that is no layer."""
    extension = {"extension_name": "tgap_structure", "definition": "docs/format.md of tGAP", "scope": "read-write"}
    insert_row(db, "gpkg_extensions", table_name=table, **extension)


def set_default_style(db: sqlite3.Connection, table: str, qml: str) -> None:
    has_geometry = db.execute("SELECT 1 FROM gpkg_geometry_columns WHERE table_name = ?", (table,)).fetchone()
    db.execute("DELETE FROM layer_styles WHERE f_table_name = ? AND styleName = 'default'", (table,))
    db.execute("UPDATE layer_styles SET useAsDefault = 0 WHERE f_table_name = ?", (table,))
    insert_row(
        db,
        "layer_styles",
        f_table_catalog="",
        f_table_schema="",
        f_table_name=table,
        f_geometry_column="geom" if has_geometry else "",
        styleName="default",
        styleQML=qml,
        useAsDefault=True,
    )
