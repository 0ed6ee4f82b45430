"""A benchmark on a wrong gradient would measure nothing."""

import numpy as np
import pytest

from tests.benchmarks.applied import applied


@pytest.mark.parametrize("problem", applied(False, [0]) + applied(True, [0]), ids=lambda problem: problem.id)
def test_the_gradient_agrees_with_differences_of_f(problem):
    shift, along = np.random.default_rng(1).normal(size=(2, problem.n))
    x, h = problem.x0 + 0.02 * shift, 1e-6
    ahead, behind = (problem.value_and_gradient(x + step * along)[0] for step in (h, -h))
    assert problem.value_and_gradient(x)[1] @ along == pytest.approx((ahead - behind) / (2 * h), rel=1e-5)
