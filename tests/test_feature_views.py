"""Windows on files of format 2: clipped, from a server, and as tiles. GEOS cuts the whole features for comparison."""

import json
import os

import numpy as np
import pytest
import shapely
from shapely.geometry import shape
from support.drawing import drawn
from support.features import CONTENTS, build_map
from support.product import tgap_layer
from support.servers import PlainTransport, fetch, serving

from tgap.api import Structure
from tgap.plugin.core.base.geometry import Window
from tgap.plugin.core.base.progress import UNWATCHED
from tgap.plugin.core.store.read import Store
from tgap.plugin.core.transfer.client import Client
from tgap.plugin.core.view.faces import clipped_faces, drawing_frame, faces_by_id, whole_faces
from tgap.plugin.core.view.increments import View

ROUNDS = 40 if os.environ.get("HYPOTHESIS_PROFILE") == "long" else 2
each_content = pytest.mark.parametrize(("served", "content"), CONTENTS, indirect=["served"], scope="module")


@pytest.fixture(scope="module")
def served(request, tmp_path_factory):
    path = build_map(request.param, tmp_path_factory.mktemp(request.param))
    with serving(path) as url:
        yield path, url


def part(source, content):
    return source.content(content) if content else source


def wander(extent, seed):
    """Zooms and pans, from a speck inside one face to more than the map, each at a scale of its own."""
    random = np.random.default_rng(seed)
    centre, scale, size = random.uniform(extent[:2], extent[2:]), 30_000, extent.size / 3
    for _ in range(8):
        if random.random() < 0.6:
            scale, size = 10 ** random.uniform(3, 5.8), extent.size * 10 ** random.uniform(-2.2, 0.3)
        centre = np.clip(centre + random.normal(0, size / 3, 2), extent[:2], extent[2:])
        yield Window(*(centre - size / 2).tolist(), *(centre + size / 2).tolist()), scale


def by_id(source, *batches):
    columns = range(len(source.description.fields))
    return {
        number: (shapely.normalize(shapely.from_wkb(bytes(wkb))), tuple(values))
        for faces, wkbs in batches
        for number, wkb, values in zip(faces.id.tolist(), wkbs, source.attributes(faces, columns))
    }


def assert_same_inside(found, whole, window):
    box, nothing = shapely.box(*window), shapely.Point()
    assert set(found) <= set(whole)
    for number, geometry in whole.items():
        one, other = found.get(number, nothing) & box, geometry & box
        assert (one.area, one.length) == pytest.approx((other.area, other.length), rel=1e-6, abs=1e-6)
        assert one.is_empty == other.is_empty
        assert one.is_empty or one.hausdorff_distance(other) < 1e-6


@each_content
def test_a_window_is_that_part_of_the_whole_features(served, content):
    path, url = served
    structure, layer = part(Structure(path), content), tgap_layer(path, f"|layer={content}" * bool(content))
    for seed in range(ROUNDS):
        for window, scale in wander(Window(*structure.extent), seed):
            imp_sel = structure.imp_sel(scale)
            whole = {face.face_id: shapely.from_wkb(face.wkb) for face in structure.faces(imp_sel)}
            on_canvas = drawn(layer, window, scale)
            assert_same_inside(dict(zip(on_canvas.ids, on_canvas.polygons)), whole, window)
            route = f"map?scale={scale}&bbox={','.join(map(str, window))}" + f"&content={content}" * bool(content)
            features = json.loads(fetch(url, route)[2])["features"]
            assert_same_inside({one["id"]: shape(one["geometry"]) for one in features}, whole, window)
            reaching = {face.face_id: shapely.from_wkb(face.wkb) for face in structure.faces(imp_sel, window)}
            assert reaching == {number: one for number, one in whole.items() if one.intersects(shapely.box(*window))}


@each_content
def test_a_client_gives_what_the_file_gives(served, content):
    path, url = served
    store = part(Store(path), content)
    for seed in range(ROUNDS):
        client = part(Client(PlainTransport(url), (20_000, 128_000_000)[seed % 2]), content)
        for window, scale in wander(store.description.extent, seed):
            cut = store.description.law.at_scale(scale)
            for one in client.refine(View(drawing_frame(client, window), cut), UNWATCHED), cut:
                shown = by_id(store, clipped_faces(store, window, one))
                assert by_id(client, clipped_faces(client, window, one)) == shown
            assert client.count(cut) == store.count(cut)
            ids = list(shown)[:3]
            far, near = (by_id(s, *whole_faces(s, faces_by_id(s, ids, cut), cut)) for s in (client, store))
            assert (far, set(near)) == (near, set(ids))
