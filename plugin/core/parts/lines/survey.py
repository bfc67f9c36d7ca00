"""What holds for all lines of a layer, from a few of its tiles. Needs shapely 2."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ...base.arrays import indexes
from ...base.table import Parcel, Table
from ...network.contours import Ladder
from ...network.importance import medians
from ...network.thinning import hosts_of, survey_of
from ...topology.repairs import Repairs
from ..tile import MOST_CLASSES, Rules, Tile
from .proposal import traits_of
from .runs import runs_of


def survey(job: bytes) -> bytes:
    """A job: the `class`, `span` and `length` of a tile's strokes, and their ladder if they are contours."""
    given = Parcel.unpack(job)
    tile, pieces = Tile.from_json(given.facts), given.table("pieces")
    if not pieces.count or (runs := runs_of(pieces, tile, tile.rules.snap, Repairs())) is None:
        return Parcel({}).pack()
    traits = traits_of(runs.table, tile)
    hosts = runs.network.take(np.flatnonzero(hosts_of(runs.network, traits) == indexes(len(runs.is_own))))
    found = survey_of(hosts, traits)
    strokes = found.probes.strokes
    table = Table({"class": strokes.greatest(runs.table["class"][hosts.source])})
    table = table.adding(span=strokes.span, length=strokes.length)
    return Parcel({"": table}, found.contours and found.contours.ladder).pack()


def with_findings(rules: Rules, results: Iterable[bytes]) -> Rules:
    """They are contours if they are so in half of the tiles. One of those tells the ladder."""
    found = [one for one in map(Parcel.unpack, results) if one.tables]
    if not found:
        return replace(rules, height_fields=[])
    strokes = Table.joined(one.table("") for one in found)
    classes, number = np.unique(strokes["class"], return_inverse=True)
    listed = np.argsort(-np.bincount(number, strokes["length"]), kind="stable")[:MOST_CLASSES]
    spans = list(zip(classes[listed].tolist(), medians(number, strokes["span"], strokes["length"])[listed].tolist()))
    ladders = [Ladder(*one.facts) for one in found if one.facts]
    if 2 * len(ladders) < len(found):
        return replace(rules, class_spans=spans, height_fields=[])
    field = Counter(one.field for one in ladders).most_common(1)[0][0]
    ladders = [one for one in ladders if one.field == field]
    ladder = min(ladders, key=lambda one: one.interval)._replace(
        usual_gap=float(np.median([one.usual_gap for one in ladders])), top=max(one.top for one in ladders)
    )
    return replace(rules, class_spans=spans, height_fields=[rules.height_fields[field]], ladder=list(ladder))
