"""A QGIS renderer → its entries, and the MapLibre expression that tells which of them a feature is in."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from ...base.text import tr
from ...model.description import Description
from .expressions import Value, translated
from .qml import Element, number
from .symbols import Note, Stroke, plain_strokes, strokes_of

# From an outcome for each entry, and one for a feature that is in none, to the expression that picks among them
Chooser = Callable[[Sequence[Any], Any], Any]


class Entry(NamedTuple):
    label: str
    strokes: list[Stroke]  # none if it is switched off


class Legend(NamedTuple):
    title: str
    entries: list[Entry]
    choose: Chooser


def legend_of(qml: Element, description: Description, note: Note) -> Legend:
    renderer, opacity = qml.first("renderer-v2"), number(qml.first("layerOpacity").text, 1)
    symbols = {symbol["name"]: symbol for symbol in renderer.first("symbols").children}

    def entry(element: Element) -> Entry:
        symbol = symbols.get(element["symbol"] or "0", Element())
        return Entry(element["label"], strokes_of(symbol, opacity, note) if element["render"] != "false" else [])

    kind, classes = renderer["type"], renderer.first("categories").children or renderer.first("ranges").children
    if kind in ("singleSymbol", "nullSymbol"):
        return Legend("", [entry(Element())], _the_only)
    if kind in ("categorizedSymbol", "graduatedSymbol"):
        if value := translated(renderer["attr"], description.fields):
            choose = (_by_category if kind == "categorizedSymbol" else _by_range)(value, classes)
            return Legend(renderer["attr"], list(map(entry, classes)), choose)
        note(tr("the legend, because of its expression {expression}").format(expression=renderer["attr"]))
    elif kind:
        name = tr("rule-based") if kind == "RuleRenderer" else kind
        note(tr("the legend, which is {type} and not single, categorized or graduated").format(type=name))
    return Legend("", [Entry("", plain_strokes(description.geometry))], _the_only)


def _the_only(outcomes: Sequence[Any], otherwise: Any) -> Any:
    return outcomes[0]


def _by_category(value: Value, categories: list[Element]) -> Chooser:
    """The category with no value takes NULL and all other values."""
    entry_of: dict[Any, int] = {}
    for index, category in enumerate(categories):
        for one in category.all("val") or [category]:
            text = "" if one["type"] == "NULL" else one["value"]
            entry_of.setdefault(number(text, math.inf) if text and value.kind == "number" else text, index)
    entry_of.pop(math.inf, None)  # Text matches no number.
    rest = entry_of.pop("", None)
    is_whole = value.kind == "number" and all(key % 1 == 0 and abs(key) < 2**53 for key in entry_of)
    keys: dict[int, list[Any]] = {}
    for key, index in entry_of.items():
        keys.setdefault(index, []).append(int(key) if is_whole else key)

    def choose(outcomes: Sequence[Any], otherwise: Any) -> Any:
        otherwise = otherwise if rest is None else outcomes[rest]
        branches = [(some, outcomes[index]) for index, some in keys.items() if outcomes[index] != otherwise]
        if not branches:
            return otherwise
        if value.kind == "number" and not is_whole:  # `match` takes no fractions.
            tests = [(["in", value.expression, ["literal", some]], outcome) for some, outcome in branches]
            return value.unless_null(["case", *_flat(tests), otherwise], otherwise)
        subject = ["to-string", value.expression] if value.kind == "boolean" else value.expression
        pairs = [(some if some[1:] else some[0], outcome) for some, outcome in branches]
        return value.unless_null(["match", subject, *_flat(pairs), otherwise], otherwise)

    return choose


def _by_range(value: Value, ranges: list[Element]) -> Chooser:
    """As in QGIS, the first range that holds the value wins, ends included, and NULL is in none."""
    amount = value.expression if value.kind == "number" else ["to-number", value.expression]
    tests = [["all", [">=", amount, _end(one["lower"], -1)], ["<=", amount, _end(one["upper"], 1)]] for one in ranges]

    def choose(outcomes: Sequence[Any], otherwise: Any) -> Any:
        return ["case", value.is_null, otherwise, *_flat(list(zip(tests, outcomes))), otherwise]

    return choose


def _end(text: str, outwards: int) -> float:
    """QGIS writes 15 decimals, so the very value that made an end may lie just beyond it."""
    end = number(text, outwards * 1e308)
    return end if abs(end) >= 10 or text.endswith("000") else end + outwards * 1e-15


def _flat(pairs: list[tuple[Any, Any]]) -> list[Any]:
    return [item for pair in pairs for item in pair]
