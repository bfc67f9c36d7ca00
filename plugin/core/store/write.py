"""Write a structure to a GeoPackage."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import wait
from contextlib import closing, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from threading import Event

import numpy as np

from ..base.arrays import indexes, paired
from ..base.cores import beside
from ..base.progress import Progress, in_background
from ..generalize.generalized import Drawing
from ..generalize.structure import Structure
from ..model.attributes import Attributes
from ..model.content import Content
from ..model.description import Description, Extras
from ..model.rows import Grid
from . import FIRST_KIND, style_table
from .block_table import create_blocks, insert_blocks
from .blocks import Block, blocks_of
from .faceless import Faceless, write_faceless
from .geopackage import GeoPackage
from .lookup import lookup_rows, write_lookup
from .notice import NOTICE, write_notice
from .outline import create_outline, put_outline
from .tables import write_tables


@contextmanager
def writing(
    path: Path,
    description: Description,
    structure: Structure,
    attributes: Attributes,
    faceless: Faceless | None,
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
                is_whole=True,
            )
        ]
        if tables:
            progress.wait_for(tables)
        else:
            write_own_tables(progress.part(0.5, 0.9))
        _write_blocks(file, blocks, grid)
        write_lookup(file.db, progress.wait_for(lookup))
        file.add_extension("tgap_lookup")
        if faceless:
            write_faceless(file, faceless)
        create_outline(file, steps.importance, extras.recipe)
        counts = {name: content.features.counts(len(steps.scale) - 2) for name, content in contents.items()}
        put_outline(file.db, description, counts)
        styles = {style_table(name): extras.styles.get(name, "") for name in drawings}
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


def _write_blocks(file: GeoPackage, blocks: list[Block], grid: Grid) -> None:
    kind, cells, low, high, data = zip(*blocks)
    create_blocks(file)
    ids = paired(np.array(kind), indexes(len(blocks)))
    insert_blocks(file.db, ids, data, grid.boxes(np.array(cells)), np.array(low), np.array(high))
