"""What a built file says about itself. Its size does not depend on the size of the data."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from ..base.geometry import Window
from .scale_law import ScaleLaw


@dataclass(frozen=True)
class Crs:
    name: str
    wkt: str
    authority_id: str = ""  # such as "EPSG:4326"
    wkt2: str = ""


@dataclass(frozen=True)
class Field:
    """An attribute. Dates and times are ISO 8601 text; lists and maps are JSON text."""

    name: str
    kind: str  # integer, real, text, boolean, date, time, datetime, blob, json, list or text_list
    merge: str = "inherit"  # or "sum" or "mean", for numbers


@dataclass(frozen=True)
class Description:
    build_id: str  # new with every build
    name: str
    crs: Crs
    extent: Window
    fields: tuple[Field, ...]
    class_field: str
    settings: dict[str, Any]  # how it was built, for people to read
    law: ScaleLaw

    def to_json(self) -> dict[str, Any]:
        return {**asdict(self), "law": {name: values.tolist() for name, values in vars(self.law).items()}}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Description:
        """Raises KeyError, TypeError or ValueError if `data` is something else."""
        law = ScaleLaw(**{name: np.array(values) for name, values in data["law"].items()})
        columns = vars(law).values()
        if any(values.shape != (max(len(law.step), 1),) or values.dtype.kind not in "if" for values in columns):
            raise ValueError("the scale law is incomplete")
        return cls(
            build_id=str(data["build_id"]),
            name=str(data["name"]),
            crs=Crs(**data["crs"]),
            extent=Window(*map(float, data["extent"])),
            fields=tuple(Field(**field) for field in data["fields"]),
            class_field=str(data["class_field"]),
            settings=dict(data["settings"]),
            law=law,
        )
