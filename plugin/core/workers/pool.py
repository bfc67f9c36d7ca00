"""Choose where the jobs of a build run."""

from __future__ import annotations

import logging
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager

from ..base.progress import UNWATCHED, Progress
from .cluster import ClusterPool
from .dispatch import Pool
from .local import LocalPool
from .resources import Resources

_LOG = logging.getLogger("tgap")


@contextmanager
def pool_for(
    resources: Resources,
    bytes_per_job: float,
    *,
    warn: Callable[[str], None] = _LOG.warning,
    progress: Progress = UNWATCHED,
) -> Iterator[Pool]:
    """`bytes_per_job` is the most memory that a job takes while it runs.

    Too little memory and an unfit cluster are refused here. Processes start when there is work, and end with the block.
    """
    pool: Pool
    if resources.scheduler:
        pool = ClusterPool(resources.scheduler, resources.most_in_flight(bytes_per_job), progress)
    else:
        pool = LocalPool(resources.worker_count(bytes_per_job), warn)
    with closing(pool):
        yield pool
