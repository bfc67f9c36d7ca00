"""The memory and the cores of this computer, as far as this process may have them. Memory is in bytes."""

from __future__ import annotations

import ctypes
import math
import os
import struct
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple


class Memory(NamedTuple):
    total: float  # The most that this process could ever have: physical memory, or less in a container or under ulimit.
    free: float  # What it can take now without pushing other programs out.
    own: float  # What it holds now.


def memory() -> Memory:
    if sys.platform == "win32":
        return _windows_memory()
    import resource

    total, free, own = _macos_memory() if sys.platform == "darwin" else linux_memory()
    own = own or resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024  # Without /proc, the peak must do.
    if (limit := resource.getrlimit(resource.RLIMIT_AS)[0]) > 0:
        total, free = min(total, limit), min(free, max(limit - own, 0))
    return Memory(total, free, own)


def cores() -> int:
    if sys.platform == "linux":
        return math.ceil(min(len(os.sched_getaffinity(0)), linux_core_quota()))
    return os.cpu_count() or 1


def linux_memory(root: Path = Path("/")) -> Memory:
    page = os.sysconf("SC_PAGE_SIZE")
    kilobytes = _table(root / "proc/meminfo")
    total = kilobytes["MemTotal"] * 1024 if "MemTotal" in kilobytes else os.sysconf("SC_PHYS_PAGES") * page
    free = kilobytes.get("MemAvailable", total / 2048) * 1024
    for group in _control_groups(root, "memory"):
        if limit := _numbers(group / "memory.max") or _numbers(group / "memory.limit_in_bytes"):
            used = sum(_numbers(group / "memory.current") or _numbers(group / "memory.usage_in_bytes"))
            use = _table(group / "memory.stat")
            cached = sum(use.get(f"total_{name}", use.get(name, 0)) for name in ("active_file", "inactive_file"))
            total, free = min(total, limit[0]), min(free, limit[0] - max(used - cached, 0))
    return Memory(total, max(free, 0), sum(_numbers(root / "proc/self/statm")[1:2]) * page)


def linux_core_quota(root: Path = Path("/")) -> float:
    shares = (
        _numbers(group / "cpu.max") or _numbers(group / "cpu.cfs_quota_us") + _numbers(group / "cpu.cfs_period_us")
        for group in _control_groups(root, "cpu")
    )
    return min((share[0] / share[1] for share in shares if len(share) == 2), default=math.inf)


def _control_groups(root: Path, controller: str) -> Iterator[Path]:
    """The folders of this process's cgroups, version 1 and 2, and of those above them. Each may set a limit."""
    for line in _text(root / "proc/self/cgroup").splitlines():
        _, controllers, name = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            group = Path(name.lstrip("/"))
            for folder in group, *group.parents:
                yield root / "sys/fs/cgroup" / (controller if controllers else "") / folder


def _text(path: Path) -> str:
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""


def _numbers(path: Path) -> list[int]:
    """Leaves out "max" and -1, which stand for no limit."""
    return [int(word) for word in _text(path).split() if word.isdigit()]


def _table(path: Path) -> dict[str, int]:
    rows = (line.split() for line in _text(path).splitlines())
    return {row[0].rstrip(":"): int(row[1]) for row in rows if len(row) > 1 and row[1].isdigit()}


if sys.platform == "win32":

    def _windows_memory() -> Memory:
        kernel = ctypes.WinDLL("kernel32")
        status = (ctypes.c_uint64 * 8)(64)  # MEMORYSTATUSEX, which starts with its own size
        if not kernel.GlobalMemoryStatusEx(status):
            return Memory(math.inf, math.inf, 0)
        installed = ctypes.c_uint64()  # in kilobytes, and 0 in some virtual machines
        kernel.GetPhysicallyInstalledSystemMemory(ctypes.byref(installed))
        layout, this_process = struct.Struct("2I8N"), ctypes.c_void_p(-1)  # PROCESS_MEMORY_COUNTERS
        counters = ctypes.create_string_buffer(layout.size)
        kernel.K32GetProcessMemoryInfo(this_process, counters, layout.size)
        physical, available, can_commit, working_set = status[1], status[2], status[4], layout.unpack(counters.raw)[3]
        return Memory(max(physical, installed.value * 1024), min(available, can_commit), working_set)

else:

    def _macos_memory() -> Memory:
        system = ctypes.CDLL(None)
        total = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
        percent_free, size = ctypes.c_uint32(50), ctypes.c_size_t(4)
        system.sysctlbyname(
            b"kern.memorystatus_level", ctypes.byref(percent_free), ctypes.byref(size), None, ctypes.c_size_t(0)
        )
        task, task_flavor = (ctypes.c_uint64 * 12)(), 4  # proc_taskinfo, with the resident size in second place
        system.proc_pidinfo(os.getpid(), task_flavor, ctypes.c_uint64(0), task, ctypes.sizeof(task))
        return Memory(total, total * percent_free.value / 100, task[1])
