"""A scale series: the map at a few scales, as ordinary layers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..base.progress import Progress
from ..store.read import Store
from ..view.faces import faces_in, whole_faces
from .layer import Batch, Layer, as_typed, face_columns, geometry_type, with_source_fields


def scale_series(store: Store, scales: Sequence[int], progress: Progress) -> list[Layer]:
    """One layer takes over from the next at the geometric mean of their scales."""
    scales = sorted(set(scales))
    limits = [0.0, *((finer * coarser) ** 0.5 for finer, coarser in zip(scales, scales[1:])), 0.0]

    def polygons(place: int) -> Iterator[Batch]:
        progress.reach(place / len(scales))
        cut = store.description.law.at_scale(scales[place])
        for shapes in whole_faces(store, faces_in(store, None, cut, progress), cut, progress):
            yield as_typed(shapes.wkb, store.description), face_columns(store, shapes.faces, [shapes.faces.id])

    fields = with_source_fields([], store)
    return [
        Layer(
            f"scale_{scale}",
            geometry_type(store.description),
            fields,
            polygons(place),
            scales=(limits[place], limits[place + 1]),
        )
        for place, scale in enumerate(scales)
    ]
