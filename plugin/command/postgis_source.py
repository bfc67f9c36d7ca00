"""A PostGIS table or query, through psycopg, as the GDAL in pyogrio's wheels has no driver for it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import psycopg
from psycopg.conninfo import conninfo_to_dict
from psycopg.sql import SQL, Composable, Identifier

from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.intake.filling import BATCH_BYTES
from ..core.intake.spool import Batch
from ..core.model.description import Field
from .opened import FEATURES_AT_ONCE, Opened, Wanted, only_layer, plain_values

_OF_GDAL = re.compile(r"(?i)(?:^|\s)(tables|schemas|active_schema)=(?:'([^']*)'|(\S*))|\w+='(?:[^'\\]|\\.)*'")
_REMEMBERED = "dbname", "service", "host", "port", "user", "sslmode"
_SHAPES = "geometry", "geography"
_ROW_NUMBER = "_uid_"  # as QGIS's DB Manager calls it
_READ_AS = {  # a type's kind of field, and the SQL that selects it
    **dict.fromkeys(["int2", "int4", "int8"], ("integer", "{}")),
    **dict.fromkeys(["float4", "numeric"], ("real", "{}::text::float8")),
    **dict.fromkeys(["json", "jsonb"], ("json", "{}::text")),
    **dict.fromkeys(["timestamp", "timestamptz"], ("datetime", "CASE WHEN isfinite({0}) THEN {0} END")),
    **dict.fromkeys(["_int2", "_int4", "_int8", "_float4", "_float8", "_bool"], ("list", "{}")),
    **dict.fromkeys(["_text", "_varchar"], ("text_list", "{}")),
    **dict.fromkeys(_SHAPES, ("text", "ST_AsEWKT({})")),
    "float8": ("real", "{}"),
    "bool": ("boolean", "{}"),
    "date": ("date", "CASE WHEN isfinite({0}) THEN {0} END"),
    "time": ("time", "{}"),
    "bytea": ("blob", "{}"),
}
_TABLES = """SELECT f_table_schema, f_table_name FROM geometry_columns
    UNION SELECT f_table_schema, f_table_name FROM geography_columns ORDER BY 1, 2"""
_KEY = """SELECT attname FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = indkey[0]
    WHERE indrelid = %s::regclass AND indisprimary AND indnatts = 1 AND atttypid::regtype::text ~ '^(small|big)?int'"""
_CRS = """SELECT CASE auth_name WHEN 'EPSG' THEN 'EPSG:' || auth_srid ELSE srtext END
    FROM spatial_ref_sys WHERE srid = %s"""
_QGIS_TYPES = "MultiPoint", "MultiLineString", "MultiPolygon"  # by dimension


def is_postgis(source: str) -> bool:
    return source.lower().startswith(("pg:", "postgresql://", "postgres://"))


@contextmanager
def open_postgis(wanted: Wanted) -> Iterator[Opened]:
    settings, of_gdal = _settings(wanted.source)
    try:
        with psycopg.connect(**{"connect_timeout": 20, "client_encoding": "UTF8", **settings}) as db:
            db.read_only = True
            opened = _opened(db, wanted, of_gdal, settings)
            try:
                yield opened
            finally:
                opened.batches.close()  # type: ignore[attr-defined]
    except psycopg.Error as error:
        cause = error.diag.message_primary or str(error).strip().splitlines()[0]
        raise TgapError(
            tr("The database cannot be read ({cause}). Check its address, the password and the query.").format(
                cause=cause
            )
        ) from error


def _settings(source: str) -> tuple[dict[str, Any], dict[str, str]]:
    """For libpq, and those that only GDAL knows."""
    text = source[3:] if source.lower().startswith("pg:") else source
    if "@" in re.sub(r"^\w+://[^/@]*@", "", text.partition("?")[0]) and re.match(r"\w+://", text):
        raise TgapError(tr("In a URL, write the @ of a name or a password as %40, and its / as %2F."))
    of_gdal = {found[1].lower(): found[2] or found[3] or "" for found in _OF_GDAL.finditer(text) if found[1]}
    try:
        return conninfo_to_dict(_OF_GDAL.sub(lambda found: "" if found[1] else found[0], text).strip()), of_gdal
    except psycopg.Error:  # Its message would quote the password.
        message = tr('Write the database as "PG:host=… dbname=… user=…" or as postgresql://user@host/database.')
        raise TgapError(message) from None


def _opened(db: Any, wanted: Wanted, of_gdal: dict[str, str], settings: dict[str, Any]) -> Opened:
    layer, _, column = (wanted.layer or of_gdal.get("tables", "")).removesuffix(")").partition("(")
    name, rows, key = db.info.dbname, SQL("({}\n) AS query").format(SQL(wanted.sql.strip().rstrip(";"))), None
    if not wanted.sql:
        schema, name = _table(db, layer, of_gdal.get("active_schema") or of_gdal.get("schemas", ""))
        rows = Identifier(schema, name)
        key = db.execute(_KEY, [rows.as_string(db)]).fetchone()
    place = rows.as_string(db)
    if key is None:
        numbered = SQL("(SELECT row_number() OVER () AS {}, * FROM {})").format(Identifier(_ROW_NUMBER), rows)
        rows, key, place = SQL("{} AS numbered").format(numbered), [_ROW_NUMBER], _quoted(numbered.as_string(db), '"')
    rows = SQL("FROM {} WHERE ({}\n)").format(rows, SQL(wanted.where or "true"))
    types = _types(db, rows)
    shapes = [one for one, kind in types.items() if kind in _SHAPES and column in (one, "")]
    if not shapes:
        raise TgapError(
            tr("The table or query has no such column of geometry. It has: {fields}").format(fields=", ".join(types))
        )
    shape = SQL("{}::geometry").format(Identifier(shapes[0]))
    first = SQL("SELECT ST_SRID({0}), ST_Dimension({0}) {1} AND NOT ST_IsEmpty({0}) LIMIT 1").format(shape, rows)
    srid, dimension = db.execute(first).fetchone() or (0, 2)
    read_as = {one: _READ_AS.get(kind, ("text", "{}::text")) for one, kind in types.items() if one != shapes[0]}
    fields = tuple(Field(one, kind) for one, (kind, _) in read_as.items())
    selected = [Identifier(key[0]), SQL("ST_AsBinary({})").format(shape)]
    selected += [SQL(text).format(Identifier(one)) for one, (_, text) in read_as.items()]
    address = [f"{one}={_quoted(str(settings[one]))}" for one in _REMEMBERED if one in settings]
    address += [f"key={_quoted(key[0])} srid={srid} type={_QGIS_TYPES[min(dimension, 2)]} table={place} ({shapes[0]})"]
    return Opened(
        name=name,
        crs=_crs(db, srid),
        fields=fields,
        geometry="mixed",
        id_field="",
        expected=-1 if wanted.sql else db.execute(SQL("SELECT count(*) {}").format(rows)).fetchone()[0],
        batches=_batches(db, SQL("SELECT {} {}").format(SQL(", ").join(selected), rows), fields),
        provider="postgres",
        address=" ".join(address),
        subset=wanted.where,
    )


def _table(db: Any, wanted: str, schemas: str) -> tuple[str, str]:
    if not db.execute("SELECT to_regclass('geometry_columns')").fetchone()[0]:
        raise TgapError(tr("The database has no PostGIS. Check that dbname names the one with your layer."))
    found = db.execute(_TABLES).fetchall()
    tables = {
        f"{schema}.{name}": (schema, name) for schema, name in found if not schemas or schema in schemas.split(",")
    }
    namesakes = [full for full, (_, name) in tables.items() if name == wanted]
    if namesakes:
        return tables[only_layer(namesakes, f"public.{wanted}" * (f"public.{wanted}" in namesakes))]
    return tables[only_layer(list(tables), wanted)]


def _types(db: Any, rows: Composable) -> dict[str, str]:
    columns = db.execute(SQL("SELECT * {} LIMIT 0").format(rows)).description
    codes = [column.type_code for column in columns]
    name_of = dict(db.execute("SELECT oid, typname::text FROM pg_type WHERE oid = ANY(%s::oid[])", [codes]))
    return {column.name: name_of[column.type_code] for column in columns}


def _crs(db: Any, srid: int) -> str:
    return str((db.execute(_CRS, [srid]).fetchone() or [""])[0] or "")


def _batches(db: Any, query: Composable, fields: tuple[Field, ...]) -> Iterator[Batch]:
    """The rows so far say how many more fit in a batch."""
    with db.cursor("tgap", binary=True) as cursor:
        cursor.execute(query)
        count = 50
        while rows := cursor.fetchmany(count):
            ids, shapes, *columns = map(list, zip(*rows))
            wkbs = [shape or b"" for shape in shapes]
            yield Batch(ids, wkbs, [plain_values(column, field.kind) for column, field in zip(columns, fields)], [])
            count = min(4 * count, FEATURES_AT_ONCE, 1 + count * BATCH_BYTES // (1 + sum(map(len, wkbs))))


def _quoted(text: str, mark: str = "'") -> str:
    """As in the address of a QGIS layer."""
    return mark + text.replace("\\", "\\\\").replace(mark, "\\" + mark) + mark
