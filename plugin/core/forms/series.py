"""A scale series: the map at a few scales, as ordinary layers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..base.progress import Progress
from ..store.read import Store
from ..view.faces import whole_map
from .layer import Batch, Layer, as_typed, face_columns, geometry_type, with_source_fields


def scale_series(store: Store, scales: Sequence[int], progress: Progress) -> list[Layer]:
    """One scale takes over from the next at their geometric mean. Centre lines, where there are any, follow theirs."""
    scales, law = sorted(set(scales)), store.description.law
    limits = [0.0, *((finer * coarser) ** 0.5 for finer, coarser in zip(scales, scales[1:])), 0.0]

    def batches(rows: Store, place: int) -> Iterator[Batch]:
        progress.reach(place / len(scales))
        cut = law.at_scale(scales[place])
        for shapes in whole_map(rows, None, cut, progress):
            yield as_typed(shapes.wkb, rows.description), face_columns(rows, *shapes, [shapes.faces.id])

    def layer(place: int, content: str) -> Layer:
        rows = store.content(content) if content else store
        return Layer(
            f"scale_{scales[place]}_{content}".rstrip("_"),
            geometry_type(rows.description),
            with_source_fields([], store),
            batches(rows, place),
            scales=(limits[place], limits[place + 1]),
            content=content,
        )

    def contents(scale: int) -> list[str]:
        has_lines = "lines" in store.description.contents and store.content("lines").count(law.at_scale(scale))
        return ["", "lines"] if has_lines else [""]

    return [layer(place, content) for place, scale in enumerate(scales) for content in contents(scale)]
