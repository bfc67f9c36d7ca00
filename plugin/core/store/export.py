"""Write ordinary layers to a GeoPackage of their own."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING

from ..base.progress import Progress
from ..model.description import Description
from .geopackage import COLUMN_TYPES, GeoPackage
from .output import EXPORT, replacing
from .sql import insert

if TYPE_CHECKING:
    from ..forms.layer import Layer


def write_export(
    path: Path,
    description: Description,
    layers: Sequence[Layer],
    styles: Mapping[str, str],
    finish: Callable[[Path], None],
    progress: Progress,
) -> Path:
    """Return where the file is. `finish` gets the complete file while it still has its temporary name."""
    with replacing(path, EXPORT) as output:
        with closing(GeoPackage(output.partial, description.crs, description.extent)) as file:
            for layer in layers:
                types = {field.name: COLUMN_TYPES[field.kind] for field in layer.fields}
                file.create_table(layer.name, "fid", types, layer.geometry_type)
                header = bytearray(file.geometry_header)
                for geometries, columns in layer.batches:
                    values = {"geom": [header + geometry for geometry in geometries], **dict(zip(types, columns))}
                    insert(file.db, layer.name, values, progress.quiet())
            file.add_styles(styles)
            # The list of our tables, by which a later export knows that it may replace the file
            file.db.execute("CREATE TABLE tgap_export (name TEXT PRIMARY KEY)")
            insert(file.db, EXPORT, {"name": [layer.name for layer in layers]})
            file.add_extension(EXPORT)
            file.db.commit()
        finish(output.partial)
    return output.path
