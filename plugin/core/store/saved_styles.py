"""The styles that a user has saved in a built file, which a new build of it must not lose."""

from __future__ import annotations

from pathlib import Path

from ..base.errors import TgapError
from ..options.recipe import digest
from .read import Store

FACES = "faces"  # the content that every file has


def changed_styles(path: Path, geometry: str) -> dict[str, str]:
    """The styles in an earlier build that the user saved there. In a file with no recipe, any may be."""
    try:
        store = Store(path)
        stored = {FACES: store.style(), **{name: store.content(name).style() for name in store.description.contents}}
        digests = store.recipe().get("style_digests", {})
    except TgapError:
        return {}
    fits = store.description.geometry == geometry
    return {name: qml for name, qml in stored.items() if fits and qml and digest(qml) != digests.get(name)}
