"""When to forget the last direction and search along −g."""

from collections.abc import Callable
from dataclasses import dataclass

from solvers.record import Row

QUADRATIC_TOLERANCE = 1e-3
"""A step adds to `Row.quadratic_run` when f was this near a parabola along it."""


@dataclass(frozen=True, eq=False)
class Restart:
    """`is_due(last row, n)` decides."""

    id: str
    about: str
    is_due: Callable[[Row, int], bool]


def every(period: int) -> Restart:
    return Restart(str(period), f"every {period} iterations", lambda row, n: row.since_restart >= period)


def _dai_kou(row: Row, n: int) -> bool:
    return row.since_restart >= 6 * n or 3 == row.quadratic_run != row.since_restart


def _adaptive(row: Row, n: int) -> bool:
    # When g collapses along the last gradient, a stiff component has gone, and d is little more than a memory of it.
    has_collapsed = abs(row.gp) >= 3.0 * row.gg and row.since_restart > 1.0
    return has_collapsed or row.since_restart >= 6.0 * n or 5.0 == row.quadratic_run != row.since_restart


RESTARTS = {
    restart.id: restart
    for restart in (
        Restart("none", "only when a direction fails to descend", lambda row, n: False),
        Restart("powell", "when |gp| ≥ 0.2·gg (Powell 1977)", lambda row, n: abs(row.gp) >= 0.2 * row.gg),
        Restart("n", "every n iterations", lambda row, n: row.since_restart >= n),
        Restart("dai-kou", "when f starts to look quadratic, and every 6n iterations (Dai, Kou 2013)", _dai_kou),
        Restart("adaptive", "a more patient dai-kou, and when |gp| ≥ 3·gg", _adaptive),
    )
}
