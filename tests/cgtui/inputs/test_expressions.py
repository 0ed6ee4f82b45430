import math
import random

import numpy as np
import pytest

from cgtui.errors import InputError
from cgtui.inputs.expressions.parser import MAX_LENGTH, MAX_NESTING, parse_expression, parse_statements
from cgtui.inputs.expressions.scalars import compile_scalar, names_in
from cgtui.inputs.expressions.vocabulary import FUNCTIONS

VALUES = {"x": 3.0, "y": -2.0, "mu": 5.0, "x1": 7.0, "x2": 11.0}


def evaluate(text, values=VALUES):
    return compile_scalar(text, parse_expression(text), values.__contains__)(values)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2^3^2", 512),
        ("-x^2", -9),
        ("2**-1", 0.5),
        ("12/3/2", 2),
        ("7 % 4", 3),
        ("100(y-x^2)^2", 12100),
        ("2x^2", 18),
        ("2 x", 6),
        ("x^2y", -18),
        ("x²y − y³", -10),
        ("x⁻¹", 1 / 3),
        ("(x-1)(y+1)", -2),
        ("2πx", 6 * math.pi),
        ("½x", 1.5),
        ("x₁x₂", 77),
        ("x × y ÷ 2 · 4", -12),
        ("μ|y| + |x|", 13),
        ("√(x+1) + √4", 4),
        ("x sin(y)", 3 * math.sin(-2)),
        ("np.exp(x) + LN(x)", math.exp(3) + math.log(3)),
        ("2e3 + 1e−1 + 2e", 2000.1 + 2 * math.e),
        ("x^{2}\u00a0+\n[y]", 7),
        ("max(1, x, y) + min(x, y)", 1),
        ("where(y < 0, 1, 2)", 1),
        ("y < 0 < x ≤ 3", 1),
        ("x ≠ 3 or not y ≥ 0 && x", 1),
        ("x > 0 AND y > 0", 0),
    ],
)
def test_reads_what_people_type(text, expected):
    assert evaluate(text) == pytest.approx(expected, rel=1e-15)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("9**9**9", math.inf),
        ("1/0", math.inf),
        ("0/0", math.nan),
        ("0^-1", math.inf),
        ("y^0.5", math.nan),
        ("log(0)", -math.inf),
        ("sqrt(y)", math.nan),
        ("exp(1e4)", math.inf),
        ("sin(inf)", math.nan),
        ("x % 0", math.nan),
        ("max(0, 0/0)", math.nan),
        ("min(0/0, 0)", math.nan),
        ("9" * 3000, math.inf),
    ],
    ids=lambda value: str(value)[:12],
)
def test_arithmetic_never_raises(text, expected):
    np.testing.assert_equal(evaluate(text), expected)


def test_numpy_values_do_not_warn():
    assert evaluate("x*x", {"x": np.float64(1e200)}) == math.inf


@pytest.mark.parametrize(
    ("text", "cause", "column"),
    [
        ("x + * y", "missing before", 4),
        ("x +", "missing here", 3),
        ("2*(x + y", "never closed", 2),
        ("x + y)", "closes nothing", 5),
        ("x y", "operator is missing", 2),
        ("1 + sqr(x)", "Did you mean sqrt", 4),
        ("x(y+1)", "write x*(", 0),
        ("sin x", "needs brackets", 0),
        ("max(x)", "2 or more arguments", 0),
        ("sin(x, y)", "1 argument", 0),
        ("1/2x", "two ways", 3),
        ("e^2x", "two ways", 3),
        ("1,5*x", "decimals with a point", 1),
        ("x.real", "no meaning", 1),
        ("__import__('os')", "no meaning", 11),
        ("x + \x1b[2J", "no meaning", 4),
        ("1 + sum(x)", "needs a vector", 4),
    ],
)
def test_an_error_points_at_its_place(text, cause, column):
    with pytest.raises(InputError) as caught:
        evaluate(text)
    message, shown, caret = str(caught.value).split("\n")
    assert cause in message
    assert caret == "  " + " " * column + "^"
    assert shown == "  " + text.replace("\x1b", "\ufffd")


def test_a_long_line_is_shown_around_the_error():
    with pytest.raises(InputError) as caught:
        evaluate("x + " * 100 + "$" + " + y" * 100)
    _, shown, caret = str(caught.value).split("\n")
    assert len(shown) < 80
    assert shown[caret.index("^")] == "$"


def test_length_and_nesting_have_stated_limits():
    assert evaluate("+".join("1" * (MAX_LENGTH // 2))) == MAX_LENGTH // 2
    assert evaluate("abs(" * MAX_NESTING + "y" + ")" * MAX_NESTING) == 2
    with pytest.raises(InputError, match="limit is 4,000"):
        evaluate("1" * (MAX_LENGTH + 1))
    for opening in ("(", "-", "not ", "2^", "abs(", "√", "x["):
        with pytest.raises(InputError, match=f"limit is {MAX_NESTING} levels"):
            evaluate(opening * 900 + "1")


def test_statements_end_at_semicolons_and_finished_lines():
    text = "a = 1;; b = (2\n + 3) # why\r\n\nc = 4 +\n 5\n"
    assert [text[node.start : node.end] for node in parse_statements(text)] == ["a = 1", "b = (2\n + 3)", "c = 4 +\n 5"]


def generated_arithmetic(rng, depth):
    if depth == 0:
        return rng.choice(["x", "y", "mu", "x1"])
    left, right = generated_arithmetic(rng, depth - 1), generated_arithmetic(rng, rng.randrange(depth))
    shape = rng.choice(["{} + {}", "{} - {}", "{}*{}", "{} / {}", "{}**{}", "({}) * -{}", "-({} - {})", "abs({})/{}"])
    return shape.format(left, right)


def test_generated_arithmetic_agrees_with_python():
    rng = random.Random(1)
    as_numpy = {name: np.float64(value / 4) for name, value in VALUES.items()}
    for _ in range(500):
        text = generated_arithmetic(rng, 4)
        with np.errstate(all="ignore"):
            expected = eval(text, {}, as_numpy)
        assert evaluate(text, as_numpy) == pytest.approx(expected, rel=1e-9, nan_ok=True), text


def test_generated_noise_is_evaluated_or_refused_at_a_place():
    rng = random.Random(2)
    pieces = [*"xy0129.e+-*/^%()()[]|,;=<! \n²⁻√πΣ₁−'\\\0é", "**", "and", "not", "1e999", *(f"{f}(" for f in FUNCTIONS)]
    outcomes = []
    for _ in range(6000):
        text = "".join(rng.choices(pieces, k=rng.randint(1, 6)))
        try:
            tree = parse_expression(text)
            outcomes.append(evaluate(text, {use.name: -1.5 for use in names_in(tree)}))
        except InputError as error:
            outcomes.append(str(error))
    refusals = [outcome for outcome in outcomes if not isinstance(outcome, float)]
    assert 100 < len(outcomes) - len(refusals) < len(refusals)
    assert all(refusal.count("\n") == 2 and refusal.endswith(" ^") for refusal in refusals)
