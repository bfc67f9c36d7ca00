"""A tile, and the rules that all tiles of a file share. Together they are all that a job knows of the layer."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ..base.arrays import Array, indexes, paired, unpaired
from ..base.geometry import Window
from ..base.units import Units
from ..generalize.laws import LawSettings
from ..generalize.steps import Steps
from ..model.description import Kind
from ..model.ladder import STEPS_PER_LEVEL, scale_at, step_at
from .frame import Frame

_TOGETHER = 1.2  # The errors of two tiers are rarely largest in one place, so their sum may be a little more.
MOST_CLASSES = 1000  # of which the plan tells something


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
