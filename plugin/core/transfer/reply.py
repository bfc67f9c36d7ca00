"""What a route answers."""

from __future__ import annotations

from collections.abc import Iterator
from http import HTTPStatus
from typing import NamedTuple

from .wire import to_json

JSON = "application/json"


class Reply(NamedTuple):
    content_type: str
    body: bytes | Iterator[bytes]
    status: HTTPStatus = HTTPStatus.OK
    is_gzipped: bool = False


def error_reply(status: HTTPStatus, reason: str) -> Reply:
    return Reply(JSON, to_json({"error": reason}), status)
