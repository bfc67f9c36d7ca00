"""`tgap-build` as pip installs it, in a Python that has no QGIS."""

import os
import shutil
import subprocess
import sys
from functools import cache
from tempfile import TemporaryDirectory

import shapely

from .core import map_at
from .files import ROOT, sql

VENV = ROOT / ".venv/command"
PACKAGED = "__init__.py", "api.py", "plugin", "resources", "pyproject.toml", "README.md", "LICENSE"
ENVIRONMENT = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "PG"))}


def checkout(folder):
    """A copy for pip to leave its build folders in."""
    for name in PACKAGED:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, f"{folder}/{name}", ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / name, folder)
    return folder


def pip(venv, *arguments):
    done = subprocess.run(
        [venv / "bin/python", "-m", "pip", *arguments], capture_output=True, text=True, env=ENVIRONMENT
    )
    assert done.returncode == 0, done.stdout + done.stderr


@cache
def program():
    """The dependencies are kept from run to run."""
    if not (VENV / "bin/pip").exists():
        subprocess.run([sys.executable, "-m", "venv", "--clear", VENV], check=True)
    with TemporaryDirectory() as folder:
        pip(VENV, "wheel", "--no-deps", "--wheel-dir", folder, checkout(folder))
        (wheel,) = [f"{folder}/{name}" for name in os.listdir(folder) if name.endswith(".whl")]
        pip(VENV, "uninstall", "--yes", "tgap")
        pip(VENV, "install", f"{wheel}[build,dask]")
    return VENV / "bin/tgap-build"


def attempt(*arguments, **variables):
    command = [program(), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300, env={**ENVIRONMENT, **variables})


def tgap_build(source, output, *arguments, **variables):
    done = attempt(source, output, *arguments, **variables)
    assert done.returncode == 0, done.stderr
    return done


def refusal(*arguments):
    done = attempt(*arguments)
    assert done.returncode in (1, 2) and "Traceback" not in done.stderr, done.stderr
    return done.stdout + done.stderr


def assert_same_maps(one, other, scales=(0, 30_000, 100_000, 400_000)):
    """Two versions of numpy may differ in the last digit of a logarithm, and two of zlib in how they pack."""
    assert sql(one, "SELECT * FROM tgap_attributes") == sql(other, "SELECT * FROM tgap_attributes")
    for scale in scales:
        ours, theirs = map_at(one, scale), map_at(other, scale)
        assert ours.ids == theirs.ids and shapely.equals_exact(ours.polygons, theirs.polygons, 1e-6).all()
