"""The three jobs of a tile, from bytes to bytes, as workers run them. Needs shapely 2."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array
from ..base.progress import Progress
from ..base.table import Parcel, Table, blobs
from ..generalize.generalized import Drawing
from ..generalize.simplify import Detail
from ..model.content import Content
from ..store import FIRST_KIND
from ..workers.job import job_progress
from .faces import decide as decide_faces
from .faces import draw as draw_faces
from .handovers import reach_of
from .lines import decide as decide_lines
from .lines import draw as draw_lines
from .points import decide as decide_points
from .points import draw as draw_points
from .results import Decided, Drawn
from .sheets import NO_FEATURES, census, features_of, leaves_of, owner_of, packed, placed, versions_of
from .stitch import stubs_of
from .tallies import TALLIED
from .tile import Tile

RIM, SHARED = "rim", "shared "


class _Craft(NamedTuple):
    decide: Callable[[dict[str, Table], Tile, Progress], Decided]
    draw: Callable[[dict[str, Table], Table, Array, Tile, Progress], Drawn]


_CRAFTS = {
    "polygon": _Craft(decide_faces.decide, draw_faces.draw),
    "line": _Craft(decide_lines.decide, draw_lines.draw),
    "point": _Craft(decide_points.decide, draw_points.draw),
}


def sealed(**parcels: bytes) -> Table:
    """Parcels as a table of one row, to be passed on unopened."""
    return Table({name: blobs([data]) for name, data in parcels.items()})


def rest(job: bytes) -> bytes:
    """No work, but a worker that is given it has loaded the code."""
    return job


def decide(job: bytes) -> bytes:
    """Takes the tables that the tile has in view."""
    given = Parcel.unpack(job)
    tile = Tile.from_json(given.facts)
    done = _CRAFTS[tile.rules.geometry].decide(given.tables, tile, job_progress())
    told, asked = (Parcel({"": table}).pack(is_tight=True) for table in (done.told, done.asked))
    parcels = sealed(state=Parcel(done.state).pack(), told=told, asked=asked)
    return Parcel({"sealed": parcels, "repairs": done.repairs}, [done.warnings, done.overlap]).pack()


def draw(job: bytes) -> bytes:
    """Takes the tile's state, its `answers`, and the labels that it has `lent`."""
    given, progress = Parcel.unpack(job), job_progress()
    tile, state = Tile.from_json(given.facts), Parcel.unpack(given.table("sealed")["state"][0])
    lent, owner = given.table("lent")["label"], owner_of(tile)
    done = _CRAFTS[tile.rules.geometry].draw(state.tables, given.table("answers"), lent, tile, progress)
    rows, shared = _Rows(tile, progress), {}
    for name, (drawing, faces) in done.sheets.items():
        faces = faces.take(np.any([column != 0 for column in faces.starting(TALLIED).values()], axis=0))
        rows.add(
            name,
            placed(drawing, owner, has_fixed_sides=tile.rules.geometry == "point"),
            faces.take(~faces["is_shared"]),
        )
        shared[SHARED + name] = versions_of(faces.take(faces["is_shared"]))
    if (faceless := done.faceless).count:
        faceless = faceless.adding(leaf=np.where(faceless["leaf"] < 0, -1, leaves_of(owner, faceless["leaf"])))
    handover = Parcel({name: table for name, table in done.handover.items() if table.count}).pack(is_tight=True)
    parts, reach = done.sheets[""].drawing.content.parts if "" in done.sheets else None, reach_of(done.handover)
    is_loose = bool(parts and (parts.id < 0).any())
    papers = Parcel(done.papers).pack()
    tables = rows.tables(handover=handover, reach=reach.astype("<f8").tobytes(), loose=bytes(is_loose), papers=papers)
    return Parcel({**tables, **shared, RIM: done.rim, "faceless": faceless}, list(done.sheets)).pack()


def stitch(job: bytes) -> bytes:
    """Takes the rims, and for each content the shares of the features whose label the tile owns."""
    given, progress = Parcel.unpack(job), job_progress()
    tile, shares = Tile.from_json(given.facts), [Parcel.unpack(one[0]) for one in given.table("sealed").values()]
    rows = _Rows(tile, progress)
    for name in FIRST_KIND:
        edges, chains = stubs_of(Table.joined(one.table(RIM) for one in shares if not name), tile)
        drawing = Drawing(Content(NO_FEATURES, edges), chains, Detail.none(len(chains.x)))
        rows.add(name, placed(drawing, owner_of(tile, is_stitch=True)), Table.joined(one.table(name) for one in shares))
    return Parcel(rows.tables()).pack()


class _Rows:
    """What a job adds to the file."""

    def __init__(self, tile: Tile, progress: Progress) -> None:
        self._tile, self._progress = tile, progress
        self._blocks, self._values, self._census, self._extent = (list[Table]() for _ in range(4))

    def add(self, name: str, drawing: Drawing, faces: Table) -> None:
        tile = self._tile
        features, values = features_of(versions_of(faces), tile) if faces.count else (NO_FEATURES, Table())
        drawing = drawing._replace(content=replace(drawing.content, features=features))
        self._blocks.append(packed(name, drawing, tile, self._progress))
        self._values.append(values)
        self._census.append(census(name, features, tile))
        if not (name or tile.start):
            self._extent.append(Table(box=reach_of({"": Table(box=features.box)})[None]))

    def tables(self, **more: bytes) -> dict[str, Table]:
        note = Parcel({"": Table.joined(self._census), "extent": Table.joined(self._extent)}).pack(is_tight=True)
        return {
            "blocks": Table.joined(self._blocks),
            "values": Table.joined(self._values),
            "sealed": sealed(census=note, **more),
        }
