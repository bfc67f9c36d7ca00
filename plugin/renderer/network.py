"""HTTP through QGIS, so that its proxy, certificate and authentication settings hold."""

from __future__ import annotations

import time

from qgis.core import QgsBlockingNetworkRequest, QgsFeedback
from qgis.PyQt.QtCore import QThreadPool, QTimer, QUrl
from qgis.PyQt.QtNetwork import QNetworkRequest

from ..core.base.errors import TgapError
from ..core.base.progress import Progress
from ..core.base.text import tr

PATIENCE = 15.0  # seconds without a byte
_WATCH_MS = 25

# Qt's network code needs threads that Qt started. Those of a pool also keep their connections open.
DOWNLOADERS = QThreadPool(maxThreadCount=16)


class QgisTransport:
    def __init__(self, url: str, authcfg: str = "") -> None:
        self.url, self._authcfg = url.rstrip("/") + "/", authcfg

    def get(self, route: str, progress: Progress) -> tuple[int, bytes]:
        progress.check()
        request = QNetworkRequest(QUrl(self.url + route))
        blocking, feedback, watch = QgsBlockingNetworkRequest(), QgsFeedback(), QTimer()
        blocking.setAuthCfg(self._authcfg)
        last_sign = time.monotonic()

        def note_sign_of_life(*_: int) -> None:
            nonlocal last_sign
            last_sign = time.monotonic()

        def give_up_if_due() -> None:
            if progress.is_cancelled() or time.monotonic() - last_sign > PATIENCE:
                feedback.cancel()

        blocking.downloadProgress.connect(note_sign_of_life)
        watch.timeout.connect(give_up_if_due)
        watch.start(_WATCH_MS)
        error = blocking.get(request, True, feedback)
        watch.stop()
        progress.check()

        reply = blocking.reply()
        status = reply.attribute(QNetworkRequest.Attribute.HttpStatusCodeAttribute) or 0
        if feedback.isCanceled() or (error != QgsBlockingNetworkRequest.ErrorCode.NoError and status < 400):
            cause = tr("it is too slow") if feedback.isCanceled() else blocking.errorMessage()
            message = tr(
                "The server at {url} gives no complete answer ({cause}). Check the address and the connection."
            )
            raise TgapError(message.format(url=self.url, cause=cause))
        return status, bytes(reply.content())
