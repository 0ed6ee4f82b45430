"""Every problem of the catalogue is smooth and has the right gradient."""

import pytest

import cgtui
from problems import CATALOGUE
from solvers.diagnosis.audit import audit
from solvers.loop import Point


def at(n):
    return (definition.at(definition.sizes.nearest(n)) for definition in CATALOGUE.values())


@pytest.mark.parametrize(
    ("n", "options"),
    [(4, {}), (12, {"rule": "prp+", "search": "strong-wolfe", "tol": 1e-13}), (36, {"preset": "ywl"})],
)
def test_no_run_raises_a_false_alarm(n, options):
    examined = 0
    for problem in at(n):
        result = cgtui.minimize(problem.value_and_gradient, problem.x0, jac=True, max_iter=50, **options)
        assert not {"wrong-gradient", "non-smooth", "noisy"} & {found.kind for found in result.findings}, problem
        assert not (result.success and result.diagnosis_nfev), problem
        examined += result.diagnosis_nfev > 0
    assert examined > 10 or "tol" not in options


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
