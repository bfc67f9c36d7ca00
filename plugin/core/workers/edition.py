"""What a worker must share with its caller to give the same result: code, libraries and language."""

from __future__ import annotations

import ast
import hashlib
import re
import sys
from functools import cache
from pathlib import Path

from ..base.text import tr

ROOT = Path(__file__).parents[3]
_STRING = r"""(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')"""
_TRANSLATED = re.compile(rf"\btr\(\s*((?:{_STRING}\s*)+),?\s*\)")


@cache
def versions() -> dict[str, str]:
    """tGAP goes by its source, since two checkouts may have one version number."""
    import numpy
    import shapely

    return {
        "tgap": hashlib.sha256("\0".join(_sources()).encode()).hexdigest()[:12],
        "numpy": numpy.__version__,
        "shapely": shapely.__version__,
        "GEOS": shapely.geos_version_string,
    }


def differences(theirs: dict[str, str]) -> str:
    """Empty if a worker with these versions builds as this process does."""
    wording = tr("{name} {theirs} instead of {ours}")
    return ", ".join(
        wording.format(name=name, theirs=theirs.get(name, "?"), ours=ours)
        for name, ours in versions().items()
        if theirs.get(name) != ours
    )


def library_folders() -> dict[str, str]:
    """Where this process found them. Another plugin may since have put its own copy first on the path."""
    versions()
    return {name: str(Path(sys.modules[name].__path__[0]).parent) for name in ("numpy", "shapely")}


def translations() -> dict[str, str]:
    """The texts of the core in the user's language, for a worker, which has no Qt to translate them."""
    return {text: translated for text, translated in zip(_texts(), map(tr, _texts())) if translated != text}


@cache
def _texts() -> list[str]:
    return [ast.literal_eval(f"({text})") for source in _sources() for text in _TRANSLATED.findall(source)]


def _sources() -> list[str]:
    """In one order and with one kind of line end on every system."""
    files = sorted((ROOT / "plugin/core").rglob("[!.]*.py"), key=Path.as_posix)
    return [file.read_text(encoding="utf-8") for file in files]
