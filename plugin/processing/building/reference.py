"""How a built file remembers a layer: by a path from its own folder, and without passwords."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass
from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsPathResolver,
    QgsProject,
    QgsProviderRegistry,
    QgsReadWriteContext,
    QgsVectorLayer,
)

from ...bridge.values import plain_crs
from ...core.base.secrets import scrubbed
from ...core.model.origin import Origin
from ...renderer.layers import file_of, is_same_file
from .order import Pick

_FILTER = re.compile(r"(?s)(?:\|subset=| sql=).*|&subset=[^&]*")


@dataclass(frozen=True)
class Reference(Origin):
    @classmethod
    def to(cls, pick: Pick, built: Path) -> Reference:
        layer, provider = pick.layer, pick.layer.dataProvider()
        has_other_crs = layer.crs().isValid() and layer.crs() != provider.crs()
        crs = plain_crs(layer.crs())
        return cls(
            layer.name(),
            layer.providerType(),
            _bare(layer.encodedSource(layer.source(), _context(built))),
            layer.id(),
            layer.subsetString(),
            (crs.authority_id or f"WKT:{crs.wkt2}") if has_other_crs else "",
            provider.encoding() if layer.providerType() == "ogr" else "",
            *pick[1:],
            has_joins=any(join.joinLayer() is not layer.auxiliaryLayer() for join in layer.vectorJoins()),
        )

    def pick(self, layer: QgsVectorLayer) -> Pick:
        return Pick(layer, self.ids, self.limit, self.condition)

    def file(self, built: Path) -> str:
        """Empty for a database, a service or a layer in memory."""
        return str(self._parts(built).get("path") or "")

    def is_data_of(self, layer: QgsVectorLayer, built: Path) -> bool:
        if layer.providerType() != self.provider:
            return False
        if not self.file(built):
            return layer.id() == self.layer_id or (self.provider != "memory" and _bare(layer.source()) == self.source)
        table = QgsProviderRegistry.instance().decodeUri(self.provider, layer.source()).get("layerName") or None
        is_same_table = layer.id() == self.layer_id or table == (self._parts(built).get("layerName") or None)
        return is_same_table and is_same_file(file_of(layer), self.file(built))

    def in_project(self, project: QgsProject | None, built: Path) -> QgsVectorLayer | None:
        """The very layer that was built, even if its file has moved. For a database, any that has the password."""
        layers = project.mapLayers() if project else {}
        usable = [one for one in layers.values() if isinstance(one, QgsVectorLayer) and one.isValid()]
        file, same = self.file(built), layers.get(self.layer_id)
        if same in usable and (self.is_data_of(same, built) or not os.path.exists(file)):
            return same
        return None if file else next((one for one in usable if self.is_data_of(one, built)), None)

    def opened(self, built: Path) -> QgsVectorLayer | None:
        """A new layer on the data, or None if that is not there."""
        if self.provider == "memory":
            return None
        options = QgsVectorLayer.LayerOptions()
        options.skipCrsValidation = True
        layer = QgsVectorLayer(self._decoded(built), self.name, self.provider, options)
        if not layer.isValid():
            return None
        layer.dataProvider().reloadData()  # GDAL shares what it has read with the other layers on the file.
        self.set_up(layer)
        if self.subset:
            layer.setSubsetString(self.subset)
        return layer

    def set_up(self, layer: QgsVectorLayer) -> None:
        """Give a newly opened layer what the user had set."""
        if self.crs:
            layer.setCrs(QgsCoordinateReferenceSystem(self.crs))
        if self.encoding and layer.providerType() == "ogr" and self.encoding != layer.dataProvider().encoding():
            layer.setProviderEncoding(self.encoding)

    def _decoded(self, built: Path) -> str:
        return str(QgsVectorLayer().decodedSource(self.source, self.provider, _context(built)))

    def _parts(self, built: Path) -> dict[str, object]:
        return dict(QgsProviderRegistry.instance().decodeUri(self.provider, self._decoded(built)))


def _bare(source: str) -> str:
    return scrubbed(_FILTER.sub("", source))


def _context(built: Path) -> QgsReadWriteContext:
    context = QgsReadWriteContext()
    context.setPathResolver(QgsPathResolver(built.absolute().as_posix()))
    return context
