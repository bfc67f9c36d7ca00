"""Find the Python program that belongs to this process."""

from __future__ import annotations

import sys
from pathlib import Path


def python_executable() -> str:
    """In QGIS, `sys.executable` is QGIS itself on Windows and macOS, and on Linux the first python3 on the PATH."""
    running = Path(sys.executable or "python3")
    is_python = running.name.lower().startswith("python")
    own = Path(sys.prefix), Path(sys.prefix, "bin"), Path(sys.prefix, "Scripts")
    if is_python and running.parent in own:
        return str(running)
    versioned = "python{}.{}".format(*sys.version_info)
    folders = *own, running.parent / "bin", running.parent
    programs = (folder / name for folder in folders for name in ("python.exe", versioned, "python3"))
    return str(next((program for program in programs if program.is_file()), running if is_python else "python3"))
