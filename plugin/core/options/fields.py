"""The fields of a file, and what each of them becomes when features merge."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..base.errors import TgapError
from ..base.text import tr
from ..intake.spool import Spool
from ..model.attributes import free_names
from ..model.description import Field, Kind
from .ranking import Options

_MOST_CLASSES = 50  # A field with more values names or measures its features.


def stored_fields(spool: Spool, options: Options) -> tuple[Field, ...]:
    """The fields as they will be stored."""
    names, fields = free_names([field.name for field in spool.fields]), []
    for field, name in zip(spool.fields, names):
        merge = _asked_for(field, options) or _usual(field, spool, options)
        fields.append(Field(name, "real", merge) if merge == "mean" else replace(field, name=name, merge=merge))
    if options.kind is Kind.PLAIN and spool.geometry == "polygon":
        return tuple(fields)
    id_name, count_name = free_names(["source_fid", "feature_count"], {name.lower() for name in names}, "tgap_")
    if "source_fid" not in names or not _holds_ids(spool, spool.fields[names.index("source_fid")].name):
        fields.append(Field(id_name, "integer", "inherit" if spool.geometry == "point" else "id"))
    return *fields, Field(count_name, "integer", "count")


def stored_columns(fields: Sequence[Field], columns: list[list[object]], ids: Sequence[int]) -> list[list[object]]:
    """A column for each of the stored `fields`, from the source's columns and ids of any features."""
    more: list[list[object]] = [list(ids), [1] * len(ids)]
    return [*columns, *more[len(more) + len(columns) - len(fields) :]]


def _holds_ids(spool: Spool, name: str) -> bool:
    """As a GeoPackage's own fid does."""
    return all(batch.columns[0] == batch.ids for batch in spool.batches([name], shapes=False))


def _asked_for(field: Field, options: Options) -> str:
    is_summed, is_averaged = field.name in options.sum_fields, field.name in options.mean_fields
    if is_summed and is_averaged:
        raise TgapError(tr("“{field}” can be summed or averaged, but not both.").format(field=field.name))
    if (is_summed or is_averaged) and field.kind not in ("integer", "real"):
        raise TgapError(tr("“{field}” must hold numbers to be summed or averaged.").format(field=field.name))
    return "sum" if is_summed else "mean" if is_averaged else ""


def _usual(field: Field, spool: Spool, options: Options) -> str:
    """A merged feature has the class of its heir, but no name or number that is not true of the whole."""
    if spool.geometry == "point" or (spool.geometry == "polygon" and options.kind is Kind.PLAIN):
        return "inherit"
    gives_class = field.name == options.class_field or bool(options.legend and field.name in options.legend.fields)
    if spool.is_large and field.name == spool.layer.id_field and not gives_class:
        return "id"  # No part then depends on it, so an update stays local when the ids shift.
    if spool.geometry == "line":
        return "inherit" if gives_class else "shared"
    if options.kind is Kind.UNITS:
        legend = options.legend if field.name != options.class_field else None
        has_few_entries = legend is not None and 2 * len(legend.order) <= len(spool)
        repeats = gives_class and (has_few_entries or 2 * spool.distinct_count(field.name) <= len(spool))
        return "inherit" if repeats else "shared"
    few = spool.distinct(field.name)
    is_class = gives_class or (few is not None and len(few) <= _MOST_CLASSES and 2 * len(few) <= len(spool))
    return "inherit" if is_class else "main"
