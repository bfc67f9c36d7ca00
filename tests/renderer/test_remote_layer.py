"""A layer on a URL is the layer on the file; on a canvas it comes coarse first and survives a bad line."""

import shutil
import threading

import pytest
from qgis.core import (
    QgsApplication,
    QgsAuthMethodConfig,
    QgsNetworkAccessManager,
    QgsProject,
    QgsRectangle,
    QgsSettings,
)
from qgis.gui import QgsMapCanvas
from qgis.PyQt import sip
from qgis.PyQt.QtGui import QColor
from shapely import box
from support.drawing import pixels, render, settings_for, share_of_background, share_that_differs
from support.product import build, map_of, memory_layer, tgap_layer, wait_until
from support.servers import Proxy, serving

from tgap.plugin.renderer import network

SEA = 0.35  # The share of the canvas that has no faces is below this.


@pytest.fixture(scope="module")
def url(europe):
    with serving(europe) as address:
        yield address


@pytest.fixture
def proxy(url):
    with Proxy(url) as server:
        yield server


@pytest.fixture
def canvas(proxy):
    """It shows the remote layer, and has not drawn yet."""
    canvas, layer = QgsMapCanvas(), QgsProject.instance().addMapLayer(tgap_layer(proxy.url, "|detail=4"))
    canvas.resize(600, 400)
    canvas.setCanvasColor(QColor("magenta"))
    canvas.setDestinationCrs(layer.crs())
    canvas.setPreviewJobsEnabled(True)
    canvas.show()
    QgsApplication.processEvents()
    canvas.setLayers([layer])
    canvas.setExtent(QgsRectangle(0, 42, 30, 58))
    yield canvas
    canvas.setLayers([])
    canvas.stopRendering()
    sip.delete(canvas)


def on(canvas):
    return pixels(canvas.viewport().grab().toImage())


def difference_from_file(canvas, path):
    settings, local = canvas.mapSettings(), tgap_layer(path, "|detail=4")
    full = settings_for(
        local, settings.visibleExtent(), size=(settings.outputSize().width(), settings.outputSize().height())
    )
    full.setOutputDpi(settings.outputDpi())
    full.setExpressionContext(settings.expressionContext())
    return share_that_differs(on(canvas), render(full))


def wait_for_full_detail(canvas, path):
    wait_until(lambda: not canvas.isDrawing() and difference_from_file(canvas, path) < 0.002, 15)


def test_it_is_the_same_layer_as_the_file(europe, url):
    for suffix in "|scale=20000000", "|scale=20000000|layer=edges":
        remote, local = tgap_layer(url, suffix), tgap_layer(europe, suffix)
        assert (remote.crs(), remote.extent(), remote.fields()) == (local.crs(), local.extent(), local.fields())
        for request in [], [QgsRectangle(5, 45, 8, 47)], [sorted(local.allFeatureIds())[::200]], ["$id % 50 = 0"]:
            found, expected = (
                {f.id(): (f.attributes(), f.geometry().length()) for f in layer.getFeatures(*request)}
                for layer in (remote, local)
            )
            assert expected
            assert found == {key: (row, pytest.approx(length)) for key, (row, length) in expected.items()}
    assert tgap_layer(url).uniqueValues(2) == tgap_layer(europe).uniqueValues(2)


def test_a_draw_without_a_canvas_waits_for_the_full_detail_in_the_same_style(europe, url):
    layers = tgap_layer(url, "|detail=8"), tgap_layer(europe, "|detail=8")
    assert share_that_differs(*(render(settings_for(layer)) for layer in layers)) < 0.001


def test_the_canvas_shows_a_coarse_complete_map_and_refines_it(canvas, proxy, europe):
    proxy.gate = threading.Semaphore(1)
    canvas.refresh()
    wait_until(lambda: not canvas.isDrawing() and share_of_background(on(canvas)) < SEA)
    assert difference_from_file(canvas, europe) > 0.02
    proxy.gate.release(100)
    wait_for_full_detail(canvas, europe)
    asked = len(proxy.routes)
    canvas.refreshAllLayers()
    wait_until(canvas.isDrawing)
    wait_for_full_detail(canvas, europe)
    assert len(proxy.routes) == asked


def test_a_new_zoom_does_not_wait_for_the_old_request(canvas, proxy, europe):
    proxy.gate, asked = threading.Semaphore(1), len(proxy.routes)
    canvas.refresh()
    wait_until(lambda: len(proxy.routes) == asked + 2)
    stuck, proxy.gate = proxy.gate, threading.Semaphore(100)
    canvas.zoomByFactor(0.3)
    wait_for_full_detail(canvas, europe)
    stuck.release()


@pytest.mark.parametrize("fault", ["down", "cut", "garbage", "error", "silent"])
def test_the_last_good_map_stays_one_message_says_why_and_it_recovers(
    canvas, proxy, europe, warnings, monkeypatch, fault
):
    monkeypatch.setattr(network, "PATIENCE", 1.0)
    canvas.refresh()
    wait_for_full_detail(canvas, europe)
    proxy.fault, asked = fault, len(proxy.routes)
    canvas.zoomByFactor(0.4)
    wait_until(lambda: warnings and len(proxy.routes) > asked + 1 and not canvas.isDrawing())
    assert share_of_background(on(canvas)) < SEA
    proxy.fault = None
    wait_for_full_detail(canvas, europe)
    assert [proxy.url in message for message in warnings] == [True]


def test_an_address_that_does_not_answer_gives_an_invalid_layer_and_the_reason(proxy):
    proxy.fault = "down"
    layer = tgap_layer(proxy.url)
    assert not layer.isValid()
    assert "Check the address" in layer.dataProvider().error().summary()


def test_a_rebuilt_file_on_the_server_is_followed(mosaic, paper, out):
    with serving(shutil.copy(mosaic, out)) as url:
        layer = tgap_layer(url)
        build(memory_layer([box(0, 0, 900, 900)], kind=[7.0]), out)
        assert map_of(layer.getFeatures()).values("kind") == [7]
        shutil.copy(paper, out)
        wait_until(lambda: list(layer.getFeatures(QgsRectangle(-1e7, -1e7, 1e7, 1e7))) and layer.uniqueValues(1) != {7})
        wait_until(lambda: "class" in layer.fields().names())
        assert len(list(layer.getFeatures())) == 6


def test_the_proxy_setting_of_qgis_holds(proxy, url):
    settings = QgsSettings()
    values = {"proxyEnabled": True, "proxyHost": "127.0.0.1", "proxyPort": proxy.server_port, "proxyType": "HttpProxy"}
    for key, value in values.items():
        settings.setValue(f"proxy/{key}", value)
    QgsNetworkAccessManager.instance().setupDefaultProxyAndCache()
    try:
        assert tgap_layer(url.replace("127.0.0.1", "localhost")).isValid()
    finally:
        settings.remove("proxy")
        QgsNetworkAccessManager.instance().setupDefaultProxyAndCache()
    assert proxy.headers[0][0].startswith("http://localhost")


def test_an_authentication_configuration_is_used(proxy):
    manager, config = QgsApplication.authManager(), QgsAuthMethodConfig("Basic")
    assert manager.setMasterPassword("for this test", True)
    config.setName("test")
    config.setConfigMap({"username": "a", "password": "b"})
    assert manager.storeAuthenticationConfig(config)[0]
    assert tgap_layer(proxy.url, f"|authcfg={config.id()}").isValid()
    assert {headers["Authorization"] for _, headers in proxy.headers} == {"Basic YTpi"}
