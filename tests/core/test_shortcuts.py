"""The quick ways through topology give what the plain ones give."""

from itertools import product

import numpy as np
import shapely

from tgap.plugin.core.base.progress import UNWATCHED, Progress
from tgap.plugin.core.base.units import Units
from tgap.plugin.core.topology.graph import planar_graph
from tgap.plugin.core.topology.patches import are_valid
from tgap.plugin.core.topology.rings import Rings


def test_every_quadrangle_is_as_valid_as_geos_says():
    corners = np.array(list(product([0, 1, 999, 1000], repeat=8)), float).reshape(-1, 4, 2)[::3]
    polygons = shapely.polygons(corners / 7 + 463_000.1)
    assert np.array_equal(are_valid(polygons, UNWATCHED), shapely.is_valid(polygons))


def test_a_second_core_finds_the_same_graph():
    x, y = np.indices((190, 190)).reshape(2, -1) * 10.0
    cells = shapely.box(x, y, x + 10, y + 10)
    one, two = (
        vars(planar_graph(Rings.of(cells, progress), Units(), progress))
        for progress in (UNWATCHED, Progress(has_second_core=True))
    )
    assert all(np.array_equal(one[name], two[name]) for name in one)
