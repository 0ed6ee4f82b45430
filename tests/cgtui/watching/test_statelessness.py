import math

import numpy as np
import pytest
from scipy.optimize import rosen

from cgtui.watching.sources.statelessness import is_stateless

MATRIX, SEEN, GENERATOR = np.eye(2), [], np.random.default_rng(0)


def fills_its_own_array(x):
    g = np.zeros_like(x)
    g[0] += math.exp(x[1])
    return g


def fills_a_shared_array(x):
    MATRIX[0] = x
    return MATRIX[0]


def counter():
    count = 0

    def counts(x):
        nonlocal count
        count += 1

    return counts


@pytest.mark.parametrize("function", [rosen, fills_its_own_array, lambda x: x @ MATRIX @ x + sum(rosen(v) for v in x)])
def test_plain_arithmetic_has_no_state(function):
    assert is_stateless(function, [2.0])


@pytest.mark.parametrize(
    "function",
    [
        fills_a_shared_array,
        counter(),
        lambda x: SEEN.append(x),
        lambda x: GENERATOR.normal(),
        lambda x: np.random.rand(),  # noqa: NPY002
        lambda x: np.multiply(x, 2, out=MATRIX[0]),
        lambda x: print(x),
        lambda x: 2 * fills_a_shared_array(x),
        SEEN.count,
    ],
)
def test_whatever_may_keep_state_counts_as_keeping_it(function):
    assert not is_stateless(function, [])
