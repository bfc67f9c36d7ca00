"""What a build may use, and how many workers fit in that."""

from __future__ import annotations

import math
import sys
from dataclasses import dataclass

from ..base.errors import TgapError
from ..base.text import tr
from . import machine

_GB = 1e9
_IDLE_WORKER = 60e6  # Python with numpy and shapely
_CALLER_GROWTH = 100e6  # for preparing jobs and storing results
_IN_TRANSIT = 0.2  # The jobs and results that wait in the caller for each worker, as a share of a job's memory.
_SPARE_SHARE = 0.8  # of the free memory


@dataclass(frozen=True)
class Resources:
    """None stands for what the machine can spare. With a `scheduler`, the workers are those of that Dask cluster."""

    memory_gb: float | None = None  # over all processes, the calling one included
    workers: int | None = None
    scheduler: str = ""

    def __post_init__(self) -> None:
        if self.memory_gb is not None and not 0 < self.memory_gb < math.inf:
            raise TgapError(tr("MEMORY must be a number of gigabytes above 0. Leave it empty to use what is free."))
        if self.workers is not None and self.workers < 1:
            raise TgapError(tr("The number of workers must be 1 or more. Leave it empty to use all cores."))

    def most_memory(self) -> float:
        """The bytes that work which cannot be split, such as a whole build, may take before it is refused."""
        memory = machine.memory()
        if self.memory_gb is None:
            return memory.total
        return max(min(self.memory_gb * _GB - memory.own, memory.total), 0)

    def spare_memory(self) -> float:
        """The bytes that work should plan on, beyond what this process holds now."""
        return _SPARE_SHARE * machine.memory().free if self.memory_gb is None else self.most_memory()

    def worker_count(self, bytes_per_job: float) -> int:
        """How many jobs may run at once on this computer. Refuses if there is no room for one."""
        self.require(bytes_per_job + _CALLER_GROWTH)
        fitting = (self.spare_memory() - _CALLER_GROWTH) / (_IDLE_WORKER + bytes_per_job * (1 + _IN_TRANSIT))
        return max(int(min(self.workers or machine.cores(), fitting)), 1)

    def most_in_flight(self, bytes_per_job: float) -> int:
        """How many jobs may be at a cluster at once. Their results may all come back together."""
        each = max(bytes_per_job * _IN_TRANSIT / 2, 1)
        self.require(each + _CALLER_GROWTH)
        return max(int(min(self.workers or sys.maxsize, (self.spare_memory() - _CALLER_GROWTH) / each)), 1)

    def require(self, needed: float) -> None:
        """Refuse unless this process may take so many more bytes."""
        if needed <= self.most_memory():
            return
        memory = machine.memory()
        in_all = math.ceil((needed + memory.own) / _GB * 10) / 10
        if needed > memory.total:
            message = tr(
                "This build needs at least {needed:.1f} GB of memory and this computer allows {present:.1f} GB. "
                "Build it on a larger computer."
            )
            raise TgapError(message.format(needed=in_all, present=memory.total / _GB))
        message = tr(
            "MEMORY is {given:g} GB, and this build needs at least {needed:.1f} GB, of which the program already "
            "holds {held:.2f} GB. Raise MEMORY, or leave it empty to use what is free."
        )
        raise TgapError(message.format(given=self.memory_gb, needed=in_all, held=memory.own / _GB))
