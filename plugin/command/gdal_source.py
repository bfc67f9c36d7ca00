"""Whatever GDAL reads, as a stream of Arrow batches from pyogrio."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import PurePath
from typing import Any

import pyarrow
import pyarrow.compute
import pyogrio
from pyogrio import errors

from ..core.base.arrays import batches
from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.intake.filling import BATCH_BYTES
from ..core.intake.spool import Batch
from ..core.model.description import Field
from .opened import FEATURES_AT_ONCE, Opened, Wanted, only_layer, plain_values

_FAILURES = errors.DataSourceError, errors.DataLayerError, pyarrow.ArrowException, OSError, ValueError
_GEOMETRIES = {"polygon": "Polygon|Surface", "line": "Line|Curve", "point": "Point"}
_TYPES = pyarrow.types
_KINDS = {
    "boolean": _TYPES.is_boolean,
    "integer": _TYPES.is_integer,
    "real": lambda one: _TYPES.is_floating(one) or _TYPES.is_decimal(one),
    "date": _TYPES.is_date,
    "time": _TYPES.is_time,
    "datetime": _TYPES.is_timestamp,
    "blob": lambda one: _TYPES.is_binary(one) or _TYPES.is_large_binary(one) or _TYPES.is_fixed_size_binary(one),
    "text_list": lambda one: _TYPES.is_list(one) and _TYPES.is_string(one.value_type),
    "list": _TYPES.is_nested,
}


@contextmanager
def open_gdal(wanted: Wanted, *, is_table: bool = False) -> Iterator[Opened]:
    source, is_file = wanted.source, os.path.exists(wanted.source)
    with ExitStack() as stack:
        with _explaining(source):
            names = [name for name, geometry in pyogrio.list_layers(source) if geometry or is_table]
            layer = None if wanted.sql else only_layer(names, wanted.layer or ("".join(names[:1]) if is_table else ""))
            expected = -1 if wanted.sql or wanted.where else pyogrio.read_info(source, layer=layer)["features"]
            given = {"where": wanted.where, "sql": wanted.sql, "encoding": wanted.encoding}
            stream = pyogrio.open_arrow(
                source,
                layer=layer,
                return_fids=True,
                batch_size=FEATURES_AT_ONCE,
                use_pyarrow=True,
                **{name: value for name, value in given.items() if value},
            )
            meta, reader = stack.enter_context(stream)
        # The ids come first and the geometry last. QGIS shows the ids as a field if they are stored under a name.
        columns = list(reader.schema)[: -1 if meta["geometry_type"] else None]
        has_id_field = columns[0].name.lower() not in [column.name.lower() for column in columns[1:]]
        has_id_field &= columns[0].name != "OGC_FID"
        fields = tuple(Field(column.name, _kind_of(column)) for column in columns[not has_id_field :])
        declared = meta["geometry_type"] or ""
        yield Opened(
            name=layer if layer and wanted.layer else PurePath(source.partition("?")[0]).name.partition(".")[0],
            crs=meta["crs"] or "",
            fields=fields,
            geometry=declared
            and next((key for key, word in _GEOMETRIES.items() if re.search(word, declared)), "mixed"),
            id_field=columns[0].name if has_id_field else "",
            expected=expected,
            batches=_batches(reader, fields, int(not has_id_field), bool(declared), source),
            provider="ogr",
            address=("" if is_file else pyogrio.util.vsi_path(source)) + (f"|layername={layer}" if layer else ""),
            subset=wanted.sql or wanted.where,
            file=os.path.abspath(source) if is_file else "",
        )


def _batches(reader: Any, fields: tuple[Field, ...], first: int, has_geometry: bool, source: str) -> Iterator[Batch]:
    with _explaining(source):
        for table in reader:
            shapes = _stored(table.columns[-1]) if has_geometry else pyarrow.nulls(len(table), pyarrow.binary())
            for some in batches(pyarrow.compute.binary_length(shapes).fill_null(0).to_numpy(), BATCH_BYTES):
                columns = [_values(column[some], field) for column, field in zip(table.columns[first:], fields)]
                wkbs = shapes[some].fill_null(b"").to_numpy(zero_copy_only=False).tolist()
                yield Batch(table.columns[0][some].to_numpy().tolist(), wkbs, columns, [])


def _kind_of(column: Any) -> str:
    if b"arrow.json" in (column.metadata or {}).values() or getattr(column.type, "extension_name", "") == "arrow.json":
        return "json"
    stored = column.type.index_type if _TYPES.is_dictionary(column.type) else column.type
    return next((kind for kind, is_of_kind in _KINDS.items() if is_of_kind(stored)), "text")


def _stored(column: Any) -> Any:
    """GDAL gives a field with a list of codes as a dictionary, whose indexes are the codes."""
    return column.indices if _TYPES.is_dictionary(column.type) else getattr(column, "storage", column)


def _values(column: Any, field: Field) -> list[object]:
    column = _stored(column).cast(pyarrow.float64()) if field.kind == "real" else _stored(column)
    if field.kind == "text" or (field.kind in ("integer", "real") and not column.null_count):
        if field.kind == "text":
            _require_utf_8(column, field)
        return list(column.to_numpy(zero_copy_only=False).tolist())  # many times faster
    return plain_values(column.to_pylist(), field.kind)


def _require_utf_8(column: Any, field: Field) -> None:
    try:
        column.validate(full=True)
    except pyarrow.ArrowInvalid as error:
        message = tr("The text in “{field}” is not UTF-8. Name its encoding, for example with --encoding cp1252.")
        raise TgapError(message.format(field=field.name)) from error


@contextmanager
def _explaining(source: str) -> Iterator[None]:
    try:
        yield
    except _FAILURES as error:
        raise TgapError(tr("{path} cannot be read ({cause}).").format(path=source, cause=error)) from error
