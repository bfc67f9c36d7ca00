"""Guard the files that algorithms write, and keep the layers that show them up to date."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from qgis.core import QgsDataProvider, QgsDataSourceUri, QgsProject, QgsVectorLayer

from ..core.base.errors import TgapError
from ..core.base.text import tr
from ..core.store.output import holds_structure, require_only_layer_like, take_place
from ..renderer.layers import file_of, is_same_file


def require_not_read(output: str, inputs: list[str]) -> None:
    """No output may take the place of a file that the same run uses."""
    if any(name and is_same_file(output, name) for name in inputs):
        raise TgapError(tr("{path} is also an input or another output. Choose another output.").format(path=output))


def require_harmless_sink(destination: str, inputs: list[str], own_fields: set[str]) -> None:
    """QGIS replaces the file or table of an output layer without asking. `own_fields` mark an earlier result."""
    path, table = sink_place(destination)
    if holds_structure(Path(path)):
        raise TgapError(tr("{path} is a vario-scale file. Choose another output.").format(path=path))
    if not table:
        require_not_read(path, inputs)
    require_only_layer_like(Path(path), own_fields, table)


def sink_place(destination: str) -> tuple[str, str]:
    """The file that an output layer goes to, and its table if the rest of that file stays."""
    if match := re.fullmatch(r"(?s)(?:ogr|spatialite):(.*)", destination):
        uri = QgsDataSourceUri(match[1])
        if uri.database():
            return uri.database(), uri.table()
        destination = match[1]
    match = re.fullmatch(r"(?s)(.*?)\|layername=([^|]*).*", destination)
    return (match[1], match[2]) if match else (destination, "")


def plain_layers_on(path: str, project: QgsProject | None) -> list[QgsVectorLayer]:
    layers = project.mapLayers().values() if project else []
    return [one for one in layers if one.providerType() == "ogr" and is_same_file(file_of(one), path)]


@contextmanager
def released(layers: list[QgsVectorLayer]) -> Iterator[None]:
    """Close the layers' file, and then open whatever has its name. GDAL would go on reading the old one."""
    sources = [(layer, layer.source()) for layer in layers if not layer.isEditable()]
    for layer, _ in sources:
        layer.dataProvider().reloadData()
        layer.setDataSource("", layer.name(), "ogr", QgsDataProvider.ProviderOptions(), False)
    try:
        yield
    finally:
        for layer, source in sources:
            layer.setDataSource(source, layer.name(), "ogr", QgsDataProvider.ProviderOptions(), False)
            layer.reload()
            layer.triggerRepaint()


def settle(written: Path, wanted: Path, marker: str, project: QgsProject | None) -> tuple[Path, str]:
    """Where a result is in the end, and a warning if that is not where it should be.

    It may be just the project's own layers that kept it from its name.
    """
    layers = plain_layers_on(str(wanted), project)
    with released(layers):
        if written == wanted or (layers and take_place(written, wanted.resolve(), marker)):
            return wanted, ""
    message = tr(
        "{wanted} could not be replaced, probably because another program has it open. The result is in {path}."
    )
    return written, message.format(wanted=wanted, path=written)
