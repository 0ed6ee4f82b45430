"""What the diagnosis spends, and that it never harms the run."""

import numpy as np
import pytest

import cgtui
from tests.solvers.diagnosis import cases


def solve_with(fault, case=None, **options):
    """Solves a failing case; `fault` is called in place of each evaluation after the run's own."""
    case = case or cases.reversed_sign(3)
    own, calls = case.solve(**options).nfev, []

    def function(x):
        calls.append(x)
        return fault(x) if len(calls) > own else case.function(x)

    return cgtui.minimize(function, case.x0, jac=True, **options), len(calls)


def raising(error):
    def function(x):
        raise error

    return function


def test_its_evaluations_are_counted_apart():
    result, calls = solve_with(cases.reversed_sign(3).function)
    assert result.diagnosis_nfev > 0
    assert (result.nfev, calls) == (result.trace["nfev"][-1], result.nfev + result.diagnosis_nfev)


@pytest.mark.parametrize("make", [cases.reversed_sign, cases.kinked, cases.rippled])
def test_a_function_that_raises_in_the_diagnosis_loses_nothing_and_gets_no_guess(make):
    result, _ = solve_with(raising(RuntimeError("out of credit")), make(3), max_iter=200)
    clean = make(3).solve(max_iter=200)
    assert (result.reason, result.fun, result.findings) == (clean.reason, clean.fun, [])
    assert np.array_equal(result.x, clean.x)


def test_an_interrupt_passes_through():
    with pytest.raises(KeyboardInterrupt):
        solve_with(raising(KeyboardInterrupt()))


def test_an_interrupted_or_timed_out_run_is_not_examined():
    case = cases.missing_term(30, 1e-3)
    for options in ({"callback": raising(StopIteration())}, {"time_limit": 1e-9}):
        result = case.solve(**options)
        assert (result.success, result.findings, result.diagnosis_nfev) == (False, [], 0)


@pytest.mark.parametrize("limit", [0, 1, 2, 10])
def test_a_healthy_run_that_is_cut_short_pays_nothing(limit):
    result = cases.raised(100, 0).solve(max_iter=limit)
    assert (result.reason, result.findings, result.diagnosis_nfev) == ("max-iter", [], 0)
