"""Short ways to start and finish a run."""

from cgtui.inputs.choices import Choices
from cgtui.inputs.method import resolve_method, resolve_stops
from problems import CATALOGUE
from solvers.loop import Solver


def problem(name, n):
    """At the allowed size nearest to n."""
    return CATALOGUE[name].at(CATALOGUE[name].sizes.nearest(n))


def start(objective, x0, **choices):
    chosen = Choices(**choices)
    return Solver.start(objective, x0, resolve_method(chosen), resolve_stops(chosen))


def finish(solver):
    while solver.reason is None:
        solver.step()
    return solver


def begin(name, n, **choices):
    sized = problem(name, n)
    return start(sized.value_and_gradient, sized.x0, **choices)


def solve(name, n, **choices):
    return finish(begin(name, n, **choices))


def rows_with(solver, flag):
    return [k for k in range(len(solver.trace)) if solver.trace[k].has(flag)]
