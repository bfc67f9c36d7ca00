"""Split what a client lacks into pages, each of which leaves it with a complete, finer map."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..geometry import Window
from ..progress import Progress
from ..scale_law import Cut
from ..store.read import Store
from ..view.increments import Increment, View, rows_of, without
from .wire import Page

MOST_BLOCKS = 1500  # that one view may read: about a million vertices
_FIRST_PAGE = 50_000  # bytes, roughly: a fifth of a second at 2 Mbit/s
_SCALE_RATIO = 3  # between pages; finer steps would send more rows that are soon outdated


def is_too_large(store: Store, view: View) -> bool:
    return store.count_blocks(view.window, view.cut.step) > MOST_BLOCKS


def pages(store: Store, view: View, known: Sequence[View], coarse_first: bool, progress: Progress) -> Iterator[Page]:
    """There is always a last page, if only an empty one."""
    law = store.description.law
    held = [rows_of(store, other, progress) for other in known if not is_too_large(store, other)]
    stages = [(view.cut, without(rows_of(store, view, progress), held))]
    while coarse_first and _size(stages[-1][1]) > _FIRST_PAGE and stages[-1][0].step < law.last_step:
        finer = stages[-1][0].step
        cut = law.at_step(max(law.at_scale(_SCALE_RATIO * float(law.scale_of(finer + 1))).step, finer + 1))
        if any(other.window.covers(view.window) and finer < other.cut.step <= cut.step for other in known):
            break
        stages.append((cut, without(rows_of(store, View(view.window, cut), progress), held)))

    sent: list[Increment] = []
    for cut, rows in reversed(stages):
        progress.check()
        sent.append(without(rows, sent))
        attributes = store.attributes(sent[-1].faces, range(len(store.description.fields)))
        yield Page(store.description.build_id, cut.step, cut == view.cut, sent[-1], attributes)


def cut_with_at_most(store: Store, window: Window, cut: Cut, faces: int, progress: Progress) -> Cut:
    """The finest cut, no finer than `cut`, with no more than so many faces in the window."""
    law = store.description.law
    fine, coarse = cut.step, law.last_step
    while fine < coarse:
        middle = View(window, law.at_step((fine + coarse) // 2))
        if is_too_large(store, middle) or len(store.faces(*middle, progress)) > faces:
            fine = middle.cut.step + 1
        else:
            coarse = middle.cut.step
    return law.at_step(fine)


def _size(rows: Increment) -> int:
    return 25 * len(rows.faces) + 12 * len(rows.edges) + 4 * len(rows.vertices)
