"""map_pictures.py WORK_FOLDER: the maps in the docs. scripts/pictures runs it."""

from __future__ import annotations

import os
import statistics
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from headless import draw, headless_qgis, run, side_by_side, view_of
from qgis.core import QgsCoordinateReferenceSystem, QgsPointXY, QgsVectorLayer
from qgis.PyQt.QtGui import QColor, QImage
from support.files import SHARED
from support.partitions import wiggly_cells
from support.product import memory_layer

from tgap.plugin.gui.sample import CLASS_FIELD, sample_layer
from tgap.plugin.styling.symbols import categorized

_RHINE = QgsPointXY(7.5, 49.5)
_THEMES = {
    **{"building": "#b5483a", "road": "#5c5c66", "water": "#5b9bd0", "vegetated": "#bcd9a0", "bare": "#efe6d5"},
    **{"roadside": "#d5e5bb", "bank": "#d5e5bb", "barrier": "#8c8c8c", "structure": "#8c8c8c"},
}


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


def town_picture(work: Path) -> None:
    """Needs the shared data; without it the picture stays as it is."""
    if not SHARED.is_dir():
        return
    subprocess.run([SHARED.parent / "unpack-data", work], check=True)
    source = QgsVectorLayer(str(work / "otterlo.gpkg"), "")
    source.setRenderer(categorized("theme", [(name, name, QColor(colour)) for name, colour in _THEMES.items()]))
    faces = built(source, work / "otterlo_tgap.gpkg", KIND=2)
    lines = QgsVectorLayer(f"{faces.source()}|layer=lines", "", "tgap")
    houses = [house.geometry().centroid().asPoint() for house in source.getFeatures("theme = 'building'")]
    middle, size = QgsPointXY(*map(statistics.median, zip(*houses))), (300, 300)
    pictures = {}
    for scale, centre in (12_000, middle), (20_000, None):
        view = view_of(source, size, view_of(source, size).scale() / scale, centre)
        for caption, layers in ("Source", [source]), ("tGAP", [lines, faces]):
            view.setLayers(layers)
            pictures[f"{caption}, 1:{scale:,}"] = draw(view)
    save("towns", pictures)


if __name__ == "__main__":
    with headless_qgis():
        sample_pictures(Path(sys.argv[1]))
        region_pictures(Path(sys.argv[1]))
        town_picture(Path(sys.argv[1]))
