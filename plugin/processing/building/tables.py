"""A table parameter → rows of cells."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsVectorLayer

from ...bridge.compat import kind_of
from ...bridge.values import plain_column
from ...core.options.class_tables import Table
from ...core.options.table_sources import is_text_table, table_of_columns
from ...renderer.layers import file_of


def table_or_file(layer: QgsVectorLayer) -> Table | Path:
    """The layer's rows, or its file if that is text and has all that the layer shows."""
    path = file_of(layer)
    if is_text_table(path) and not layer.subsetString() and not layer.isModified():
        return Path(path)
    fields = layer.fields()
    rows = [feature.attributes() for feature in layer.getFeatures()]
    columns = [plain_column([row[place] for row in rows], kind_of(field)) for place, field in enumerate(fields)]
    return table_of_columns(layer.name(), fields.names(), columns)
