"""Every hunt here is bounded by the steps that it may try, so that the machine's speed changes nothing."""

import mpmath
import pytest

from cgtui.errors import InputError
from cgtui.hunt import report
from cgtui.hunt.confirmation import precise_value
from cgtui.hunt.hunter import Hunter
from cgtui.inputs.choices import Choices, PythonValue
from cgtui.inputs.expressions.parser import parse_expression
from cgtui.inputs.expressions.scalars import compile_scalar
from cgtui.inputs.expressions.vocabulary import FUNCTIONS
from cgtui.inputs.spec import resolve
from cgtui.session.runs.run import Run
from solvers.record import Flag
from solvers.rules import RULES

HZ = "beta = gy/dy - 2*yy*gd/dy**2"
FALSE_CLAIMS = ("aoaah", "mtt-printed")


def hunted(rule, steps, search=None, seed=0, **parameters):
    hunter = Hunter(Choices(rule=rule, search=search, parameters=parameters), seed)
    hunter.hunt(lambda: hunter.has_done(steps))
    return hunter


def repeated(found):
    run = Run.start(resolve(found.choices))
    while run.newest < found.k:
        run.advance()
    return run


def dot(a, b):
    return sum(left * right for left, right in zip(a, b, strict=True))


def last_step_by_mpmath(found, beta_of):
    """Takes the run's step lengths along the printed formula, with Python's parser and mpmath's derivatives."""
    code = compile(found.choices.problem.replace("^", "**"), "formula", "eval")

    def f(*x):
        return eval(code, dict(zip("xyz", x, strict=False)))

    def gradient(x):
        return [mpmath.diff(f, x, [int(at == axis) for at in range(len(x))]) for axis in range(len(x))]

    with mpmath.workdps(50):
        x = [mpmath.mpf(value) for value in found.choices.x0.split(",")]
        g = gradient(x)
        new_d = [-value for value in g]
        for alpha in repeated(found).trace.column("alpha")[1 : found.k].tolist():
            fp, p, d = f(*x), g, new_d
            x = [value + alpha * along for value, along in zip(x, d, strict=True)]
            g = gradient(x)
            beta = beta_of(g, p, d, [new - old for new, old in zip(g, p, strict=True)])
            new_d = [beta * along - value for value, along in zip(g, d, strict=True)]
        return (f(*x) - fp) / (alpha * dot(p, d)), dot(g, d) / dot(p, d), -dot(g, new_d) / dot(g, g)


def hz_beta(g, p, d, y):
    return (dot(g, y) - 2 * dot(y, y) * dot(g, d) / dot(d, y)) / dot(d, y)


@pytest.mark.parametrize(
    ("rule", "beta_of", "claimed"),
    [
        ("aoaah", lambda g, p, d, y: dot(g, g) / dot(d, y) + dot(g, y) / dot(p, d), 0),
        ("beta = gy/pp; claim < 0 under strong Wolfe", lambda g, p, d, y: dot(g, y) / dot(p, p), 0),
        (
            f"{HZ}; claim <= 0.9",
            hz_beta,
            0.9,
        ),
    ],
)
def test_a_counterexample_stands_up_to_a_check_from_outside(rule, beta_of, claimed):
    found = hunted(rule, 8000).found
    assert found.n <= 3
    assert found.k <= 5
    assert len(found.choices.problem) < 100
    drop, slope, descent = last_step_by_mpmath(found, beta_of)
    settings = resolve(found.choices).method.settings
    assert drop > settings.delta
    assert (abs(slope) if "strong" in rule else slope) < settings.sigma
    assert descent < claimed - 1e-3
    assert -found.evidence.new_slope / found.evidence.products.gg == pytest.approx(float(descent), rel=1e-9)


@pytest.mark.parametrize(
    ("rule", "search", "parameters"),
    [
        ("mtt-printed", None, {}),
        (f"{HZ}; claim <= 0.8751", None, {}),  # only just false
        ("beta = -gg/pd; claim < 0 under Wolfe", "bisection", {}),
        ("beta = max(gy/pp, 0); claim < 0 under strong Wolfe", None, {"sigma": 0.01}),
        ("beta = (f > fp)*gg/pp*1000; claim < 0", None, {}),  # only after a step that raises f
        ("beta = -gg/pp*(gd > 0); claim = 1", None, {}),  # only by descending too much
        ("beta = gy/pp; gamma = -gd/pp; claim = 1; length <= 5", None, {}),
    ],
)
def test_a_false_claim_breaks_in_a_real_run_with_what_was_fixed(rule, search, parameters):
    found = hunted(rule, 8000, search, **parameters).found
    run = repeated(found)
    assert run.trace[found.k].has(Flag.CLAIM_BROKEN)
    assert search in (None, run.spec.method.search.id)
    assert parameters.items() <= run.spec.method.search_parameters.items()
    assert "fails" in report.by_hand(found)[-1][1]


@pytest.mark.parametrize("rule", [rule.id for rule in RULES.values() if rule.claim and rule.id not in FALSE_CLAIMS])
def test_no_true_claim_breaks(rule):
    hunter = hunted(rule, 150)
    assert (hunter.found, hunter.unconfirmed) == (None, 0)
    assert hunter.steps >= 150


def test_the_worst_case_closes_in_on_hager_and_zhangs_bound_and_suggests_it():
    hunter = hunted(HZ, 1500)
    assert 7 / 8 - 1e-9 < hunter.least_descent < 7 / 8 + 1e-4
    assert report.as_json(hunter)["suggested_claim"] == "claim <= 7/8"


@pytest.mark.parametrize(
    ("least", "claim"), [(-0.2, None), (1e-7, "claim < 0"), (1.0, "claim <= 1"), (0.47862, "claim <= 0.478")]
)
def test_suggestions(least, claim):
    assert report.suggested_claim(least) == claim


def test_a_break_by_rounding_alone_is_not_a_counterexample():
    hunter = hunted("beta = ((gg + 1e15*pp) - 1e15*pp - gg)/pp; claim = 1", 300)
    assert hunter.found is None
    assert "seemed to break" in " ".join(report.nothing_found(hunter))


def test_a_limit_only_cuts_the_hunt_short():
    rule = "beta = -gg/pd; claim < 0 under Wolfe"
    assert hunted(rule, 100, seed=3).found.choices == hunted(rule, 10**9, seed=3).found.choices
    assert hunted("dhs", 50, seed=1).least_descent != hunted("dhs", 50, seed=2).least_descent


def test_a_rules_own_sigma_is_the_searchs():
    hunter = hunted("sigma = 0.05; beta = -gg/pd; claim <= 1 - sigma under strong Wolfe", 400)
    assert hunter.found is None
    assert hunter.least_descent == pytest.approx(0.95, abs=1e-3)


def test_a_python_rule_is_hunted_past_its_exceptions():
    def fussy(v):
        if v.gd < 0:
            raise ValueError("no")
        return v.gy / v.pp

    fussy.claim = "< 0 under Wolfe"
    hunter = hunted(PythonValue.of(fussy), 2000)
    assert hunter.faults
    assert "Python code" in report.confirmation(hunter.found)
    with pytest.raises(InputError, match=r"(?s)failed in every run.*AttributeError"):
        hunted(PythonValue.of(lambda v: v.nothing), 2000)


@pytest.mark.parametrize(
    "text",
    [
        *(f"{name}(a)" for name, function in FUNCTIONS.items() if function.arguments == 1 and name != "sum"),
        "min(a, b, 1) + max(a, b) * where(a < b, 2, 3) - where(0, 1, 5)",
        "-a^2 + 2b % a + pi/e",
        "(a < b <= 1) + 2*(a > b or not a == b) + 4*(a != b and b >= 0)",
    ],
)
def test_sixty_digits_mean_what_floats_mean(text):
    tree, values = parse_expression(text), {"a": 0.3, "b": 1.7}
    precise = precise_value(tree, {name: mpmath.mpf(value) for name, value in values.items()})
    assert float(precise) == pytest.approx(compile_scalar(text, tree, values.__contains__)(values), rel=1e-13)
