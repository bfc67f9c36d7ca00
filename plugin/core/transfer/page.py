"""The files of the map page, and of MapLibre where that is served from here."""

from __future__ import annotations

import html
from pathlib import Path
from string import Template

from ..base.errors import TgapError
from .reply import Reply

MAPLIBRE_VERSION = "5.24.2"  # as in package.json
_PUBLIC_COPY = f"https://unpkg.com/maplibre-gl@{MAPLIBRE_VERSION}/dist/"
_DIGESTS = {
    "maplibre-gl.js": "sha384-X6kbdejl82fAIaiA17OIV7LfhWyT6rQvwuUjE6h1+vcrMM+DMjVkzy6lgHDrNksF",
    "maplibre-gl.css": "sha384-uTttxo/aOKbdE5RlD/SPzSDoDmNvGlUYPjONi2MN/b7c9HPSvW07OIuyP7uL6jxK",
}
_RESOURCES = Path(__file__).parents[3] / "resources"
_TYPES = {".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8"}


class Page:
    def __init__(self, maplibre: Path | None) -> None:
        self.files = {f"/{name}": _RESOURCES / name for name in ("view.js", "view.css")}
        self._is_local = maplibre is not None
        if maplibre is not None:
            folder = _folder_of_maplibre(maplibre)
            self.files.update({f"/{name}": folder / name for name in _DIGESTS})

    def html(self, title: str) -> Reply:
        """All its addresses are relative, so it works under any prefix."""
        script, sheet = (self._link(*one) for one in zip(("src", "href"), _DIGESTS))
        template = Template((_RESOURCES / "view.html").read_text(encoding="utf-8"))
        library = "" if self._is_local else _PUBLIC_COPY
        text = template.substitute(title=html.escape(title), script=script, sheet=sheet, library=library)
        return Reply("text/html; charset=utf-8", text.encode())

    def file(self, route: str) -> Reply:
        try:
            return Reply(_TYPES[self.files[route].suffix], self.files[route].read_bytes())
        except OSError as error:
            raise TgapError(str(error)) from error

    def _link(self, attribute: str, name: str) -> str:
        if self._is_local:
            return f'{attribute}="{name}"'
        return f'{attribute}="{_PUBLIC_COPY}{name}" integrity="{_DIGESTS[name]}" crossorigin="anonymous"'


def _folder_of_maplibre(given: Path) -> Path:
    for folder in given, given / "dist", given / "maplibre-gl/dist", given / "node_modules/maplibre-gl/dist":
        if all((folder / name).is_file() for name in _DIGESTS):
            return folder
    raise TgapError(
        f"{given} does not hold {' and '.join(_DIGESTS)}. "
        f"Get them with: npm install --prefix {given} maplibre-gl@{MAPLIBRE_VERSION}"
    )
