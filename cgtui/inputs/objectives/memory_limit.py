"""Refuses a dimension that this process cannot hold, before anything is allocated."""

import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from cgtui import guest
from cgtui.errors import InputError

_VECTORS_NEEDED = 24
"""The loop's, a replay's, and the temporaries of a typical objective."""

_ALWAYS_FITS = 2_400_000  # numbers, which take 19 MB
_OWN_CGROUPS, _CGROUP_ROOT = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


def check_dimension(n: int, more_vectors: int = 0) -> None:
    """`more_vectors` are those that the method keeps beyond the usual ones."""
    if n < 1:
        raise InputError(f"n must be at least 1, not {n}.")
    guest.limit("n", n, guest.MAX_N)
    vectors = _VECTORS_NEEDED + more_vectors
    if n * vectors <= _ALWAYS_FITS:
        return
    (free, limit), per_variable = free_memory(), 8 * vectors
    if n * per_variable > free:
        raise InputError(
            f"n = {n:.6g} is too large for {limit}. A run needs about {per_variable} bytes a variable, "
            f"and {free / 1e9:.1f} GB are free, which is enough for n = {free / per_variable:.2g}."
        )


def free_memory() -> tuple[int, str]:
    """The bytes that this process may still take, and what sets that limit."""
    import psutil  # slow to import, and few runs are large

    used = psutil.Process().memory_info()
    limits = [(psutil.virtual_memory().available, "this machine's memory")]
    limits += [(most - used.rss, "the memory limit of this job or container") for most in _cgroup_limits()]
    if sys.platform == "linux":  # macOS accepts these limits but does not enforce them, and Windows has none.
        import resource

        for kind, taken, flag in ((resource.RLIMIT_AS, used.vms, "-v"), (resource.RLIMIT_DATA, used.data, "-d")):
            if (most := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                limits.append((most - taken, f"the memory limit of this shell (ulimit {flag})"))
    free, limit = min(limits)
    return max(free, 0), limit


def _cgroup_limits() -> Iterator[int]:
    """Linux holds a process to the limit of its control group and of each group above it. SLURM nests them."""
    groups = ["0::/", "0:memory:/"]  # Inside a container, its own group is at the root.
    with suppress(OSError):
        groups += _OWN_CGROUPS.read_text(encoding="utf-8", errors="replace").splitlines()
    for _, controllers, name in (group.split(":", 2) for group in groups):
        if controllers and "memory" not in controllers.split(","):
            continue
        file = "memory.limit_in_bytes" if controllers else "memory.max"  # versions 1 and 2 of control groups
        group = Path(name.lstrip("/"))
        for folder in (group, *group.parents):
            with suppress(OSError, ValueError):  # This group has no limit.
                yield int((_CGROUP_ROOT / controllers / folder / file).read_bytes())
