"""Find the Python program that belongs to this process."""

from __future__ import annotations

import sys
from pathlib import Path


def python_executable() -> str:
    """In QGIS on Windows and macOS, `sys.executable` is QGIS itself."""
    running = Path(sys.executable or "python3")
    if running.name.lower().startswith("python"):
        return str(running)
    versioned = "python{}.{}".format(*sys.version_info)
    folders = Path(sys.prefix), Path(sys.prefix, "bin"), running.parent / "bin", running.parent
    programs = (folder / name for name in ("python.exe", versioned, "python3") for folder in folders)
    return str(next((program for program in programs if program.is_file()), "python3"))
