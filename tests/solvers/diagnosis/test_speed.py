"""Jamming, zigzag and ill-conditioning are told only of a run that they slowed, and the cure that is named works."""

import re

import numpy as np
import pytest

import cgtui
from tests.solvers.diagnosis.cases import kinds


def solve(name, n, **options):
    problem = cgtui.problem(name, n)
    return cgtui.minimize(problem.value_and_gradient, problem.x0, jac=True, **{"max_iter": 300, **options})


def quadratic(n, condition, **options):
    weights = np.geomspace(1, condition, n)
    return cgtui.minimize(lambda x: (weights @ x**2 / 2, weights * x), 1 / weights, jac=True, **options)


def cures(result):
    return [{name: value} for name, value in re.findall(r"--(\w+) ([\w+]+)", result.findings[0].message)]


@pytest.mark.parametrize("method", [{"rule": "fr", "search": "strong-wolfe"}, {"rule": "dy", "search": "wolfe"}])
def test_a_jam_is_named_and_each_cure_frees_it(method):
    jammed = solve("extended-maratos", 20, **method)
    assert (kinds(jammed), jammed.diagnosis_nfev) == (["jamming"], 0)
    assert len(cures(jammed)) == 2
    for cure in cures(jammed):
        freed = solve("extended-maratos", 20, **{**method, **cure})
        assert (freed.success, freed.findings) == (True, [])
        assert freed.nit < jammed.nit / 2


@pytest.mark.parametrize("method", [{"rule": "sd"}, {"rule": "prp+", "restart": 1}, {"rule": "beta = 0; theta = -1"}])
@pytest.mark.parametrize("n", [2, 50])
def test_a_zigzag_is_named_and_its_cure_straightens_it(method, n):
    slow = quadratic(n, 100, **method)
    assert (slow.success, kinds(slow), slow.diagnosis_nfev) == (True, ["zigzag"], 0)
    (cure,) = cures(slow)
    fast = quadratic(n, 100, **{**method, **cure})
    assert (fast.success, fast.findings) == (True, [])
    assert fast.nit < slow.nit / 3


def test_steepest_descent_that_is_quick_is_left_alone():
    assert quadratic(10, 2, rule="sd").findings == []


def test_linear_cg_has_the_angles_of_a_jam_and_is_in_none():
    result = solve("dixon3dq", 600, rule="fr", search="exact")
    assert np.mean((result.trace["angle"] > 75) & (abs(result.trace["beta"] - 1) < 0.2)) > 0.3
    assert "jamming" not in kinds(result)


def test_a_slow_ill_conditioned_run_is_told_what_is_faster():
    finished, cut_short = quadratic(100, 1e5), quadratic(100, 1e5, max_iter=200)
    assert (finished.success, finished.findings, finished.diagnosis_nfev) == (True, [], 0)
    assert (kinds(cut_short), cut_short.diagnosis_nfev) == (["ill-conditioned"], 0)
    for text in (finished.message, cut_short.findings[0].message):
        assert "--preset memory" in text
        assert "--precondition jacobi" in text
        assert 1e3 <= float(re.search(r"(\S+)-fold", text)[1]) <= 1e5
    assert "memory" not in quadratic(100, 100).message
