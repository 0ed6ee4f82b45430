"""The default method: its rule, its steps, and its counts against a peer. Times are in tests/benchmarks."""

import numpy as np
import pytest

from cgtui.inputs.rules.typed import editable_formula
from solvers.record import Flag
from solvers.rules import RULES
from solvers.rules.products import Products
from solvers.searches import SEARCHES
from solvers.searches.authors import AUTHORS_SEARCHES
from solvers.searches.line import Choice, Line, Settings
from solvers.stopping import Reason
from tests.benchmarks.fits import curve_fit, logistic
from tests.solvers.directions import Step
from tests.solvers.running import begin, finish, rows_with, solve, start
from tests.solvers.test_searches import Probe


def rule_direction(g, p, d, alpha, change):
    beta, gamma, theta = RULES["mbfgs"].compute(Products(*Step(g, p, d, alpha, 0.0, -change).products()))
    return -theta * g + beta * d + gamma * (g - p), beta


def test_on_a_parabola_the_rule_is_the_bfgs_update_of_a_scaled_identity():
    random, compared = np.random.default_rng(0), 0
    for _ in range(50):
        p, curvatures = random.normal(size=6), random.uniform(1, 9, size=6)
        d = -p + 0.3 * random.normal(size=6)
        s = 0.15 * d
        y = curvatures * s
        shear = np.eye(6) - np.outer(s, y) / (s @ y)
        inverse = (s @ y) / (y @ y) * shear @ shear.T + np.outer(s, s) / (s @ y)
        direction, beta = rule_direction(p + y, p, d, 0.15, p @ s + s @ y / 2)
        compared += beta > 0
        assert direction == pytest.approx(-inverse @ (p + y) if beta > 0 else -(s @ y) / (y @ y) * (p + y))
    assert 25 < compared < 50


def test_the_rule_goes_further_than_a_secant_step_where_f_flattens():
    p, g = np.array([4.0]), np.array([4 * 0.7**3])  # x⁴, from 1 to 0.7
    direction, _ = rule_direction(g, p, -p, 0.3 / 4, 0.7**4 - 1)
    assert -0.7 < direction[0] < 1.5 * -0.3 * g[0] / (p[0] - g[0])


def test_every_search_after_the_first_starts_from_1_or_from_a_barzilai_borwein_step():
    trace = solve("genrose", 20).trace
    firsts = {True: [], False: []}
    for k in range(2, len(trace)):
        last, is_steepest = trace[k - 1], trace[k].has(Flag.STEEPEST)
        firsts[is_steepest].append(trace.trials(k)[0].alpha / (last.alpha * last.dy / last.yy if is_steepest else 1))
    assert set(firsts[True]) == set(firsts[False]) == {1.0}


@pytest.mark.parametrize(("name", "n", "iterations"), [("sum-squares", 1000, 191), ("dqdrtic", 50, 5)])
def test_on_a_quadratic_it_takes_the_published_count_of_exact_cg(name, n, iterations):
    solver = solve(name, n)
    assert (solver.reason, solver.k) == (Reason.CONVERGED, iterations)
    assert solver.last.trials_end <= 2 * iterations


def test_away_from_a_quadratic_most_iterations_cost_one_call():
    solver = solve("edensch", 100, max_iter=20)
    assert solver.last.trials_end < 1.5 * solver.k


def test_the_adaptive_restart_acts_when_g_collapses():
    fit = curve_fit("growth", 0)
    solver = finish(start(fit.value_and_gradient, fit.x0))
    rows = [solver.trace[k] for k in range(solver.k)]
    after = {k + 1 for k, row in enumerate(rows) if abs(row.gp) >= 3 * row.gg and not row.has(Flag.STEEPEST)}
    assert after
    assert after <= set(rows_with(solver, Flag.RESTART))


def test_an_edited_copy_of_the_rule_runs_the_same():
    copy = solve("genrose", 10, preset="default", rule=editable_formula(RULES["mbfgs"]))
    assert copy.method.rule.basis == "yours"
    assert np.array_equal(copy.trace.column("f"), solve("genrose", 10).trace.column("f"))


@pytest.mark.parametrize("search", [id for id, search in SEARCHES.items() if search not in AUTHORS_SEARCHES])
def test_it_works_with_every_sound_search(search):
    assert begin("booth", 2, search=search).method.settings.scaled == (search != "bisection")
    for name in ("extended-rosenbrock", "sum-squares", "extended-beale", "dixmaan-e"):
        assert solve(name, 30, search=search, tol=1e-5, max_iter=500).reason is Reason.CONVERGED


def test_growing_trials_find_the_floor_of_a_quartic_from_afar():
    probe = Probe(lambda a: ((a - 1) ** 4, 4 * (a - 1) ** 3))
    _, trials, taken, _ = SEARCHES["approx-wolfe"].run(probe, Line(1.0, -4.0, 1.0, 0.0), Settings(sigma=0.1), 0.05, 0)
    assert [trial.choice for trial in trials] == [Choice.FIRST_GUESS, Choice.POWER_FIT]
    assert taken.alpha == pytest.approx(1, rel=1e-6)


def test_growing_trials_turn_back_once_they_are_over_a_hill():
    """The trial at 4 has decreased enough and slopes down, but is above the one at 1."""
    probe = Probe(
        lambda a: (-a, -1.0) if a <= 1 else ((a - 1.5) ** 2 - 1.25, 2 * a - 3) if a < 2.5 else (3.5 - a, -1.0)
    )
    _, _, taken, _ = SEARCHES["approx-wolfe"].run(probe, Line(0.0, -1.0, 1.0, 0.0), Settings(sigma=0.1), 1.0, 0)
    assert taken.alpha == pytest.approx(1.5, abs=0.05)
    assert max(probe.alphas) == 4


@pytest.mark.parametrize("level", [0, 1e8])
def test_an_ill_conditioned_regression_costs_little_more_when_rounding_hides_f(level):
    fit = logistic(30, 1, 1e-2, seed=0)

    def raised(x):
        f, g = fit.value_and_gradient(x)
        return f + level, g

    solver = finish(start(raised, fit.x0))
    assert solver.reason is Reason.CONVERGED
    assert solver.last.trials_end < 300


@pytest.mark.parametrize("name", ["decay", "saturation", "michaelis-menten", "power-law", "two-decays", "ringing"])
def test_a_badly_scaled_fit_ends_as_low_as_bfgs_does(name):
    optimize, fit = pytest.importorskip("scipy.optimize"), curve_fit(name, 0)
    solver = finish(start(fit.value_and_gradient, fit.x0, max_iter=1000))
    assert solver.reason is Reason.CONVERGED
    assert solver.last.f <= (1 + 1e-5) * optimize.minimize(fit.value_and_gradient, fit.x0, jac=True).fun
