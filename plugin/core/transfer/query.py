"""The query string of a request, checked."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from http import HTTPStatus
from urllib.parse import parse_qsl

from ..base.geometry import Window
from ..model.description import Description
from ..model.scale_law import Cut
from ..view.increments import View
from . import MOST_KNOWN_VIEWS

_LONGEST = 4000
_LARGEST = 1e15
_MOST_IDS = 20


class Refusal(Exception):
    """A request that will not be answered, and why."""

    def __init__(self, reason: str, status: HTTPStatus = HTTPStatus.BAD_REQUEST) -> None:
        super().__init__(reason)
        self.status = status


class Query:
    def __init__(self, text: str, allowed: set[str] | None, description: Description) -> None:
        """If `allowed` is None, unknown parameters are ignored."""
        if len(text) > _LONGEST:
            raise Refusal(f"The query is longer than {_LONGEST} characters.", HTTPStatus.REQUEST_URI_TOO_LONG)
        pairs = parse_qsl(text, keep_blank_values=True)
        self._have = [value for key, value in pairs if key == "have"]
        self._ids = [value for key, value in pairs if key == "id"]
        self.values = dict(pairs)
        self._description = description
        if allowed is not None and (unknown := set(self.values) - allowed - {"build", "content"}):
            raise Refusal(f"Unknown parameter {min(unknown)!r}. This route takes: {', '.join(sorted(allowed))}.")
        if self.values.get("build", description.build_id) != description.build_id:
            raise Refusal("The file has been rebuilt. Fetch the description and start afresh.", HTTPStatus.CONFLICT)

    def integer(self, name: str, default: int, least: int = 0) -> int:
        return self.integers(name, least, 1)[0] if name in self.values else default

    def integers(self, name: str, least: int = 0, count: int | None = None) -> list[int]:
        return _integers(name, self.values[name], least, count)

    def ids(self) -> list[int]:
        if not 0 < len(self._ids) <= _MOST_IDS:
            raise Refusal(f"Give id from 1 to {_MOST_IDS} times.")
        return [_integers("id", text, 1, 1)[0] for text in self._ids]

    def content(self) -> str:
        """Empty for the layer itself."""
        if (name := self.values.get("content", "")) and name not in self._description.contents:
            raise Refusal(f"This file has no content {name!r}.", HTTPStatus.NOT_FOUND)
        return name

    def window(self) -> Window:
        """By default the whole extent."""
        if "bbox" not in self.values:
            return self._description.extent
        return _window("bbox", _numbers("bbox", self.values["bbox"], 4))

    def cut(self) -> Cut:
        law = self._description.law
        if ("scale" in self.values) == ("step" in self.values):
            raise Refusal("Give either scale or step.")
        if "step" in self.values:
            return law.at_step(self.integer("step", 0))
        (scale,) = _numbers("scale", self.values["scale"], 1)
        if scale <= 0:
            raise Refusal("scale must be a denominator above 0, such as 50000.")
        return law.at_scale(scale)

    def known_views(self) -> list[View]:
        if len(self._have) > MOST_KNOWN_VIEWS:
            raise Refusal(f"have may be given at most {MOST_KNOWN_VIEWS} times.")
        views = [_numbers("have", text, 5) for text in self._have]
        return [View(_window("have", view[:4]), self._description.law.at_step(int(view[4]))) for view in views]


def _numbers(name: str, text: str, count: int | None) -> list[float]:
    try:
        numbers = [float(part) for part in text.split(",")]
    except ValueError:
        numbers = [math.nan]
    if not all(abs(number) < _LARGEST for number in numbers) or count not in (None, len(numbers)):
        raise Refusal(
            f"{name} must be {'a number' if count == 1 else f'{count or 1} numbers with commas between them'}."
        )
    return numbers


def _integers(name: str, text: str, least: int, count: int | None) -> list[int]:
    parts = text.split(",")
    is_plain = all(re.fullmatch("[0-9]{1,19}", part) and int(part) < 2**63 for part in parts)  # Ids fit no float.
    numbers: Sequence[float] = (
        list(map(int, parts)) if is_plain and count in (None, len(parts)) else _numbers(name, text, count)
    )
    if any(number < least or number % 1 for number in numbers):
        raise Refusal(f"{name} must be a whole number of {least} or more.")
    return list(map(int, numbers))


def _window(name: str, numbers: list[float]) -> Window:
    window = Window(*numbers)
    if window.xmin > window.xmax or window.ymin > window.ymax:
        raise Refusal(f"{name} must be in the order xmin,ymin,xmax,ymax.")
    return window
