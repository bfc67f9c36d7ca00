"""The fields of a file, and what each of them becomes when features merge."""

from __future__ import annotations

from dataclasses import replace

from ..base.errors import TgapError
from ..base.text import tr
from ..model.attributes import free_names
from ..model.description import Field, Kind
from ..model.source import Source
from .ranking import Options

_MOST_CLASSES = 50  # A field with more values names or measures its features.


def stored_fields(source: Source, options: Options) -> tuple[tuple[Field, ...], list[list[object]]]:
    """The fields as they will be stored, and their columns."""
    names, fields = free_names([field.name for field in source.fields]), []
    for field, column, name in zip(source.fields, source.columns, names):
        merge = _asked_for(field, options) or _usual(field, column, source.geometry, options)
        fields.append(Field(name, "real", merge) if merge == "mean" else replace(field, name=name, merge=merge))
    if options.kind is Kind.PLAIN and source.geometry == "polygon":
        return tuple(fields), source.columns
    id_name, count_name = free_names(["source_fid", "feature_count"], {name.lower() for name in names}, "tgap_")
    ids, columns, id_merge = (
        source.feature_ids.tolist(),
        list(source.columns),
        "inherit" if source.geometry == "point" else "id",
    )
    if "source_fid" not in names or columns[names.index("source_fid")] != ids:  # A GeoPackage's own fid will do.
        fields.append(Field(id_name, "integer", id_merge))
        columns.append(ids)
    return (*fields, Field(count_name, "integer", "count")), [*columns, [1] * len(ids)]


def _asked_for(field: Field, options: Options) -> str:
    is_summed, is_averaged = field.name in options.sum_fields, field.name in options.mean_fields
    if is_summed and is_averaged:
        raise TgapError(tr("“{field}” can be summed or averaged, but not both.").format(field=field.name))
    if (is_summed or is_averaged) and field.kind not in ("integer", "real"):
        raise TgapError(tr("“{field}” must hold numbers to be summed or averaged.").format(field=field.name))
    return "sum" if is_summed else "mean" if is_averaged else ""


def _usual(field: Field, column: list[object], geometry: str, options: Options) -> str:
    """A merged feature has the class of its heir, but no name or number that is not true of the whole."""
    if geometry == "point" or (geometry == "polygon" and options.kind is Kind.PLAIN):
        return "inherit"
    gives_class = field.name == options.class_field or bool(options.legend and field.name in options.legend.fields)
    if geometry == "line":
        return "inherit" if gives_class else "shared"
    distinct = len(set(column))
    if options.kind is Kind.UNITS:
        classes = len(set(options.legend.classes)) if options.legend and field.name != options.class_field else distinct
        return "inherit" if gives_class and 2 * min(classes, distinct) <= len(column) else "shared"
    is_class = gives_class or (distinct <= _MOST_CLASSES and 2 * distinct <= len(column))
    return "inherit" if is_class else "main"
