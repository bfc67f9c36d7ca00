"""Tiles on demand, their TileJSON and style, and who may read them."""

import gzip
import importlib.util
import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import shapely
from headless import draw, view_of
from osgeo import osr
from qgis.core import QgsCoordinateReferenceSystem, QgsVectorTileLayer
from qgis.PyQt.QtGui import QColor
from support.files import ROOT
from support.product import build, memory_layer
from support.servers import fetch, serving
from support.tiles import decode, export

from tgap.api import wsgi_application
from tgap.plugin.core.store.read import Store

COMMAND = sys.executable, "-m", "tgap.plugin.core.transfer.serve"


@pytest.fixture(scope="module")
def url(mosaic):
    with serving(
        mosaic, (*COMMAND, "--cors", "https://Maps.example.org:443/", "--cors", "http://localhost:5173")
    ) as url:
        yield url


@pytest.fixture(scope="module")
def archive(mosaic):
    return export(mosaic, "served.mbtiles")


def test_tiles_on_demand_are_those_of_the_archive(url, archive):
    tilejson = json.loads(fetch(url, "tiles.json")[2])
    assert (tilejson["tilejson"], tilejson["maxzoom"]) == ("3.0.0", archive.zooms[-1])
    assert tilejson["vector_layers"][0]["fields"] == {"kind": "Number"}
    (template,) = tilejson["tiles"]
    for (z, x, y), data in list(archive.tiles.items())[::5]:
        route = template.format(z=z, x=x, y=y).removeprefix(url)
        status, headers, body = fetch(url, route, Accept_Encoding="gzip")
        assert (status, headers["Content-Encoding"], body) == (200, "gzip", data)
    assert (headers["Content-Type"], fetch(url, route)[2]) == (
        "application/vnd.mapbox-vector-tile",
        gzip.decompress(data),
    )
    style = json.loads(fetch(url, "style.json")[2])
    assert (style["layers"], style["sources"]["tgap"]["tiles"]) == (archive.style["layers"], [template])


def test_qgis_draws_the_archive_and_the_server_as_vector_tile_layers(url, archive):
    sources = f"type=mbtiles&url={archive.path}", f"type=xyz&url={url}tiles/{{z}}/{{x}}/{{y}}.mvt&zmin=0&zmax=13"
    layers = [QgsVectorTileLayer(source) for source in sources]
    settings, shares = view_of(layers[0], (300, 300), crs=QgsCoordinateReferenceSystem("EPSG:3857")), []
    settings.setBackgroundColor(QColor("white"))
    for layer in layers:
        settings.setLayers([layer])
        picture = draw(settings)
        shares.append(np.mean([picture.pixel(x, y) != 0xFFFFFFFF for x in range(0, 300, 5) for y in range(0, 300, 5)]))
    assert shares == pytest.approx([0.87, 0.87], abs=0.08)


@pytest.mark.parametrize(
    ("route", "status"),
    [
        ("5/0/0.mvt", 204),
        ("22/4194303/4194303.mvt", 204),
        ("0/0/0.mvt?utm_source=mail", 200),
        ("0/0/0.mvt?build=old", 409),
        *(
            (bad, 404)
            for bad in ("3/8/0.mvt", "3/0/8.mvt", "23/0/0.mvt", "3/-1/0.mvt", "a/b/c.mvt", "0/0/0.png", "0/0")
        ),
        ("9" * 500 + "/0/0.mvt", 404),
    ],
    ids=lambda value: str(value)[:25],
)
def test_an_empty_tile_is_no_error_and_a_bad_address_is(url, route, status):
    found, headers, body = fetch(url, f"tiles/{route}")
    assert (found, body == b"") == (status, status == 204)
    assert status < 400 or (json.loads(body)["error"] and headers["Cache-Control"] == "no-cache")


def test_caches_keep_tiles_until_a_rebuild_and_the_style_until_it_changes(mosaic, out):
    with serving(shutil.copy(mosaic, out)) as url:
        route = json.loads(fetch(url, "tiles.json")[2])["tiles"][0].format(z=0, x=0, y=0).removeprefix(url)
        routes = route, "tiles/0/0/0.mvt", "tiles.json", "style.json", "view", "view.js"
        headers = [fetch(url, one)[1] for one in routes]
        assert [one["Cache-Control"] for one in headers[:3]] == [
            "max-age=31536000, immutable",
            "max-age=60",
            "no-cache",
        ]

        def statuses():
            return [fetch(url, one, If_None_Match=old["ETag"])[0] for one, old in zip(routes, headers)]

        assert statuses() == [304] * 6
        Store(out).save_style("<qgis><renderer-v2")
        assert statuses() == [304, 304, 304, 200, 304, 304]
        build(memory_layer([shapely.box(0, 0, 9, 9)], "EPSG:4326"), out)
        assert statuses() == [409, 200, 200, 200, 304, 304]
        assert json.loads(fetch(url, "tiles.json")[2])["bounds"] == pytest.approx([0, 0, 9, 9], abs=1e-5)


@pytest.mark.parametrize(
    ("headers", "base"),
    [
        ({"Host": "maps.example.org"}, "http://maps.example.org"),
        (
            {"Host": "a.org", "X_Forwarded_Proto": "https", "X_Forwarded_Prefix": "/my%20maps/x/"},
            "https://a.org/my%20maps/x",
        ),
        ({"X_Forwarded_Host": "a.org:8443, inner"}, "http://a.org:8443"),
        ({"Forwarded": 'for=1.2.3.4;Proto=https;host="[::1]:8"'}, "https://[::1]:8"),
        ({"Host": "a.org", "X_Forwarded_Host": "not a host", "X_Forwarded_Prefix": "{z}"}, "http://a.org/%7Bz%7D"),
    ],
)
def test_addresses_are_those_that_a_proxy_tells(url, headers, base):
    _, replied, body = fetch(url, "tiles.json", **headers)
    assert json.loads(body)["tiles"][0].startswith(base + "/tiles/{z}/{x}/{y}.mvt")
    assert "X-Forwarded-Prefix" in replied["Vary"]


def test_the_prefix_of_a_wsgi_server_and_a_given_address(mosaic):
    request = {"REQUEST_METHOD": "GET", "PATH_INFO": "/tiles.json", "SCRIPT_NAME": "/cover", "HTTP_HOST": "a.org"}
    (body,) = wsgi_application(mosaic)(request, lambda *_: None)
    assert json.loads(body)["tiles"][0].startswith("http://a.org/cover/tiles/")
    with serving(mosaic, (*COMMAND, "--url", "https://b.org/x/")) as url:
        assert json.loads(fetch(url, "tiles.json", X_Forwarded_Host="c.org")[2])["tiles"][0].startswith(
            "https://b.org/x/tiles/"
        )
        assert "Access-Control-Allow-Origin" not in fetch(url, Origin="https://b.org")[1]


@pytest.mark.parametrize("route", ["tiles/0/0/0.mvt", "tiles/5/0/0.mvt", "style.json", "map?scale=1e7", "map"])
def test_only_the_named_origins_may_read(url, route):
    for origin, is_named in (
        ("https://maps.example.org", True),
        ("http://localhost:5173", True),
        ("https://example.org", False),
    ):
        headers = fetch(url, route, Origin=origin)[1]
        assert (headers["Access-Control-Allow-Origin"], "Origin" in headers["Vary"]) == (
            origin if is_named else None,
            True,
        )
        assert fetch(url, route, "OPTIONS", Origin=origin)[0] == (204 if is_named else 405)


@pytest.mark.parametrize(
    ("option", "value", "reason"),
    [
        ("--cors", "example.org/page", "not an origin"),
        ("--url", "example.org", "must be an address"),
        ("--maplibre", ".", "npm install"),
    ],
)
def test_a_bad_option_gets_its_reason(mosaic, option, value, reason):
    done = subprocess.run(
        [*COMMAND, mosaic, option, value], capture_output=True, text=True, timeout=60, cwd=mosaic.parent
    )
    assert (done.returncode > 0, reason in done.stderr, "Traceback" in done.stderr) == (True, True, False)


def test_the_pip_package_serves_them_without_qgis_gdal_or_shapely(mosaic, archive, tmp_path):
    """Without its extra, it says what it lacks."""
    site, copy = tmp_path / "site", tmp_path / "checkout"
    shutil.copytree(
        ROOT, copy, ignore=shutil.ignore_patterns(".*", "benchmarks", "tests", "docs", "build", "__pycache__")
    )
    subprocess.run([sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--target", site, copy], check=True)
    command = "env", f"PYTHONPATH={site}", f"PROJ_DATA={osr.GetPROJSearchPaths()[-1]}"
    command += sys.executable, "-S", site / "bin/tgap-serve"

    def provide(*packages):
        for name in packages:
            (site / name).symlink_to(Path(importlib.util.find_spec(name).origin).parent)

    provide("numpy", "waitress")
    with serving(mosaic, command) as url:
        status, _, body = fetch(url, "tiles.json")
        assert (status, "pip install pyproj" in json.loads(body)["error"]) == (501, True)
        assert [fetch(url, route)[0] for route in ("map?scale=1e6", "view", "view.js", "view.css")] == [200] * 4
    provide("pyproj", "certifi")
    with serving(mosaic, command) as url:
        z, x, y = tile = max(archive.tiles, key=lambda tile: len(archive.tiles[tile]))
        ours, theirs = (
            decode(fetch(url, f"tiles/{z}/{x}/{y}.mvt", Accept_Encoding="gzip")[2], tile),
            decode(archive.tiles[tile], tile),
        )
    assert (ours.ids, ours.values) == (theirs.ids, theirs.values)
    assert shapely.hausdorff_distance(ours.shapes, theirs.shapes).max() < 2
