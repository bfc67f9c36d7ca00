"""What closing gaps and collapsing narrow faces costs, and what it keeps."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from datasets import CLASS_FIELD, COVER, built, source
from drawing import zooms
from measure import print_table
from qgis.core import QgsVectorLayer
from support.cover import is_road, road_figures, town_figures
from support.product import extract, map_of

Row = Sequence[object]


def cost() -> None:
    """The best of three builds each, but one of habitat."""

    def row(name: str) -> Row:
        tries = range(1 if name == "habitat" else 3)
        plain, cover = (min(built(name, kind, attempt).seconds for attempt in tries) for kind in (0, 2))
        return name, plain, cover, cover / plain

    print_table(["Layer", "Plain (s)", "Cover (s)", "ratio"], map(row, COVER))
    one, ten = built("castellon", 2), built("castellon-10", 2)
    print_table(
        ["Layer", "Once (s)", "Ten times (s)", "ratio", "Memory (MB)"],
        [("castellon", one.seconds, ten.seconds, ten.seconds / one.seconds, ten.megabytes)],
    )


def at_every_zoom() -> None:
    header = "Layer", "Zoom", "Faces", "tGAP (ms)", "Source (ms)", "ratio", "Memory layer (ms)", "ratio"
    print_table(header, (row for name in ("castellon", "top10nl") for row in zooms(name, 2)))


def what_is_kept() -> None:
    def towns() -> Iterator[Row]:
        houses = map_of(QgsVectorLayer(str(source("castellon"))).getFeatures()).polygons
        for scale in 25_000, 100_000, 400_000:
            shown = extract(built("castellon", 2).path, SCALE=scale)
            yield scale, len(shown.ids), *(f"{share:.0%}" for share in town_figures(houses, shown.polygons, scale))

    def roads() -> Iterator[Row]:
        for scale in 10_000, 50_000, 150_000:
            faces, lines = (extract(built("top10nl", 2).path, SCALE=scale, CONTENT=content) for content in (0, 1))
            kept = (shown.polygons[is_road(shown.values(CLASS_FIELD["top10nl"]))] for shown in (faces, lines))
            length, connected = road_figures(*kept)
            yield scale, length / 1000, f"{connected:.0%}"

    print_table(["castellon at 1:", "Faces", "Buildings within 0.5 mm of one", "Faces under 0.25 mm²"], towns())
    print_table(["top10nl at 1:", "Road (km)", "In one network"], roads())
