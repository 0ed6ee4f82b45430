"""Each kind of fault, at several sizes and scales and under several methods."""

import re
from itertools import product

import numpy as np
import pytest

import cgtui
from solvers.diagnosis import MAX_EVALUATIONS
from tests.solvers.diagnosis import cases
from tests.solvers.diagnosis.cases import Case, kinds, q

SCALES = ((1, 1), (1e6, 1e-4), (1e-8, 1e4))
METHODS = (
    {},
    {"rule": "hz"},
    {"rule": "prp+", "search": "strong-wolfe"},
    {"preset": "bza"},
    {"preset": "nprp"},
    {"rule": "prp+", "search": "armijo"},
)


def runs(make, sizes=(2, 3, 40), methods=METHODS, **options):
    """Every size with every method, and the scales in turn, so that each method and each size meets all of them."""
    for (i, n), (j, method) in product(enumerate(sizes), enumerate(methods)):
        result = make(n).solve(*SCALES[(i + j) % len(SCALES)], **{"max_iter": 200, **method, **options})
        assert result.diagnosis_nfev <= MAX_EVALUATIONS
        yield result


def failure(result, kind):
    """The message of a failed run's one finding."""
    assert (result.success, kinds(result)) == (False, [kind]), result
    return result.findings[0].message


def test_a_reversed_sign_is_named():
    for result in runs(cases.reversed_sign, sizes=(1, 3, 1000), methods=(*METHODS, {"preset": "ywl"})):
        assert "sign is reversed" in failure(result, "wrong-gradient")


@pytest.mark.parametrize("weight", [1, 1e-3, -0.3])
def test_a_term_missing_from_the_gradient_is_no_success(weight):
    for result in runs(lambda n: cases.missing_term(n, weight)):
        assert "reversed" not in failure(result, "wrong-gradient")


def test_slopes_that_are_opposite_at_one_point_are_no_reversed_sign():
    assert "reversed" not in failure(cases.missing_term(1).solve(), "wrong-gradient")


def test_a_wrong_gradient_that_vanishes_is_a_false_convergence():
    result = cases.missing_term(3, -0.3).solve(rule="fr", search="exact")
    assert result.gnorm <= 1e-6
    assert (result.success, result.reason) == (False, "false-convergence")
    stated = float(re.search(r"at least (\S+)", result.message)[1])
    assert 1e-6 < stated <= 1.01 * np.linalg.norm(q(result.x)[1] - 0.6 * result.x)


def test_a_multiple_of_the_gradient_reaches_the_minimum_and_is_named():
    result = Case(lambda x: (q(x)[0], 2 * q(x)[1]), np.zeros(3)).solve(rule="hz")
    assert (result.success, kinds(result)) == (True, ["wrong-gradient"])
    assert "is 2 times" in result.findings[0].message


def test_a_wrong_gradient_is_found_under_noise():
    noisy = cases.random_noise(3, 1e-7, 1e-7).function
    failure(Case(lambda x: (noisy(x)[0] + x @ x, noisy(x)[1]), np.zeros(3)).solve(), "wrong-gradient")


@pytest.mark.parametrize(
    ("case", "kind"),
    [
        (cases.missing_term(30), "wrong-gradient"),
        (cases.random_noise(10, in_f=0), "noisy"),
        (cases.kinked(5), "non-smooth"),
    ],
)
def test_the_iteration_limit_does_not_hide_a_fault(case, kind):
    result = case.solve(rule="sd", search="wolfe", params={"force_after": 3}, max_iter=150)
    assert result.reason in ("max-iter", "stalled")
    failure(result, kind)


def test_a_linear_function_is_unbounded():
    for result in runs(cases.linear, sizes=(1, 2, 1000)):
        failure(result, "unbounded")
        assert result.nfev + result.diagnosis_nfev <= 200


def test_a_saddle_that_falls_until_rounding_stops_the_search_is_unbounded():
    failure(Case(lambda x: (x[1] ** 2 - x[0] ** 2, x * [-2, 2]), np.full(2, 0.5)).solve(), "unbounded")


def test_a_cusp_is_a_kink():
    cusp = Case(lambda x: (abs(x[0] ** 2 - 2) ** 0.5, x * np.sign(x**2 - 2) / abs(x**2 - 2) ** 0.5), np.ones(1))
    failure(cusp.solve(rule="hz"), "non-smooth")


@pytest.mark.parametrize("make", [cases.kinked, cases.lasso])
def test_a_kink_is_named_unless_the_run_lands_on_it(make):
    results = list(runs(make, sizes=(1, 2, 4), max_iter=80))
    assert not all(result.success for result in results)
    for result in results:
        assert result.fun <= result.trace["f"].min() + 1e-13 * abs(result.fun)
        assert result.success or "kink" in failure(result, "non-smooth")


def test_a_jump_is_named():
    for result in runs(cases.cliff):
        assert "not continuous" in failure(result, "non-smooth")


@pytest.mark.parametrize("make", [cases.rippled, cases.random_noise])
def test_noise_is_named(make):
    for result in runs(make):
        assert result.success or "f is noisy" in failure(result, "noisy")


@pytest.mark.parametrize("level", [1e-2, 1e-4, 1e-7])
def test_the_level_of_noise_is_measured(level):
    message = failure(cases.random_noise(5, level, level).solve(tol=1e-12, max_iter=200), "noisy")
    assert level / 3 < float(re.search(r"about ([\d.e+-]+)", message)[1]) < 3 * level


def test_noise_in_the_gradient_alone_is_named():
    result = cases.random_noise(10, in_f=0).solve(rule="prp+", search="strong-wolfe")
    assert "The gradient is noisy" in failure(result, "noisy")


@pytest.mark.parametrize("name", ["raydan-1", "diagonal-3", "engval1"])
def test_single_precision_is_noise(name):
    problem = cgtui.problem(name, 12)

    def single(x):
        f, g = problem.value_and_gradient(x.astype(np.float32))
        return np.float32(f), g.astype(np.float32)

    failure(cgtui.minimize(single, problem.x0, jac=True, rule="hz", search="strong-wolfe", tol=1e-9), "noisy")


@pytest.mark.parametrize("constant", [1e8, -1e5, 1e11])
def test_a_large_constant_stops_only_the_searches_that_need_f(constant):
    def make(n):
        return cases.raised(n, constant)

    for result in runs(make, sizes=(10, 20, 100), methods=METHODS[:2], max_iter=5000):
        assert (result.success, result.findings, result.diagnosis_nfev) == (True, [], 0)
    strict = ({"search": "strong-wolfe"}, {"rule": "prp+", "search": "strong-wolfe"}, {"preset": "bza"})
    # At n=20, plain CG can finish the quadratic in one leap over the floor, on some processors and not on others.
    for result in runs(make, sizes=(50, 70, 100), methods=strict, max_iter=5000):
        assert "approx-wolfe" in failure(result, "rounding-floor")
    assert "approx-wolfe" in failure(make(20).solve(search="strong-wolfe"), "rounding-floor")


def test_a_tolerance_below_the_gradients_rounding_is_named():
    problem = cgtui.problem("diagonal-1", 20)
    result = cgtui.minimize(problem.value_and_gradient, problem.x0, jac=True, tol=1e-20, max_iter=3000)
    assert "approx-wolfe" not in failure(result, "rounding-floor")


@pytest.mark.parametrize("make", [cases.barrier, cases.steep])
def test_trials_that_are_not_finite_are_shortened(make):
    results = list(runs(make, sizes=(2, 6, 40), methods=METHODS[:2], max_iter=5000))
    assert any(result.trace["not_finite"].any() for result in results)
    for result in results:
        assert (result.success, result.findings, result.diagnosis_nfev) == (True, [], 0)


def test_the_edge_of_the_domain_is_named():
    for result in runs(cases.root):
        assert "out of where f is defined" in failure(result, "domain-edge")
        assert np.isfinite([result.fun, *result.x]).all()
        assert result.fun < result.trace["f"][0]


@pytest.mark.parametrize("n", [1, 1000])
def test_a_start_outside_the_domain_is_refused(n):
    with pytest.raises(ValueError, match="f is not finite at the start"):
        Case(lambda x: (x @ np.log(x), np.log(x) + 1), np.full(n, -1.0)).solve()


def test_a_stationary_start_is_named_for_free():
    for result in runs(cases.saddle):
        assert (kinds(result), result.nit, result.diagnosis_nfev) == (["stationary-start"], 0, 0)
        assert "saddle" in result.findings[0].message
    tiny = Case(lambda x: (1e-10 * q(x)[0], 1e-10 * q(x)[1]), np.zeros(3)).solve()
    assert kinds(tiny) == ["stationary-start"]
    assert "scale" in tiny.findings[0].message


def test_differences_are_never_blamed_on_the_user():
    """Whether f or its differences sink into rounding first is a matter of luck, so several sizes are run."""

    def f(x):
        return np.sum(np.exp(x) - x - 1 + (x - x.mean()) ** 2)

    results = [cgtui.minimize(f, np.arange(n) / n, rule="prp+", tol=1e-30) for n in range(6, 14)]
    messages = [failure(result, "rounding-floor") for result in results if result.gnorm > 0]
    assert any("Central differences" in message for message in messages)
    assert not any("rescale the variables" in message for message in messages)
