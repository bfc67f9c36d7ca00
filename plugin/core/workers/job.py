"""One job: how it is asked for, run and answered, wherever that happens."""

from __future__ import annotations

import importlib
import threading
import traceback
from collections.abc import Callable
from typing import Any

from ..base.errors import TgapError
from ..base.progress import UNWATCHED, Progress
from ..base.text import translate_with
from . import edition

Function = Callable[[bytes], bytes]
Message = tuple[dict[str, Any], bytes]  # A head that fits in JSON, and a body.

_PACKAGE = __name__.rpartition(".plugin.core.")[0]  # Inside QGIS, the name of the plugin's folder.
_running = threading.local()


class JobFailed(RuntimeError):
    """A fault in the code of a job. The message is the worker's traceback."""


def job_progress() -> Progress:
    """For a job to check. It is cancelled once nobody waits for the result."""
    return getattr(_running, "progress", UNWATCHED)


def run(function: Function, job: bytes, is_dropped: Callable[[], bool]) -> bytes:
    _running.progress = Progress(is_dropped)
    try:
        return function(job)
    finally:
        del _running.progress


def request_head(function: Function) -> dict[str, Any]:
    """Every worker knows the plugin as `tgap`."""
    module = function.__module__
    if module == "__main__" or not function.__qualname__.isidentifier():
        raise ValueError(f"A worker cannot import {module}.{function.__qualname__}.")
    if module.startswith(f"{_PACKAGE}."):
        module = "tgap" + module.removeprefix(_PACKAGE)
    return {"module": module, "function": function.__qualname__, "translations": edition.translations()}


def answer(request: Message, is_dropped: Callable[[], bool] = bool) -> Message:
    """On the worker."""
    head, job = request
    translations = head["translations"]
    translate_with(lambda text: translations.get(text, text))
    try:
        result = run(getattr(importlib.import_module(head["module"]), head["function"]), job, is_dropped)
        return {}, result if isinstance(result, bytes) else memoryview(result).tobytes()
    except TgapError as error:
        return {"refusal": str(error)}, b""
    except MemoryError:
        return {"out_of_memory": True}, b""
    except Exception:
        return {"traceback": traceback.format_exc()}, b""


def result_of(reply: Message) -> bytes:
    """Back at the caller. Raises what the job raised."""
    head, result = reply
    if "refusal" in head:
        raise TgapError(head["refusal"])
    if "out_of_memory" in head:
        raise MemoryError
    if "traceback" in head:
        raise JobFailed(head["traceback"])
    return result
