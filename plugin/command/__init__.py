"""`tgap-build`: a build without QGIS. It needs the pip package's extra "build"."""
