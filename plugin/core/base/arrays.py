"""The array idioms that recur in the core, each under one name.

Lists of lists are *ragged*: one flat array, and `offsets` such that list i is
`flat[offsets[i]:offsets[i + 1]]`.

On Windows, numpy 1 counts in 32 bits unless it is told otherwise. So counting, running totals and keys of two
numbers are made here, in 64 bits. The linter and a test keep `np.arange`, `np.cumsum` and `<<` out of other modules.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    Array = np.ndarray[Any, Any]
else:
    Array = np.ndarray

IN_CACHE = 32_768  # Arrays of so many items stay in the cache, and are long enough to hide the overhead of a call.
_FEW = 2000  # Below this many items, the plain way is the quickest.


def indexes(count: int | np.integer[Any]) -> Array:
    """3 → [0, 1, 2]"""
    return np.arange(count, dtype=np.int64)


def running_total(counts: Array | Sequence[Any], axis: int = 0) -> Array:
    """Of whole numbers or booleans: [2, 0, 3] → [2, 2, 5]"""
    return np.add.accumulate(counts, axis, np.int64)


def paired(high: Array | int, low: Array | int, bits: int = 32) -> Array:
    """One number that sorts by `high` and then by `low`, which must be from 0 to below 2 ** `bits`."""
    return np.asarray(high, np.int64) << bits | np.asarray(low, np.int64)


def unpaired(keys: Array) -> tuple[Array, Array]:
    return keys >> 32, keys & 0xFFFFFFFF


def offsets_of(counts: Array) -> Array:
    """[2, 0, 3] → [0, 2, 2, 5]"""
    offsets = np.zeros(len(counts) + 1, np.int64)
    np.add.accumulate(counts, 0, np.int64, offsets[1:])
    return offsets


def owners(counts: Array) -> Array:
    """The list that each flat item is in: [2, 0, 3] → [0, 0, 2, 2, 2]"""
    if len(counts) < _FEW:
        return indexes(len(counts)).repeat(counts)
    ends = running_total(counts)  # np.repeat copies item by item, which takes three times as long.
    return running_total(np.bincount(ends)[:-1])


def ranges(starts: Array, counts: Array, steps: Array | None = None) -> Array:
    """Ranges laid end to end: starts [7, 2], counts [2, 3] → [7, 8, 2, 3, 4].

    A range whose entry in `steps` is -1 counts down from its start.
    """
    return owned_ranges(starts, counts, steps)[1]


def owned_ranges(starts: Array, counts: Array, steps: Array | None = None) -> tuple[Array, Array]:
    """Both `owners` and `ranges`."""
    owner, offsets = owners(counts), offsets_of(counts)[:-1]
    flat = indexes(len(owner))
    if steps is not None:
        flat *= steps[owner]
    flat += (starts - (offsets if steps is None else offsets * steps))[owner]
    return owner, flat


def counting_order(keys: Array) -> Array:
    """A stable argsort of small whole numbers from 0. numpy sorts 16-bit ones in linear time."""
    return np.argsort(keys.astype(np.uint16) if keys.max(initial=0) < 2**16 else keys, kind="stable")


def sorting_order(keys: Array) -> Array:
    """A stable argsort of finite numbers. Complex ones go by their real and then their imaginary part.

    A rough sort by counting leaves little to do for a merge sort. Together they beat quicksort.
    """
    if len(keys) < _FEW:
        return keys.argsort(kind="stable")
    least, most = float(keys.real.min()), float(keys.real.max())
    bucket = (keys.real - least) * (65_535 / max(most - least, 1e-300))
    order = np.argsort(bucket.astype(np.uint16), kind="stable")
    return order[np.argsort(keys[order], kind="stable")]


def numbered(keys: Array) -> tuple[Array, Array]:
    """Number the distinct keys in ascending order: the number of each key, and the first index of each number."""
    order = sorting_order(keys)
    is_new = is_run_start(keys[order])
    number = np.empty(len(keys), np.int64)
    number[order] = running_total(is_new) - 1
    return number, order.compress(is_new)


def is_run_start(values: Array) -> Array:
    """Where a run of equal values starts: [4, 4, 9] → [True, False, True]"""
    starts = np.empty(len(values), bool)
    starts[:1], starts[1:] = True, values[1:] != values[:-1]
    return starts


def run_offsets(values: Array) -> Array:
    """Offsets of the runs of equal values: [4, 4, 9] → [0, 2, 3]"""
    return np.concatenate((is_run_start(values), (True,))).nonzero()[0]


def least_of_each(group: Array, score: Array) -> Array:
    """For each group in ascending order, the index of its lowest score; the first wins a tie."""
    order = np.lexsort((score, group))
    return order[is_run_start(group[order])]


def find(sorted_values: Array, wanted: Array) -> Array:
    """The index of each wanted value, or -1."""
    if not len(sorted_values):
        return np.full(len(wanted), -1)
    index = np.minimum(np.searchsorted(sorted_values, wanted), len(sorted_values) - 1)
    return np.where(sorted_values[index] == wanted, index, -1)


def pair_keys(a: Array, b: Array) -> Array:
    """One number for each unordered pair of indexes below 2³¹."""
    return paired(np.minimum(a, b), np.maximum(a, b))


def position_hashes(x: Array, y: Array) -> Array:
    """A number from 0 to below 2⁶³ for each point, which depends on its coordinates alone and looks random."""
    mixed = np.zeros(len(x), np.uint64)
    for axis in x, y:
        mixed ^= (axis + 0.0).view(np.uint64)  # Adding makes 0 of -0.
        for factor in 0xBF58476D1CE4E5B9, 0x94D049BB133111EB:
            mixed ^= mixed >> np.uint64(31)
            mixed *= np.uint64(factor)
    return (mixed >> np.uint64(1)).view(np.int64)


def number_points(x: Array, y: Array) -> tuple[Array, Array]:
    """Number the distinct points: the number of each point, and one index for each number."""
    points = np.empty(len(x), np.complex128)
    points.real, points.imag = x, y
    return numbered(points)


def reduce_ranges(ufunc: np.ufunc, values: Array, first: Array, count: Array) -> Array:
    """Minimum or maximum of `values[first:first + count]` for many non-empty, nested ranges.

    Two windows of a power of two cover any range, so the cost is n log n however they nest.
    """
    result, waiting, width = values.take(first, 0), indexes(len(first)), 1
    while len(waiting := waiting.compress(count[waiting] >= 2 * width)):
        values, width = ufunc(values[:-width], values[width:]), 2 * width
        now = waiting.compress(count[waiting] < 2 * width)
        result[now] = ufunc(values.take(first[now], 0), values.take(first[now] + count[now] - width, 0))
    return result


def sum_ranges(values: Array, first: Array, count: Array) -> Array:
    """The sum of `values[first:first + count]` for many ranges.

    A difference of running totals would lose a small range among large values, so windows of powers of two are added.
    """
    result, at = np.zeros(len(first), values.dtype), first.copy()
    waiting, width = indexes(len(first)), 1
    while len(waiting := waiting[count[waiting] >= width]):
        now = waiting[count[waiting] & width > 0]
        result[now] += values[at[now]]
        at[now] += width
        values, width = values[:-width] + values[width:], 2 * width
    return result


def cycles(successor: Array, rank: Array | None = None) -> tuple[Array, Array]:
    """Split a permutation into its cycles: the items in walking order, and ragged offsets.

    Each cycle starts at its item of lowest `rank`, by default the lowest index.
    """
    head = indexes(len(successor))
    lowest = head.copy() if rank is None else rank.copy()
    distance = np.zeros(len(successor), np.int64)
    jump, stride = successor, 1
    while len(better := (lowest[jump] < lowest).nonzero()[0]):
        ahead = jump[better]
        lowest[better], head[better] = lowest[ahead], head[ahead]
        distance[better] = distance[ahead] + stride
        jump, stride = jump[jump], 2 * stride
    length = np.bincount(head, minlength=len(head))
    offsets = offsets_of(length)
    order = np.empty(len(head), np.int64)
    order[np.where(distance > 0, offsets[head + 1] - distance, offsets[head])] = indexes(len(head))
    return order, offsets_of(length[length > 0])


def accumulate_runs(ufunc: np.ufunc, values: Array, run: Array) -> Array:
    """Running totals or extremes that start afresh with each run: add, [1, 2, 5], run [0, 0, 1] → [1, 3, 5]

    Unlike a difference of overall totals, this loses no small run beside a large one.
    """
    totals, waiting, stride = values.copy(), indexes(len(run)), 1
    place = waiting - np.maximum.accumulate(np.where(is_run_start(run), waiting, 0))
    while len(waiting := waiting[place[waiting] >= stride]):
        totals[waiting] = ufunc(totals[waiting], totals[waiting - stride])
        stride *= 2
    return totals


def components(count: int, one: Array, other: Array) -> Array:
    """Number the groups that links between items make, in the order of their first items."""
    root, before = indexes(count), 2 * len(one)
    while len(one):
        if 4 * len(one) < 3 * before:
            root[np.maximum(one, other)] = np.minimum(one, other)
        else:  # Slower, but it keeps a star from taking a round for each ray.
            np.minimum.at(root, np.maximum(one, other), np.minimum(one, other))
        before = len(one)
        while ((further := root[root]) != root).any():
            root = further
        one, other = root[one], root[other]
        one, other = one[one != other], other[one != other]
    return (running_total(root == indexes(count)) - 1)[root]


def batches(counts: Array, limit: int) -> Iterator[slice]:
    """Consecutive slices whose counts add up to about `limit`, to bound memory."""
    total = running_total(counts)
    start = 0
    while start < len(counts):
        before = total[start] - counts[start]
        end = max(start + 1, int(np.searchsorted(total, before + limit, "right")))
        yield slice(start, end)
        start = end


def round_digits(values: Array, digits: int = 10) -> Array:
    """Round to significant digits, so that areas which differ by float noise alone tie."""
    exponent = digits - 1 - np.floor(np.log10(np.clip(values, 1e-100, None)))
    up, down = 10.0 ** np.maximum(exponent, 0), 10.0 ** np.maximum(-exponent, 0)
    return np.round(values * up / down) * down / up
