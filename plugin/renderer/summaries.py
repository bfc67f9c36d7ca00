"""Counts and distinct values that a file can tell without a look at every feature."""

from __future__ import annotations

from typing import Any

from ..bridge.values import FROM_PLAIN
from ..core.model.rows import RowSource
from ..core.model.scale_law import Cut
from .features import SOURCE
from .schema import Schema
from .uri import LayerUri


def feature_count(source: RowSource, uri: LayerUri, present: Cut) -> int:
    """Without a filter. A server has only those of the source's features that its finest map shows."""
    if not uri.gives_source:
        return source.count(present)
    is_finest_map = uri.is_remote or source.description.is_plain
    return source.count(SOURCE) if is_finest_map else source.description.record_count


def source_values(source: RowSource, schema: Schema, uri: LayerUri, index: int, limit: int) -> list[Any] | None:
    """The distinct values of a field of the layer, or None if they depend on the scale or on the filter."""
    if uri.subset or not 0 < index <= len(schema.columns):
        return None
    column = schema.columns[index - 1]
    field, is_original = source.description.fields[column], uri.gives_source and not source.description.is_plain
    if (field.merge in ("sum", "mean", "count") and not is_original) or field.kind in ("json", "list", "text_list"):
        return None
    convert, values = FROM_PLAIN.get(field.kind), source.distinct_values(column, limit)
    return [convert(value) if convert and value is not None else value for value in values]
