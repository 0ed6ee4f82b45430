"""Iterations to ‖g‖₂ ≤ 1e-6, as the BZA, MTT and NPRP papers print them."""

import numpy as np
import pytest

from solvers.stopping import Reason
from tests.solvers.running import finish, problem, solve, start

STANDARD = None
WITH_AN_EXACT_SEARCH = [
    ("bza", "sum-squares", STANDARD, {2: 2, 50: 39, 1000: 191}),
    ("bza", "quadratic-qf1", STANDARD, {50: 38, 500: 131}),
    ("bza", "perturbed-quadratic", STANDARD, {50: 38, 1000: 187, 5000: 425}),
    ("bza", "dqdrtic", STANDARD, {50: 5, 5000: 5}),
    ("bza", "diagonal-4", STANDARD, {50: 2, 1000: 2}),
    ("mtths", "sum-squares", STANDARD, {2: 3, 50: 47, 1000: 229}),
    ("mtths", "quadratic-qf1", STANDARD, {50: 44, 500: 147, 100: 63, 1000: 211}),
    ("mtt", "quadratic-qf1", STANDARD, {100: 56, 1000: 187, 10_000: 606}),
    ("mtt", "sum-squares", 0.1, {1000: 178, 10_000: 578}),
    ("mzz", "quadratic-qf1", STANDARD, {100: 63, 1000: 206, 10_000: 665}),
    ("httcgsc", "quadratic-qf1", STANDARD, {100: 683, 1000: 7056}),
    ("httcgsc", "sum-squares", 0.1, {1000: 6267}),
]


@pytest.mark.parametrize(
    ("rule", "name", "x0", "n", "printed"),
    [(rule, name, x0, n, count) for rule, name, x0, counts in WITH_AN_EXACT_SEARCH for n, count in counts.items()],
)
def test_an_exact_search_gives_the_printed_count(rule, name, x0, n, printed):
    sized = problem(name, n)
    x0 = sized.x0 if x0 is STANDARD else np.full(n, x0)
    solver = finish(start(sized.value_and_gradient, x0, rule=rule, search="exact"))
    assert (solver.reason, solver.k) == (Reason.CONVERGED, printed)


@pytest.mark.parametrize(("name", "n", "printed"), [("dqdrtic", 1000, 71), ("tridia", 100, 348)])
def test_the_nprp_preset_gives_the_printed_count_which_includes_the_start(name, n, printed):
    solver = solve(name, n, rule="dyhs", preset="nprp")
    assert (solver.reason, solver.k + 1) == (Reason.CONVERGED, printed)


@pytest.mark.parametrize(("rule", "n", "printed"), [("bza", 50, 39), ("bza", 1000, 191), ("mtths", 1000, 229)])
def test_refining_gives_the_printed_count_under_the_papers_own_search(rule, n, printed):
    assert solve("sum-squares", n, preset="bza", rule=rule).k == printed
    assert solve("sum-squares", n, preset="bza", rule=rule, parameters={"refine": 0}).k > 1.1 * printed


@pytest.mark.parametrize("rule", ["mtt-printed", "aoaah"])
def test_two_printed_rules_are_steepest_descent_on_a_quadratic(rule):
    steepest = solve("quadratic-qf1", 20, rule="sd", search="exact")
    assert solve("quadratic-qf1", 20, rule=rule, search="exact").k == steepest.k > 100
