"""f, the gradient and the starts, against CUTEst and against the formulas on display."""

import json
from pathlib import Path

import numpy as np
import pytest

from problems import CATALOGUE
from tests.problems.notation import complex_step, evaluate

CUTEST = json.loads((Path(__file__).parent / "data" / "cutest_values.json").read_text())


@pytest.mark.parametrize("id", CUTEST)
def test_values_and_start_are_cutests(id):
    # CUTEst's CAMEL6 cuts the 1/3 of the formula off at ten digits.
    tolerance = 1e-10 if id == "six-hump-camel" else 1e-12
    cases = CUTEST[id]["cases"]
    for case in cases:
        f, g = CATALOGUE[id].at(case["n"]).value_and_gradient(case["x"])
        assert f == pytest.approx(case["f"], rel=tolerance, abs=0)
        np.testing.assert_allclose(g, case["g"], rtol=0, atol=tolerance * np.abs(case["g"]).max())
    (start,) = (case for case in cases if case["is_x0"])
    np.testing.assert_allclose(CATALOGUE[id].at(start["n"]).x0, start["x"], rtol=1e-14)


def test_a_problem_claims_checked_values_only_if_it_has_them():
    assert {id for id, definition in CATALOGUE.items() if definition.checked == "values"} <= CUTEST.keys()


@pytest.mark.parametrize("id", CATALOGUE)
def test_f_is_the_shown_formula_and_g_is_its_complex_step(id):
    definition = CATALOGUE[id]
    random = np.random.default_rng(0)
    sizes = definition.sizes
    larger = 50 if sizes.most == 50 else 17
    for n in sorted({sizes.least, sizes.nearest(sizes.least + sizes.step), sizes.nearest(larger)}):
        problem = definition.at(n)
        for x in (*random.uniform(-1.2, 1.2, (2, n)), problem.x0 + random.uniform(-0.1, 0.1, n)):
            f, g = problem.value_and_gradient(x)
            assert f == pytest.approx(evaluate(definition.formula, x), rel=1e-11, abs=1e-14)
            expected = complex_step(definition.formula, x)
            np.testing.assert_allclose(g, expected, rtol=1e-9, atol=1e-13 * np.abs(expected).max())


@pytest.mark.parametrize("id", [id for id, definition in CATALOGUE.items() if definition.start_text.startswith("x[i]")])
def test_a_start_given_by_a_formula_follows_it(id):
    x0 = CATALOGUE[id].at(7).x0
    formula = CATALOGUE[id].start_text.removeprefix("x[i] = ")
    np.testing.assert_allclose(x0, [evaluate(formula, x0, i=i) for i in range(1, 8)], rtol=1e-15)


@pytest.mark.parametrize(
    ("id", "text", "x0"),
    [
        ("generalized-psc1", "3, 0.1", [3, 0.1, 3, 0.1, 3]),
        ("genhumps", "-506, then all -506.2", [-506, -506.2, -506.2]),
        ("chainwoo", "-3, -1, -3, -1, then all -2", [-3, -1, -3, -1]),
        ("zettl", "-1, 2 (chosen: no standard start is known)", [-1, 2]),
    ],
)
def test_a_listed_start_fills_the_vector(id, text, x0):
    assert CATALOGUE[id].start_text == text
    assert CATALOGUE[id].at(len(x0)).x0.tolist() == x0
