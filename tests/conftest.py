"""The tests in `core` need no QGIS. All others get the real one."""

import importlib
import importlib.util
import os
import pkgutil

import pytest
from hypothesis import settings
from support import windows_numpy

import tgap.plugin.core

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=25)
settings.register_profile("long", deadline=None, database=None, max_examples=1000)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "seeded"))

pytest_plugins = ["support.qgis_session"] if importlib.util.find_spec("qgis") else []


def pytest_addoption(parser):
    parser.addoption("--windows-numpy", action="store_true", help="let numpy count in 32 bits, as it does on Windows")
    parser.addoption("--without-shared", action="store_true", help="skip the slow tests on large real layers")


def pytest_configure(config):
    if config.getoption("--windows-numpy"):
        for module in pkgutil.walk_packages(tgap.plugin.core.__path__, "tgap.plugin.core."):
            importlib.import_module(module.name)
        windows_numpy.apply()


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out.gpkg"
