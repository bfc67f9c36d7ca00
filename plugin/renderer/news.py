"""From worker threads to the provider."""

from qgis.core import QgsVectorLayer
from qgis.PyQt.QtCore import QObject, QTimer, pyqtSignal, pyqtSlot

from . import desktop

_WAIT_FOR_DRAW_MS = 30


class News(QObject):
    """Workers hold this and never the provider, which can be deleted while they run."""

    failed = pyqtSignal(str)
    succeeded = pyqtSignal()
    outdated = pyqtSignal()  # a new draw would show more, or something else


class Messenger(QObject):
    """Acts on the news, on the thread of a provider and for as long as that lives."""

    def __init__(self, news: News, provider: QObject) -> None:
        super().__init__(provider)
        self._complaint = ""
        news.failed.connect(self.complain)
        news.succeeded.connect(self.forgive)
        news.outdated.connect(self._repaint)

    @pyqtSlot(str)
    def complain(self, message: str) -> None:
        """One message for one cause, however many requests run into it."""
        if message != self._complaint:
            self._complaint = message
            desktop.warn(message)

    @pyqtSlot()
    def forgive(self) -> None:
        self._complaint = ""

    @pyqtSlot()
    def _repaint(self) -> None:
        """A repaint would cancel a running draw, and then a fast server would never get its coarse map shown."""
        if isinstance(layer := self.parent().parent(), QgsVectorLayer):
            if any(canvas.isDrawing() for canvas in desktop.canvases_showing(layer.id())):
                QTimer.singleShot(_WAIT_FOR_DRAW_MS, self._repaint)
            else:
                layer.triggerRepaint()
