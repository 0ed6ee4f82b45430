"""The blocked operations against plain NumPy, on both sides of the block's length."""

import numpy as np
import pytest

from solvers import vectors
from solvers.vectors import BLOCK


@pytest.fixture(params=[1, BLOCK, BLOCK + 1, 3 * BLOCK, 3 * BLOCK + 17])
def three(request):
    return np.random.default_rng(0).normal(size=(3, request.param))


def test_dot_largest_and_move(three):
    x, d, out = three
    assert vectors.dot(x, d) == pytest.approx(x @ d, rel=1e-11)
    assert vectors.largest(x) == vectors.largest(-x) == abs(x).max()
    assert vectors.move(x, 0.3, d, out) is out
    assert np.array_equal(out, x + 0.3 * d)


def test_difference(three):
    g, p, y = three
    assert vectors.difference(g, p, y) == pytest.approx([g @ g, g @ p, g @ (g - p), (g - p) @ (g - p)], rel=1e-11)
    assert np.array_equal(y, g - p)


@pytest.mark.parametrize(("beta", "gamma", "theta"), [(0.7, 0, 1), (0.7, -0.2, 1), (0.7, -0.2, 3), (0, 0, 3)])
def test_combine(three, beta, gamma, theta):
    d, g, y = three
    expected, kept = beta * d + gamma * y - theta * g, g.copy()
    products = vectors.combine(d, g, y, beta, gamma, theta, vectors.new_factor())
    assert products == pytest.approx([g @ expected, expected @ expected], rel=1e-11)
    assert np.array_equal(d, expected)
    assert np.array_equal(g, kept)


@pytest.mark.parametrize("scale", [0, 1e-200, 1, 1e200])
def test_a_length_survives_the_overflow_or_underflow_of_its_square(scale):
    assert vectors.length(np.array([3.0, -4.0]) * scale, 25.0 * scale * scale) == pytest.approx(5 * scale, abs=0)
