"""Everything that knows neither QGIS nor Qt."""
