"""script.py FOLDER: a user's program against release 1.0, with every name that its reference offered.

It prints JSON. `script.json` is what release 1.0 printed, so neither file may ever change.
"""

import json
import sys
from pathlib import Path

from qgis.core import (
    QgsApplication,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingModelAlgorithm,
    QgsVectorLayer,
)

from tgap.api import Structure, TgapError, register, wsgi_application

HERE, FOLDER = Path(__file__).resolve().parent, Path(sys.argv[1])


def run(algorithm, **parameters):
    if isinstance(algorithm, str):
        algorithm = QgsApplication.processingRegistry().algorithmById(algorithm)
    parameters = {name: str(value) if isinstance(value, Path) else value for name, value in parameters.items()}
    return algorithm.run(parameters, QgsProcessingContext(), QgsProcessingFeedback(), {}, False)[0]


def summary(source, provider="ogr"):
    layer = QgsVectorLayer(str(source), "", provider)
    rows = [
        [round(one.geometry().area(), 1), round(one.geometry().length(), 1), *(value or None for value in one)]
        for one in layer.getFeatures()
    ]
    return {"fields": layer.fields().names(), "type": int(layer.wkbType()), "rows": sorted(rows, key=str)}


def builds():
    (weights := FOLDER / "weights.csv").write_text("class,weight\n1,4\n2,0.5\n")
    (compatibility := FOLDER / "compatibility.csv").write_text("from,to,compatibility\n1,2,0.9\n")
    choices = {
        "plain": {},
        "tables": {"CLASS_FIELD": "kind", "WEIGHTS": weights, "COMPATIBILITY": compatibility, "SNAP": 0.01},
        "numbers": {"IMPORTANCE_FIELD": "people", "SUM_FIELDS": ["people"], "MEAN_FIELDS": ["kind"]},
        "regions": {"REGION_FIELD": "kind", "REGION_SCALE_FROM": 50_000, "REGION_SCALE_TO": 90_000},
        "law": {"SCALE_LAW": 2, "BASE_SCALE": 10_000, "SMALLEST_SIZE": 3},
    }
    for name, options in choices.items():
        built, shown = FOLDER / f"{name}.gpkg", FOLDER / f"{name}_map.gpkg"
        results = run("tgap:build", INPUT=HERE / "source.geojson", OUTPUT=built, **options)
        run("tgap:extract", INPUT=built, SCALE=100_000, OUTPUT=shown)
        yield name, [results["FACE_COUNT"], results["NOTES"], run("tgap:check", INPUT=built)["VALID"], summary(shown)]


def layers_and_exports(path):
    for suffix in "|scale=90000", "|scale=180000|detail=2|subset=kind%20%3D%202", "|scale=200000|layer=edges":
        yield suffix, summary(f"{path}{suffix}", "tgap")
    for form, table in enumerate(["faces", "edges", "edges", "scale_90000"]):
        run("tgap:export", INPUT=path, FORM=form, SCALES="90000", MAX_ROWS=10_000, OUTPUT=FOLDER / f"form_{form}.gpkg")
        exported = summary(f"{FOLDER}/form_{form}.gpkg|layername={table}")
        yield f"form {form}", [exported["fields"], exported["type"], len(exported["rows"])]
    model = QgsProcessingModelAlgorithm()
    model.fromFile(str(HERE / "model.model3"))
    model.initAlgorithm()
    run(model, source=HERE / "source.geojson", **{"extract:map": FOLDER / "model.gpkg"})
    yield "model", summary(FOLDER / "model.gpkg")


def python_interface(path):
    structure = Structure(path)
    imp_sel, window = structure.imp_sel(90_000), structure.extent
    faces = structure.faces(imp_sel, window, simplify=False)
    yield "faces", sorted([face_id, len(wkb), attributes] for face_id, wkb, attributes in faces)
    start, end, root = (getattr(structure.blg_tree(3), name) for name in ("start", "end", "root"))
    yield "edge", [len(structure.edge(3)), start, end, [root.x, root.y, round(root.error, 3)]]
    yield "increment", [len(part) for part in structure.increment(window, imp_sel, 0)]
    request = {"REQUEST_METHOD": "GET", "PATH_INFO": "/map", "QUERY_STRING": "scale=90000"}
    reply = json.loads(b"".join(wsgi_application(path)(request, lambda status, headers: None)))
    yield "map", [feature["properties"] for feature in reply["features"]]
    try:
        Structure(HERE / "source.geojson")
    except TgapError:
        yield "error", "TgapError"


application = QgsApplication([], False)
application.initQgis()
register()
released = HERE / "cells_tgap.gpkg"
print(json.dumps({**dict(builds()), **dict(layers_and_exports(released)), **dict(python_interface(released))}))
application.exitQgis()
