"""The source string of a tGAP layer: `path_or_url|detail=2|scale=50000|layer=edges|tools=source`."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass
from typing import Any
from urllib.parse import quote, unquote

from ..core.base.errors import TgapError
from ..core.base.text import tr

PROVIDER_KEY = "tgap"
_CHOICES = {"layer": ("faces", "edges", "points", "lines"), "tools": ("source", "view")}


@dataclass(frozen=True)
class LayerUri:
    location: str
    detail: float = 1.0  # 2 shows the map of half the scale denominator
    scale: float | None = None  # locked, if given
    layer: str = "faces"
    subset: str = ""  # the layer's filter, as a QGIS expression
    authcfg: str = ""  # a QGIS authentication configuration, for a URL
    tools: str = ""  # what all but draws and clicks get: "source", or "view" as with none

    @classmethod
    def parse(cls, text: str) -> LayerUri:
        location, *suffixes = re.split(r"\|(?=[a-z]+=[^|]*(?:\|[a-z]+=[^|]*)*$)", text)
        options: dict[str, Any] = {}
        for suffix in suffixes:
            key, value = suffix.split("=", 1)
            try:
                options[key] = _option(key, unquote(value))
            except ValueError as error:
                message = tr(
                    "“|{option}” is not an option of a tGAP layer. Use |detail=2, |scale=50000, |tools=source, "
                    "|layer=edges, |layer=lines or |layer=points."
                )
                raise TgapError(message.format(option=suffix)) from error
        return cls(location, **options)

    def __str__(self) -> str:
        changed = {key: value for key, value in vars(self).items() if value != getattr(_DEFAULTS, key)}
        texts = {key: quote(value, "") if isinstance(value, str) else f"{value:.12g}" for key, value in changed.items()}
        return "|".join([self.location, *(f"{key}={text}" for key, text in texts.items() if key != "location")])

    @property
    def is_remote(self) -> bool:
        return self.location.lower().startswith(("http://", "https://"))

    @property
    def gives_source(self) -> bool:
        """Whether tools get the source's features. The source has no centre lines or points of dropped faces."""
        return self.tools == "source" and self.layer in ("faces", "edges")

    def shown_scale(self, map_scale: float | None) -> float:
        """The scale whose map is shown. With no scale at all that is 0: the source."""
        return (self.scale if self.scale is not None else map_scale or 0.0) / self.detail


_DEFAULTS = LayerUri("")


def _option(key: str, value: str) -> object:
    if key in ("subset", "authcfg") or value in _CHOICES.get(key, ()):
        return value
    number = float(value)
    if math.isfinite(number) and ((key == "detail" and number > 0) or (key == "scale" and number >= 0)):
        return number
    raise ValueError(key)
