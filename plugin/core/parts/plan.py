"""What is settled once for a file in parts. An update keeps it, and so comes out as a full build would."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..base.arrays import Array, find, indexes, paired, unpaired
from ..base.errors import NotLocal
from ..base.geometry import Window
from ..base.text import tr
from ..base.units import Units
from ..generalize.laws import LawSettings
from ..generalize.steps import Steps
from ..model.description import Kind
from ..model.ladder import STEPS_PER_LEVEL, scale_at, step_at

_TOGETHER = 1.2  # The errors of two tiers are rarely largest in one place, so their sum may be a little more.
MOST_CLASSES = 1000  # of which the plan tells something
SIDE = 2**30  # cells along the frame
NO_BOX = np.array([np.inf, np.inf, -np.inf, -np.inf])  # It meets nothing, and adds nothing to another box.


class Frame(NamedTuple):
    """The square that the tiles fill. A *spot* is one of its cells, as one number: it tells whose a thing is."""

    x: float
    y: float
    cell: float

    @classmethod
    def around(cls, extent: Window) -> Frame:
        """With room to grow, and at odd coordinates, so that no vertex lies on a rim."""
        size = max(extent.size, 1e-6 * max(map(abs, extent)), 1e-6)
        x, y = (extent.xmin + extent.xmax) / 2, (extent.ymin + extent.ymax) / 2
        return cls(x - size * np.pi / 2, y - size * np.e / 1.75, size * 3.1234567891 / SIDE)

    def spots(self, x: Array, y: Array) -> Array:
        column, row = (np.clip(np.nan_to_num(offset / self.cell), 0, SIDE - 1) for offset in (x - self.x, y - self.y))
        return paired(column.astype(np.int64), row.astype(np.int64))

    def boxes(self, cells: Array) -> Array:
        """(…, 4) cells → coordinates."""
        return np.array([self.x, self.y] * 2) + np.asarray(cells) * self.cell

    def boxes_at(self, spots: Array) -> Array:
        return self.boxes(np.tile(np.column_stack(unpaired(spots)), 2) + 0.5)

    @property
    def window(self) -> Window:
        return Window(*self.boxes(np.array([0, 0, SIDE, SIDE])).tolist())


@dataclass(frozen=True)
class Rules:
    """All that a tile needs to know of the whole layer. Classes go by their marks."""

    geometry: str
    kind: Kind
    units: Units
    law: LawSettings
    frame: Frame
    density: float  # the importance of a usual m²
    first_level: int  # its step
    last_step: int
    snap: float | None
    widths: tuple[float, float, float]
    goes_by_area: bool
    has_classes: bool
    compatibility: list[tuple[int, int, float]]
    unlisted: float
    is_tight: bool
    way_classes: list[int] | None = None  # None leaves it to each band
    house_classes: list[int] = field(default_factory=list)
    house_weight: float = 1
    keeps_faces: bool = False  # and only lets the specks of their islands go
    main_classes: list[int] = field(default_factory=list)  # whose share of a face is kept from tier to tier
    # For points, lines and centre lines:
    has_given: bool = False  # weights or a field give their importance
    first_change: float = 0  # the scale at which what lies on top of another goes
    class_sizes: list[tuple[int, float]] = field(default_factory=list)
    class_spans: list[tuple[int, float]] = field(default_factory=list)
    class_weights: list[tuple[int, float]] = field(default_factory=list)
    height_fields: list[str] = field(default_factory=list)  # those that may hold the heights of contours
    ladder: list[float] | None = None  # if the first of them does

    def to_json(self) -> dict[str, Any]:
        return {**asdict(self), "kind": self.kind.value, "law": [self.law.smallest_size, self.law.base_scale]}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Rules:
        law = LawSettings(smallest_size=data["law"][0], base_scale=data["law"][1])
        own = {"kind": Kind(data["kind"]), "units": Units(**data["units"]), "frame": Frame(*data["frame"]), "law": law}
        return cls(**{**data, **own})

    @cached_property
    def steps(self) -> Steps:
        """The whole ladder, with no faces on it."""
        scale, none = scale_at(indexes(self.last_step + 2)), indexes(0)
        levels = indexes(self.last_step + 1)[self.first_level :: STEPS_PER_LEVEL]
        start = self.law.base_scale or 0.0
        return Steps(scale, self.importance_at(scale), levels, none, none, (start, start))

    def importance_at(self, scale: Array) -> Array:
        return self.density * (scale * self.law.smallest_size) ** 2

    def step_of(self, scale: Array) -> Array:
        """What comes before the base scale is squeezed into the half octave after it."""
        if base := self.law.base_scale:
            scale = np.where(
                scale < base * 2**0.5, np.interp(scale, [0, base * 2**0.5], [base * 1.01, base * 2**0.5]), scale
            )
        return step_at(scale)


@dataclass(frozen=True)
class Tile:
    """It shows the steps from `start` to before `end`, which it counts from 0 while it works."""

    rules: Rules
    number: int  # in the file
    cells: tuple[int, int, int, int]
    halo: float  # its width, as far as any tile of the tier looks
    start: int
    end: int

    @cached_property
    def rectangle(self) -> Window:
        return Window(*self.rules.frame.boxes(np.array(self.cells)).tolist())

    @cached_property
    def window(self) -> Window:
        """What it has in view. A small tile in a crowded place looks less far."""
        return self.rectangle.grown(min(self.halo, self.rectangle.size / 3))

    @property
    def is_last(self) -> bool:
        return self.end > self.rules.last_step

    @property
    def middle(self) -> int:
        return int(paired((self.cells[0] + self.cells[2]) // 2, (self.cells[1] + self.cells[3]) // 2))

    def owns(self, spots: Array) -> Array:
        (column, row), (west, south, east, north) = unpaired(spots), self.cells
        return (column >= west) & (column < east) & (row >= south) & (row < north)

    def own_step(self, scale: Array) -> Array:
        """From 1 up to the end of its axis. In the last tile, all that is due at any scale happens."""
        step = np.clip(self.rules.step_of(scale) - self.start, 1, self.end - self.start)
        return np.where(np.isfinite(scale), np.minimum(step, self.end - self.start - self.is_last), step)

    def steps(self, face_low: Array, face_high: Array) -> Steps:
        whole, own = self.rules.steps, slice(self.start, self.end + 1)
        levels = whole.level_step[(whole.level_step >= self.start) & (whole.level_step < self.end)] - self.start
        return Steps(whole.scale[own], whole.importance[own], levels, face_low, face_high, whole.landmarks)

    def tolerances(self, on_screen: float) -> Array:
        """For each of its levels, what the tiers before have left of a tolerance, in the units of the coordinates."""
        whole = self.rules.steps
        scale = whole.scale[self.steps(whole.face_low, whole.face_high).level_step + self.start]
        if self.start:
            scale = _TOGETHER * (scale - whole.scale[self.start - STEPS_PER_LEVEL])
        return scale * on_screen / self.rules.units.metres

    def to_json(self) -> list[Any]:
        return [self.rules.to_json(), self.number, self.cells, self.halo, self.start, self.end]

    @classmethod
    def from_json(cls, data: list[Any]) -> Tile:
        return cls(Rules.from_json(data[0]), *data[1:])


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


def meets(boxes: Array, window: Window) -> Array:
    west, south, east, north = boxes.T
    return (west <= window.xmax) & (south <= window.ymax) & (east >= window.xmin) & (north >= window.ymin)


def lies_in(boxes: Array, window: Window) -> Array:
    west, south, east, north = boxes.T
    return (west > window.xmin) & (south > window.ymin) & (east < window.xmax) & (north < window.ymax)
