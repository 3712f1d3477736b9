"""What the machine lets this process use, which in a container or a batch job is less than it has."""

import math
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

import psutil

_MEMBERSHIP, _CONTROL_GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def usable_cores() -> int:
    """The cores that this process may run on."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def free_bytes() -> int:
    """How much more memory this process can take before it is refused or killed."""
    used = psutil.Process().memory_info()
    free = min(psutil.virtual_memory().available, _group_limit() - used.rss, _address_limit() - used.vms)
    return int(max(free, 0))


def _address_limit() -> float:
    """`ulimit -v`, which only Linux enforces."""
    if sys.platform != "linux":
        return math.inf
    limit: int = psutil.Process().rlimit(psutil.RLIMIT_AS)[0]
    return math.inf if limit == psutil.RLIM_INFINITY else limit


@cache
def _group_limit() -> float:
    """The memory limit of Docker, Slurm and their like, which psutil does not see."""
    limits = [math.inf]
    with suppress(OSError):  # not Linux
        for file in _limit_files():
            with suppress(OSError, ValueError):  # no such file, or "max"
                limits.append(int(file.read_text()))
    return min(limits)


def _limit_files() -> Iterator[Path]:
    """In either version of Linux's control groups, ours and those above it."""
    for line in _MEMBERSHIP.read_text().splitlines():
        _, controllers, group = line.split(":", 2)
        own = Path(group.lstrip("/"))
        for folder in (own, *own.parents):
            if not controllers:
                yield _CONTROL_GROUPS / folder / "memory.max"
            elif "memory" in controllers.split(","):
                yield _CONTROL_GROUPS / "memory" / folder / "memory.limit_in_bytes"
