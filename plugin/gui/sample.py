"""The bundled sample: land cover of Europe in 2019, from NASA LP DAAC (MODIS MCD12C1 v006)."""

from __future__ import annotations

from pathlib import Path

from osgeo import gdal, ogr
from qgis.core import QgsVectorLayer
from qgis.PyQt.QtGui import QColor

from ..bridge.resources import RESOURCES
from ..core.base.text import tr
from ..styling.symbols import categorized

CLASS_FIELD = "igbp"
CREDIT = "NASA LP DAAC, MODIS MCD12C1 v006, 2019"


def _classes() -> list[tuple[str, str]]:
    """Name and colour of the IGBP classes, by their code."""
    return [
        (tr("Water"), "#b5d7ea"),
        (tr("Evergreen needleleaf forest"), "#2d6147"),
        (tr("Evergreen broadleaf forest"), "#2f8051"),
        (tr("Deciduous needleleaf forest"), "#6a9c5a"),
        (tr("Deciduous broadleaf forest"), "#5fae5c"),
        (tr("Mixed forest"), "#478a58"),
        (tr("Closed shrubland"), "#b39569"),
        (tr("Open shrubland"), "#dcc59a"),
        (tr("Woody savanna"), "#8fb56f"),
        (tr("Savanna"), "#b9c97e"),
        (tr("Grassland"), "#d5dfa0"),
        (tr("Permanent wetland"), "#6fb5ad"),
        (tr("Cropland"), "#f3dd8c"),
        (tr("Urban and built-up"), "#c8493d"),
        (tr("Cropland and natural vegetation"), "#dcbc6a"),
        (tr("Snow and ice"), "#f7fafc"),
        (tr("Barren"), "#e6dccb"),
    ]


def sample_layer(folder: Path) -> QgsVectorLayer:
    """Polygonize the raster into `folder`, unless that has been done, and style the layer."""
    path = folder / "europe.gpkg"
    if not path.exists():
        folder.mkdir(parents=True, exist_ok=True)
        partial = folder / "europe-partial.gpkg"
        partial.unlink(missing_ok=True)
        _polygonize(RESOURCES / "europe-landcover.tif", partial)
        partial.replace(path)
    layer = QgsVectorLayer(str(path), tr("Europe land cover"), "ogr")
    classes = [(code, name, QColor(colour)) for code, (name, colour) in enumerate(_classes())]
    layer.setRenderer(categorized(CLASS_FIELD, classes))
    metadata = layer.metadata()
    metadata.setRights([CREDIT])
    layer.setMetadata(metadata)
    return layer


def _polygonize(raster_path: Path, path: Path) -> None:
    raster, output = gdal.Open(str(raster_path)), ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = output.CreateLayer("europe", raster.GetSpatialRef(), ogr.wkbPolygon)
    layer.CreateField(ogr.FieldDefn(CLASS_FIELD, ogr.OFTInteger))
    band = raster.GetRasterBand(1)
    layer.StartTransaction()
    gdal.Polygonize(band, band.GetMaskBand(), layer, 0)
    layer.CommitTransaction()
