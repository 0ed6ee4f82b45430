"""Whole runs: their outcomes are honest, and their records are true."""

import math

import numpy as np
import pytest
from numpy.linalg import norm

from solvers.columns import COLUMNS, table
from solvers.outcome import conclude
from solvers.record import Flag, products
from solvers.rules import RULES
from solvers.searches import SEARCHES
from solvers.searches.authors import AUTHORS_SEARCHES
from solvers.stopping import Reason
from tests.solvers.directions import Step
from tests.solvers.running import begin, finish, problem, rows_with, solve, start

SOUND_SEARCHES = [id for id, search in SEARCHES.items() if search not in AUTHORS_SEARCHES]


class Watched:
    """An objective that keeps every value at which the gradient was finite too."""

    def __init__(self, objective):
        self.objective, self.calls, self.values = objective, 0, []

    def __call__(self, x):
        f, g = self.objective(x)
        self.calls += 1
        if np.isfinite([f, *g]).all():
            self.values.append(f)
        return f, g


def honest_outcome(objective, x0, **choices):
    watched = Watched(objective)
    solver = finish(start(watched, x0, **choices))
    outcome, best = conclude(solver, solver.reason), solver.best()
    f, g = objective(best.x)
    assert (outcome.f, outcome.evaluations) == (f, watched.calls)
    assert np.array_equal(best.g, g)
    assert outcome.gnorm == pytest.approx(math.hypot(*g))
    assert outcome.message.startswith("Converged" if outcome.success else "Stopped short")
    if outcome.success:
        assert outcome.gnorm <= solver.stops.tol
    else:
        assert f <= min(watched.values) + 1e-13 * abs(f)
    return outcome


@pytest.mark.parametrize("search", SEARCHES)
@pytest.mark.parametrize("rule", RULES)
def test_every_rule_with_every_search(rule, search):
    for name, n in [("extended-rosenbrock", 2), ("extended-cliff", 2), ("raydan-1", 5)]:
        sized = problem(name, n)
        outcome = honest_outcome(sized.value_and_gradient, sized.x0, rule=rule, search=search, max_iter=15)
        assert outcome.f < sized.value_and_gradient(sized.x0)[0]


def wrong_gradient(x):
    return x @ x, 2 * x - [50, 0]


def kinked(x):
    return abs(x[0]) + 3 * abs(x[1]), np.copysign([1, 3], x)


def walled(x):
    return (x.sum(), np.ones(2)) if x.min() > 0 else (math.nan, np.full(2, math.nan))


@pytest.mark.parametrize("objective", [wrong_gradient, kinked, walled])
@pytest.mark.parametrize("search", SEARCHES)
def test_a_failed_run_returns_the_best_point_that_it_saw(search, objective):
    assert not honest_outcome(objective, np.array([0.7, 3]), rule="prp+", search=search, max_iter=20).success


def test_a_forced_step_uphill_does_not_lose_the_best_point():
    choices = {"rule": "sd", "search": "bisection", "parameters": {"force_after": 1}, "max_iter": 3}
    outcome = honest_outcome(lambda x: (50 * x @ x, 100 * x), np.ones(2), **choices)
    assert (outcome.forced_steps, outcome.f) == (3, 100)


def test_a_failed_search_keeps_its_trials_and_is_no_iteration():
    solver = finish(start(lambda x: (x @ x, -2 * x), np.ones(2), rule="fr", search="wolfe"))
    outcome = conclude(solver, solver.reason)
    assert (outcome.reason, outcome.iterations, outcome.f) == (Reason.SEARCH_FAILED, 0, 2)
    assert len(solver.trace.trials(1)) == outcome.evaluations - 1 > 1


@pytest.mark.parametrize("search", [id for id in SOUND_SEARCHES if id != "armijo"])
def test_a_plane_is_unbounded(search):
    assert honest_outcome(lambda x: (x.sum(), np.ones(2)), np.ones(2), search=search).reason is Reason.UNBOUNDED


@pytest.mark.parametrize("search", [search.id for search in AUTHORS_SEARCHES])
def test_a_faulty_search_never_solves_a_plane(search):
    assert not honest_outcome(lambda x: (x.sum(), np.ones(2)), np.ones(2), search=search, max_iter=20).success


@pytest.mark.parametrize(("search", "converges"), [("approx-wolfe", True), ("exact", True), ("strong-wolfe", False)])
def test_only_the_approximate_searches_get_below_the_rounding_in_f(search, converges):
    solver = solve("bdqrtic", 100, rule="hz", search=search, tol=1e-9)
    assert (solver.reason is Reason.CONVERGED) == bool(rows_with(solver, Flag.APPROXIMATE)) == converges


def test_a_start_at_the_minimum_takes_no_step():
    outcome = honest_outcome(lambda x: (x @ x, 2 * x), np.zeros(3), tol=0)
    assert (outcome.success, outcome.iterations, outcome.evaluations) == (True, 0, 1)


@pytest.mark.parametrize("rule", ["beta = 0; theta = -1", "beta = gg/(pp - pp)", "beta = 1e308*1e308"])
def test_a_direction_that_climbs_or_is_not_finite_is_recorded_and_replaced(rule):
    solver = solve("sum-squares", 5, rule=rule, max_iter=6)
    assert rows_with(solver, Flag.NON_DESCENT) == [2, 3, 4, 5, 6]
    assert np.array_equal(solver.x, solve("sum-squares", 5, rule="sd", max_iter=6).x)
    assert conclude(solver, solver.reason).restarts == 5


@pytest.mark.parametrize("n", [6, 9000])
def test_the_record_and_its_columns_agree_with_the_vectors(n):
    choices = {"rule": "bza", "search": "wolfe", "parameters": {"refine": 0}}
    solver = begin("genrose", n, **choices)
    for k in range(1, 9):
        p, fp = solver.g.copy(), solver.last.f
        solver.step()
        g, d, row = solver.g, solver.d, solver.last
        assert products(solver.before, row) == pytest.approx(Step(g, p, d, row.alpha, row.f, fp).products(), rel=1e-8)
        shown = {name: column.item() for name, column in table(solver.trace, k).items()}
        assert (shown["k"], shown["trials"]) == (k, len(solver.trace.trials(k)))
        assert [shown[name] for name in ("gnorm", "dnorm", "slope", "end_slope")] == pytest.approx(
            [norm(g), norm(d), p @ d, g @ d]
        )
        assert math.cos(math.radians(shown["angle"])) == pytest.approx(-p @ d / norm(p) / norm(d))
        assert solver.trace.trials(k)[int(row.taken)][:3] == (row.alpha, row.f, row.gd)


def test_a_column_gives_the_same_for_one_row_as_for_all():
    trace = solve("extended-rosenbrock", 2, rule="prp", search="armijo", max_iter=20).trace
    whole = table(trace)
    for name, column in COLUMNS.items():
        one_by_one = [column.of(k, trace[max(k - 1, 0)], trace[k]) for k in range(len(trace))]
        np.testing.assert_array_equal(whole[name], one_by_one, err_msg=name)


def test_the_scalars_take_at_most_400_bytes_an_iteration():
    solver = solve("extended-rosenbrock", 2, rule="sd", max_iter=1000)
    assert solver.k == 1000
    assert solver.trace.nbytes <= 400 * solver.k
