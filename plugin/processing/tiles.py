"""`tgap:tiles`"""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputFile,
    QgsProcessingOutputNumber,
    QgsProcessingParameterFileDestination,
)

from ..core.base.text import grouped, tr
from ..core.store.read import Store
from ..core.tiles import DEEPEST_ZOOM
from ..core.tiles.export import export_tiles
from .base import Algorithm, Parameters, optional_number, progress_of


class Tiles(Algorithm):
    def name(self) -> str:
        return "tiles"

    def displayName(self) -> str:
        return tr("Write vector tiles for the web")

    def shortDescription(self) -> str:
        return tr(
            "Writes a built file as vector tiles in one PMTiles or MBTiles file, with a MapLibre style beside it. "
            "Each zoom holds the map of its scale, and the last holds full detail."
        )

    def tags(self) -> list[str]:
        return ["mvt", "pmtiles", "mbtiles", "maplibre", "web"]

    def initAlgorithm(self, configuration: Any = None) -> None:
        self.add_structure_input()
        zooms = (
            ("MIN_ZOOM", tr("First zoom"), tr("If not set, the first at which the map can be seen. 0 is the world.")),
            (
                "MAX_ZOOM",
                tr("Last zoom"),
                tr("If not set, the first that can hold full detail. Web maps zoom in further."),
            ),
        )
        for name, label, help_text in zooms:
            parameter = optional_number(name, label, whole=True)
            parameter.setMaximum(DEEPEST_ZOOM)
            self.add(parameter, help_text, advanced=True)
        self.add(
            QgsProcessingParameterFileDestination("OUTPUT", tr("Tiles"), "PMTiles (*.pmtiles);;MBTiles (*.mbtiles)"),
            tr("PMTiles needs only a static web host. MBTiles is for tile servers, and opens in every QGIS."),
        )
        self.addOutput(QgsProcessingOutputFile("STYLE", tr("MapLibre style")))
        self.addOutput(QgsProcessingOutputNumber("MIN_ZOOM", tr("First zoom")))
        self.addOutput(QgsProcessingOutputNumber("MAX_ZOOM", tr("Last zoom")))

    def take(self, parameters: Parameters, context: QgsProcessingContext) -> None:
        self._store = Store(self.structure_path(parameters, context))

    def work(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Parameters:
        path = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context)).absolute()
        zooms = (self.number(parameters, name, context) for name in ("MIN_ZOOM", "MAX_ZOOM"))
        first, last = (None if zoom is None else int(zoom) for zoom in zooms)
        done = export_tiles(self._store, path, first, last, feedback.pushWarning, progress_of(feedback))
        if done.path != path:
            message = tr(
                "{wanted} could not be replaced, probably because another program has it open. The result is in {path}."
            )
            feedback.pushWarning(message.format(wanted=path, path=done.path))
        message = tr("Wrote {count} tiles of zooms {first} to {last}. Their style is in {style}.")
        feedback.pushInfo(
            message.format(count=grouped(done.tile_count), first=done.first_zoom, last=done.last_zoom, style=done.style)
        )
        return {
            "OUTPUT": str(done.path),
            "STYLE": str(done.style),
            "MIN_ZOOM": done.first_zoom,
            "MAX_ZOOM": done.last_zoom,
        }
