"""How many cores and how much memory this process may use."""

import math
import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from time import perf_counter

ASSUMED_MEMORY = 8 << 30  # where the system does not say
MEMORY_SHARE = 0.7  # of what is free


def usable_cores(root: Path = Path("/")) -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    cores = len(affinity(0)) if affinity else os.cpu_count() or 1
    for group in control_groups(root, "cpu"):
        quota = numbers(group / "cpu.max") or (
            numbers(group / "cpu.cfs_quota_us") + numbers(group / "cpu.cfs_period_us")
        )
        if len(quota) == 2 and min(quota) > 0:
            cores = min(cores, math.ceil(quota[0] / quota[1]))
    return cores


def free_memory(root: Path = Path("/")) -> int:
    """In bytes."""
    free = ASSUMED_MEMORY
    with suppress(AttributeError, ValueError, OSError):
        free = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2
    for line in lines(root / "proc/meminfo"):
        if line.startswith("MemAvailable:"):
            free = int(line.split()[1]) << 10
    for group in control_groups(root, "memory"):
        limit = numbers(group / "memory.max") or numbers(group / "memory.limit_in_bytes")
        used = numbers(group / "memory.current") or numbers(group / "memory.usage_in_bytes")
        if limit:
            stats = dict(line.split() for line in lines(group / "memory.stat"))
            cache = int(stats.get("inactive_file", 0))  # counted as used, but given up on demand
            free = min(free, limit[0] - sum(used) + cache)
    return max(0, free)


def fitting(workers: int, need: int) -> int:
    """How many of them fit in this machine's memory, at `need` bytes each."""
    return min(workers, int(MEMORY_SHARE * free_memory() / need))


def control_groups(root: Path, controller: str) -> Iterator[Path]:
    """The folders of Linux's groups, of either version, whose limits bind this process."""
    for line in lines(root / "proc/self/cgroup"):
        _, controllers, path = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            mount = root / "sys/fs/cgroup" / (controller if controllers else "")
            own = Path(path.lstrip("/"))
            yield from (mount / group for group in (own, *own.parents))


def lines(path: Path) -> list[str]:
    try:
        return path.read_text(errors="replace").splitlines()
    except OSError:
        return []


def numbers(path: Path) -> list[int]:
    """Empty if the file is missing, or says "max"."""
    try:
        return [int(word) for line in lines(path) for word in line.split()]
    except ValueError:
        return []


def time_share(began: float, deadline: float) -> Callable[[], float | None]:
    """How much of the time between the two has passed; None if there is no limit."""
    if not began < deadline < float("inf"):
        return lambda: None
    return lambda: (perf_counter() - began) / (deadline - began)
