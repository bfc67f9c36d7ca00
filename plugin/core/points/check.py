"""Verify one map of a point file against the same file in full detail."""

from __future__ import annotations

from ..base.progress import Progress
from ..base.text import tr
from ..model.scale_law import Cut
from ..store.read import Store


def point_faults(store: Store, cut: Cut, progress: Progress) -> list[str]:
    """Zooming in must remove no point."""
    extent = store.description.extent
    edges = store.edges(extent, cut, progress)
    if not len(edges) or edges.low.any():
        return [tr("A point that is shown here is missing when zoomed in.")]
    return []
