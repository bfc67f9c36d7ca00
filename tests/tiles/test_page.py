"""The map page, in Chromium."""

import io
import json
import re
import subprocess
import sys
import threading
from wsgiref.simple_server import WSGIRequestHandler, make_server

import pytest
from PIL import Image
from qgis.core import QgsPalLayerSettings, QgsVectorLayerSimpleLabeling
from qgis.PyQt.QtGui import QColor
from shapely import box
from support.browser import MAPLIBRE, chromium, page_in, settle
from support.files import ROOT
from support.product import build, memory_layer

from tgap.plugin.core.transfer.server import Application
from tgap.plugin.styling.symbols import categorized

MARKUP = '<img src="x" onerror="document.title = 1"> & <b>bold</b>'


def two_fields(path, colour="#2255cc"):
    layer = memory_layer([box(0, 0, 2, 2), box(2, 0, 4, 2)], "EPSG:4326", use=["wood", MARKUP], note=["", MARKUP])
    layer.setRenderer(categorized("use", [("wood", "Wood", QColor("#22aa44")), (MARKUP, MARKUP, QColor(colour))]))
    labels = QgsPalLayerSettings()
    labels.fieldName = "use"
    layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
    layer.setLabelsEnabled(True)
    layer.setName("<i>Fields</i> $1")
    metadata = layer.metadata()
    metadata.setRights([f"© {MARKUP}"])
    layer.setMetadata(metadata)
    return build(layer, path).path


def colour_at(page, longitude, latitude):
    point = page.evaluate(f"map.project([{longitude}, {latitude}])")
    picture = Image.open(io.BytesIO(page.screenshot(scale="css"))).convert("RGB")
    return "#" + bytes(picture.getpixel((round(point["x"]), round(point["y"])))).hex()


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


class Quiet(WSGIRequestHandler):
    def log_message(self, *_):
        return


def test_on_a_desktop_behind_a_proxy_that_tells_nothing(browser, out):
    application = Application(two_fields(out), maplibre=MAPLIBRE)

    def proxy(environ, start_response):
        assert environ["PATH_INFO"].startswith("/maps/fields/")
        return application({**environ, "PATH_INFO": environ["PATH_INFO"].removeprefix("/maps/fields")}, start_response)

    with make_server("127.0.0.1", 0, proxy, handler_class=Quiet) as server, page_in(browser) as page:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page.goto(f"http://127.0.0.1:{server.server_port}/maps/fields/view")
        settle(page)
        assert [colour_at(page, x, 0.3) for x in (1, 3)] == ["#22aa44", "#2255cc"]
        assert page.locator("#legend li").all_inner_texts() == ["Wood", MARKUP]
        assert page.evaluate("map.queryRenderedFeatures().some(({ layer }) => layer.type === 'symbol')")
        assert re.fullmatch(r"\d+\skm", page.inner_text(".maplibregl-ctrl-scale"))
        assert f"© {MARKUP}" in page.text_content(".maplibregl-ctrl-attrib")

        page.mouse.click(600, 400)
        assert page.locator(".values td").all_inner_texts() == ["2", MARKUP, MARKUP]
        assert (page.title(), page.locator("img, b, i").count()) == ("<i>Fields</i> $1", 0)

        page.evaluate("void map.jumpTo({ center: [3, 1], zoom: 9 })")
        settle(page, "location.hash === '#9/1/3' && map.loaded()")
        page.reload()
        settle(page)
        assert page.evaluate("[map.getZoom(), map.getCenter().lng]") == [9, 3]

        two_fields(out, "#cc2222")
        page.evaluate("void map.jumpTo({ center: [3, 1], zoom: 6 })")
        settle(page, "document.querySelector('#legend [fill=\"#cc2222\"]') && map.loaded()")
        assert colour_at(page, 3, 0.1) == "#cc2222"
        page.errors[:] = [error for error in page.errors if "409" not in error]
        server.shutdown()


def test_on_a_phone_from_the_printed_address_with_the_pinned_maplibre(browser, out):
    """The installed package stands in for the public copy. Chromium checks it against the page's digests."""
    version = json.loads((ROOT / "package.json").read_text())["dependencies"]["maplibre-gl"]
    command = sys.executable, "-m", "tgap.plugin.core.transfer.serve", two_fields(out), "--port", "0"

    def from_package(route):
        route.fulfill(path=MAPLIBRE / route.request.url.split("/")[-1], headers={"Access-Control-Allow-Origin": "*"})

    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            _, address = server.stdout.readline(), server.stdout.readline().split()[-1]
            with page_in(browser, 360, 640, is_mobile=True, has_touch=True) as page:
                page.route(f"https://*/maplibre-gl@{version}/dist/*", from_package)
                page.goto(address)
                settle(page)
                assert not page.locator("#legend li").first.is_visible()
                page.touchscreen.tap(250, 320)
                popup = page.locator(".maplibregl-popup").bounding_box()
                assert (
                    0 <= popup["x"] < popup["x"] + popup["width"] <= 360 == page.evaluate("document.body.scrollWidth")
                )
                page.tap("#legend summary")
                assert page.locator("#legend li").first.is_visible()
            with page_in(browser) as page:
                page.route("https://**", lambda route: route.abort())
                page.goto(address)
                assert "--maplibre" in page.inner_text("#message")
                page.errors.clear()
        finally:
            server.terminate()
