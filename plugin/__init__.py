"""The plugin: a core that knows no QGIS, and three thin shells around it."""
