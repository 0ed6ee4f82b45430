"""Refuses a dimension that this machine cannot hold, before anything is allocated."""

from pathlib import Path

from cgtui.errors import InputError

_VECTORS_NEEDED = 24
"""The loop's, a replay's, and the temporaries of a typical objective."""

_ALWAYS_FITS = 100_000
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def check_dimension(n: int) -> None:
    if n < 1:
        raise InputError(f"n must be at least 1, not {n}.")
    if n <= _ALWAYS_FITS:
        return
    free, per_variable = _free_bytes(), 8 * _VECTORS_NEEDED
    if n * per_variable > free:
        raise InputError(
            f"n = {n:.6g} is too large for this machine's memory. A run needs about {per_variable} bytes a variable, "
            f"and {free / 1e9:.1f} GB are free, which is enough for n = {free / per_variable:.2g}."
        )


def _free_bytes() -> int:
    import psutil  # slow to import, and few runs are large

    limits = [psutil.virtual_memory().available]
    for path in _CONTAINER_LIMITS:
        try:
            limits.append(int(Path(path).read_text()))
        except (OSError, ValueError):
            continue  # not in such a container, or it has no limit
    return min(limits)
