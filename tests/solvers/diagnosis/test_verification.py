"""verify=True, on points whose curvature is known."""

import re

import numpy as np
import pytest

import cgtui
from solvers.diagnosis import MAX_VERIFYING
from tests.solvers.diagnosis import cases
from tests.solvers.diagnosis.cases import Case, kinds
from tests.solvers.diagnosis.nist import FITS


def verified(case, *scales, **options):
    result = case.solve(*scales, verify=True, **options)
    assert result.diagnosis_nfev <= MAX_VERIFYING
    return result


def bowl(weights, start=0.5):
    return Case(lambda x: (weights @ (x - 1) ** 2 / 2, weights * (x - 1)), np.full(weights.size, start))


@pytest.mark.parametrize("n", [2, 100, 5000])
@pytest.mark.parametrize("scales", [(1, 1), (1e6, 1e-4), (1e-6, 1e4)])
def test_a_minimum_has_its_condition_number(n, scales):
    result = verified(bowl(np.geomspace(1, 50, n)), *scales)
    assert (result.success, result.findings) == (True, [])
    assert result.condition == pytest.approx(50, rel=1e-4 if n <= 100 else 0.05)  # Lanczos comes from below.
    assert f"Verified: a minimum, with condition number {result.condition:.2g} " in result.message


def test_nothing_is_measured_or_claimed_unless_asked():
    result = bowl(np.arange(1.0, 5)).solve()
    assert (result.condition, result.diagnosis_nfev, "erified" in result.message) == (None, 0, False)


@pytest.mark.parametrize("n", [2, 50, 5000])
@pytest.mark.parametrize("unit", [1e-4, 1, 1e4])
def test_a_saddle_is_still_a_success_but_leads_with_the_doubt(n, unit):
    result = verified(Case(cases.saddle(n).function, np.append(0.0, np.ones(n - 1))), 1, unit)
    assert (result.success, kinds(result), result.condition) == (True, ["saddle"], None)
    assert result.message.startswith("Doubtful: x is not a minimum")
    assert "x[0]" in result.findings[0].message


@pytest.mark.parametrize(
    ("function", "x0", "expected"),
    [
        (lambda x: (x @ x - 1) ** 2, [2, 1], ["flat"]),
        (lambda x: (x[0] * x[1] - 2) ** 2, [2, 3], ["flat"]),
        (lambda x: x[0] ** 2, [1, 3], ["flat"]),
        (lambda x: x[0] ** 3 + x[1] ** 2, [0, 1], ["saddle"]),
        (lambda x: -(x[0] ** 4) + x[1] ** 2, [0, 1], ["saddle"]),
        (lambda x: np.float32((x[0] ** 2 - 1) ** 2 + x[1] ** 2), [0, 1], ["saddle"]),
        (lambda x: -x @ x, [0, 0], ["saddle", "stationary-start"]),
        (lambda x: x @ x, [0, 0], []),
        (lambda x: x @ x, [3, -1], []),
        (lambda x: np.float32(5 + x @ x - x[0]), [1, 3], []),
    ],
)
def test_shapes_with_no_gradient_given(function, x0, expected):
    assert kinds(cgtui.minimize(function, x0, verify=True)) == expected


@pytest.mark.parametrize("n", [3, 500])
def test_a_loose_tolerance_tells_how_far_off_and_its_tolerance_cures_it(n):
    case = bowl(np.append(1e-7, np.linspace(1, 2, n - 1)))
    result = verified(case)
    assert (result.success, kinds(result)) == (True, ["loose-tolerance"])
    off, tol = map(float, re.search(r"off by (\S+), .* --tol (\S+)\.$", result.findings[0].message).groups())
    assert off == pytest.approx(abs(result.x[0] - 1), rel=0.05)
    assert verified(case, tol=tol).findings == []


@pytest.mark.parametrize("n", [4, 400])
def test_a_warm_start_whose_zeros_are_not_exact_is_still_a_minimum(n):
    best, weights = np.resize([1.0, 0], n), np.linspace(1, 5, n)
    case = Case(lambda x: (weights @ (x - best) ** 2, 2 * weights * (x - best)), best + 1e-10 * np.cos(np.arange(n)))
    result = verified(case)
    assert (result.findings, result.condition < 1e4) == ([], True)


def test_too_few_directions_are_no_proof():
    result = verified(bowl(np.geomspace(1, 1e5, 400)), preset="memory")
    assert (result.findings, result.condition) == ([], None)
    assert "Partly verified" in result.message


def test_a_wrong_gradient_gets_no_verdict():
    for case in (cases.missing_term(3), Case(lambda x: (x @ x, 0 * x), np.ones(2))):
        result = verified(case)
        assert (result.success, kinds(result), result.condition) == (False, ["wrong-gradient"], None)


def test_a_run_that_stopped_short_is_told_in_words():
    result = verified(bowl(np.geomspace(1, 1e3, 20)), max_iter=2)
    assert (result.success, result.findings) == (False, [])
    assert result.message.startswith("Stopped short")
    assert "far from the minimum" in result.message


def test_nists_fits_are_doubted_when_wrong_and_only_then():
    wrong = good = 0
    for fit in FITS:
        for start in fit.starts:
            result = cgtui.minimize(fit.value_and_gradient, start, jac=True, max_iter=100, verify=True)
            digits, is_doubted = fit.digits(result.x), result.message.startswith("Doubtful")
            if result.success and not 2 <= digits < 4:
                assert is_doubted == (digits < 2), fit.name
                wrong, good = wrong + is_doubted, good + (not is_doubted)
    assert wrong >= 5
    assert good >= 15
