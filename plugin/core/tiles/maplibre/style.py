"""The style of a tileset: MapLibre layers for each of its layers, and a legend for people."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from typing import Any

from ...base.text import tr
from .. import GENERATOR
from ..survey import in_degrees
from ..tileset import Tileset
from .labels import label_layer
from .legends import Legend, legend_of
from .qml import parse
from .symbols import Stroke

_SOURCE = "tgap"
_HIDDEN_CONTENTS = {"points"}


def maplibre_style(tileset: Tileset, address: dict[str, Any]) -> tuple[dict[str, Any], list[str]]:
    """The style, and a sentence on what it leaves out, if anything. `address` tells its source where the tiles are."""
    left_out: dict[str, None] = {}
    shapes, labels, keys = [], [], []
    for place, (name, source) in enumerate(tileset.cutter.layers.items()):
        is_hidden = place > 0 and name in _HIDDEN_CONTENTS
        note = ({} if is_hidden else left_out).setdefault
        qml, common = parse(source.style()), {"source": _SOURCE, "source-layer": name}
        legend = legend_of(qml, source.description, note)
        for number, layer in enumerate(_layers(legend), 1):
            layer["layout"]["visibility"] = "none" if is_hidden else "visible"
            shapes.append({"id": f"{name} {layer['type']} {number}", **common, **layer})
        if not is_hidden and (label := label_layer(qml, source.description, tileset.survey.world_scale, note)):
            labels.append({"id": f"{name} labels", **common, **label})
        if place == 0:
            keys = _keys(legend, name)
            title = legend.title
        if any(one.first("DiagramCategory")["enabled"] == "1" for one in qml.children):
            note(tr("diagrams"))

    tilejson = tileset.tilejson()
    credit = {"attribution": tilejson["attribution"]} if "attribution" in tilejson else {}
    style = {
        "version": 8,
        "name": tilejson["name"],
        "metadata": {
            "generator": GENERATOR,
            "tgap:home": list(in_degrees(tileset.survey.home)),
            "tgap:legend": {"title": title, "geometry": tileset.cutter.source.description.geometry, "entries": keys},
            "tgap:left_out": list(left_out),
        },
        "center": tilejson["center"][:2],
        "zoom": tilejson["center"][2],
        "sources": {_SOURCE: {"type": "vector", **address, **credit}},
        "layers": shapes + labels,
    }
    return style, [tr("The web style leaves out: {parts}.").format(parts="; ".join(left_out))] * bool(left_out)


def _layers(legend: Legend) -> Iterator[dict[str, Any]]:
    """One for all first fills of the entries, one for all first lines, and so on, however long the legend is."""
    passes: dict[tuple[bool, int, str, tuple[float, ...]], dict[int, Stroke]] = {}
    for index, entry in enumerate(legend.entries):
        seen: Counter[str] = Counter()
        for stroke in entry.strokes:
            passes.setdefault((stroke.type != "fill", seen[stroke.type], stroke.type, stroke.dashes), {})[index] = (
                stroke
            )
            seen[stroke.type] += 1
    entries = range(len(legend.entries))
    for _, strokes in sorted(passes.items()):
        first = next(iter(strokes.values()))
        paint = {}
        for name, usual in first.paint.items():
            outcomes = [strokes.get(index, first).paint[name] for index in entries]
            spare = "rgba(0,0,0,0)" if isinstance(usual, str) else 0
            paint[name] = legend.choose(outcomes, spare) if len(set(outcomes)) > 1 else usual
        layer: dict[str, Any] = {"type": first.type, "layout": {}, "paint": paint}
        if first.dashes:
            paint["line-dasharray"] = list(first.dashes)
        if first.type == "line":
            layer["layout"] = {"line-join": "round", "line-cap": "butt" if first.dashes else "round"}
        if (shown := legend.choose([index in strokes for index in entries], False)) is not True:
            layer["filter"] = shown
        yield layer


def _keys(legend: Legend, name: str) -> list[dict[str, Any]]:
    """What a page needs to draw the legend."""
    unnamed = tr("Other") if legend.title else name
    return [
        {"label": entry.label or unnamed, "strokes": [stroke._asdict() for stroke in entry.strokes]}
        for entry in legend.entries
        if entry.strokes
    ]
