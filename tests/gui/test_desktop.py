"""The real QGIS desktop under Xvfb, and the ways to install the plugin."""

import configparser
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import zipfile

import pytest
from support.command import checkout
from support.files import DATA, ROOT, count
from support.servers import fetch, serving


def play(scenario, folder, *arguments, **variables):
    environment = {
        key: value for key, value in os.environ.items() if key not in ("QT_QPA_PLATFORM", "QGIS_CUSTOM_CONFIG_PATH")
    }
    environment.update(
        variables, PYTHONPATH=f"{ROOT / 'scripts'}:{ROOT / 'tests'}", TGAP_TEST_FOLDER=str(folder), LANG="C.UTF-8"
    )
    command = ["xvfb-run", "-a", "-s", "-screen 0 1440x960x24", "timeout", "400", ROOT / "scripts/qgis", folder]
    done = subprocess.run(
        [*command, *arguments, "--code", ROOT / "tests/gui" / scenario], env=environment, capture_output=True, text=True
    )
    assert (done.returncode, "Scenario finished" in done.stdout) == (0, True), done.stdout + done.stderr


def plugins_folder(folder):
    (plugins := folder / "profiles/default/python/plugins").mkdir(parents=True)
    return plugins


@pytest.fixture(scope="module")
def archive(tmp_path_factory):
    command = [sys.executable, ROOT / "scripts/package", tmp_path_factory.mktemp("dist")]
    return zipfile.ZipFile(subprocess.check_output(command, text=True).strip())


def test_a_users_visit(tmp_path, europe):
    with serving(europe) as url:
        play("tour.py", tmp_path, TGAP_TEST_URL=url)
    assert not list(tmp_path.glob("*abandoned*"))


def test_mishaps_around_a_build(tmp_path):
    play("mishaps.py", tmp_path)


def test_kinds_rebuilds_and_ways_to_open_a_file(tmp_path):
    play("daily_work.py", tmp_path, "--lang", "nl")


def test_saved_edits_reach_the_map(tmp_path):
    play("editing.py", tmp_path)


def test_the_zip_meets_the_rules_of_the_plugin_repository(archive):
    names = archive.namelist()
    assert {"tgap/__init__.py", "tgap/metadata.txt", "tgap/LICENSE", "tgap/resources/icon.svg"} <= set(names)
    assert [
        name for name in names if not name.startswith("tgap/") or re.search(r"tests/|scripts/|__pycache__|/\.", name)
    ] == []
    assert os.path.getsize(archive.filename) < 25e6
    metadata = configparser.ConfigParser()
    metadata.read_string(archive.read("tgap/metadata.txt").decode())
    general = metadata["general"]
    assert all(general[key] for key in ("name", "description", "author", "email", "homepage", "tracker", "repository"))
    assert (general["qgisMinimumVersion"], general["hasProcessingProvider"]) == ("3.22", "yes")
    assert general["qgisMaximumVersion"] == "4.99"
    assert "shapely" in general["about"]
    assert f'version = "{general["version"]}"' in (ROOT / "pyproject.toml").read_text()


def test_the_zip_works_in_an_empty_profile(archive, tmp_path):
    archive.extractall(plugins_folder(tmp_path))
    play("main_job.py", tmp_path)


def test_a_git_clone_works_as_a_plugin(tmp_path):
    if not (ROOT / ".git").exists():
        pytest.skip("needs the project's git repository")
    subprocess.run(
        ["git", "-c", "safe.directory=*", "clone", "--quiet", ROOT, plugins_folder(tmp_path) / "tgap"], check=True
    )
    play("main_job.py", tmp_path)


def test_qgis_process_builds_and_extracts(archive, tmp_path):
    archive.extractall(plugins_folder(tmp_path))
    environment = {**os.environ, "QGIS_CUSTOM_CONFIG_PATH": str(tmp_path), "PYTHONPATH": sysconfig.get_path("purelib")}
    environment["PATH"] = f"/usr/bin:{environment['PATH']}"

    def qgis_process(*arguments):  # Debian 12's wrapper script passes an option that the program refuses.
        subprocess.run(
            [shutil.which("qgis_process.bin") or "qgis_process", *arguments], env=environment, cwd=tmp_path, check=True
        )

    qgis_process("plugins", "enable", "tgap")
    qgis_process("run", "tgap:build", f"--INPUT={DATA / 'paper-example/faces.geojson'}", "--OUTPUT=built.gpkg")
    qgis_process("run", "tgap:extract", "--INPUT=built.gpkg", "--FACE_COUNT=3", "--OUTPUT=three.gpkg")
    assert count(tmp_path / "three.gpkg", "three") == 3


def test_the_demo_writes_three_pictures_without_a_display(tmp_path):
    said = subprocess.check_output([sys.executable, ROOT / "scripts/demo.py", "--pictures", tmp_path], text=True)
    pictures = list(tmp_path.glob("*.png"))
    assert len(pictures) == 3
    assert all(str(picture) in said and picture.stat().st_size > 20_000 for picture in pictures)


def test_pip_installs_a_server_that_needs_neither_qgis_nor_shapely(paper, tmp_path):
    (tmp_path / "checkout").mkdir()
    checkout(tmp_path / "checkout")
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    subprocess.run([tmp_path / "venv/bin/pip", "install", "--quiet", tmp_path / "checkout"], check=True)
    with serving(paper, [tmp_path / "venv/bin/tgap-serve"]) as url:
        assert fetch(url, "map?scale=100")[2].count(b'"Feature"') == 6
