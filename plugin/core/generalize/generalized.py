"""What generalising gives, for any geometry, and what the store takes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from ..model.content import Content
from ..model.stakes import Stakes
from .dropped import Dropped
from .forest import Chains
from .simplify import Detail
from .structure import Structure


class Drawing(NamedTuple):
    """All that goes into the blocks of one content."""

    content: Content
    chains: Chains
    detail: Detail
    first_place: int = 0  # of its first vertex, among those of the whole file


@dataclass(frozen=True)
class Generalized:
    structure: Structure
    stakes: Stakes
    settings: dict[str, object]  # that the build has chosen
    dropped: Dropped | None = None
    centre_lines: tuple[Structure, Stakes] | None = None
    mend: Callable[[Drawing], Drawing] | None = None  # hides the cuts, if there are cells
