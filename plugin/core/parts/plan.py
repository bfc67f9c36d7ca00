"""What is settled once for a file in parts. An update keeps it, and so comes out as a full build would."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from ..base.arrays import Array, find, indexes, unpaired
from ..base.errors import NotLocal
from ..base.geometry import Window
from ..base.text import tr
from .frame import meets
from .tile import Rules, Tile

# Raise this whenever a job gives other notes or rows than before. An update must not mix the tiles of two editions.
EDITION = 2


class Tier:
    def __init__(self, tiles: list[Tile]) -> None:
        self.tiles = {tile.number: tile for tile in tiles}
        self.first, self.start, self.end = tiles[0].number, tiles[0].start, tiles[0].end
        self._cells = np.array([tile.cells for tile in tiles], np.int64)
        self._rectangles, self._windows = (
            np.array([getattr(tile, name) for tile in tiles]) for name in ("rectangle", "window")
        )

    def homes(self, spots: Array) -> Array:
        """The number of the tile that owns each spot."""
        home, waiting = np.zeros(len(spots), np.int64), indexes(len(spots))
        while len(waiting):
            at = np.array(unpaired(spots[waiting[0]]))
            number = self.first + int(np.argmax(((self._cells[:, :2] <= at) & (at < self._cells[:, 2:])).all(axis=1)))
            is_there = self.tiles[number].owns(spots[waiting])
            home[waiting[is_there]], waiting = number, waiting[~is_there]
        return home

    def meeting(self, window: Window) -> list[int]:
        return (self.first + np.flatnonzero(meets(self._rectangles, window))).tolist()

    def seeing(self, window: Window) -> list[int]:
        return (self.first + np.flatnonzero(meets(self._windows, window))).tolist()


@dataclass(frozen=True)
class Choices:
    """What the user has asked for, as far as only the supply needs it. `others` is only there to be compared."""

    class_field: str
    has_legend: bool
    importance_field: str
    weights: dict[str, float] | None
    known_classes: list[str] | None  # if a table or a legend's order says something of each
    others: str
    favours: dict[str, float] = field(default_factory=dict)  # of lines and points, by the entries of their legend
    label_fields: list[str] = field(default_factory=list)  # in which lines must agree to join

    def weights_of(self, names: list[str]) -> Array:
        if self.known_classes is not None and (unknown := set(names) - set(self.known_classes)):
            raise NotLocal(tr("The class “{name}” is new.").format(name=min(unknown)))
        return np.ones(len(names)) if self.weights is None else np.array([self.weights[name] for name in names], float)

    def fit(self, now: Choices) -> bool:
        """Whether they still hold, although classes may have gone."""
        has_no_new = set(now.known_classes or ()) <= set(self.known_classes or ())
        is_weighed_alike = (now.weights or {}).items() <= (self.weights or {}).items()
        return (
            has_no_new
            and is_weighed_alike
            and self == replace(now, weights=self.weights, known_classes=self.known_classes)
        )


@dataclass
class Plan:
    """A tier is added when the one before it has shown how much is left."""

    rules: Rules
    choices: Choices
    feature_count: int
    settings: dict[str, object] = field(default_factory=dict)  # what it has chosen, for the file's description
    tiers: list[Tier] = field(default_factory=list)

    def add_tier(self, cells: list[Any], halo: float, end: int) -> None:
        first = sum(len(tier.tiles) for tier in self.tiers)
        start = self.tiers[-1].end if self.tiers else 0
        self.tiers.append(
            Tier([Tile(self.rules, number, one, halo, start, end) for number, one in enumerate(cells, first)])
        )

    @property
    def decisive_fields(self) -> list[str]:
        """Those of the source that steer the build."""
        choices = self.choices
        return [choices.class_field, choices.importance_field, *choices.label_fields, *self.rules.height_fields]

    def holds(self, extent: Window, feature_count: int) -> bool:
        """Whether the layer is still about the one that it was made for."""
        frame = self.rules.frame.window
        is_alike = self.feature_count <= 2 * feature_count <= 4 * self.feature_count
        return is_alike and frame.grown(-frame.size / 1000).covers(extent)

    def to_json(self) -> dict[str, Any]:
        tiers = [
            {
                "cells": [tile.cells for tile in tier.tiles.values()],
                "halo": tier.tiles[tier.first].halo,
                "end": tier.end,
            }
            for tier in self.tiers
        ]
        return {
            "edition": EDITION,
            "rules": self.rules.to_json(),
            "choices": asdict(self.choices),
            "feature_count": self.feature_count,
            "settings": self.settings,
            "tiers": tiers,
        }

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Plan:
        plan = cls(Rules.from_json(data["rules"]), Choices(**data["choices"]), data["feature_count"], data["settings"])
        for tier in data["tiers"]:
            plan.add_tier(**tier)
        return plan


def by_class(listed: list[tuple[int, float]], classes: Array, otherwise: float) -> Array:
    listed = sorted(listed)
    known = np.array([mark for mark, _ in listed], np.int64)
    return np.array([*(value for _, value in listed), otherwise], float)[find(known, classes)]
