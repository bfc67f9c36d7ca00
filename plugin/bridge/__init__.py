"""Between the types and versions of QGIS and the plain Python of the core."""
