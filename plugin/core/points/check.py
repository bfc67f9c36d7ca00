"""Verify one map of a point file against the same file in more detail."""

from __future__ import annotations

import numpy as np
import shapely

from ..base.arrays import Array
from ..base.geometry import Window
from ..base.plane import Plane
from ..base.progress import Progress
from ..base.text import tr
from ..base.units import METRES_PER_DEGREE, Units
from ..generalize.laws import Law
from ..model.scale_law import Cut
from ..store.read import Store
from .clusters import MOST_DRIFT


def point_faults(store: Store, cut: Cut, progress: Progress) -> list[str]:
    """Zooming in must remove no point, totals must hold, and no area may go blank."""
    extent = store.description.extent
    if not store.count(cut):
        return [tr("The map has no points.")]
    windows = store.layout.windows(np.array([extent]), 0) if store.layout else [extent]
    return next(filter(None, (_faults_in(store, window, cut, progress) for window in windows)), [])


def _faults_in(store: Store, window: Window, cut: Cut, progress: Progress) -> list[str]:
    law, settings = store.description.law, store.description.settings
    shown, finer, source = (
        _places(store, window, law.at_step(step), progress) for step in (cut.step, cut.step // 2, 0)
    )
    if len(lost := np.append(np.setdiff1d(shown, finer), np.setdiff1d(finer, source))):
        return [tr("The point at {x:g}, {y:g} is missing when zoomed in.").format(x=lost[0].real, y=lost[0].imag)]
    if settings["law"] != Law.SMALLEST_AREA.value:
        return []
    reach = MOST_DRIFT * settings["smallest_size"] * float(law.scale_of(cut.step))
    units, far = Units(settings["metres_per_unit"], settings["geographic"]), source
    if store.layout:
        latitude = np.radians(max(-window.ymin, window.ymax) * units.metres / METRES_PER_DEGREE) * units.geographic
        shown = _places(store, window.grown(2 * reach / units.metres / max(np.cos(latitude), 0.01)), cut, progress)
    if len(shown) and len(source):
        far = source[progress.call(_distances, source, shown, units) > reach]
    return [tr("No point is shown near {x:g}, {y:g}.").format(x=at.real, y=at.imag) for at in far[:1]]


def _places(store: Store, window: Window, cut: Cut, progress: Progress) -> Array:
    """The points of a map, as complex numbers."""
    vertices = store.vertices(window, cut, progress)
    is_shown = np.isin(vertices.id, store.edges(window, cut, progress).first_vertex)
    return (vertices.x + 1j * vertices.y)[is_shown]


def _distances(places: Array, shown: Array, units: Units) -> Array:
    """In metres, from each place to the nearest shown point."""
    both = np.append(shown, places)
    plane = Plane.of(both.real, both.imag, units)
    points = shapely.points(plane.x, plane.y)
    place, nearest = shapely.STRtree(points[: len(shown)]).query_nearest(points[len(shown) :], all_matches=False)
    return plane.distances(place + len(shown), nearest)
