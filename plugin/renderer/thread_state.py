"""Keep Python's state for a render thread alive between the calls that QGIS makes into it.

A thread that Python did not start gets a new state for every call and loses it afterwards. That
is once for each feature, and costs more than handing over the feature does.
"""

from __future__ import annotations

import ctypes
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_this_thread = threading.local()


@contextmanager
def kept_thread_state() -> Iterator[None]:
    """For use in a generator. If another thread ends it, the state merely stays."""
    if not hasattr(ctypes.pythonapi, "PyGILState_Ensure") or hasattr(_this_thread, "keeper"):
        yield
        return
    keeper = _this_thread.keeper = object()
    before = ctypes.pythonapi.PyGILState_Ensure()
    try:
        yield
    finally:
        if getattr(_this_thread, "keeper", None) is keeper:
            del _this_thread.keeper
            ctypes.pythonapi.PyGILState_Release(before)
