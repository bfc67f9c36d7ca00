"""The quick ways through topology give what the plain ones give."""

from collections import defaultdict
from itertools import product

import numpy as np
import pytest
import shapely

from tgap.plugin.core.base.cores import sorting_order_in_halves
from tgap.plugin.core.base.progress import UNWATCHED, Progress
from tgap.plugin.core.base.units import Units
from tgap.plugin.core.topology.graph import planar_graph
from tgap.plugin.core.topology.patches import are_valid
from tgap.plugin.core.topology.rings import Rings


def test_every_quadrangle_is_as_valid_as_geos_says():
    corners = np.array(list(product([0, 1, 999, 1000], repeat=8)), float).reshape(-1, 4, 2)[::3]
    polygons = shapely.polygons(corners / 7 + 463_000.1)
    assert np.array_equal(are_valid(polygons, UNWATCHED), shapely.is_valid(polygons))


@pytest.mark.parametrize("seed", range(20))
def test_twins_are_the_segments_that_two_polygons_alone_run_in_opposite_directions(seed):
    random = np.random.default_rng(seed)
    points = np.concatenate([random.permutation(12)[:4] for _ in range(25)])
    rings = Rings(*np.zeros((2, 12)), points, np.arange(25).repeat(4), np.arange(25))
    users = defaultdict(list)
    for corner, ends in enumerate(zip(rings.point, rings.end)):
        users[frozenset(ends)].append(corner)
    expected = np.full(len(points), -1)
    for corners in users.values():
        if len(set(points[corners])) == len(corners) == 2:
            expected[corners] = corners[::-1]
    assert (expected >= 0).any() and np.array_equal(rings.twin, expected)


@pytest.mark.parametrize("distinct", [1, 5, 10**9])
def test_two_cores_sort_as_one_does(distinct):
    keys = np.random.default_rng(0).integers(0, distinct, 200_000)
    order = sorting_order_in_halves(keys, Progress(has_second_core=True))
    assert np.array_equal(order, np.argsort(keys, kind="stable"))


def test_a_second_core_finds_the_same_graph():
    x, y = np.indices((190, 190)).reshape(2, -1) * 10.0
    cells = shapely.box(x, y, x + 10, y + 10)
    one, two = (
        vars(planar_graph(Rings.of(cells, progress), Units(), progress))
        for progress in (UNWATCHED, Progress(has_second_core=True))
    )
    assert all(np.array_equal(one[name], two[name]) for name in one)
