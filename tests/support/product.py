"""Use the product the way a script would."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from .files import ROOT


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.lines = []

    def pushInfo(self, text):
        self.lines.append(text)

    pushWarning = pushInfo

    @property
    def text(self):
        return "\n".join(self.lines)


class Built(NamedTuple):
    path: Path
    log: str
    results: dict


class Map(NamedTuple):
    ids: list
    polygons: np.ndarray
    features: list

    def values(self, field):
        return [feature[field] for feature in self.features]

    @property
    def area(self):
        return shapely.area(self.polygons).sum()


def run(name, feedback=None, context=None, **parameters):
    """The same steps as `processing.run`."""
    parameters = {key: str(value) if isinstance(value, Path) else value for key, value in parameters.items()}
    context = context or QgsProcessingContext()
    context.setProject(QgsProject.instance())
    algorithm = QgsApplication.processingRegistry().algorithmById(name)
    is_fit, message = algorithm.checkParameterValues(parameters, context)
    if not is_fit:
        raise QgsProcessingException(message)
    results, _ = algorithm.run(parameters, context, feedback or Log(), {}, False)
    return {key: (isinstance(value, str) and context.takeResultLayer(value)) or value for key, value in results.items()}


def build(layer, path, **parameters):
    log = Log()
    results = run("tgap:build", log, INPUT=layer, OUTPUT=path, **parameters)
    return Built(path, log.text, results)


def extract(path, **parameters):
    return map_of(run("tgap:extract", INPUT=path, OUTPUT="memory:", **parameters)["OUTPUT"].getFeatures(), "face_id")


def map_of(features, id_field=None):
    features = list(features)
    ids = [feature[id_field] if id_field else feature.id() for feature in features]
    wkbs = [bytes(feature.geometry().asWkb()) or None for feature in features]
    return Map(ids, shapely.from_wkb(np.array(wkbs, object), on_invalid="ignore"), features)


def tgap_layer(location, suffix=""):
    return QgsVectorLayer(f"{location}{suffix}", "vario", "tgap")


def memory_layer(geometries, crs="EPSG:28992", geometry_type="MultiPolygon", **columns):
    """From shapely geometries or WKT."""
    types = {int: "long", float: "double", str: "string(0)"}
    fields = [
        f"field={name}:{types[type(next(v for v in values if v is not None))]}" for name, values in columns.items()
    ]
    layer = QgsVectorLayer(f"{geometry_type}?{'&'.join(fields)}", "source", "memory")
    layer.setCrs(QgsCoordinateReferenceSystem(crs))
    features = []
    for number, shape in enumerate(geometries):
        geometry = QgsGeometry.fromWkt(shape) if isinstance(shape, str) else QgsGeometry()
        if isinstance(shape, shapely.Geometry):
            geometry.fromWkb(shapely.to_wkb(shape, output_dimension=2))
        features.append(QgsFeature(layer.fields()))
        features[-1].setGeometry(geometry)
        features[-1].setAttributes([values[number] for values in columns.values()])
    assert layer.dataProvider().addFeatures(features)[0]
    layer.updateExtents()
    return layer


def saved(layer, path):
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.fileEncoding = QgsVectorFileWriter.driverForExtension(path.suffix[1:]), "UTF-8"
    assert not QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), layer.transformContext(), options)[0]
    return path


def in_another_process(code, *arguments):
    """Run code in a QGIS of its own. QGIS starts where the code says `start()`."""
    before, after = code.split("start()")
    program = f"import os, sys\n{before}\nfrom headless import *\nqgis = headless_qgis(); qgis.__enter__()\n{after}"
    program += "\nqgis.__exit__(None, None, None)"
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "scripts")}
    return subprocess.run([sys.executable, "-c", program, *arguments], env=environment, capture_output=True, text=True)


def wait_until(condition, seconds=60):
    """Let Qt run until the condition holds."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        QgsApplication.processEvents()
        time.sleep(0.005)
    return result
