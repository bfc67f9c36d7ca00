"""Curves are straightened without QGIS, into the very points that QGIS gives them."""

import numpy as np
import pytest
import shapely
from qgis.core import QgsGeometry

from tgap.plugin.core.intake.flattening import flattened


def arcs():
    random = np.random.default_rng(0)
    for offset in 0, 5e5:
        for points in (offset + 100 * random.normal(size=(100, 5, 2))).tolist():
            yield f"CIRCULARSTRING ({','.join(f'{x!r} {y!r}' for x, y in points)})"


@pytest.mark.parametrize(
    "texts",
    [
        list(arcs()),
        [
            "CIRCULARSTRING (0 0, 1 1, 2 2)",
            "CIRCULARSTRING (0 0, 4 2, 0 0)",
            "CIRCULARSTRING ZM (0 0 1 2, 1 1 1 2, 2 0 1 2)",
        ],
        [
            "COMPOUNDCURVE ((0 0, 5 0), CIRCULARSTRING (5 0, 7 2, 5 4), (5 4, 0 4))",
            "MULTICURVE ((0 0, 1 1), (2 2, 3 5))",
        ],
        ["MULTISURFACE (CURVEPOLYGON (CIRCULARSTRING (0 0, 9 0, 0 0), (4 0, 5 0, 5 1, 4 0)))"],
    ],
)
def test_the_points_are_those_of_qgis(texts):
    for text in texts:
        curved = QgsGeometry.fromWkt(text)
        ours = shapely.get_coordinates(shapely.from_wkb(flattened(curved.asWkb().data())[0]))
        theirs = QgsGeometry(curved.constGet().segmentize())
        assert ours.tolist() == [[point.x(), point.y()] for point in theirs.vertices()], text
