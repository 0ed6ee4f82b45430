"""What `value_and_gradient` promises its callers."""

import pickle
import sys
import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from threadpoolctl import threadpool_limits

from problems import CATALOGUE

UNLIMITED = [definition for definition in CATALOGUE.values() if definition.sizes.most is None]


@pytest.fixture(params=CATALOGUE)
def problem(request):
    definition = CATALOGUE[request.param]
    return definition.at(definition.sizes.nearest(12))


def test_x_is_left_alone_and_the_gradient_is_the_callers(problem):
    x = problem.x0
    x.flags.writeable = False
    f, g = problem.value_and_gradient(x)
    assert type(f) is float
    assert x.dtype == g.dtype == np.float64
    assert x.shape == g.shape == (problem.n,)
    assert not np.shares_memory(x, g)

    expected = (f, g.tolist())
    g[:] = np.nan
    problem.x0[:] = np.nan
    f, g = problem.value_and_gradient(problem.x0.tolist())
    assert (f, g.tolist()) == expected


def test_overflow_and_nan_come_back_as_numbers(problem):
    with np.errstate(all="raise"):
        for size in (1e-300, 1e3, 1e100, 1e308, np.inf):
            for signs in ([1], [-1], [1, -1]):
                f, _ = problem.value_and_gradient(size * np.resize(signs, problem.n))
                assert type(f) is float
        f, g = problem.value_and_gradient(np.full(problem.n, np.nan))
        assert np.geterr()["over"] == "raise"
    assert np.isnan(f)
    assert np.isnan(g).any()


@pytest.mark.parametrize(
    "x", [[1, 2, 3], [], 1.0, None, [[1, 2]], [[1], [2]], ["1", "2"], [1, None], [1j, 0], np.array([1j, 0])], ids=repr
)
def test_anything_but_n_real_numbers_is_refused(x):
    with pytest.raises(ValueError, match=r"sphere .*numbers"):
        CATALOGUE["sphere"].at(2).value_and_gradient(x)


@pytest.mark.parametrize("x", [(100, 50), np.int8([100, 50]), np.float32([100, 50]), np.array([50.0, 0, 100])[::-2]])
def test_any_real_vector_is_evaluated_in_double_precision(x):
    f, g = CATALOGUE["sphere"].at(2).value_and_gradient(x)
    assert (f, g.tolist(), g.dtype) == (12500, [200, 100], np.float64)


def test_a_problem_can_be_sent_to_another_process():
    problem = CATALOGUE["dixmaan-j"].at(6)
    copy = pickle.loads(pickle.dumps(problem.value_and_gradient))
    assert copy(problem.x0)[0] == problem.value_and_gradient(problem.x0)[0]


def test_threads_can_share_a_problem():
    problem = CATALOGUE["extended-rosenbrock"].at(20_000)
    points = np.random.default_rng(0).normal(size=(40, problem.n))
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(problem.value_and_gradient, points))
    np.testing.assert_equal(together, [problem.value_and_gradient(x) for x in points])


def test_the_number_of_blas_threads_changes_nothing():
    # Long enough for OpenBLAS to split a dot product.
    x = np.random.default_rng(0).uniform(-1, 1, 12_000)
    problems = [definition.at(x.size) for definition in UNLIMITED]
    results = []
    for threads in (1, 2):
        with threadpool_limits(threads):
            results.append([problem.value_and_gradient(x) for problem in problems])
    np.testing.assert_equal(*results)


def lines_run(problem):
    lines, x, previous = [], problem.x0, sys.gettrace()

    def record(frame, event, argument):
        if frame.f_globals["__name__"].startswith("problems."):
            lines.append(frame.f_lineno)
        return record

    sys.settrace(record)
    try:
        problem.value_and_gradient(x)
    finally:
        sys.settrace(previous)
    return len(lines)


def test_no_python_loop_runs_over_n():
    assert [d.id for d in UNLIMITED if lines_run(d.at(12)) != lines_run(d.at(120))] == []
    assert lines_run(CATALOGUE["chebyquad"].at(12)) < lines_run(CATALOGUE["chebyquad"].at(120))


def test_an_evaluation_holds_a_few_vectors_at_most():
    for definition in (*UNLIMITED, CATALOGUE["chebyquad"]):
        problem = definition.at(1200)
        x = problem.x0
        tracemalloc.start()
        try:
            problem.value_and_gradient(x)
            _, peak = tracemalloc.get_traced_memory()
        finally:
            tracemalloc.stop()
        assert peak < 16 * x.nbytes, definition.id
