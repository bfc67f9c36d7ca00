"""A project with vario-scale layers in the real QGIS Server, with the plugin installed from its zip."""

import io
import json
import os
import shutil
import socket
import subprocess
import sys
import time
import zipfile
from contextlib import suppress
from urllib.parse import urlencode

import numpy as np
import pytest
import shapely
from PIL import Image
from qgis.core import QgsFillSymbol, QgsProject, QgsProperty, QgsSingleSymbolRenderer, QgsSymbolLayer
from support.features import build_map
from support.files import ROOT
from support.product import extract, tgap_layer
from support.servers import fetch
from support.tiles import transformed

SIZE = 300  # pixels of 0.28 mm
LAYERS = {"plain": "", "tools": "|tools=source"}
FEATURES = {"town": ("town", ""), "roads": ("town", "lines"), "streets": ("lines", ""), "places": ("points", "")}


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return {name: build_map(name, tmp_path_factory.mktemp(name)) for name in ("town", "lines", "points")}


@pytest.fixture(scope="module")
def wms(mosaic, files, tmp_path_factory):
    if not shutil.which("qgis_mapserver"):
        pytest.skip("needs QGIS Server, which scripts/test installs")
    folder, project = tmp_path_factory.mktemp("server"), QgsProject()
    packed = subprocess.run([sys.executable, ROOT / "scripts/package", folder], capture_output=True, text=True)
    with zipfile.ZipFile(packed.stdout.strip()) as archive:
        archive.extractall(folder / "plugins")
    for name, suffix in LAYERS.items():
        project.addMapLayer(layer := tgap_layer(mosaic, suffix)).setName(name)
        symbol = QgsFillSymbol.createSimple({"outline_style": "no"})
        colour = QgsProperty.fromExpression("color_rgb(face_id % 256, face_id // 256, 0)")
        symbol.symbolLayer(0).setDataDefinedProperty(QgsSymbolLayer.PropertyFillColor, colour)
        layer.setRenderer(QgsSingleSymbolRenderer(symbol))
    for name, (file, content) in FEATURES.items():
        project.addMapLayer(tgap_layer(files[file], f"|layer={content}" * bool(content) + "|tools=source")).setName(
            name
        )
    project.setCrs(layer.crs())
    assert project.write(str(folder / "map.qgz"))
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = f"127.0.0.1:{probe.getsockname()[1]}"

    def ask(request, **parameters):
        query = urlencode({"SERVICE": "WMS", "VERSION": "1.3.0", "REQUEST": request, **parameters})
        status, _, body = fetch(f"http://{address}", f"?{query}")
        assert status == 200, body
        return body

    variables = {"QGIS_PLUGINPATH": str(folder / "plugins"), "QGIS_PROJECT_FILE": str(folder / "map.qgz")}
    variables |= {"QGIS_SERVER_PARALLEL_RENDERING": "1", "QGIS_SERVER_LOG_LEVEL": "1", "PATH": "/usr/bin:/bin"}
    with subprocess.Popen(["qgis_mapserver", address], env=os.environ | variables, cwd=folder) as server:
        try:
            for _ in range(600):
                with suppress(ConnectionError):
                    assert b"<Name>tools</Name>" in ask("GetCapabilities")
                    break
                time.sleep(0.1)
            yield ask
        finally:
            server.kill()


def view(layer, scale, x=4000, y=4000):
    side = scale * SIZE * 0.00028
    bbox = x - side / 2, y - side / 2, x + side / 2, y + side / 2
    parameters = {"LAYERS": layer, "CRS": "EPSG:28992", "BBOX": ",".join(map(str, bbox)), "WIDTH": SIZE, "HEIGHT": SIZE}
    return parameters, lambda i, j: (bbox[0] + (i + 0.5) * side / SIZE, bbox[3] - (j + 0.5) * side / SIZE)


def drawn_ids(wms, parameters):
    """The face at each pixel, by column and row. The style gives each its own colour."""
    picture = Image.open(io.BytesIO(wms("GetMap", FORMAT="image/png", **parameters))).convert("RGB")
    return (np.array(picture) @ [1, 256, 65536]).T


def id_at(wms, parameters, i, j):
    click = {"QUERY_LAYERS": parameters["LAYERS"], "INFO_FORMAT": "application/json", "I": i, "J": j}
    return json.loads(wms("GetFeatureInfo", **parameters, **click))["features"][0]["properties"]["face_id"]


@pytest.mark.parametrize("layer", LAYERS)
def test_each_request_draws_and_identifies_the_map_of_its_own_scale(wms, mosaic, layer):
    for scale in 400_000, 20_000, 150_000:
        (parameters, place), expected = view(layer, scale), extract(mosaic, SCALE=scale)
        pixels = np.random.default_rng(0).integers(110, 190, (200, 2))
        spots = shapely.buffer(shapely.points(np.column_stack(place(*pixels.T))), scale * 0.00028 * 2)
        spot, face = shapely.STRtree(expected.polygons).query(spots, "within")
        ids = [expected.ids[one] for one in face]
        assert len(ids) > 10
        assert drawn_ids(wms, parameters)[tuple(pixels[spot].T)].tolist() == ids
        assert [id_at(wms, parameters, i, j) for i, j in pixels[spot[:6]].tolist()] == ids[:6]


@pytest.mark.parametrize(("crs", "version"), [("EPSG:3857", "1.3.0"), ("EPSG:4326", "1.3.0"), ("EPSG:4326", "1.1.1")])
def test_a_click_finds_the_face_that_is_drawn_in_any_crs_and_shape(wms, crs, version):
    corners = transformed([(0, 0), (20_000, 20_000)], "EPSG:28992", crs)
    corners = corners[:, ::-1] if (crs, version) == ("EPSG:4326", "1.3.0") else corners
    parameters = {**view("tools", 1)[0], "VERSION": version, "CRS": crs, "HEIGHT": 170}
    if version == "1.1.1":  # There, a picture of another shape than its box shows more than the box.
        parameters["HEIGHT"] = round(SIZE / np.divide(*np.ptp(corners, axis=0)))
    parameters["BBOX"] = ",".join(map(str, corners.ravel()))
    drawn, pixels = drawn_ids(wms, parameters), np.random.default_rng(0).integers(2, 168, (500, 2)).tolist()
    clear = [(i, j) for i, j in pixels if (drawn[i - 2 : i + 3, j - 2 : j + 3] == drawn[i, j]).all()]
    clear = [pixel for pixel in clear if drawn[pixel] < 65536][:15]
    assert len(clear) == 15
    assert [id_at(wms, parameters, *pixel) for pixel in clear] == [drawn[pixel] for pixel in clear]


@pytest.mark.parametrize("layer", FEATURES)
def test_cover_centre_lines_lines_and_points_are_drawn_and_identified(wms, files, layer):
    file, content = FEATURES[layer]
    for scale in 40_000, 150_000:
        expected = extract(files[file], SCALE=scale, CONTENT=int(bool(content)))
        largest = np.argmax(expected.values("feature_count"))
        parameters, _ = view(layer, scale, *expected.polygons[largest].point_on_surface().coords[0])
        middle = SIZE // 2
        assert (drawn_ids(wms, parameters)[middle - 1 : middle + 1, middle - 1 : middle + 1] != 0xFFFFFF).any()
        click = {
            "QUERY_LAYERS": layer,
            "INFO_FORMAT": "application/json",
            "I": middle,
            "J": middle,
            "FEATURE_COUNT": 99,
        }
        found = json.loads(wms("GetFeatureInfo", **parameters, **click))["features"]
        assert expected.ids[largest] in {one["properties"]["face_id"] for one in found} <= set(expected.ids)
