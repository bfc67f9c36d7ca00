"""What a build may use."""

import math
import subprocess
import sys

import pytest

from tgap.plugin.core.base.errors import TgapError
from tgap.plugin.core.workers import machine
from tgap.plugin.core.workers.resources import Resources

MEMINFO = {"proc/meminfo": "MemTotal: 16000000 kB\nMemFree: 100 kB\nMemAvailable: 8000000 kB\n"}


def beyond_own(gigabytes):
    return machine.memory().own / 1e9 + gigabytes


def test_memory_caps_the_workers_and_counts_the_caller():
    assert Resources(beyond_own(0.5), 8).worker_count(300e6) == 1
    assert Resources(beyond_own(1.5), 8).worker_count(300e6) == 3
    assert Resources(beyond_own(1.5), 2).worker_count(300e6) == 2
    assert Resources(beyond_own(1.5)).most_memory() == pytest.approx(1.5e9, rel=0.01)


def test_by_default_there_is_a_worker_for_each_core_that_has_memory():
    assert Resources().worker_count(1) == machine.cores()
    assert Resources().worker_count(machine.memory().total / 2) == 1
    assert Resources().spare_memory() < Resources().most_memory() == machine.memory().total


def test_a_cluster_gets_no_more_jobs_than_the_caller_has_room_for():
    assert Resources(beyond_own(0.45)).most_in_flight(1e9) == 3
    assert Resources(workers=5).most_in_flight(1e6) == 5


def test_too_little_memory_is_refused_with_the_remedy():
    with pytest.raises(TgapError, match=r"needs at least \d+\.\d GB.*Raise MEMORY"):
        Resources(beyond_own(0.2)).worker_count(300e6)
    for resources in Resources(), Resources(1e9):
        with pytest.raises(TgapError, match="larger computer"):
            resources.worker_count(1e15)


@pytest.mark.parametrize("given", [(0, None), (-1, None), (math.nan, None), (math.inf, None), (None, 0)])
def test_senseless_amounts_are_refused(given):
    with pytest.raises(TgapError, match="Leave it empty"):
        Resources(*given)


def test_ulimit_and_affinity_count():
    code = """
import os, resource
from tgap.plugin.core.workers import machine
resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
print(machine.memory().total, machine.memory().free <= 10**9, machine.cores())
"""
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == [str(10**9), "True", "1"]


VERSION_1 = {
    "proc/self/cgroup": "4:memory:/docker/a\n2:cpu,cpuacct:/docker/a\n",
    "sys/fs/cgroup/memory/memory.limit_in_bytes": "4000",
    "sys/fs/cgroup/memory/memory.usage_in_bytes": "3000",
    "sys/fs/cgroup/memory/memory.stat": "inactive_file 1\ntotal_inactive_file 500\ntotal_active_file 100\n",
    "sys/fs/cgroup/cpu/cpu.cfs_quota_us": "150000",
    "sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000",
}
VERSION_2 = {
    "proc/self/cgroup": "0::/job/step\n",
    "sys/fs/cgroup/job/step/memory.max": "max",
    "sys/fs/cgroup/job/step/cpu.max": "max 100000",
    "sys/fs/cgroup/job/memory.max": "4000",
    "sys/fs/cgroup/job/memory.current": "3000",
    "sys/fs/cgroup/job/memory.stat": "anon 2400\ninactive_file 500\nactive_file 100\n",
    "sys/fs/cgroup/job/cpu.max": "150000 100000",
}


@pytest.mark.parametrize(
    ("files", "expected"),
    [({}, (16_384_000_000, 8_192_000_000, math.inf)), (VERSION_1, (4000, 1600, 1.5)), (VERSION_2, (4000, 1600, 1.5))],
)
def test_a_control_group_bounds_memory_and_cores_and_its_file_cache_is_free(tmp_path, files, expected):
    for name, text in {**MEMINFO, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert (*machine.linux_memory(tmp_path)[:2], machine.linux_core_quota(tmp_path)) == expected


def test_without_proc_half_the_memory_counts_as_free(tmp_path):
    total, free, _ = machine.linux_memory(tmp_path)
    assert total == 2 * free > 0
