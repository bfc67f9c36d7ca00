"""Write a structure to a GeoPackage."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from concurrent.futures import wait
from contextlib import closing, contextmanager
from pathlib import Path
from threading import Event

import numpy as np

from ..base.arrays import indexes, paired
from ..base.codec import encode
from ..base.progress import Progress, in_background
from ..generalize.simplify import Detail
from ..generalize.structure import Structure
from ..model.attributes import Attributes
from ..model.description import Description
from ..model.rows import Grid
from . import FORMAT_VERSION
from .blocks import Block, edge_blocks, face_blocks, vertex_blocks
from .geopackage import GeoPackage
from .sql import insert, insert_row
from .tables import BOX_COLUMNS, write_tables


@contextmanager
def writing(
    path: Path, description: Description, structure: Structure, attributes: Attributes, style: str
) -> Iterator[Callable[[Detail, Progress], None]]:
    """Start on the file, and yield the function that finishes it once the vertices have their levels.

    The papers' tables need no levels, so a second core writes them meanwhile.
    """
    grid, given_up = Grid(description.extent), Event()

    def finish(detail: Detail, progress: Progress) -> None:
        record = attributes.source_of_face[structure.faces.heir_of] + 1
        blocks = [*face_blocks(structure, record, grid, progress.part(0, 0.2))]
        blocks += edge_blocks(structure, grid, progress.part(0.2, 0.45))
        blocks += vertex_blocks(structure, detail, grid, progress.part(0.45, 0.9))
        progress.wait_for(tables)
        _write_blocks(file, blocks, grid)
        _write_description(file, description, structure)
        file.add_styles({"tgap_faces": style})
        file.db.commit()
        progress.reach(1)

    with closing(GeoPackage(path, description.crs, description.extent)) as file:
        tables = in_background(write_tables, file, description, structure, attributes, Progress(given_up.is_set))
        try:
            yield finish
        finally:
            given_up.set()
            wait([tables])


def _write_blocks(file: GeoPackage, blocks: list[Block], grid: Grid) -> None:
    """One R-tree serves all kinds: the kind is in the id."""
    file.db.execute("CREATE TABLE tgap_blocks (id INTEGER PRIMARY KEY, data BLOB NOT NULL)")
    file.db.execute("CREATE VIRTUAL TABLE tgap_rtree USING rtree(id, xmin, xmax, ymin, ymax, step_low, step_high)")
    ids = paired(np.array([block.kind for block in blocks]), indexes(len(blocks)))
    insert(file.db, "tgap_blocks", {"id": ids, "data": [block.data for block in blocks]})
    boxes = grid.boxes(np.array([block.cells for block in blocks]))
    steps = {"step_low": [block.low for block in blocks], "step_high": [block.high for block in blocks]}
    insert(file.db, "tgap_rtree", {"id": ids, **dict(zip(BOX_COLUMNS, boxes.T)), **steps})


def _write_description(file: GeoPackage, description: Description, structure: Structure) -> None:
    data = description.to_json()
    law = data.pop("law")
    file.db.execute(
        "CREATE TABLE tgap_scale_law"
        " (scale REAL, step INTEGER PRIMARY KEY, imp_sel REAL, level INTEGER, face_count INTEGER)"
    )
    insert(file.db, "tgap_scale_law", law)
    file.db.execute("CREATE TABLE tgap_steps (imp_sel BLOB NOT NULL)")
    insert_row(file.db, "tgap_steps", imp_sel=encode(structure.steps.importance.view(np.int64)[None]))
    file.db.execute("CREATE TABLE tgap_meta (key TEXT PRIMARY KEY, value TEXT NOT NULL)")
    data = {"format_version": FORMAT_VERSION, **data}
    insert(file.db, "tgap_meta", {"key": list(data), "value": [json.dumps(value) for value in data.values()]})
    for table in "tgap_meta", "tgap_scale_law", "tgap_steps", "tgap_blocks", "tgap_rtree":
        file.add_extension(table)
