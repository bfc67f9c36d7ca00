"""Share work with a second core, if the build has one. numpy, GEOS, zlib and SQLite leave Python's lock meanwhile."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from typing import Any, TypeVar

import numpy as np

from .arrays import IN_CACHE, Array, sorting_order
from .progress import Progress, in_background

T = TypeVar("T")
R = TypeVar("R")


def beside(progress: Progress, function: Callable[..., R], *arguments: Any) -> Future[R]:
    """Start `function` on the second core. Without one, it is done on return."""
    if progress.has_second_core:
        return in_background(function, *arguments)
    done: Future[R] = Future()
    done.set_result(function(*arguments))
    return done


def each(function: Callable[[T], R], items: Sequence[T], progress: Progress) -> list[R]:
    """`function` of each item, in order. Two calls may run at once."""
    waiting, results = deque(enumerate(items)), {}

    def work(watch: Progress) -> None:
        try:
            while True:
                try:
                    number, item = waiting.popleft()
                except IndexError:
                    return
                watch.reach(number / len(items))
                results[number] = function(item)
        finally:
            waiting.clear()

    helper = in_background(work, progress.quiet()) if progress.has_second_core and len(items) > 1 else None
    work(progress)
    if helper:
        progress.wait_for(helper)
    return [results[number] for number in range(len(items))]


def in_slices(function: Callable[..., Array], progress: Progress, *arrays: Array) -> Array:
    """`function(*arrays)`, for one that treats each item on its own. It is quicker slice by slice."""
    if len(arrays[0]) <= IN_CACHE:
        return function(*arrays)
    return np.concatenate(each(lambda some: function(*some), list(zip(*map(sliced, arrays))), progress.quiet()))


def sliced(array: Array) -> list[Array]:
    """Into an even number of slices, unless it is short, so that two cores finish together."""
    return np.array_split(array, 2 * -(-len(array) // (2 * IN_CACHE)) if len(array) > IN_CACHE else 1)


def sorting_order_in_halves(keys: Array, progress: Progress) -> Array:
    """`sorting_order`, of which a second core takes the greater half."""
    if not progress.has_second_core or len(keys) < 4 * IN_CACHE:
        return sorting_order(keys)
    is_less = keys.real < np.median(keys.real[::64])
    halves = each(lambda half: half[sorting_order(keys[half])], [*map(np.flatnonzero, (is_less, ~is_less))], progress)
    return np.concatenate(halves)
