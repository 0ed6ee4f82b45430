import random
import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import approx_fprime, rosen, rosen_der

from cgtui.errors import InputError
from cgtui.inputs.expressions.vocabulary import FUNCTIONS
from cgtui.inputs.formulas.formulas import formula_target, looks_like_formula
from cgtui.inputs.objectives.starts import read_start


def at(text, start, n=None):
    target = formula_target(text, n, read_start(start))
    value, gradient = target.objective(target.x0)
    return value, gradient.tolist()


@pytest.mark.parametrize(
    ("text", "n"),
    [
        ("(1-x)^2 + 100(y-x^2)^2", 2),
        ("f(x, y) = (1 − x)² + 100·(y − x²)²", 2),
        ("(1-x1)**2 + 100*(x_2-x₁^2)^2", 2),
        ("(1-x[0])**2 + 100*(x[1]-x[0]**2)**2", 2),
        ("sum(100(x[i+1]-x[i]^2)^2 + (1-x)^2)", 7),
        ("Σ(100(xᵢ-x[i-1]²)² + (1-x[i-1])²)", 7),
        ("sum(100(x[2i]-x[2i-1]^2)^2 + (1-x[2i-1])^2)", 2),
        ("sum(100(x[n+1-i]-x[n-i]^2)^2 + (1-x[n-i])^2)", 5),
    ],
)
def test_rosenbrock_agrees_with_scipy(text, n):
    x = np.random.default_rng(0).normal(size=n)
    value, gradient = formula_target(text, n, None).objective(x)
    assert value == pytest.approx(rosen(x), rel=1e-14)
    np.testing.assert_allclose(gradient, rosen_der(x), rtol=1e-13)


def test_sums_and_elements():
    assert at("sum(i*x^2)", "1,2,3") == (36, [2, 8, 18])
    assert at("sum((x - sum(x)/n)^2)", "1,3") == (2, [-2, 2])
    assert at("sum(x1) + x[n]", "2", n=3) == (8, [3, 0, 1])
    assert at("x1^2 + 3*x3^4", "1") == (4, [2, 0, 12])
    assert at("z^2 + x", "5,3") == (14, [1, 6])


@pytest.mark.parametrize("function", [name for name, function in FUNCTIONS.items() if function.arguments == 1])
def test_every_function_has_its_gradient(function):
    objective = formula_target(f"sum({function}(x/2) + max(x, 0.5, -x) - min(x, 0.5))", 2, None).objective
    x = np.array([0.3, 0.8])
    np.testing.assert_allclose(objective(x)[1], approx_fprime(x, lambda x: objective(x)[0]), atol=1e-6)


def test_overflow_and_nan_give_no_warning(recwarn):
    assert at("exp(900x) + 9**9**9", "1")[0] == np.inf
    assert np.isnan(at("sum(x*ln(x))", "-1")[0])
    assert at("sign(x)", "2") == (1, [0])
    assert not recwarn.list


@pytest.mark.parametrize("text", ["(x-0.5)^2", "log(x-1)", "log(x-y)", "sum(x^2)"])
def test_the_default_start_is_defined_not_flat_and_mentioned(text):
    target = formula_target(text, None, None)
    value, gradient = target.objective(target.x0)
    assert np.isfinite(value)
    assert gradient.any()
    mentioned = read_start(target.notes[0].partition("--x0=")[2].removesuffix("."))
    np.testing.assert_array_equal(formula_target(text, None, mentioned).x0, target.x0)


@pytest.mark.parametrize(
    ("text", "n", "cause"),
    [
        ("x^2 + a", None, "no variable a"),
        ("xy^2", None, r"write x\*y"),
        ("x1 + y", None, "y does not go with"),
        ("sum(x^2) + x", None, "belongs inside sum"),
        ("x^2 + y^2", 3, "fixes n at 2"),
        ("2 + pi", None, "no variable"),
        ("x^2 < 1", None, "no comparisons"),
        ("sum(x) + x[11]", 10, "outside x"),
        ("sum(x) + x0", 10, "outside x"),
        ("sum(x[i+5])", 3, "no terms"),
        ("sum(x[i/2])", 4, "whole number"),
        ("sum(x[x])", 4, "made of i, n and numbers"),
        ("x99999999999", None, "numbered up to"),
        ("sum(x)", 10**12, "n must be from 1 to"),
    ],
)
def test_refusals(text, n, cause):
    with pytest.raises(InputError, match=cause):
        formula_target(text, n, None)


def test_generated_formulas_work_or_are_refused():
    rng = random.Random(3)
    shapes = ["{}+{}", "{}/{}", "({})^({})", "{} % {}", "sum({}*{})", "sum({})-{}", "x[{}]*{}", "max({},{})"]

    def generated(depth):
        if depth == 0:
            return rng.choice(["x", "x", "x1", "i", "n", "0", "2", "inf"])
        return rng.choice(shapes).format(generated(depth - 1), generated(rng.randrange(depth)))

    shapes_of_gradients = []
    for _ in range(400):
        try:
            target = formula_target(f"sum({generated(rng.randint(1, 3))})", 3, read_start("1,-2,0"))
        except InputError:
            continue
        shapes_of_gradients.append(target.objective(target.x0)[1].shape)
    assert len(shapes_of_gradients) > 100
    assert set(shapes_of_gradients) == {(3,)}


def test_a_formula_is_told_from_a_mistyped_id():
    formulas = ["x", "x-y", "x1 + x2", "a^2", "sin(t)", "x^2 +", "2x + b", "sum(i*x^2)", "x²"]
    ids = [
        "extended-rosenbrok",
        "raydan 1",
        "sum-squares",
        "sum squares",
        "Rosenbrock (extended)",
        "model.txt",
        "",
        "a/b",
    ]
    assert [text for text in formulas + ids if looks_like_formula(text)] == formulas


def test_autograd_is_imported_only_when_needed():
    code = "import sys, cgtui.inputs.formulas.formulas; sys.exit('autograd' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("formula", "x", "gradient"),
    [
        ("sqrt(max(0,x)) + (x+2)^2", [-1], [2]),
        ("1/(1+exp(-x))", [-800], [0]),
        ("y/(1+exp(-x))^2 + 3y", [-800, 2], [0, 3]),
        ("sum(max(0,x)^0.5 + x1*x)", [-1, 4], [2, -0.75]),
        ("exp(-1/x^2) + x", [0], [1]),
        ("sqrt(x)", [0], [np.inf]),
    ],
)
def test_a_part_that_has_no_effect_adds_nothing_to_the_gradient(formula, x, gradient):
    target = formula_target(formula, len(x), None)
    assert target.objective(np.array(x, dtype=float))[1].tolist() == gradient
