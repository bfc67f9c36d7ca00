"""Where a layer came from, in the words of QGIS, and without passwords."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True)
class Origin:
    name: str
    provider: str
    source: str  # as a project in the folder of the built file would hold it, less the filter
    layer_id: str
    subset: str
    crs: str  # if the user set another than the data has
    encoding: str
    ids: list[int] | None
    limit: int
    condition: str
    has_joins: bool = False  # Only the project has those.
