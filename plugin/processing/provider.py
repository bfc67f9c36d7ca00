"""The tGAP group in the Processing toolbox."""

from __future__ import annotations

from qgis.core import QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from ..bridge.resources import icon
from .build import Build
from .check import Check
from .export import Export
from .extract import Extract
from .rebuild import Rebuild
from .tiles import Tiles


class ToolboxProvider(QgsProcessingProvider):
    def id(self) -> str:
        return "tgap"

    def name(self) -> str:
        return "tGAP"

    def icon(self) -> QIcon:
        return icon()

    def loadAlgorithms(self) -> None:
        for algorithm in Build, Rebuild, Extract, Check, Export, Tiles:
            self.addAlgorithm(algorithm())
