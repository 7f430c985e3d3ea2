"""How much of the machine this process may use."""

import ctypes
import math
import os
from contextlib import suppress
from pathlib import Path

# A container's quota and its period, under cgroups of version 2 and of version 1.
_QUOTAS = [["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]]


def cores(cgroups: Path = Path("/sys/fs/cgroup")) -> int:
    count = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    for files in _QUOTAS:
        with suppress(OSError, ValueError):
            quota, period = map(int, " ".join((cgroups / one).read_text() for one in files).split())
            if quota > 0:
                return min(count, math.ceil(quota / period))
    return count


def limit_threads() -> None:
    """Before NumPy and Arrow are loaded, which would count the host's cores."""
    os.environ.setdefault("OMP_NUM_THREADS", str(cores()))


def return_free_memory() -> None:
    """glibc keeps what each thread has freed, and a container's limit counts it."""
    with suppress(OSError, AttributeError, TypeError):  # Other systems have no such call.
        ctypes.CDLL(None).malloc_trim(0)
