"""A stored QML style → a MapLibre style. The server has no QGIS, so the XML is read here."""
