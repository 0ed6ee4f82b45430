"""The stated minima, against what SciPy's BFGS can reach."""

import numpy as np
import pytest
from scipy.optimize import minimize

from problems import CATALOGUE
from tests.problems.notation import evaluate

KNOWN = [id for id, definition in CATALOGUE.items() if definition.at(definition.sizes.least).minimum is not None]


def descend(problem, x):
    return minimize(problem.value_and_gradient, x, jac=True, method="BFGS", options={"gtol": 1e-10}).fun


def starts(problem):
    if problem.id == "extended-hiebert":
        # Too badly scaled for BFGS to arrive from afar.
        yield np.resize([10.0, 5000.0], problem.n)
    yield problem.x0
    yield np.ones(problem.n)
    yield from np.random.default_rng(0).uniform(-2, 5, (20, problem.n))


@pytest.mark.parametrize("id", KNOWN)
def test_the_minimum_is_reached_and_a_global_one_is_not_undercut(id):
    definition = CATALOGUE[id]
    problem = definition.at(definition.sizes.nearest(6))
    if problem.minimum is None:
        problem = definition.at(definition.sizes.least)
    slack = 1e-12 * max(1, abs(problem.minimum))
    for x in starts(problem):
        gap = descend(problem, x) - problem.minimum
        assert definition.minimum_is_local or not gap < -slack
        if abs(gap) <= slack:
            return
    pytest.fail("no start led to the stated minimum")


@pytest.mark.parametrize("id", KNOWN)
def test_the_minimum_is_the_one_shown(id):
    definition = CATALOGUE[id]
    text = definition.minimum_text
    for n in {definition.sizes.nearest(n) for n in (2, 4, 8, 9, 30)}:
        minimum = definition.at(n).minimum
        if text.startswith("0 at n = "):
            listed = text.removeprefix("0 at n = ").split(";")[0].split(", ")
            assert minimum == (0 if str(n) in listed else None)
        else:
            assert minimum == pytest.approx(evaluate(text, np.zeros(n)), rel=1e-9)


def test_a_minimum_is_called_local_where_f_goes_lower():
    local = {id for id, definition in CATALOGUE.items() if definition.minimum_is_local}
    assert local == {"himmelbh", "himmelbh-andrei", "extended-mccormck"}
    for id in local:
        problem = CATALOGUE[id].at(2)
        assert problem.value_and_gradient([-20, -20])[0] < problem.minimum


@pytest.mark.parametrize(
    ("id", "n", "published"),
    [
        ("errinros", 10, 6.69463214),
        ("cragglvy", 10, 1.886566),
        ("penalty1", 4, 2.24998e-5),
        ("penalty1", 10, 7.08765e-5),
        ("chebyquad", 8, 3.516874e-3),
        ("bdqrtic", 100, 378.769),
        ("quadratic-qf2", 2, -1.0561729),
        ("extended-freudenstein-roth", 2, 48.98425368),
    ],
)
def test_the_standard_start_leads_to_the_value_in_the_notes(id, n, published):
    problem = CATALOGUE[id].at(n)
    assert descend(problem, problem.x0) == pytest.approx(published, rel=3e-6)
