"""The parameters of `tgap:build`, and what they mean to a cartographer."""

from __future__ import annotations

from qgis.core import (
    QgsProcessing,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSink,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterNumber,
    QgsProcessingParameterString,
    QgsProcessingParameterVectorLayer,
)

from ..core.base.text import tr
from ..core.options.values import AUTOMATIC, DEFAULTS
from .base import Algorithm, geopackage_filter, optional_number

_TYPES = QgsProcessing.SourceType


def define(algorithm: Algorithm) -> None:
    source = QgsProcessingParameterFeatureSource("INPUT", tr("Layer"), [_TYPES.TypeVectorAnyGeometry])
    algorithm.add(
        source,
        tr("Polygons such as land cover or districts, lines such as roads or rivers, or points. Faults are repaired."),
    )
    kinds = [tr("Plain: the papers' algorithm"), tr("Automatic"), tr("Cover"), tr("Units")]
    kind = QgsProcessingParameterEnum("KIND", tr("Kind of map"), kinds, defaultValue=DEFAULTS["KIND"])
    kind.setGuiDefaultValueOverride(AUTOMATIC)
    algorithm.add(
        kind,
        tr(
            "For polygons. Cover has classes that may merge: land cover, topography, parcels, buildings. Units each "
            "have an identity: countries, districts, census areas. Plain makes a face of every polygon, and takes no "
            "classes from the legend."
        ),
    )
    _define_merging(algorithm)
    _define_regions(algorithm)
    _define_scales(algorithm)
    algorithm.add(
        optional_number("GAP", tr("Close gaps under (mm)")),
        tr("For cover: a gap or hole closes when it is narrower on screen. If not set, 0.5. With 0, none does."),
        advanced=True,
    )
    algorithm.add(
        optional_number("NARROW", tr("Collapse faces under (mm)")),
        tr("For cover: a face that is narrower on screen is split among its neighbours. If not set, 0.5. 0 is never."),
        advanced=True,
    )
    algorithm.add(
        QgsProcessingParameterString("NETWORKS", tr("Roads and rivers"), optional=True),
        tr(
            "For cover: the classes that leave a centre line when they collapse, such as road; river. A lone "
            "semicolon is none. If not set, they are found by their shapes and names."
        ),
        advanced=True,
    )
    algorithm.add(
        optional_number("SNAP", tr("Snapping distance (m)")),
        tr("Gaps and near misses up to this width are closed. If not set, it is 1 mm at most. Real holes stay."),
        advanced=True,
    )
    algorithm.add(
        QgsProcessingParameterBoolean("COMPACT", tr("Compact file"), DEFAULTS["COMPACT"]),
        tr("Leave out the papers' tables of faces, edges and nodes. No map needs them, and they are half of a file."),
        advanced=True,
    )
    define_resources(algorithm)
    algorithm.add(
        QgsProcessingParameterFileDestination("OUTPUT", tr("Vario-scale file"), geopackage_filter()),
        tr("A GeoPackage with the map at all scales. It replaces an earlier build, but never other data."),
    )
    define_repairs(algorithm)


def define_resources(algorithm: Algorithm) -> None:
    algorithm.add(
        optional_number("MEMORY", tr("Memory to use (GB)")),
        tr("For a layer of over 100,000 faces, which is built in parts. If not set, what the computer can spare."),
        advanced=True,
    )
    algorithm.add(
        optional_number("WORKERS", tr("Cores to use"), whole=True),
        tr("The number of parts that are built at once. It changes no map. If not set, as many as the memory allows."),
        advanced=True,
    )


def define_repairs(algorithm: Algorithm) -> None:
    algorithm.add(
        QgsProcessingParameterFeatureSink("REPAIRS", tr("Repairs"), _TYPES.TypeVectorPoint, None, True, False),
        tr("A point at each repair, with its kind and the id of the source feature."),
    )


def _field(name: str, label: str, *, numeric: bool = False, several: bool = False) -> QgsProcessingParameterField:
    kinds = QgsProcessingParameterField.DataType
    return QgsProcessingParameterField(
        name, label, None, "INPUT", kinds.Numeric if numeric else kinds.Any, several, True
    )


def _define_merging(algorithm: Algorithm) -> None:
    algorithm.add(
        _field("CLASS_FIELD", tr("Class field")),
        tr("Faces merge and lines join within their class first. If not set, the layer's legend gives the classes."),
    )
    algorithm.add(
        QgsProcessingParameterVectorLayer("WEIGHTS", tr("Class weights"), [_TYPES.TypeVector], optional=True),
        tr("A table of class and weight. A face of weight 4 lasts as long as one four times its size. Others get 1."),
        advanced=True,
    )
    algorithm.add(
        QgsProcessingParameterVectorLayer(
            "COMPATIBILITY", tr("Class compatibility"), [_TYPES.TypeVector], optional=True
        ),
        tr(
            "How readily one class merges into another, from 0 (only if it must) to 1: three columns (from, to, "
            "compatibility) or a square matrix."
        ),
        advanced=True,
    )
    algorithm.add(
        _field("IMPORTANCE_FIELD", tr("Importance field"), numeric=True),
        tr("Rank features by this number, such as population, instead of by their size."),
        advanced=True,
    )
    algorithm.add(
        _field("SUM_FIELDS", tr("Fields to sum"), numeric=True, several=True),
        tr("Counts, such as population. A merged feature gets their total."),
        advanced=True,
    )
    algorithm.add(
        _field("MEAN_FIELDS", tr("Fields to average by area"), numeric=True, several=True),
        tr("Densities and shares. A merged face gets their mean, weighted by area."),
        advanced=True,
    )


def _define_regions(algorithm: Algorithm) -> None:
    algorithm.add(
        _field("REGION_FIELD", tr("Region field")),
        tr("Faces merge inside their region until each region is one face. Only then do the regions merge."),
        advanced=True,
    )
    algorithm.add(
        QgsProcessingParameterFeatureSource(
            "REGION_LAYER", tr("Region layer"), [_TYPES.TypeVectorPolygon], optional=True
        ),
        tr(
            "Instead of a region field: a coarser polygon layer. A feature belongs to the region that it overlaps most."
        ),
        advanced=True,
    )
    algorithm.add(
        optional_number("REGION_SCALE_FROM", tr("Show the regions from scale 1:"), least=1),
        tr(
            "From this scale on, the map shows exactly the regions. If not set, it is where a typical one is 8 mm wide."
        ),
        advanced=True,
    )
    algorithm.add(
        optional_number("REGION_SCALE_TO", tr("Show the regions up to scale 1:"), least=1),
        tr("No region merges before this scale. If not set, it is twice the denominator at which they appear."),
        advanced=True,
    )


def _define_scales(algorithm: Algorithm) -> None:
    names = [
        tr("Smallest visible area"),
        tr("Fixed number of objects on screen"),
        tr("Töpfer's Radical law"),
        tr("Keep every face, simplify borders only"),
    ]
    algorithm.add(
        QgsProcessingParameterEnum("SCALE_LAW", tr("Scale law"), names, defaultValue=0),
        tr(
            "How fast faces merge as you zoom out. The first suits most maps; the second keeps the screen equally "
            "full; Töpfer's keeps as many as a printed series would; the last suits administrative maps."
        ),
        advanced=True,
    )
    size = QgsProcessingParameterNumber(
        "SMALLEST_SIZE", tr("Smallest visible size (mm)"), QgsProcessingParameterNumber.Type.Double, 2, False, 0.1, 100
    )
    algorithm.add(
        size,
        tr("A face or a mesh of lines goes when it is smaller on screen, and a point when another is closer."),
        advanced=True,
    )
    algorithm.add(
        optional_number("BASE_SCALE", tr("Base scale 1:"), least=1),
        tr("The scale that the data was made for: up to it, the map is the source. If not set, it is estimated."),
        advanced=True,
    )
