"""Where a problem starts and how low it goes: each as words to show and as numbers for any n."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import SupportsFloat

import numpy as np

from problems.algebra import Vector


@dataclass(frozen=True)
class StandardStart:
    """`point` maps the indices 1..n to a new vector."""

    text: str
    point: Callable[[Vector], Vector]


@dataclass(frozen=True)
class Minimum:
    """`value` maps n to f*, or to None at a size where f* has no closed form."""

    text: str
    value: Callable[[int], SupportsFloat | None]
    local: bool = False


UNKNOWN = Minimum("no closed form", lambda n: None)


def indices(n: int) -> Vector:
    return np.arange(1, n + 1, dtype=np.float64)


def repeat(*pattern: float, chosen: bool = False) -> StandardStart:
    """A pattern repeated to length n. `chosen` marks a problem that has no standard start."""
    text = _listed(pattern) + (" (chosen: no standard start is known)" if chosen else "")
    block = np.array(pattern, dtype=np.float64)
    return StandardStart(text, lambda i: np.tile(block, -(-i.size // block.size))[: i.size])


def first(*head: float, rest: float) -> StandardStart:
    """A few leading values, and one value for all the others."""
    return StandardStart(
        f"{_listed(head)}, then all {rest:g}", lambda i: np.r_[head, np.full(i.size - len(head), float(rest))]
    )


def constant(value: float, *, local: bool = False) -> Minimum:
    return Minimum(f"{value:.10g}", lambda n: value, local)


def per_pair(value: float, *, local: bool = False) -> Minimum:
    return Minimum(f"{value:.10g}*n/2", lambda n: value * (n // 2), local)


def zero_at(*sizes: int) -> Minimum:
    """f* is 0 at these sizes and has no closed form at the others."""
    return Minimum(f"0 at n = {_listed(sizes)}; otherwise no closed form", lambda n: 0 if n in sizes else None)


def _listed(values: tuple[float, ...]) -> str:
    return ", ".join(f"{value:g}" for value in values)
