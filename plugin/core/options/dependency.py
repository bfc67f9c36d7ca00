"""Building needs shapely 2, which not every QGIS has. Viewing does not."""

from __future__ import annotations

import importlib.util
import os
import shlex
import sys
import sysconfig
from pathlib import Path

import numpy as np

from ..base.errors import TgapError
from ..base.interpreter import python_executable
from ..base.text import tr


class MissingShapely(TgapError):
    pass


def require_shapely() -> None:
    """Go by what it can do, as some builds call themselves "0+unknown"."""
    try:
        import shapely
    except (ImportError, OSError):
        found = tr("none")
    else:
        if hasattr(shapely, "get_parts"):
            return
        found = getattr(shapely, "__version__", "?")
    message = tr(
        "Building needs shapely 2 or later, and the version in this QGIS is: {found}. Files that are already built "
        "open without it. Run this command, and restart QGIS: {command}"
    )
    raise MissingShapely(message.format(found=found, command=as_typed(install_command())))


def install_command() -> list[str]:
    """For the Python that runs now. Its numpy must stay, since QGIS was built with it."""
    options = ["--user"] if sys.prefix == sys.base_prefix else []
    if options and Path(sysconfig.get_path("stdlib"), "EXTERNALLY-MANAGED").exists():
        options.append("--break-system-packages")
    wanted = "shapely>=2,<2.1" if np.lib.NumpyVersion(np.__version__) < "1.21.0" else "shapely>=2,<2.2"
    return [python_executable(), "-m", "pip", "install", *options, "--no-deps", "--only-binary=:all:", wanted]


def has_pip() -> bool:
    return importlib.util.find_spec("pip") is not None


def as_typed(command: list[str], *, is_windows: bool = os.name == "nt") -> str:
    """The OSGeo4W Shell knows double quotes only, and takes a bare < or > for a redirection."""
    if not is_windows:
        return shlex.join(command)
    return " ".join(f'"{word}"' if set(word) & set(" <>&()^,") else word for word in command)
