import math

import numpy as np
import pytest

from cgtui.errors import InputError
from cgtui.inputs.rules.typed import Worked, editable_formula, file_rule, typed_rule, worked_formula
from solvers.rules import RULES
from solvers.rules.products import Products

V = Products(gg=4.0, gp=1.0, gd=-0.5, gy=3.0, pp=9.0, pd=-6.5, py=-8.0, dd=5.0, dy=6.0, yy=11.0, alpha=0.5, f=1, fp=2)


def random_products(count):
    rng = np.random.default_rng(0)
    for _ in range(count):
        g, p, d = rng.normal(size=(3, 3)) * 10.0 ** rng.uniform(-1, 1, size=(3, 1))
        y = g - p
        dots = [g @ g, g @ p, g @ d, g @ y, p @ p, p @ d, p @ y, d @ d, d @ y, y @ y]
        yield Products(*map(float, dots), *rng.uniform(0.1, 2, size=3).tolist())


@pytest.mark.parametrize("rule", RULES.values(), ids=RULES)
def test_a_built_in_rules_formula_is_its_function(rule):
    typed = typed_rule(editable_formula(rule), {})
    assert (typed.formula, typed.defaults) == (rule.formula, rule.defaults)
    assert (str(typed.claim), str(typed.length_bound)) == (str(rule.claim), str(rule.length_bound))
    # Unequal factors tell apart parameters that have the same default.
    changed = {name: value * (1.1 + place / 7) for place, (name, value) in enumerate(rule.defaults.items())}
    for ours, theirs in ((typed.claim, rule.claim), (typed.length_bound, rule.length_bound)):
        assert theirs is None or ours.value(changed) == pytest.approx(theirs.value(changed), rel=1e-14)
    for v in random_products(40):
        assert typed.compute(v, **changed) == pytest.approx(rule.compute(v, **changed), rel=1e-10)
    shown = {line.name: line.value for line in worked_formula(rule.formula, V, changed)}
    assert shown["beta"] == pytest.approx(rule.compute(V, **changed).beta, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("beta = max(0, gy/dy)", (0.5, 0, 1)),
        ("yg/yd", (0.5, 0, 1)),
        ("μ = 4\nD = dy + μ|gd|  # damped\nβ = gy/D; γ = −gd/D;", (3 / 8, 1 / 16, 1)),
        ("beta = t*gs; t = 2; theta = 3", (-0.5, 0, 3)),
        ("beta = gd; beta = max(beta, 0.25)", (0.25, 0, 1)),
        ("e = gg; beta = e; gamma = where(gd > 0, 1, 2)", (4, 2, 1)),
        ("beta = gg/(dy - 6)", (math.inf, 0, 1)),
    ],
)
def test_typed_rules(text, expected):
    rule = typed_rule(text, {})
    assert rule.compute(V, **rule.defaults) == expected
    assert typed_rule(rule.id, {}).compute(V) == expected


def test_parameters_come_from_the_text_or_are_given():
    rule = typed_rule("mu = 2; beta = mu*v*gg; claim ≤ 1 - 1/mu under strong wolfe", {"v": 3, "sigma": 0.5})
    assert (rule.defaults, rule.formula, rule.basis) == ({"mu": 2, "v": 3}, "beta = mu*v*gg", "yours")
    assert rule.compute(V, mu=4, v=1).beta == 16
    assert (str(rule.claim), rule.claim.value({"mu": 4})) == ("gᵀd ≤ −(1 - 1/mu)‖g‖² under strong Wolfe", 0.75)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "sets none of"),
        ("b = gy/dy", "sets none of"),
        ("beta = mu*gg", "--set mu=1"),
        ("beta = gyy/dy", "Did you mean"),
        ("beta = g/dy", "g is a vector"),
        ("beta = gy/D; D = dy", "D is used before it is set"),
        ("alpha = 2; beta = alpha", "cannot be set"),
        ("beta = 1; gy/dy", "already set"),
        ("beta = gamma = 1", "sets one name"),
        ("2*beta = gy", "sets a name"),
        ("beta < 1", "sets a name"),
        ("mu = 1/0; beta = mu", "must be finite"),
        ("beta = 0; claim >= 1", "Write claim = c"),
        ("beta = 0; claim < 1", "Write claim = c"),
        ("beta = 0; claim = gg", "gg is neither"),
        ("beta = 0; claim = 1; claim < 0", "one claim at most"),
        ("beta = 0; claim < 0 under Armijo", "can hold under: Wolfe"),
    ],
)
def test_typed_refusals(text, cause):
    with pytest.raises(InputError, match=cause):
        typed_rule(text, {})


def test_a_worked_formula_shows_the_numbers():
    assert worked_formula(RULES["bza"].formula, V, {"mu": 2 / 3}) == [
        Worked("D", "dy + mu*abs(gd)", "6 + 0.6667*abs(-0.5)", 6 + 1 / 3),
        Worked("beta", "gy/D", "3/6.333", 3 / (6 + 1 / 3)),
        Worked("gamma", "-gd/D", "-(-0.5)/6.333", 0.5 / (6 + 1 / 3)),
    ]
    assert worked_formula("beta = 2gg - 3 gd²", V, {})[0].substituted == "2*4 - 3*(-0.5)²"


def test_a_file_rule(write):
    source = 'def damped(v, mu=2, label="x"):\n    "Mine."\n    return {"beta": v.yg / mu, "theta": v.ss}\n'
    rule = file_rule(write("mine.py", source))
    assert (rule.defaults, rule.about, rule.formula, editable_formula(rule)) == ({"mu": 2}, "Mine.", "", "")
    assert rule.compute(V, mu=6) == (0.5, 0, 1.25)
    plain = file_rule(write("mine.py", source + "def plain(v, t):\n    return t * v.gg\n") + ":plain", {"t": 2})
    assert plain.compute(V, **plain.defaults) == (8, 0, 1)


@pytest.mark.parametrize(
    "stated",
    [
        "claim = '<= 1 - 1/mu under Wolfe; length <= mu'",
        "CLAIM = 'length <= mu; claim ≤ 1 - 1/mu under Wolfe'",
        "claim = '= 1'\nrule.claim = '<= 1 - 1/mu under Wolfe; length <= mu'",
    ],
)
def test_a_file_states_its_claim(write, stated):
    rule = file_rule(write("mine.py", f"def rule(v, mu=2):\n    return 0\n{stated}\n"))
    assert (str(rule.claim), rule.claim.value({"mu": 4})) == ("gᵀd ≤ −(1 - 1/mu)‖g‖² under Wolfe", 0.75)
    assert rule.length_bound.value({"mu": 4}) == 4


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("def rule(): ...", "must take v"),
        ("def rule(v, mu): ...", "mu of .* has no value"),
        ("def rule(v): ...", "gave beta as NoneType"),
        ("def rule(v): return 1, 2", "gave beta as tuple"),
        ("def rule(v): return {'betta': 1}", "the key 'betta'"),
        ("def rule(v): ...\nrule.claim = 0.5", "must be a text"),
        ("def rule(v): ...\nclaim = '7/8'", "In the claim of .* Write claim = c"),
        ("def rule(v): ...\nclaim = '<= 1 - 1/mu'", "mu is neither"),
    ],
)
def test_file_refusals(write, source, cause):
    with pytest.raises(InputError, match=cause):
        file_rule(write("mine.py", source)).compute(V)
