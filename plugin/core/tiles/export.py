"""Write all tiles of a file into one archive, with a style beside it."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from ..base.errors import TgapError
from ..base.progress import Progress
from ..base.text import grouped, tr
from ..model.rows import RowSource
from ..store.output import replacing, require_replaceable
from . import GENERATOR, mbtiles, pmtiles
from .address import Tile
from .cutter import Detail
from .maplibre.style import maplibre_style
from .occupied import occupied_tiles
from .tileset import Tileset

Warn = Callable[[str], None]
_MOST_TILES = 5_000_000  # of one zoom: hours of work


class Exported(NamedTuple):
    path: Path
    style: Path
    first_zoom: int
    last_zoom: int
    tile_count: int


def export_tiles(
    source: RowSource, path: Path, first_zoom: int | None, last_zoom: int | None, warn: Warn, progress: Progress
) -> Exported:
    """The suffix of `path` says which kind of archive. A zoom that is None is chosen to suit the map."""
    kind = path.suffix.lower()[1:]
    if kind not in ("pmtiles", "mbtiles"):
        raise TgapError(tr("The name of the tile file must end in .pmtiles or .mbtiles."))
    if first_zoom is not None and last_zoom is not None and first_zoom > last_zoom:
        raise TgapError(tr("The first zoom must not be above the last."))
    container: Any = pmtiles if kind == "pmtiles" else mbtiles
    style_path = path.with_suffix(".style.json")
    require_replaceable(path, container.is_ours)
    require_replaceable(style_path, _is_our_style)

    tileset = Tileset(source, last_zoom, progress)
    tileset.last_zoom = max(tileset.last_zoom, first_zoom or 0)
    with replacing(path, container.is_ours) as output, container.writing(output.partial) as archive:
        count = 0
        for tile, data in _tiles(tileset, first_zoom or 0, warn, progress):
            archive.add(tile, data)
            first_zoom, count = tile.z if first_zoom is None else first_zoom, count + 1
        if first_zoom is None or not count:
            raise TgapError(tr("The map is too small to see at these zooms. Raise the last zoom, or leave it unset."))
        archive.finish(tileset.tilejson(first_zoom))

    style, left_out = maplibre_style(tileset, {"url": f"{kind}://{quote(output.path.name)}"})
    with replacing(style_path, _is_our_style) as style_output:
        style_output.partial.write_text(json.dumps(style, ensure_ascii=False, indent=1), encoding="utf-8")
    for note in left_out:
        warn(note)
    return Exported(output.path, style_output.path, first_zoom, tileset.last_zoom, count)


def _tiles(tileset: Tileset, first_zoom: int, warn: Warn, progress: Progress) -> Iterator[tuple[Tile, bytes]]:
    """Those that are not empty, in the order of their numbers."""
    counts = [0, 0]
    for zoom in range(first_zoom, tileset.last_zoom + 1):
        deeper = tileset.last_zoom - zoom
        part = progress.part(
            0.4 ** (deeper + 1) * (zoom > first_zoom), 0.4**deeper, tr("Zoom {zoom}").format(zoom=zoom)
        )
        detail = tileset.detail(zoom, part)
        _require_feasible(tileset, zoom, counts, part)
        tiles, used = occupied_tiles(tileset.cutter, zoom, detail.scale, part), {detail}
        counts.append(len(tiles))
        ids: set[int] = set()
        for done, tile in enumerate(tiles):
            part.reach(done / len(tiles))
            made = tileset.tile(tile, part)
            used.add(made.detail)
            ids.update(made.layers[0].faces.id.tolist() if zoom == tileset.last_zoom else ())
            if made.data:
                yield tile, made.data
        for note in _notes(tileset, zoom, used, len(ids), part):
            warn(note)


def _require_feasible(tileset: Tileset, zoom: int, counts: list[int], progress: Progress) -> None:
    """Go by how the number of tiles grew at the zoom before."""
    growth = counts[-1] / counts[-2] if counts[-2] > 100 else 1
    if (expected := counts[-1] * min(growth, 4) ** (tileset.last_zoom - zoom + 1)) > _MOST_TILES and growth > 3:
        message = tr(
            "Zoom {zoom} would take about {count} tiles. Zoom {enough} holds full detail, and a web map zooms in "
            "beyond its last tiles by itself. Lower the last zoom."
        )
        enough = tileset.zoom_for_source(progress)
        if enough < tileset.last_zoom:
            raise TgapError(message.format(zoom=tileset.last_zoom, count=grouped(expected), enough=enough))


def _notes(tileset: Tileset, zoom: int, used: set[Detail], shown: int, progress: Progress) -> Iterator[str]:
    """What was given up to keep the tiles of a zoom small, and what the last lacks with its `shown` features."""
    wanted = tileset.wanted_detail(zoom)
    if fields := sorted(frozenset().union(*(detail.left_out for detail in used))):
        message = tr("To keep its tiles under 500 kB, zoom {zoom} leaves out these fields: {fields}.")
        yield message.format(zoom=zoom, fields=", ".join(fields))
    if all((detail.scale, detail.cells) == (wanted.scale, wanted.cells) for detail in used):
        source = tileset.cutter.source
        if zoom == tileset.last_zoom and (lost := source.count(source.description.law.at_scale(0)) - shown) > 0:
            message = tr(
                "Features that are left out at the last zoom, because they are narrower than its grid of {size} m "
                "or lie beyond 85° north or south: {count}. A higher last zoom has a finer grid."
            )
            yield message.format(count=grouped(lost), size=f"{float(f'{tileset.survey.cell(zoom):.2g}'):g}")
    elif zoom < tileset.last_zoom:
        yield tr("To keep its tiles under 500 kB, zoom {zoom} is coarser than the map of its scale.").format(zoom=zoom)
    else:
        message = tr("Zoom {zoom} cannot hold full detail in tiles of 500 kB. For that, set the last zoom to {enough}.")
        yield message.format(zoom=zoom, enough=max(tileset.zoom_for_source(progress), zoom + 1))


def _is_our_style(path: Path) -> bool:
    try:
        return bool(json.loads(path.read_bytes())["metadata"]["generator"] == GENERATOR)
    except (OSError, LookupError, TypeError, ValueError):
        return False
