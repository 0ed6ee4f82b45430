"""Every problem of the catalogue is smooth and has the right gradient."""

import pytest

import cgtui
from problems import CATALOGUE
from solvers.diagnosis.audit import audit
from solvers.loop import Point
from tests.solvers.diagnosis.cases import kinds


def at(n):
    return (definition.at(definition.sizes.nearest(n)) for definition in CATALOGUE.values())


@pytest.mark.parametrize(
    ("n", "options"),
    [(4, {}), (12, {"rule": "prp+", "search": "strong-wolfe", "tol": 1e-13}), (36, {"preset": "ywl"})],
)
def test_no_run_raises_a_false_alarm(n, options):
    examined, paid = 0, []
    for problem in at(n):
        result = cgtui.minimize(problem.value_and_gradient, problem.x0, jac=True, max_iter=50, **options)
        assert not {"wrong-gradient", "non-smooth", "noisy"} & set(kinds(result)), problem
        if {"no-minimiser", "flat"} & set(kinds(result)):  # (2x² + 3y²)·exp(−x − y) does fall for ever from its start.
            assert (problem.id, result.x.min() > 5) == ("himmelbg-andrei", True)
        elif result.success and result.diagnosis_nfev:
            paid.append((problem, result))
        examined += result.diagnosis_nfev > 0
    assert examined > 10 or "tol" not in options
    # One call tells a variable that started at its best from one that the gradient leaves out.
    looked_further = [problem for problem, result in paid if result.diagnosis_nfev > (result.x == problem.x0).any()]
    # Beside a degenerate minimum, a run takes long steps on a gentle slope, just as one that runs away does.
    assert {problem.id.removesuffix("-andrei") for problem in looked_further} <= {"quartc", "nondquar", "sinquad"}


@pytest.mark.parametrize("n", [4, 100])
def test_the_check_confirms_every_gradient(n):
    for problem in at(n):
        result = audit(problem.value_and_gradient, Point(problem.x0, *problem.value_and_gradient(problem.x0)))
        assert not result.is_wrong, problem
        assert result.confirmed, problem


def test_the_check_finds_one_spoilt_component_in_every_problem():
    for problem in at(36):
        index = problem.n // 3

        def spoilt(x, problem=problem, index=index):
            f, g = problem.value_and_gradient(x)
            g[index] += 0.01 * abs(g).max()
            return f, g

        found = audit(spoilt, Point(problem.x0, *spoilt(problem.x0))).inspections[-1]
        assert [i for i, each in found.components.items() if each.is_wrong] == [index], problem
