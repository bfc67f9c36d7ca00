"""The array idioms against plain Python."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tgap.plugin.core.base import arrays
from tgap.plugin.core.base.codec import decode, encode, encode_each
from tgap.plugin.core.base.cores import each, in_slices
from tgap.plugin.core.base.errors import Cancelled
from tgap.plugin.core.base.geometry import PointIndex, line_boxes
from tgap.plugin.core.base.progress import Progress

small = st.integers(0, 9)
pairs = st.lists(st.tuples(small, small), min_size=1)


@given(pairs)
def test_ranges_and_their_owners(spans):
    starts, counts = np.array(spans).T
    expected = [(owner, item) for owner, (start, count) in enumerate(spans) for item in range(start, start + count)]
    assert list(zip(arrays.owners(counts), arrays.ranges(starts, counts))) == expected


@given(pairs)
def test_the_least_of_each_group_is_the_first_lowest(rows):
    group, score = np.array(rows).T
    expected = [rows.index(min(row for row in rows if row[0] == one)) for one in sorted(set(group))]
    assert arrays.least_of_each(group, score).tolist() == expected


@given(pairs)
def test_equal_points_and_only_those_get_equal_numbers(points):
    number, sample = arrays.number_points(*np.array(points, float).T)
    assert [points[index] for index in sample[number]] == points
    assert len(sample) == len(set(points))


@given(st.lists(small, min_size=20, max_size=20), pairs)
def test_the_minimum_of_nested_ranges(values, spans):
    first, count = np.array(spans).T
    found = arrays.reduce_ranges(np.minimum, np.array(values), first, count + 1)
    assert found.tolist() == [min(values[start : start + more + 1]) for start, more in spans]


@given(st.permutations(range(30)))
def test_cycles_follow_the_permutation_from_their_lowest_item(successor):
    order, offsets = arrays.cycles(np.array(successor))
    assert sorted(order) == list(range(30))
    for cycle in np.split(order, offsets[1:-1]):
        assert [successor[item] for item in cycle] == [*cycle[1:], cycle.min()]


@given(st.lists(st.tuples(*[st.integers(-(2**63), 2**63 - 1)] * 2)))
def test_the_codec_loses_nothing(rows):
    matrix = np.array(rows, np.int64).reshape(-1, 2).T
    for is_tight in False, True:
        assert np.array_equal(decode(encode(matrix, is_tight=is_tight), 2), matrix)


@given(pairs, st.lists(st.tuples(small, small, small, small), min_size=1), st.sampled_from([0.1, 3, 50]))
def test_the_point_index_finds_all_points_in_each_box(points, boxes, strip):
    left, bottom, width, height = np.array(boxes, float).T
    batches = PointIndex(*np.array(points, float).T, strip).query(left, bottom, left + width, bottom + height)
    inside = {
        (box, point)
        for box, (x0, y0, dx, dy) in enumerate(boxes)
        for point, (x, y) in enumerate(points)
        if x0 <= x <= x0 + dx and y0 <= y <= y0 + dy
    }
    assert inside <= {pair for batch in batches for pair in zip(*batch)}


@given(st.lists(st.tuples(st.integers(0, 2**31 - 1), st.integers(0, 2**31 - 1)), min_size=1))
def test_pairs_of_narrow_integers_sort_as_tuples_and_come_apart_again(rows):
    keys = np.sort(arrays.paired(*np.array(rows, np.int32).T))
    assert list(zip(*arrays.unpaired(keys))) == sorted(rows)


@given(pairs)
def test_the_sum_of_a_range_ignores_huge_values_beside_it(spans):
    first, count = np.array(spans).T
    values = np.append(1e30, np.arange(20) / 4)
    assert arrays.sum_ranges(values, first + 1, count).tolist() == [sum(values[a + 1 : a + 1 + n]) for a, n in spans]


@pytest.mark.parametrize("count", [0, 1, 50, 70_000])
def test_long_lists_are_sorted_numbered_and_owned_as_short_ones_are(count):
    random = np.random.default_rng(count)
    x, y = random.integers(0, 200, (2, count)) ** 5 / 7
    for keys in x, x + 1j * y, random.integers(-(2**62), 2**62, count), np.ones(count):
        assert np.array_equal(arrays.sorting_order(keys), np.argsort(keys, kind="stable"))
    _, first, number = np.unique(x + 1j * y, return_index=True, return_inverse=True)
    assert all(map(np.array_equal, arrays.number_points(x, y), (number, first)))
    counts = random.integers(0, 3, count)
    assert np.array_equal(arrays.owners(counts), np.repeat(np.arange(count), counts))


@given(st.lists(st.lists(st.integers(-(2**63), 2**63 - 1), min_size=1), min_size=1), st.booleans())
def test_matrices_that_are_encoded_side_by_side_come_apart(rows, is_tight):
    offsets = arrays.offsets_of(np.array([len(row) for row in rows]))
    matrix = np.vstack([np.concatenate([np.array(row, np.int64) for row in rows]), np.arange(offsets[-1])])
    found = [decode(data, 2) for data in encode_each(matrix, offsets, is_tight=is_tight)]
    assert all(map(np.array_equal, found, np.split(matrix, offsets[1:-1], axis=1)))


@pytest.mark.parametrize("has_second_core", [False, True])
def test_shared_work_comes_back_in_order_and_so_does_its_failure(has_second_core):
    progress, values = Progress(has_second_core=has_second_core), np.arange(200_000)
    assert np.array_equal(in_slices(np.add, progress, values, values), 2 * values)
    with pytest.raises(ZeroDivisionError):
        each(lambda item: 1 / item, range(50, -50, -1), progress)
    with pytest.raises(Cancelled):
        each(abs, range(9), Progress(lambda: True, has_second_core=has_second_core))


@pytest.mark.parametrize("most", [2, 5, 9])
def test_the_boxes_of_many_short_lines(most):
    random = np.random.default_rng(most)
    offsets = arrays.offsets_of(random.integers(1, most + 1, 1200))
    xy = random.random((offsets[-1], 2))
    expected = [[*line.min(axis=0), *line.max(axis=0)] for line in np.split(xy, offsets[1:-1])]
    assert line_boxes(*xy.T, offsets).tolist() == expected
