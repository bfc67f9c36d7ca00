"""The work of scripts/demo: build, then write a project or pictures."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from headless import draw, headless_qgis, run, view_of
from qgis.core import (
    QgsPointXY,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProject,
    QgsReferencedRectangle,
    QgsVectorLayer,
)

from tgap.api import TgapError
from tgap.plugin.core.model.description import Kind
from tgap.plugin.gui.proposals import Glance
from tgap.plugin.gui.sample import CREDIT, sample_layer
from tgap.plugin.processing.building.order import Pick

_MOST_CLASSES = 50


class Console(QgsProcessingFeedback):
    def pushInfo(self, text: str) -> None:
        print(text, flush=True)

    setProgressText = pushWarning = pushInfo


def guess_class_field(layer: QgsVectorLayer, glance: Glance) -> str:
    """What the dialog proposes. For cover without a legend, the first field with a few values."""
    if glance.geometry != "polygon" or glance.legend_classes() or glance.kind("") is Kind.UNITS:
        return glance.class_field()
    most = min(_MOST_CLASSES, layer.featureCount() - 1)
    counts = (len(layer.uniqueValues(place, most + 1)) for place in layer.attributeList())
    return next((name for name, count in zip(glance.names, counts) if 1 < count <= most), "")


def build(folder: Path, path: str | None, class_field: str | None) -> QgsVectorLayer:
    source = QgsVectorLayer(path, Path(path).stem) if path else sample_layer(folder)
    if not source.isValid():
        sys.exit(f"{path} is no layer that QGIS can open. Give the path of a GeoPackage, shapefile or the like.")
    glance = Glance(Pick(source))
    class_field = class_field or guess_class_field(source, glance)
    print(f"Class field: {class_field or 'none'}" if path else f"Sample: {source.name()} ({CREDIT})")
    output = folder / f"{Path(source.source()).stem}_tgap.gpkg"
    choices = {"KIND": 1, "CLASS_FIELD": class_field, "IMPORTANCE_FIELD": glance.importance_field()}
    run("tgap:build", Console(), INPUT=path or source, OUTPUT=str(output), **choices)
    print(f"Built {output}")
    return QgsVectorLayer(f"{output}|tools=source", source.name(), "tgap")


def write_pictures(layer: QgsVectorLayer, folder: Path) -> None:
    """Zoom in on a place that has faces, which the middle of the extent need not be."""
    boxes = [face.geometry().boundingBox().center() for face in layer.getFeatures()]
    middle = QgsPointXY(*(sorted(values)[len(boxes) // 2] for values in zip(*boxes)))
    centre = min(boxes, key=middle.distance)
    for zoom in 1, 4, 16:
        view = view_of(layer, (1200, 800), zoom, None if zoom == 1 else centre)
        picture = folder / f"{Path(layer.source()).stem}_1-{view.scale():.0f}.png"
        draw(view).save(str(picture))
        print(f"Picture at 1:{view.scale():,.0f}: {picture}")


def write_project(layer: QgsVectorLayer, folder: Path) -> None:
    project = QgsProject.instance()
    project.setCrs(layer.crs())
    project.addMapLayer(layer)
    project.viewSettings().setDefaultViewExtent(QgsReferencedRectangle(layer.extent(), layer.crs()))
    project.write(str(folder / "demo.qgz"))


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/demo", usage="scripts/demo [LAYER [CLASS_FIELD]]")
    parser.add_argument("--pictures", action="store_true", help=argparse.SUPPRESS)
    parser.add_argument("folder", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("layer", nargs="?", help="a polygon, line or point layer; by default the sample")
    parser.add_argument("class_field", nargs="?", help="by default a guess")
    options = parser.parse_args()
    options.folder.mkdir(parents=True, exist_ok=True)
    with headless_qgis():
        try:
            layer = QgsProject.instance().addMapLayer(build(options.folder, options.layer, options.class_field))
        except (QgsProcessingException, TgapError) as error:
            sys.exit(str(error))
        write_project(layer, options.folder)
        if options.pictures:
            write_pictures(layer, options.folder)


if __name__ == "__main__":
    main()
