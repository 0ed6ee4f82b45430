"""Which kind of direction a method has."""

from solvers import vectors
from solvers.directions.direction import Direction
from solvers.directions.memory import MemoryDirection
from solvers.directions.metric import Metric
from solvers.directions.preconditioned import PreconditionedDirection
from solvers.method import Method
from solvers.vectors import Objective, Vector


def new_direction(method: Method, objective: Objective, x0: Vector, g: Vector, is_start: bool = False) -> Direction:
    """A direction with no past, at a point whose gradient is g. `is_start` says that this point is x0."""
    metric = None
    if method.preconditioner is not None:
        operator = method.preconditioner.prepare(
            objective, x0, g if is_start else None, vectors.precision_of(objective)
        )
        metric = Metric(operator, g)
    if method.has_memory:
        return MemoryDirection(g.size, int(method.sized(g.size).rule_parameters["pairs"]), metric)
    return Direction(g.size) if metric is None else PreconditionedDirection(metric)


def direction_after_fork(old: Direction, method: Method, objective: Objective, x0: Vector, g: Vector) -> Direction:
    """`old` itself if `method` builds its directions in the same way, and otherwise a new one, which must restart."""
    new = new_direction(method, objective, x0, g)
    if old.is_like(new):
        return old
    new.d[:] = old.d
    return new
