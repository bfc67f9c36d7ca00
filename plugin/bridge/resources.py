"""The files that ship with the plugin."""

from pathlib import Path

from qgis.PyQt.QtGui import QIcon

ROOT = Path(__file__).parents[2]
RESOURCES = ROOT / "resources"


def icon() -> QIcon:
    return QIcon(str(RESOURCES / "icon.svg"))
