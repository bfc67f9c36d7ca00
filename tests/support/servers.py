"""The real server on loopback, and a proxy in front of it that counts, slows down or spoils replies."""

import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

from tgap.api import TgapError


@contextmanager
def serving(path, command=(sys.executable, "-m", "tgap.plugin.core.transfer.serve")):
    """Yields the URL."""
    with subprocess.Popen([*command, path, "--port", "0"], stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().split()[-1]
        finally:
            server.terminate()


def fetch(url, route="", method="GET", **headers):
    """Status, headers and body."""
    connection = HTTPConnection(urlsplit(url).netloc, timeout=60)
    try:
        connection.request(
            method, f"/{route}", headers={key.replace("_", "-"): value for key, value in headers.items()}
        )
        reply = connection.getresponse()
        return reply.status, reply.headers, reply.read()
    finally:
        connection.close()


class PlainTransport:
    """For the core's client, without QGIS."""

    def __init__(self, url):
        self.url, self.routes, self.received = url, [], 0

    def get(self, route, progress):
        self.routes.append(route)
        try:
            status, _, body = fetch(self.url, route)
        except (OSError, HTTPException) as error:
            raise TgapError(str(error)) from error
        self.received += len(body)
        return status, body


class Proxy(ThreadingHTTPServer):
    """`fault` is None, "down", "cut", "garbage", "error" or "silent". Requests wait at `gate` while it is closed."""

    def __init__(self, target):
        super().__init__(("127.0.0.1", 0), _Forwarder)
        self.target, self.fault, self.routes, self.headers = target, None, [], []
        self.gate = threading.Semaphore(10**6)
        self.url = f"http://127.0.0.1:{self.server_port}/"
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()

    def __exit__(self, *_):
        self.fault = None
        self.gate.release(100)
        self.shutdown()
        self.server_close()


class _Forwarder(BaseHTTPRequestHandler):
    def do_GET(self):
        proxy, route = self.server, urlsplit(self.path)._replace(scheme="", netloc="").geturl()[1:]
        proxy.routes.append(route)
        proxy.headers.append((self.path, self.headers))
        proxy.gate.acquire()
        while proxy.fault == "silent":
            time.sleep(0.02)
        if proxy.fault == "down":
            return
        status, _, body = fetch(proxy.target, route)
        with suppress(ConnectionError):
            self.send_response(500 if proxy.fault == "error" else status)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write({"cut": body[: len(body) // 2], "garbage": body[::-1]}.get(proxy.fault, body))

    def log_message(self, *_):
        return
