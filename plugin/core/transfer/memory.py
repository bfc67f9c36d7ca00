"""What a client remembers: recent views, each complete in itself, within a bound."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Sequence
from dataclasses import dataclass
from threading import Lock

from ..base.arrays import running_total
from ..base.geometry import Window
from ..model.description import Description
from ..model.scale_law import Cut
from ..view.increments import Increment, View, pooled
from . import MOST_KNOWN_VIEWS
from .difference import applied
from .wire import Page

_LEAST_WORTH = 0.05  # Each view that is named costs the server a query.
_BYTES_PER_VALUE = 60
_BYTES_PER_VIEW = 20_000  # Counting this much keeps the number of empty views bounded too.


@dataclass(frozen=True, eq=False)
class Held:
    view: View
    rows: Increment
    attributes: dict[int, Sequence[object]]  # by face id
    is_nameable: bool = True  # Not so if it is too large for the server to make in one go.

    @classmethod
    def of_page(cls, view: View, page: Page, known: Sequence[Held], description: Description) -> Held:
        """Apply a page to the views that it builds on."""
        rows = applied(page.change, [other.rows for other in known], view, description)
        found = ChainMap(dict(zip(page.change.faces[0].tolist(), page.attributes)), *(one.attributes for one in known))
        return cls(view, rows, {face: found[face] for face in rows.faces.id.tolist()})

    @classmethod
    def of_parts(cls, view: View, parts: Sequence[Held]) -> Held:
        attributes = {face: values for part in parts for face, values in part.attributes.items()}
        return cls(view, pooled([part.rows for part in parts]), attributes, is_nameable=False)

    @property
    def nbytes(self) -> int:
        values = len(self.attributes) * (2 + len(next(iter(self.attributes.values()), ())))
        return self.rows.nbytes + values * _BYTES_PER_VALUE + _BYTES_PER_VIEW


class Memory:
    """Forgets the views that were used longest ago, but never the latest."""

    def __init__(self, most_bytes: int) -> None:
        self._most_bytes = most_bytes
        self._held: list[Held] = []  # the latest first; replaced, never changed, so readers need no lock
        self._lock = Lock()

    @property
    def views(self) -> list[Held]:
        return self._held

    def keep(self, held: Held) -> Held:
        with self._lock:
            latest = [held, *(other for other in self._held if other is not held)]
            fits = running_total([other.nbytes for other in latest]) <= self._most_bytes
            self._held = latest[: max(1, int(fits.sum()))]
        return held

    def exactly(self, view: View) -> Held | None:
        held = next(
            (one for one in self._held if one.view.cut == view.cut and one.view.window.covers(view.window)), None
        )
        return held if held is None or held is self._held[0] else self.keep(held)

    def nearest_cut(self, view: View) -> Cut | None:
        """The cut closest to that of the view in which its whole window is known."""
        cuts = [one.view.cut for one in self._held if one.view.window.covers(view.window)]
        return min(cuts, key=lambda cut: (cut.step < view.cut.step, abs(cut.step - view.cut.step)), default=None)

    def most_useful(self, view: View) -> list[Held]:
        """The few views that likely have most of the rows of this one. The latest is always among them."""

        def worth(held: Held) -> float:
            levels_apart = abs(held.view.cut.level - view.cut.level)
            return _area(held.view.window.within(view.window)) * 0.5**levels_apart

        meeting = [held for held in self._held if held.is_nameable and held.view.window.meets(view.window)]
        others = sorted(meeting[1:], key=worth, reverse=True)[: MOST_KNOWN_VIEWS - 1]
        return meeting[:1] + [held for held in others if worth(held) >= _LEAST_WORTH * _area(view.window)]


def _area(window: Window) -> float:
    return (window.xmax - window.xmin) * (window.ymax - window.ymin)
