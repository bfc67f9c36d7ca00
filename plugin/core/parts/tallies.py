"""Tallies as columns of a table, so that each tile can hold its share of them. A name's first character is its kind.

    +   is shared out when its face is cut in pieces
    =   holds for each piece
    *   is for each m², and becomes + once the area is known

The tallies of a large face may lie with a tile that is far out of view. So each piece also tells how much of the
importance and cover its tile has `SEEN`, which the face has at least.

The `SEAL` of a source feature adds up to a hash of its label. So does that of a feature that is whole and alone.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..base.arrays import Array, accumulate_runs, is_run_start
from ..base.table import Table
from ..generalize.values import Tallies, as_numbers, marks
from ..model.description import Field

TALLIED = "+="
SEAL, HEIRS_GROUND = "+seal", "+heir's ground"
IMPORTANCE, COVER = "+importance", "+cover"  # With `class_cover`, they decide merges and give no values.
SEEN = {IMPORTANCE: "importance seen", COVER: "cover seen"}


def class_cover(place: int) -> str:
    return f"{COVER} {place}"


def hashed(*columns: Array | int) -> Array:
    """A number of 62 bits that looks random, for each row."""
    state = np.zeros(np.broadcast(*columns, 0).shape or 1, np.uint64)
    for column in map(np.asarray, columns):
        state += (column if column.dtype == np.float64 else column.astype(np.int64)).view(np.uint64)
        for factor in 0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9:
            state = (state + np.uint64(1)) * np.uint64(factor)
            state ^= state >> np.uint64(31)
    return (state >> np.uint64(2)).astype(np.int64)


def of_features(fields: Sequence[Field], columns: Sequence[Sequence[object]], count: int) -> Table:
    """`fields` are those that are merged."""
    if not fields:
        return Table()
    ones = np.ones(count, np.int64)
    table = Table({"+count": ones, "=stakes": ones, "*ground": ones * 1.0})
    for place, (field, column) in enumerate(zip(fields, columns)):
        if field.merge in ("mean", "shared", "main"):
            table[f"={place} mark"] = marks(column)
        if field.merge in ("sum", "mean"):
            values = as_numbers(column)
            is_known = np.isfinite(values)
            values[~is_known] = 0
            if field.merge == "mean":
                table[f"*{place} total"], table[f"*{place} ground"] = values, is_known * 1.0
            else:
                whole = np.array([value or 0 for value in column], np.int64) if field.kind == "integer" else values
                table[f"+{place} total"], table[f"={place} known"] = whole, is_known * ones
    return table


def for_values(table: Table, fields: Sequence[Field]) -> Tallies:
    """As `Values.of` takes them."""
    tallies: Tallies = {}
    for name, column in table.starting(TALLIED).items():
        place, _, what = name[1:].partition(" ")
        tallies[(fields[int(place)], what) if place.isdigit() else name[1:]] = column
    return {**tallies, **{(field, "known"): tallies[field, "ground"] for field in fields if field.merge == "mean"}}


def of_values(table: Table) -> Table:
    """Without the tallies that only decide merges."""
    return Table(
        {name: one for name, one in table.starting(TALLIED).items() if not name.startswith((IMPORTANCE, COVER))}
    )


def with_areas(table: Table, area: Array) -> Table:
    return table.starting(TALLIED).adding({f"+{name[1:]}": one * area for name, one in table.starting("*").items()})


def between(table: Table, before: Array, after: Array) -> Table:
    """Each row's share from `before` to `after`, of 1. Whole numbers add up exactly over shares that run on."""

    def share_of(total: Array) -> Array:
        if total.dtype.kind == "f":
            return total * (after - before)
        start, end = (np.where(at == 1, total, np.round(total * at).astype(np.int64)) for at in (before, after))
        return end - start

    return table.adding({name: share_of(total) for name, total in table.starting("+").items()})


def shared_out(table: Table, row: Array, size: Array) -> Table:
    """A row for each piece. `row` ascends, and says whose piece it is."""
    after, is_first = accumulate_runs(np.add, size / np.bincount(row, size)[row], row), is_run_start(row)
    after[np.roll(is_first, -1)] = 1
    return between(table.take(row), np.where(is_first, 0, np.roll(after, 1)), after)


def summed(table: Table, group: Array, count: int) -> Table:
    """The tallies of each group."""
    order = np.argsort(group, kind="stable")
    first, result = np.flatnonzero(is_run_start(group[order])), Table()
    for name, column in table.starting(TALLIED).items():
        result[name] = np.zeros(count, column.dtype)
        if len(first):
            result[name][group[order[first]]] = np.add.reduceat(column[order], first)
    return result
