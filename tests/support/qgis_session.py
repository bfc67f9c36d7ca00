"""One real QGIS for all tests, without a display and with a profile of its own."""

import os
import subprocess
import sys
import tempfile

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ.setdefault("QGIS_PREFIX_PATH", "/usr")
_PROFILE = tempfile.TemporaryDirectory(prefix="tgap-profile-")
os.environ["QGIS_CUSTOM_CONFIG_PATH"] = os.environ["XDG_RUNTIME_DIR"] = _PROFILE.name

import pytest  # noqa: E402
from headless import exit_qgis  # noqa: E402
from qgis.analysis import QgsNativeAlgorithms  # noqa: E402
from qgis.core import QgsApplication, QgsProject  # noqa: E402

from support.files import DATA, SHARED  # noqa: E402
from support.product import build  # noqa: E402
from tgap.api import register  # noqa: E402

_application = QgsApplication([], True)
_application.initQgis()
_application.processingRegistry().addProvider(_native := QgsNativeAlgorithms())
register()


@pytest.hookimpl(trylast=True)
def pytest_unconfigure(config):
    exit_qgis()


@pytest.fixture(autouse=True)
def no_escaping_exception(monkeypatch):
    """PyQt hands an exception in a slot or an override to this hook, and carries on."""
    escaped = []
    monkeypatch.setattr(sys, "excepthook", lambda kind, error, trace: escaped.append(error))
    yield
    QgsProject.instance().clear()
    if escaped:
        raise escaped[0]


@pytest.fixture
def warnings():
    """What the layers tell the user."""
    said = []

    def note(message, tag, level):
        said.extend([message] * (tag == "tGAP"))

    QgsApplication.messageLog().messageReceived.connect(note)
    yield said
    QgsApplication.messageLog().messageReceived.disconnect(note)


@pytest.fixture(scope="session")
def shared(request):
    if not SHARED.is_dir() or request.config.getoption("--without-shared"):
        pytest.skip("needs the real layers in ../shared/data, which may not be redistributed")
    return SHARED


@pytest.fixture(scope="session")
def large(shared, tmp_path_factory):
    """The folder with habitat, communes and europe."""
    folder = tmp_path_factory.mktemp("large")
    subprocess.run([shared.parent / "unpack-data", folder], check=True)
    return folder


@pytest.fixture(scope="session")
def paper(tmp_path_factory):
    """The example of Meijers et al., built."""
    folder, path = DATA / "paper-example", tmp_path_factory.mktemp("paper") / "paper.gpkg"
    build(folder / "faces.geojson", path, CLASS_FIELD="class", COMPATIBILITY=folder / "compatibility.csv")
    return path


@pytest.fixture(scope="session")
def europe(tmp_path_factory):
    """The bundled sample, built."""
    from tgap.plugin.gui.sample import sample_layer

    folder = tmp_path_factory.mktemp("europe")
    return build(sample_layer(folder), folder / "europe_tgap.gpkg", CLASS_FIELD="igbp").path


@pytest.fixture(scope="session")
def mosaic(tmp_path_factory):
    """A built partition of 20 × 20 km, with 1,500 wiggly cells and some holes."""
    from support.partitions import wiggly_cells
    from support.product import memory_layer, saved

    polygons, classes = wiggly_cells(seed=1, count=1500, size=20_000)
    folder = tmp_path_factory.mktemp("mosaic")
    source = saved(memory_layer(polygons, kind=classes), folder / "source.shp")
    return build(source, folder / "mosaic.gpkg", CLASS_FIELD="kind").path
