import math

import numpy as np
import pytest

from cgtui.inputs.choices import Choices
from cgtui.inputs.method import resolve_method, resolve_stops
from solvers.method import Stops
from solvers.outcome import conclude
from solvers.presets import PRESETS
from solvers.record import Flag
from solvers.stopping import Reason
from tests.solvers.running import finish, problem, rows_with, solve, start

EXPERIMENTS = {
    "bza": ("wolfe", {"delta": 0.1, "sigma": 0.5}, Stops(time_limit=500)),
    "ywl": (
        "ywl",
        {"delta": 0.1, "delta1": 0.05, "sigma": 0.9, "force_after": 6},
        Stops(max_iter=800, small_change=True),
    ),
    "aoaah": ("wolfe", {"delta": 0.0001, "sigma": 0.9}, Stops()),
    "mtt": ("strong-wolfe", {"delta": 0.0001, "sigma": 0.009}, Stops(max_iter=10_000, time_limit=120)),
    "nprp": ("bisection", {"delta": 0.01, "sigma": 0.1}, Stops()),
}


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_a_preset_is_its_papers_experiment(name):
    search, parameters, stops = EXPERIMENTS[name]
    method = resolve_method(Choices(preset=name))
    assert (method.rule.id, method.search.id, method.restart.id, method.recovers) == (name, search, "none", False)
    assert parameters.items() <= method.search_parameters.items()
    assert resolve_stops(Choices(preset=name)) == stops
    assert (stops.tol, stops.norm) == (1e-6, 2)
    assert PRESETS[name].ours


@pytest.mark.parametrize("name", PRESETS)
def test_every_preset_reaches_the_minimum_of_an_easy_problem(name):
    solver = solve("sum-squares", 10, preset=name)
    assert solver.reason is (Reason.SMALL_CHANGE if name.startswith("ywl") else Reason.CONVERGED)
    assert solver.last.f < 1e-5


def test_a_rule_named_alone_runs_as_written_with_approx_wolfe():
    method = resolve_method(Choices(rule="fr"))
    assert (method.search.id, method.restart.id, method.recovers) == ("approx-wolfe", "none", False)


def test_options_override_a_preset_and_leave_the_rest():
    choices = Choices(preset="ywl", rule="ttprp", search="wolfe", parameters={"sigma": 0.5}, max_iter=9, norm=math.inf)
    method = resolve_method(choices)
    assert (method.rule.id, method.search.id) == ("ttprp", "wolfe")
    assert (method.settings.delta, method.settings.sigma, method.settings.force_after) == (0.1, 0.5, 6)
    assert resolve_stops(choices) == Stops(max_iter=9, norm=math.inf, small_change=True)


@pytest.mark.parametrize("level", [0, 1000, -1000])
def test_himmelblaus_test_stops_at_the_first_small_change_and_is_not_convergence(level):
    squares = problem("sum-squares", 30)

    def raised(x):
        f, g = squares.value_and_gradient(x)
        return f + level, g

    solver = finish(start(raised, squares.x0, preset="ywl"))
    f = solver.trace.column("f")
    changes = abs(np.diff(f)) / np.where(abs(f[:-1]) > 1e-5, abs(f[:-1]), 1)
    assert np.flatnonzero(changes < 1e-5).tolist() == [solver.k - 1]
    outcome = conclude(solver, solver.reason)
    assert (outcome.reason, outcome.success) == (Reason.SMALL_CHANGE, False)
    assert "not convergence" in outcome.message


def test_the_ywl_preset_forces_its_seventh_trial_and_counts_it():
    solver = finish(start(lambda x: (x @ x, -2 * x), np.ones(2), preset="ywl", max_iter=1))
    assert (rows_with(solver, Flag.FORCED), len(solver.trace.trials(1))) == ([1], 7)
    assert conclude(solver, solver.reason).forced_steps == 1
