"""Write a structure to a GeoPackage."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from concurrent.futures import wait
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from threading import Event
from typing import Any

import numpy as np

from ..base.arrays import indexes, paired
from ..base.codec import encode
from ..base.cores import beside
from ..base.progress import Progress, in_background
from ..generalize.generalized import Drawing
from ..generalize.steps import Steps
from ..generalize.structure import Structure
from ..model.attributes import Attributes
from ..model.content import Content
from ..model.description import Description, Extras
from ..model.rows import Grid
from . import FIRST_KIND, FORMAT_VERSION, style_table
from .blocks import Block, blocks_of
from .faceless import Faceless, write_faceless
from .geopackage import GeoPackage
from .lookup import lookup_rows, write_lookup
from .notice import NOTICE, write_notice
from .sql import insert, insert_row
from .tables import BOX_COLUMNS, write_tables


@contextmanager
def writing(
    path: Path,
    description: Description,
    structure: Structure,
    attributes: Attributes,
    faceless: Faceless | None,
    style: str,
    extras: Extras,
    *,
    has_second_core: bool = True,
) -> Iterator[Callable[[dict[str, Drawing], Progress], None]]:
    """Start on the file, and yield the function that finishes it once the vertices have their levels.

    The papers' tables need no levels, so a second core writes them meanwhile.
    """
    grid, steps, given_up = Grid(description.extent), structure.steps, Event()

    def finish(drawings: dict[str, Drawing], progress: Progress) -> None:
        contents = {name: one.content for name, one in drawings.items() if name or faceless}
        if description.is_compact and not description.has_features:
            contents[""] = _under_own_ids(drawings[""].content)
        lookup = beside(
            progress, lambda: [row for name in contents for row in lookup_rows(FIRST_KIND[name], contents[name], grid)]
        )
        blocks = [
            block._replace(kind=FIRST_KIND[name] + block.kind)
            for name, drawing in drawings.items()
            for block in blocks_of(
                drawing,
                steps,
                grid,
                progress.quiet() if name else progress.part(0, 0.9 if tables else 0.5),
                is_tight=description.is_compact,
            )
        ]
        if tables:
            progress.wait_for(tables)
        else:
            write_own_tables(progress.part(0.5, 0.9))
        _write_blocks(file, blocks, grid)
        write_lookup(file.db, progress.wait_for(lookup))
        _write_counts(file, contents, steps)
        if faceless:
            write_faceless(file, faceless)
        _write_description(file, description, steps, extras.recipe)
        styles = {style_table(name): extras.styles.get(name, style * (not name)) for name in drawings}
        file.add_styles({**styles, NOTICE: notice_style})
        file.db.commit()
        progress.reach(1)

    with closing(GeoPackage(path, description.crs, description.extent)) as file:
        notice_style = write_notice(file, description)
        write_own_tables = partial(write_tables, file, description, structure, attributes)
        tables = in_background(write_own_tables, Progress(given_up.is_set)) if has_second_core else None
        try:
            yield finish
        finally:
            given_up.set()
            wait([tables] if tables else [])


def _under_own_ids(content: Content) -> Content:
    """For the lookup of plain faces, where a record is no other name for a face."""
    return replace(content, features=replace(content.features, record=content.features.id))


def _write_counts(file: GeoPackage, contents: dict[str, Content], steps: Steps) -> None:
    file.db.execute("CREATE TABLE tgap_counts (content TEXT PRIMARY KEY, counts BLOB NOT NULL)")
    for name, content in contents.items():
        counts = content.features.counts(len(steps.scale) - 2)
        insert_row(file.db, "tgap_counts", content=name, counts=encode(counts[None]))
    for table in "tgap_lookup", "tgap_counts":
        file.add_extension(table)


def _write_blocks(file: GeoPackage, blocks: list[Block], grid: Grid) -> None:
    """One R-tree serves all kinds: the kind is in the id."""
    file.db.execute("CREATE TABLE tgap_blocks (id INTEGER PRIMARY KEY, data BLOB NOT NULL)")
    file.db.execute("CREATE VIRTUAL TABLE tgap_rtree USING rtree(id, xmin, xmax, ymin, ymax, step_low, step_high)")
    ids = paired(np.array([block.kind for block in blocks]), indexes(len(blocks)))
    insert(file.db, "tgap_blocks", {"id": ids, "data": [block.data for block in blocks]})
    boxes = grid.boxes(np.array([block.cells for block in blocks]))
    steps = {"step_low": [block.low for block in blocks], "step_high": [block.high for block in blocks]}
    insert(file.db, "tgap_rtree", {"id": ids, **dict(zip(BOX_COLUMNS, boxes.T)), **steps})


def _write_description(file: GeoPackage, description: Description, steps: Steps, recipe: dict[str, Any]) -> None:
    data = description.to_json()
    law = data.pop("law")
    file.db.execute(
        "CREATE TABLE tgap_scale_law"
        " (scale REAL, step INTEGER PRIMARY KEY, imp_sel REAL, level INTEGER, face_count INTEGER)"
    )
    insert(file.db, "tgap_scale_law", law)
    file.db.execute("CREATE TABLE tgap_steps (imp_sel BLOB NOT NULL)")
    insert_row(file.db, "tgap_steps", imp_sel=encode(steps.importance.view(np.int64)[None]))
    file.db.execute("CREATE TABLE tgap_meta (key TEXT PRIMARY KEY, value TEXT NOT NULL)")
    version = FORMAT_VERSION if description.has_features or description.is_compact else 1
    data = {"format_version": version, **data, "recipe": recipe}
    insert(file.db, "tgap_meta", {"key": list(data), "value": [json.dumps(value) for value in data.values()]})
    for table in "tgap_meta", "tgap_scale_law", "tgap_steps", "tgap_blocks", "tgap_rtree":
        file.add_extension(table)
