import re
from pathlib import Path

import pytest

from solvers.diagnosis.audit import MAX_EVALUATIONS

QUADRATIC = """
import numpy as np
x0 = np.zeros(3)
def f(x):
    w, e = np.resize([1.0, 7, 40], x.size), x - np.resize([2, -1, 0.5], x.size)
    f, g = w @ e**2 / 2, w * e
    {}
    return f, g
"""


@pytest.fixture
def check(cli):
    """Checks the quadratic with one more line in it."""

    def call(line, *options):
        Path("model.py").write_text(QUADRATIC.format(line))
        return cli("check", "model.py", *options)

    return call


def listed(reply):
    """The table, as {index: (x, gradient, differences, error)}."""
    rows = re.findall(r"^ +g\[(\d+)\](.*)", reply.out, re.MULTILINE)
    return {int(index): tuple(map(float, numbers.split())) for index, numbers in rows}


@pytest.mark.parametrize(
    "arguments",
    [["extended-rosenbrock"], ["sum(i*x^2)", "-n", 50], ["abs(x) + y^2", "--x0", "0,1"], ["x*ln(x)", "--x0", 1e-9]],
)
def test_a_right_gradient_passes(cli, arguments):
    reply = cli("check", *arguments)
    assert (reply.status, reply.err) == (0, "")
    assert "Right." in reply.out


def test_a_missing_term_that_vanishes_at_the_start_is_listed_worst_first(check):
    reply = check("f += x @ x")
    assert reply.status == 1
    assert "though not at the start" in reply.out
    rows = listed(reply)
    assert set(rows) == {0, 1, 2}
    errors = [error for *_, error in rows.values()]
    assert errors == pytest.approx([-2 * x for x, *_ in rows.values()], rel=0.01)
    assert errors == sorted(errors, key=abs, reverse=True)
    point = re.search(r"--x0=\S+", reply.out)[0]
    assert "does not match f at the start" in check("f += x @ x", point).out


@pytest.mark.parametrize(("line", "words"), [("g = -g", "sign is reversed"), ("g = g / 2", "is 0.5 times")])
@pytest.mark.parametrize("n", [3, 500])
def test_a_common_factor_is_named(check, line, words, n):
    reply = check(line, "-n", n)
    assert reply.status == 1
    assert words in reply.out


def test_a_few_wrong_components_are_found_among_many(check):
    reply = check("g[2345] = 0; g[777] *= 1.5", "-n", 5000)
    assert (reply.status, set(listed(reply))) == (1, {2345, 777})
    assert int(re.search(r"([\d,]+) evaluations", reply.out)[1].replace(",", "")) <= MAX_EVALUATIONS


def test_a_bug_on_one_side_of_zero_is_found(check):
    assert check("f += abs(x).sum(); g += 1", "--x0", 1, "-n", 20).status == 1


@pytest.mark.parametrize("line", ["f += 1e-4 * np.sin(1e9 * x.sum())", "f += 1e14", "f = (f + 1e12) - 1e12"])
def test_noise_and_rounding_are_no_error(check, line):
    assert check(line).status == 0


def test_an_f_too_rough_to_judge_is_not_called_right(check):
    reply = check("f += np.sin(1e9 * x.sum())")
    assert reply.status == 0
    assert "not confirmed" in reply.out


def test_a_function_that_raises_away_from_the_start_is_still_checked(check):
    reply = check("assert x.min() > 0.99; g[1] += 1", "--x0", 1)
    assert (reply.status, set(listed(reply))) == (1, {1})


def test_differences_are_said_to_be_differences(check):
    reply = check("return f")
    assert (reply.status, reply.out) == (2, "")
    assert "central differences" in reply.err


def test_what_the_function_prints_stays_out_of_the_verdict(check):
    reply = check("print('chatter')")
    assert "chatter" in reply.err
    assert "chatter" not in reply.out


@pytest.mark.parametrize(
    ("line", "options", "words"),
    [
        ("f = np.nan", [], "not finite at the start"),
        ("g = g[1:]", [], "length 2"),
        ("1 / 0", [], "ZeroDivisionError"),
        ("pass", ["-n", 0], "n "),
        ("pass", ["--rule", "fr"], "unrecognized"),
    ],
)
def test_bad_input_is_refused(check, line, options, words):
    reply = check(line, *options)
    assert (reply.status, reply.out) == (2, "")
    assert words in reply.err
