"""What a built file says about itself. Its size does not depend on the size of the data."""

from __future__ import annotations

from dataclasses import asdict, dataclass, field
from enum import Enum
from typing import Any, cast

import numpy as np

from ..base.errors import TgapError
from ..base.geometry import Window
from ..base.text import tr
from .ids import LAST_RECORD
from .ladder import version_of
from .scale_law import ScaleLaw


class Kind(Enum):
    """What a layer's features are, which decides how they may be generalised."""

    PLAIN = "plain"  # the papers' algorithm: every polygon is a face of its own
    COVER = "cover"  # classes that may merge: land cover, topography, parcels, buildings
    UNITS = "units"  # each has an identity: countries, districts, census areas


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
    merge: str = "inherit"  # or sum, mean, shared, main, id or count: see docs/format.md


@dataclass(frozen=True)
class Extras:
    """What a file keeps of its layer, although the build has no use for it."""

    styles: dict[str, str] = field(default_factory=dict)  # QML by the name of a content
    recipe: dict[str, Any] = field(default_factory=dict)  # how to build it again; never served
    live_fields: dict[str, str] = field(default_factory=dict)
    credit: str = ""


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
    kind: str = Kind.PLAIN.value
    geometry: str = "polygon"  # or "line" or "point"
    record_count: int = 0  # of source features; a file of release 1.0 does not say
    contents: tuple[str, ...] = ()  # what else the file can show: "lines", "points"
    live_fields: dict[str, str] = field(default_factory=dict)  # the expression of each virtual field
    credit: str = ""
    frame: Window | None = None  # of a file that is built in parts: the square that its tiles fill

    @property
    def is_in_parts(self) -> bool:
        return self.frame is not None

    @property
    def grid_extent(self) -> Window:
        """What the cells of boxes are counted in. In a file that takes updates, it must outlast the extent."""
        return self.frame or self.extent

    @property
    def is_plain(self) -> bool:
        """Whether each polygon is a feature, as in release 1.0."""
        return self.kind == Kind.PLAIN.value and self.geometry == "polygon"

    @property
    def has_features(self) -> bool:
        """Whether a row is all parts of a feature, as in format 2, and not one face."""
        return not self.is_plain or self.is_in_parts

    @property
    def is_compact(self) -> bool:
        """Whether it was built without the papers' tables."""
        return bool(self.settings.get("compact"))

    def is_merged(self, number: int) -> bool:
        """Whether this is the id of a feature that the source does not have."""
        if self.is_plain and self.is_in_parts:
            return bool(version_of(cast(Any, number)) > 1)
        return number > (LAST_RECORD if self.has_features else int(self.law.face_count[0]))

    def require_content(self, name: str) -> None:
        if name not in self.contents:
            lines = tr("“{layer}” has no centre lines. They come from the roads and rivers of a map of the kind cover.")
            points = tr("“{layer}” has no points of dropped faces. Build it from polygons with this version of tGAP.")
            raise TgapError((lines if name == "lines" else points).format(layer=self.name))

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
            fields=tuple(Field(**one) for one in data["fields"]),
            class_field=str(data["class_field"]),
            settings=dict(data["settings"]),
            law=law,
            kind=str(data.get("kind", cls.kind)),
            geometry=str(data.get("geometry", cls.geometry)),
            record_count=int(data.get("record_count", 0)),
            contents=tuple(map(str, data.get("contents", ()))),
            live_fields=dict(data.get("live_fields", {})),
            credit=str(data.get("credit", "")),
            frame=Window(*map(float, data["frame"])) if data.get("frame") else None,
        )
