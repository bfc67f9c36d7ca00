"""A layer of an export, before it is written."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from ..base import wkb
from ..base.arrays import Array
from ..model.attributes import free_names
from ..model.description import Description, Field
from ..model.rows import Faces
from ..store.read import Store
from ..view.shells import attributes_of

Batch = tuple[Sequence[bytearray], Sequence[Any]]  # WKB geometries, and a column of values for each field
RANGE_FIELDS = [Field(name, "real") for name in ("imp_low", "imp_high", "scale_from", "scale_to")]


@dataclass(frozen=True)
class Layer:
    name: str
    geometry_type: str
    fields: Sequence[Field]
    batches: Iterable[Batch]
    shown_if: str = ""  # a QGIS expression that picks the rows of the map's scale
    scales: tuple[float, float] | None = None  # the range in which the whole layer is visible; 0 is no limit
    content: str = ""  # of the file that it comes from, if not its features


def with_source_fields(own: Sequence[Field], store: Store) -> list[Field]:
    """`face_id`, fields of our own, and the source's. The source's keep their names, so its style fits."""
    source = store.description.fields
    taken = {field.name.lower() for field in source}
    names = free_names([field.name for field in own], taken, prefix="tgap_")
    return [Field("face_id", "integer"), *(Field(name, field.kind) for name, field in zip(names, own)), *source]


def geometry_type(description: Description) -> str:
    """As a GeoPackage names it."""
    single = {"polygon": "POLYGON", "line": "LINESTRING", "point": "POINT"}[description.geometry]
    return single if description.is_plain else "MULTI" + single


def as_typed(geometries: list[bytearray], description: Description) -> list[bytearray]:
    return geometries if description.is_plain else list(map(wkb.as_multi, geometries))


def face_columns(store: Store, faces: Faces, geometries: list[bytearray], own: Sequence[Array]) -> list[Any]:
    """The values for `with_source_fields`. `own` starts with the ids."""
    return [*own, *zip(*attributes_of(store, faces, geometries, range(len(store.description.fields)), own[0]))]


def shown_between(fields: Sequence[Field]) -> str:
    start, end = (field.name for field in fields[3:5])
    return f'@map_scale >= "{start}" AND @map_scale < "{end}"'
