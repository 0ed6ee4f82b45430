"""Points at which the formula as shown loses its digits and the catalogue must not."""

from fractions import Fraction

import numpy as np
import pytest

from problems import CATALOGUE
from tests.problems.notation import evaluate

TINY = 1e-10


def at(id, x):
    return CATALOGUE[id].at(len(x)).value_and_gradient(x)


@pytest.mark.parametrize(
    ("id", "x"),
    [
        ("arwhead", [1 + TINY, 1 - TINY, 1, TINY]),
        ("trecanni", [-2 + TINY, TINY]),
        ("vardim", 1 + TINY * np.cos(np.arange(30))),
    ],
)
def test_a_polynomial_near_its_root_agrees_with_exact_arithmetic(id, x):
    exact = evaluate(CATALOGUE[id].formula, np.array([Fraction(value) for value in x]))
    assert at(id, x)[0] == pytest.approx(float(exact), rel=1e-12, abs=0)


@pytest.mark.parametrize(("id", "slope"), [("raydan-1", 0.1), ("raydan-2", 1), ("diagonal-5", 1), ("diagonal-6", 1)])
def test_the_gradient_is_linear_right_down_to_the_solution(id, slope):
    assert at(id, [1e-20])[1][0] == pytest.approx(slope * 1e-20, rel=1e-14, abs=0)


def test_diagonal_6_keeps_its_quadratic_term():
    assert at("diagonal-6", [1e-9])[0] == pytest.approx(5e-19, rel=1e-6, abs=0)


@pytest.mark.parametrize("id", ["denschna", "denschna-andrei"])
def test_denschna_keeps_its_exponential_term(id):
    assert at(id, [0, 1e-20])[0] == pytest.approx(2e-40, rel=1e-14, abs=0)


def test_the_trigonometric_function_keeps_its_cosines():
    # Each residual is (n + i)*t^2/2 - t, to third order. The naive 1 - cos(t) is 0 here.
    n, t = 1000, 1e-9
    expected = sum(((n + i) * t * t / 2 - t) ** 2 for i in range(1, n + 1))
    assert at("extended-trigonometric", np.full(n, t))[0] == pytest.approx(expected, rel=1e-12, abs=0)


def test_diagonal_5_does_not_overflow():
    f, g = at("diagonal-5", [1000, -2000])
    assert (f, g.tolist()) == (3000, [1, -1])
