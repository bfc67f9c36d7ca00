"""A worker ends when its caller does, even in the middle of a job and even if the caller is killed.

Linux and Windows see to that themselves. A thread in the worker does it elsewhere, or where the system declines, but
it has to wait for the interpreter lock.
"""

from __future__ import annotations

import ctypes
import os
import signal
import struct
import sys
import threading
import time
from functools import cache


def hold(worker: int) -> None:
    """In the caller."""
    if sys.platform == "win32":
        import _winapi

        set_quota_and_terminate = 0x101
        process = _winapi.OpenProcess(set_quota_and_terminate, False, worker)
        ctypes.WinDLL("kernel32").AssignProcessToJobObject(_job_object(), ctypes.c_void_p(process))
        _winapi.CloseHandle(process)


def end_with(caller: int) -> None:
    """In the worker, before its first job. If the caller is gone already, no job will come."""
    if sys.platform == "linux":
        set_parent_death_signal = 1
        ctypes.CDLL(None).prctl(set_parent_death_signal, ctypes.c_ulong(signal.SIGKILL))
    threading.Thread(target=_watch, args=(caller, os.getppid()), daemon=True).start()


def _watch(caller: int, parent: int) -> None:
    if sys.platform == "win32":  # The parent may be the launcher of a virtual environment.
        import _winapi

        _winapi.WaitForSingleObject(_winapi.OpenProcess(_winapi.SYNCHRONIZE, False, caller), _winapi.INFINITE)
    else:
        while os.getppid() == parent:
            time.sleep(0.2)
    os._exit(1)


if sys.platform == "win32":

    @cache
    def _job_object() -> ctypes.c_void_p:
        """Windows closes it with this process, and then kills its members."""
        kernel = ctypes.WinDLL("kernel32")
        kernel.CreateJobObjectW.restype = ctypes.c_void_p
        job = ctypes.c_void_p(kernel.CreateJobObjectW(None, None))
        extended_limits, kill_on_close = 9, 0x2000
        limits = struct.pack("2qI2NIN2I6Q4N", 0, 0, kill_on_close, *[0] * 16)  # JOBOBJECT_EXTENDED_LIMIT_INFORMATION
        kernel.SetInformationJobObject(job, extended_limits, limits, len(limits))
        return job
