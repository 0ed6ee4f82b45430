import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der

from cgtui.errors import InputError
from cgtui.inputs.objectives.functions import function_target

POINTS = [np.array([-1.0, 2.0, 3.0]), np.array([0.3, 0.2, -0.7])]
SHARED = np.empty(3)


def into_shared(x):
    SHARED[:] = rosen_der(x)
    return SHARED


def spoiling(function):
    def spoil(x):
        result = function(x)
        x[:] = 0
        return result

    return spoil


@pytest.mark.parametrize(
    ("fun", "jac"),
    [
        (lambda x: np.array([rosen(x)]), rosen_der),
        (rosen, lambda x: rosen_der(x).tolist()),
        (rosen, lambda x: rosen_der(x)[:, None]),
        (rosen, into_shared),
        (spoiling(rosen), spoiling(rosen_der)),
        (lambda x: (rosen(x), into_shared(x)), True),
        (spoiling(lambda x: [rosen(x), into_shared(x)]), None),
    ],
)
def test_misbehaving_functions_give_the_clean_numbers(fun, jac):
    target = function_target(fun, [[-1], [2], [3]], jac)
    assert (target.x0.dtype, target.x0.tolist(), target.by_differences) == (np.float64, [-1, 2, 3], False)
    points = [point.copy() for point in POINTS]
    results = [target.objective(point) for point in points]
    np.testing.assert_array_equal(points, POINTS)
    for point, (value, gradient) in zip(POINTS, results, strict=True):
        assert (type(value), value, gradient.tolist()) == (float, rosen(point), rosen_der(point).tolist())


def test_differences_are_accurate_and_declared():
    target = function_target(spoiling(rosen), POINTS[0])
    assert target.by_differences
    assert "central differences" in target.notes[0]
    for point in POINTS:
        np.testing.assert_allclose(target.objective(point)[1], rosen_der(point), rtol=1e-8)


def test_differences_at_the_edge_of_the_domain_use_one_side():
    target = function_target(lambda x: float(x[0]) ** 2.5 + 3 * x[0], 0)
    assert target.objective(target.x0)[1] == pytest.approx([3])


@pytest.mark.parametrize(("pair", "jac", "calls_each"), [(False, None, 7), (False, rosen_der, 1), (True, None, 1)])
def test_counts_match_the_users_own(pair, jac, calls_each):
    calls = []

    def counted(x):
        calls.append(x)
        return (rosen(x), rosen_der(x)) if pair else rosen(x)

    target = function_target(counted, POINTS[0], jac)
    for point in (POINTS[0], POINTS[1], POINTS[0]):
        target.objective(point)
    assert (target.calls_per_evaluation, len(calls)) == (calls_each, 3 * calls_each)


@pytest.mark.parametrize("args", [(3.0,), 3.0])
def test_args_reach_both_functions(args):
    target = function_target(lambda x, a: a * x @ x, 2, lambda x, a: 2 * a * x, args)
    value, gradient = target.objective(target.x0)
    assert (value, gradient.tolist()) == (12, [12])


def test_the_users_exception_passes_through():
    error = ValueError("mine")

    def fail(x):
        raise error

    with pytest.raises(ValueError, match="mine") as caught:
        function_target(rosen, [1, 2], fail).objective(np.ones(2))
    assert caught.value is error


@pytest.mark.parametrize(
    ("fun", "x0", "jac", "cause"),
    [
        (rosen, [1, 2, 3], lambda x: x[:2], "length 2, but x has length 3"),
        (rosen, [1, 2], lambda x: None, "gradient must be .* not None"),
        (rosen, [1, 2], True, r"should return \(value, gradient\)"),
        (rosen, [1, 2], "exact", "jac must be"),
        (lambda x: x**2, [1, 2], None, "returned 2"),
        (lambda x: None, [1, 2], None, "not None"),
        (3.0, [1, 2], None, "callable"),
        (rosen, [], None, "no values"),
        (rosen, None, None, "real numbers"),
        (rosen, [[1, 2], ["a"]], None, "real numbers"),
        (rosen, [1, np.inf], None, "value 2 is inf"),
    ],
)
def test_refusals(fun, x0, jac, cause):
    with pytest.raises(InputError, match=cause):
        function_target(fun, x0, jac).objective(np.array(x0, dtype=float))
