"""The conditions of Windows and macOS, as far as Linux can make them."""

import ast
import os
import shutil
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import pytest
from qgis.core import QgsProject, QgsVectorLayer
from shapely import box
from support.files import ROOT, count
from support.product import Log, build, memory_layer, run, tgap_layer

from tgap.plugin.core.options.dependency import as_typed
from tgap.plugin.core.store.read import Store

ROW = [box(x, 0, x + 100, 100) for x in (0, 100, 200)]
OLDEST = "numpy==1.20.*", "shapely==2.0.*", "pytest", "hypothesis", "waitress"
BIT_TWIDDLERS = {"arrays.py", "codec.py", "hilbert.py"}


def run_tests(python, *arguments, **variables):
    command = [python, "-m", "pytest", "-q", "-c", "tests/pytest.ini", *arguments]
    done = subprocess.run(command, cwd=ROOT, env={**os.environ, **variables}, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_only_the_array_helpers_shift_bits():
    shifting = {
        path.name
        for path in ROOT.glob("plugin/**/*.py")
        if any(isinstance(node, ast.LShift) for node in ast.walk(ast.parse(path.read_bytes())))
    }
    assert shifting == BIT_TWIDDLERS


def test_building_and_viewing_with_the_integers_of_windows():
    suites = "core", "processing/test_structure.py", "processing/test_exports.py", "renderer/test_layer.py"
    run_tests(sys.executable, "--windows-numpy", "--without-shared", *(f"tests/{suite}" for suite in suites))


def oldest_python():
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    for python in [*sorted(pyenv.glob("versions/3.9.*/bin/python")), shutil.which("python3.9")]:
        if python and subprocess.run([python, "-c", "import ensurepip"], capture_output=True).returncode == 0:
            return python
    pytest.skip("needs Python 3.9, as in QGIS for macOS, and neither the system nor pyenv has it")


def test_the_core_on_python_3_9_with_numpy_1_20_and_shapely_2_0():
    venv = ROOT / ".venv/oldest"
    if not (venv / "bin/pytest").exists():
        subprocess.run([oldest_python(), "-m", "venv", "--clear", venv], check=True)
        subprocess.run([venv / "bin/pip", "install", "--quiet", "--only-binary=:all:", *OLDEST], check=True)
    run_tests(venv / "bin/python", "tests/core", PYTHONPATH=str(ROOT / ".venv/link"))


def test_the_install_command_is_quoted_for_the_shell_of_windows():
    command = ["C:\\Program Files\\QGIS\\python.exe", "-m", "pip", "install", "shapely>=2,<2.2"]
    assert (
        as_typed(command, is_windows=True) == '"C:\\Program Files\\QGIS\\python.exe" -m pip install "shapely>=2,<2.2"'
    )


@pytest.fixture
def windows_files(monkeypatch):
    """No file can be replaced or moved while this process has it open."""
    replace = os.replace

    def strict_replace(new, old):
        files = [os.stat(path) for path in (old, new) if os.path.exists(path)]
        for descriptor in range(4096):
            is_open = False
            with suppress(OSError):
                is_open = any(os.path.samestat(os.fstat(descriptor), file) for file in files)
            if is_open:
                raise PermissionError(13, "Access is denied")
        replace(new, old)

    monkeypatch.setattr(os, "replace", strict_replace)


def test_a_rebuild_waits_for_a_draw_and_for_a_program_that_lets_go(out, windows_files):
    layer = QgsProject.instance().addMapLayer(tgap_layer(build(memory_layer(ROW[:2]), out).path))
    half_read = layer.getFeatures()
    next(half_read)
    is_reading = threading.Event()

    def read_for_a_while():
        with Store(out).connection(), out.open("rb"):
            is_reading.set()
            threading.Event().wait(1)

    threading.Thread(target=read_for_a_while).start()
    is_reading.wait()
    assert build(memory_layer(ROW), out).results["OUTPUT"] == str(out)
    assert (layer.featureCount(), os.listdir(out.parent)) == (3, [out.name])


def test_a_build_that_cannot_take_its_name_is_kept_under_another(out, windows_files):
    before = build(memory_layer(ROW[:2]), out).path.read_bytes()
    with out.open("rb"):
        built = build(memory_layer(ROW), out)
    kept = out.with_name("out_2.gpkg")
    assert (built.results["OUTPUT"], tgap_layer(kept).featureCount(), out.read_bytes()) == (str(kept), 3, before)
    assert f"The result is in {kept}" in built.results["NOTES"]
    assert str(kept) in built.log


@pytest.mark.parametrize("is_windows", [False, True])
def test_a_second_export_shows_on_the_map(out, request, is_windows):
    if is_windows:
        request.getfixturevalue("windows_files")
    exported, project = out.with_name("series.gpkg"), QgsProject.instance()
    run("tgap:export", INPUT=build(memory_layer(ROW[:2]), out).path, FORM=3, SCALES="100, 200", OUTPUT=exported)
    layers = [QgsVectorLayer(f"{exported}|layername=scale_{scale}", str(scale)) for scale in (100, 200)]
    layer, _ = project.addMapLayers(layers)
    assert len(list(layer.getFeatures())) == 2
    log = Log()
    run("tgap:export", log, INPUT=build(memory_layer(ROW), out).path, FORM=3, SCALES="100", OUTPUT=exported)
    assert (len(list(layer.getFeatures())), layer.featureCount(), layer.extent().width()) == (3, 3, 300)
    assert (list(project.mapLayers().values()), count(exported, "scale_100"), log.text) == ([layer], 3, "")
