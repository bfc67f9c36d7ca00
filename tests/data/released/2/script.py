"""script.py FOLDER: a user's program against release 2.0, with the names that its reference added.

It prints JSON. `script.json` is what release 2.0 printed, so neither file may ever change.
"""

import json
import shutil
import sys
from pathlib import Path

from qgis.core import QgsApplication, QgsGeometry, QgsProcessingContext, QgsProcessingFeedback, QgsVectorLayer

from tgap.api import Structure, register, wsgi_application

HERE = Path(shutil.copytree(Path(__file__).resolve().parent, Path(sys.argv[1], "copy")))
SCALES = 0, 9_000, 40_000, 160_000


def run(name, **parameters):
    algorithm = QgsApplication.processingRegistry().algorithmById(name)
    parameters = {name: str(value) if isinstance(value, Path) else value for name, value in parameters.items()}
    return algorithm.run(parameters, QgsProcessingContext(), QgsProcessingFeedback(), {}, False)[0]


def summary(structure, scale):
    count = ids = length = people = 0
    for face in structure.faces(structure.imp_sel(scale)):
        (shape := QgsGeometry()).fromWkb(bytes(face.wkb))
        count, ids, length = count + 1, ids + face.face_id, length + shape.length()
        people += face.attributes["people"] or 0
    return [count, ids, round(length, 1), people]


def stored(path):
    structure = Structure(path)
    contents = {"": structure, **{name: structure.content(name) for name in structure.contents}}
    maps = {name: [summary(content, scale) for scale in SCALES] for name, content in contents.items()}
    source = QgsVectorLayer(f"{path}|tools=source", "", "tgap")
    return [maps, source.fields().names(), source.featureCount(), run("tgap:check", INPUT=path)["VALID"]]


def updated(path, source):
    """Its last feature goes."""
    layer = json.loads(source.read_text())
    (edited := HERE / f"edited_{path.stem}.geojson").write_text(
        json.dumps({**layer, "features": layer["features"][:-1]})
    )
    for is_full in False, True:
        results = run("tgap:rebuild", INPUT=path, SOURCE=edited, FULL=is_full, WORKERS=1)
        yield [results["FACE_COUNT"], summary(Structure(path), 0), run("tgap:check", INPUT=path)["VALID"]]


def new_names():
    path, shown = HERE / "new.gpkg", HERE / "shown.gpkg"
    options = {"GAP": 0.4, "NARROW": 0.6, "NETWORKS": ["road"], "COMPACT": True, "MEMORY": 4, "WORKERS": 1}
    results = run("tgap:build", INPUT=HERE / "town.geojson", KIND=2, CLASS_FIELD="use", OUTPUT=path, **options)
    yield "build", [results["KIND"], results["FACE_COUNT"]]
    run("tgap:extract", INPUT=path, SCALE=60_000, CONTENT=1, OUTPUT=shown)
    yield "centre lines", QgsVectorLayer(str(shown)).uniqueValues(1) != set()
    results = run("tgap:tiles", INPUT=path, MIN_ZOOM=10, MAX_ZOOM=12, OUTPUT=HERE / "new.pmtiles")
    yield "tiles", [Path(results["STYLE"]).name, results["MIN_ZOOM"], results["MAX_ZOOM"]]
    statuses = []
    for route in "/tiles.json", "/style.json", "/tiles/10/527/337.mvt", "/view":
        request = {"REQUEST_METHOD": "GET", "PATH_INFO": route, "HTTP_HOST": "localhost", "wsgi.url_scheme": "http"}
        b"".join(wsgi_application(path)(request, lambda status, headers: statuses.append(status)))
    yield "routes", statuses


application = QgsApplication([], False)
application.initQgis()
register()
files = sorted(HERE.glob("*_tgap.gpkg"))
found = {path.name: stored(path) for path in files}
found |= {f"{path.name} updated": list(updated(path, HERE / f"{path.name.split('_')[0]}.geojson")) for path in files}
print(json.dumps({**found, **dict(new_names())}))
application.exitQgis()
