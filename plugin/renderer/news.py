"""From worker threads to the provider."""

from qgis.PyQt.QtCore import QObject, pyqtSignal


class News(QObject):
    """Workers hold this and never the provider, which can be deleted while they run."""

    failed = pyqtSignal(str)
    succeeded = pyqtSignal()
    outdated = pyqtSignal()  # a new draw would show more, or something else
