"""Split what a client lacks into pages, each of which leaves it with a complete, finer map."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..base.arrays import find
from ..base.cache import Cache
from ..base.geometry import Window
from ..base.progress import Progress
from ..model.scale_law import Cut
from ..store.read import Store
from ..view.increments import Increment, View, without
from .difference import client_rows, difference
from .wire import Page

MOST_BLOCKS = 1500  # that one view may read: about a million vertices
_FIRST_PAGE = 30_000  # bytes, roughly: an eighth of a second at 2 Mbit/s
_SCALE_RATIO = 3  # between pages; finer steps would send more rows that are soon outdated

_recent: Cache[Increment] = Cache(200_000_000)  # The view of one request is a known view of the next.


def is_too_large(store: Store, view: View) -> bool:
    return store.count_blocks(view.window, view.cut.step) > MOST_BLOCKS


def pages(store: Store, view: View, known: Sequence[View], coarse_first: bool, progress: Progress) -> Iterator[Page]:
    """There is always a last page. Each builds on the one before it and on the known views, in that order."""
    law = store.description.law
    held = [_rows(store, other, progress) for other in known]

    def lacks_much(cut: Cut) -> bool:
        if not held and _size(len(store.faces(view.window, cut, progress))) > _FIRST_PAGE:
            return True  # A newcomer's first map need not wait for the rows of its last.
        return _size(*map(len, without(_rows(store, View(view.window, cut), progress), held))) > _FIRST_PAGE

    cuts = [view.cut]
    while coarse_first and (finer := cuts[-1].step) < law.last_step:
        cut = law.at_step(max(law.at_scale(_SCALE_RATIO * float(law.scale_of(finer + 1))).step, finer + 1))
        has_coarse_map = any(other.window.covers(view.window) and finer < other.cut.step <= cut.step for other in known)
        if has_coarse_map or not lacks_much(cuts[-1]):
            break
        cuts.append(cut)

    previous: list[Increment] = []
    for cut in reversed(cuts):
        progress.check()
        rows = _rows(store, View(view.window, cut), progress)
        change = difference(rows, previous + held, view.window, store.description)
        new_faces = rows.faces.take(find(rows.faces.id, change.faces[0]))
        attributes = store.attributes(new_faces, range(len(store.description.fields)))
        yield Page(store.description.build_id, cut.step, cut == view.cut, change, attributes)
        previous = [rows]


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


def _rows(store: Store, view: View, progress: Progress) -> Increment:
    key = store.description.build_id, store.content_name, view
    return _recent.get(key) or _recent.keep(key, client_rows(store, view, progress))


def _size(faces: int, edges: int = 0, vertices: int = 0) -> int:
    return 10 * faces + 2 * edges + 4 * vertices
