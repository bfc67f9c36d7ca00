"""map_pictures.py WORK_FOLDER: the maps in the docs. scripts/pictures runs it."""

from __future__ import annotations

import os
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from headless import draw, headless_qgis, run, side_by_side, view_of
from qgis.core import QgsCoordinateReferenceSystem, QgsPointXY, QgsVectorLayer
from qgis.PyQt.QtGui import QColor, QImage
from support.partitions import wiggly_cells
from support.product import memory_layer

from tgap.plugin.gui.sample import CLASS_FIELD, sample_layer
from tgap.plugin.styling.symbols import categorized

_RHINE = QgsPointXY(7.5, 49.5)


def built(source: QgsVectorLayer, path: Path, **parameters: Any) -> QgsVectorLayer:
    return QgsVectorLayer(run("tgap:build", INPUT=source, OUTPUT=str(path), **parameters)["OUTPUT"], "", "tgap")


def picture(layer: QgsVectorLayer, scale: float, size: tuple[int, int] = (330, 300)) -> QImage:
    """The sample is shown in an equal-area projection."""
    place = (_RHINE, QgsCoordinateReferenceSystem("EPSG:3035")) if layer.crs().isGeographic() else (None, None)
    return draw(view_of(layer, size, view_of(layer, size, 1, *place).scale() / scale, *place))


def save(name: str, pictures: Mapping[str, QImage]) -> None:
    side_by_side(list(pictures.values()), list(pictures)).save(f"{os.environ['TGAP_PICTURES']}/{name}.png")


def sample_pictures(work: Path) -> None:
    source = sample_layer(work)

    def sample(name: str, **parameters: Any) -> QgsVectorLayer:
        return built(source, work / f"{name}_tgap.gpkg", CLASS_FIELD=CLASS_FIELD, **parameters)

    plain = sample("plain")
    save(
        "three-scales",
        {f"1:{scale:,}": picture(plain, scale, (400, 360)) for scale in (3_000_000, 9_000_000, 27_000_000)},
    )

    (work / "weights.csv").write_text("class,weight\n13,30\n")
    weighted = sample("weighted", WEIGHTS=str(work / "weights.csv"))
    layers = {"Source": source, "No weights": plain, "Towns (red) have weight 30": weighted}
    save("weights", {caption: picture(layer, 14e6) for caption, layer in layers.items()})

    laws = "Smallest visible area", "Fixed number", "Radical law", "Keep every face"
    save(
        "laws",
        {law: picture(sample(f"law{number}", SCALE_LAW=number), 14e6, (260, 280)) for number, law in enumerate(laws)},
    )


def region_pictures(work: Path) -> None:
    """Made-up parcels, coloured by the district that they lie in."""
    parcels, districts = wiggly_cells(seed=1, count=700, size=10_000)[0], wiggly_cells(seed=2, count=9, size=10_000)[0]
    district = [min(range(len(districts)), key=lambda n: districts[n].distance(one.centroid)) for one in parcels]
    source = memory_layer(parcels, district=district)
    renderer = categorized("district", [(n, "", QColor.fromHsv(n * 137 % 360, 70, 240)) for n in range(len(districts))])
    for number, category in enumerate(renderer.categories()):
        symbol = category.symbol().clone()
        symbol.symbolLayer(0).setStrokeColor(QColor("#444444"))
        renderer.updateCategorySymbol(number, symbol)
    source.setRenderer(renderer)
    path = built(source, work / "regions_tgap.gpkg", REGION_FIELD="district", REGION_SCALE_FROM=250_000).source()
    captions = {50_000: "Parcels", 170_000: "Merging inside the districts", 250_000: "Exactly the districts"}
    layers = {caption: QgsVectorLayer(f"{path}|scale={scale}", "", "tgap") for scale, caption in captions.items()}
    save("regions", {caption: draw(view_of(layer, (330, 330))) for caption, layer in layers.items()})


if __name__ == "__main__":
    with headless_qgis():
        sample_pictures(Path(sys.argv[1]))
        region_pictures(Path(sys.argv[1]))
