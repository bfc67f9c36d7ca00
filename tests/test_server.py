"""The real server on loopback, and the client that pools its increments."""

import gzip
import json
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import urlencode

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from shapely.geometry import shape
from support.oracle import assert_partition
from support.product import build, extract
from support.servers import PlainTransport, fetch, serving

from tgap.api import wsgi_application
from tgap.plugin.core.base.errors import Rebuilt
from tgap.plugin.core.base.geometry import Window
from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.core.store.read import Store
from tgap.plugin.core.transfer.client import Client
from tgap.plugin.core.transfer.wire import decode_pages
from tgap.plugin.core.view.faces import clipped_faces, drawing_frame
from tgap.plugin.core.view.increments import View


@pytest.fixture(scope="module")
def url(mosaic):
    with serving(mosaic) as address:
        yield address


def picture(source, window, cut):
    shapes = clipped_faces(source, window, cut)
    rows = zip(shapes.faces.id.tolist(), shapes.wkb, source.attributes(shapes.faces, [0]))
    return {face: (shapely.normalize(shapely.from_wkb(bytes(wkb))).wkb, tuple(row)) for face, wkb, row in rows}


moves = st.tuples(
    st.integers(-1000, 19_000),
    st.integers(-1000, 19_000),
    st.sampled_from([30, 800, 5000, 25_000]),
    st.sampled_from([1000, 40_000, 90_000, 300_000, 2_000_000]),
    st.booleans(),
)


@given(st.lists(moves, min_size=1, max_size=8), st.sampled_from([100_000, 128_000_000]))
def test_any_series_of_zooms_and_pans_gives_the_maps_of_direct_queries(mosaic, url, path, memory):
    store, client = Store(mosaic), Client(PlainTransport(url), memory)
    for x, y, size, scale, is_coarse_first in path:
        window, cut = Window(x, y, x + size, y + size), store.description.law.at_scale(scale)
        reached = client.refine(View(drawing_frame(client, window), cut), UNWATCHED) if is_coarse_first else cut
        for one in reached, cut:
            assert picture(client, window, one) == picture(store, window, one)
        assert len(client.memory.views) == 1 or sum(held.nbytes for held in client.memory.views) <= memory


def test_a_revisit_asks_nothing_and_requests_do_not_grow(mosaic, url):
    client = Client(transport := PlainTransport(url))
    cut = client.description.law.at_scale(50_000)
    windows = [Window(x, x, x + 4000, x + 4000) for x in np.linspace(1000, 5000, 60).tolist()]
    for window in windows:
        clipped_faces(client, window, cut)
    asked = len(transport.routes)
    for window in windows:
        clipped_faces(client, window, cut)
    assert len(transport.routes) == asked
    assert max(route.count("have=") for route in transport.routes) == 12


def test_a_small_pan_moves_little(url):
    client = Client(transport := PlainTransport(url))
    cut, sizes = client.description.law.at_scale(1000), []
    for x in 2000, 2200:
        before = transport.received
        clipped_faces(client, Window(x, 2000, x + 14_000, 16_000), cut)
        sizes.append(transport.received - before)
    assert sizes[1] < sizes[0] / 5


def test_pushing_gives_the_pages_of_polling_coarse_first(url):
    pushed = list(decode_pages(fetch(url, "stream?scale=1000")[2]))
    assert len(pushed) > 1
    assert [page.step for page in pushed] == sorted({page.step for page in pushed}, reverse=True)
    assert [page.is_last for page in pushed] == [False] * (len(pushed) - 1) + [True]
    polled = b"".join(fetch(url, f"increments?scale=1000&page={page}")[2] for page in range(len(pushed)))
    assert polled == fetch(url, "stream?scale=1000")[2]
    ids = np.concatenate([page.change.vertices[0] for page in pushed])
    assert len(set(ids)) == len(ids)


def test_a_limit_stops_at_a_complete_map_of_so_many_faces(url):
    assert len(json.loads(fetch(url, "map?scale=1000&limit=100")[2])["features"]) == 100
    (page,) = decode_pages(fetch(url, "increments?scale=1000&limit=100&coarse=0")[2])
    assert len(page.change.faces[0]) == 100


def test_geojson_is_the_map_of_the_window(mosaic, url):
    _, headers, body = fetch(url, "map?bbox=2000,2000,9000,7000&scale=100000", Accept_Encoding="gzip")
    data, whole = json.loads(gzip.decompress(body)), extract(mosaic, SCALE=100_000)
    union = assert_partition([shape(feature["geometry"]) for feature in data["features"]])
    assert union.area == pytest.approx((shapely.union_all(whole.polygons) & shapely.box(2e3, 2e3, 9e3, 7e3)).area, 1e-3)
    kind_of = dict(zip(whole.ids, whole.values("kind")))
    assert all(feature["properties"]["kind"] == kind_of[feature["id"]] for feature in data["features"])
    assert (headers["Content-Type"], data["crs"]["properties"]["name"][-5:]) == ("application/geo+json", "28992")


@pytest.mark.parametrize(
    ("route", "status", "reason"),
    [
        ("map", 400, "scale or step"),
        ("map?scale=nan", 400, "scale must be"),
        ("map?scale=-1", 400, "above 0"),
        ("map?scale=1&bbox=1,2,3", 400, "4 numbers"),
        ("map?scale=1&bbox=3,3,1,1", 400, "order"),
        ("map?scale=1&limit=0.5", 400, "whole number"),
        ("map?scale=1&file=other.gpkg", 400, "Unknown parameter"),
        ("increments?scale=1&" + "have=0,0,1,1,0&" * 13, 400, "at most 12"),
        ("increments?scale=1&page=99", 404, "no such page"),
        ("increments?scale=1&build=old", 409, "rebuilt"),
        ("locate?faces=" + "1," * 3000, 414, "longer than"),
        ("values?field=nothing", 400, "one of: kind"),
        ("map?scale=1&content=rivers", 404, "no content 'rivers'"),
        ("members?" + "id=1&" * 21, 400, "1 to 20 times"),
        ("members?id=1,2", 400, "id must be a number"),
        ("source.shp", 404, "no such route"),
        ("../mosaic.gpkg", 404, "no such route"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_request_gets_its_reason(url, route, status, reason):
    found, _, body = fetch(url, route)
    assert (found, reason in json.loads(body)["error"]) == (status, True)


def test_it_is_read_only_and_on_loopback(url):
    assert fetch(url, "map?scale=1", "DELETE")[0] == 405
    assert url.startswith("http://127.0.0.1:")


@given(
    st.sampled_from(["map", "increments", "stream", "locate", "values"]),
    st.dictionaries(
        st.sampled_from(["scale", "step", "bbox", "have", "limit", "page", "faces", "edges", "field"]),
        st.sampled_from(["0", "7", "1e14", "-1", "", "kind", "0,0,0,0", "-1e14,-1e14,1e14,1e14", "5,5,9,9,1e9"]),
        max_size=3,
    ),
)
def test_no_query_is_a_server_error(url, route, query):
    assert fetch(url, f"{route}?{urlencode(query)}")[0] < 500


def test_too_much_at_once_is_refused_and_the_client_asks_in_parts(large, out):
    build(large / "communes.gpkg", out)
    with serving(out) as url:
        assert fetch(url, "map?scale=1")[0] == 413
        client = Client(PlainTransport(url))
        assert len(client.faces(client.description.extent, client.description.law.at_scale(1), UNWATCHED)) > 35_357


def test_work_stops_when_the_client_hangs_up(mosaic):
    gone = []
    request = {"REQUEST_METHOD": "GET", "PATH_INFO": "/stream", "QUERY_STRING": "scale=1000"}
    body = wsgi_application(mosaic)({**request, "waitress.client_disconnected": lambda: gone}, lambda *_: None)
    (first,) = decode_pages(next(body))
    gone.append(True)
    assert (first.is_last, list(body)) == (False, [])


@pytest.mark.parametrize(
    ("accepted", "coding"),
    [("gzip;q=0", None), ("br, GZIP ; q=0.0", None), ("*", "gzip"), ("*, gzip;q=0", None), ("gzip;q=0.5", "gzip")],
)
def test_gzip_goes_only_to_who_accepts_it(url, accepted, coding):
    assert fetch(url, Accept_Encoding=accepted)[1].get("Content-Encoding") == coding


def test_a_star_matches_whatever_there_is(url):
    routes = "", "style", "map?scale=900000", "map?scale=none", "nowhere"
    assert [fetch(url, route, If_None_Match="*")[0] for route in routes] == [304, 304, 304, 400, 404]


def test_a_rebuilt_file_is_noticed(mosaic, paper, out):
    with serving(shutil.copy(mosaic, out)) as url:
        client, validator = Client(PlainTransport(url)), fetch(url)[1]["ETag"]
        assert fetch(url, If_None_Match=validator)[0] == 304
        shutil.copy(paper, out)
        assert fetch(url, If_None_Match=validator)[0] == 200
        with pytest.raises(Rebuilt):
            client.faces(client.description.extent, client.description.law.at_scale(1), UNWATCHED)
        assert client.current().description.law.face_count[0] == 6


def test_twenty_clients_and_two_replicas(mosaic, url):
    store = Store(mosaic)

    def visit(number):
        client = Client(transport := PlainTransport(url))
        for scale, transport.url in (400_000, url), (100_000, replica), (20_000, url):
            window = Window(number * 500, 0, number * 500 + scale / 10, scale / 10)
            cut = store.description.law.at_scale(scale)
            assert picture(client, window, cut) == picture(store, window, cut)

    with serving(mosaic) as replica, ThreadPoolExecutor(20) as pool:
        assert len(list(pool.map(visit, range(20)))) == 20


def test_the_command_names_a_file_that_is_wrong(out):
    command = [sys.executable, "-m", "tgap.plugin.core.transfer.serve", out]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, "does not exist" in done.stderr, "Traceback" in done.stderr) == (1, True, False)
