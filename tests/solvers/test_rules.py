"""Each rule against its formula, on steps where gᵀd ≠ 0: an exact search hides most mistakes."""

import math

import numpy as np
import pytest
from numpy.linalg import norm

from solvers.record import Flag
from solvers.rules import BASES, RULES
from solvers.rules.products import PRODUCT_NAMES, Coefficients, Products
from tests.solvers.directions import DIRECTIONS, Step, random_step
from tests.solvers.running import begin

EXACT, FULL, PLAIN = "gᵀd = −‖g‖²", "gᵀd ≤ −‖g‖²", "gᵀd < 0"
WEIGHTS = "mu1=1? mu2=2? mu3=1?"

# A parameter marked ? is our choice.
PUBLISHED = {
    "bza": ("mu=2", EXACT, "printed", "Baluch, Salleh, Alhawarat 2018"),
    "bza+": ("mu=2", None, "printed", "Baluch, Salleh, Alhawarat 2018"),
    "ywl": ("psi1=0.001 psi2=0.001 psi3=0.001", EXACT, "printed", "Li, Wang, Jin, Pham 2018"),
    "aoaah": ("", f"{PLAIN} under Wolfe", "printed", "Ayinde et al. 2024"),
    "mtt": ("t0=0.1", FULL, "matched", "Ishak, Azmi, Marjugi 2024"),
    "mtt-printed": ("t=0.1?", FULL, "printed", "Ishak, Azmi, Marjugi 2024"),
    "nprp": ("mu1=1 mu2=2 mu3=1 lam=0.3", "gᵀd ≤ −(1 - mu1/mu2)‖g‖²", "matched", "WWPNPRP+"),
    "sd": ("", EXACT, "known", "Cauchy"),
    "fr": ("", f"{PLAIN} under strong Wolfe with σ < 1/2 on every step since the last −g", "printed", "Reeves 1964"),
    "prp": ("", None, "printed", "Polak, Ribière, Polyak 1969"),
    "prp+": ("", None, "known", "Gilbert, Nocedal 1992"),
    "hs": ("", None, "printed", "Hestenes, Stiefel 1952"),
    "hs+": ("", None, "printed", "Gilbert, Nocedal 1992"),
    "ls": ("", None, "printed", "Liu, Storey 1991"),
    "dy": ("", PLAIN, "printed", "Dai, Yuan 1999"),
    "cd": ("", f"{PLAIN} under strong Wolfe", "printed", "Fletcher 1987"),
    "tths": ("", EXACT, "printed", "Zhang, Zhou, Li 2007"),
    "mtths": ("t=0.0001 r=2", EXACT, "matched", "Zhang, Zhou, Li 2007"),
    "ttprp": ("", EXACT, "printed", "Zhang, Zhou, Li 2006"),
    "httcgsc": ("t0=0.1", FULL, "matched", "Tian et al. 2021"),
    "mzz": ("c=0.001 r=1 t=0.1?", FULL, "matched", "Babaie-Kafaki"),
    "dhs": ("mu=2?", "gᵀd ≤ −(1 - 1/mu)‖g‖²", "printed", "Dai, Wen 2012"),
    "vfr": (WEIGHTS, "gᵀd ≤ −(1 - mu1/mu2)‖g‖²", "printed", "Wei, Li, Qi 2006"),
    "wyl": ("", None, "known", "Wei, Yao, Liu 2006"),
    "yzw": ("mu=2?", "gᵀd ≤ −(1 - 1/mu)‖g‖²", "unconfirmed", "Yu, Zhao, Wei 2007"),
    "dprp": ("c=0.5?", "gᵀd ≤ −(1 - 1/(4*c))‖g‖²", "unconfirmed", "Yu, Guan"),
    "dyhs": ("", PLAIN, "matched", "Dai, Yuan 2001"),
    "jhj": ("", PLAIN, "known", "Jiang, Han, Jian"),
    "hus": ("", None, "unconfirmed", "Hu, Storey 1991"),
    "dl+": ("t=0.1", None, "unconfirmed", "Dai, Liao 2001"),
    "yt+": ("rho=0.1? t=1?", None, "unconfirmed", "Yabe, Takano 2004"),
    "hz": ("eta=0.01", "gᵀd ≤ −(7/8)‖g‖²", "known", "Hager, Zhang 2005"),
    "dk": ("eta=0.5", "gᵀd ≤ −(min(3/4, 1 - eta))‖g‖²", "known", "Dai, Kou 2013"),
}
FUNCTIONS = {"sqrt": math.sqrt}


def varied(rule, rng):
    """Parameters that differ from each other and from their defaults, so that none can stand in for another."""
    return {name: default * rng.uniform(0.75, 1.3) for name, default in rule.defaults.items()}


def test_all_33_published_rules_are_there():
    assert len(PUBLISHED) == 33
    assert PUBLISHED.keys() == DIRECTIONS.keys() <= RULES.keys()


@pytest.mark.parametrize("name", PUBLISHED)
def test_parameters_claim_basis_and_authors(name):
    rule, (parameters, claim, basis, authors) = RULES[name], PUBLISHED[name]
    ours = " ".join(f"{key}={value:g}{'?' * (key in rule.chosen)}" for key, value in rule.defaults.items())
    assert (ours, rule.claim and str(rule.claim), rule.basis) == (parameters, claim, basis)
    assert authors in rule.authors
    assert basis in BASES
    assert (rule.length_bound and str(rule.length_bound)) == ("‖d‖ ≤ (1 + 1/psi2)‖g‖" if name == "ywl" else None)


@pytest.mark.parametrize("name", DIRECTIONS)
def test_the_direction_on_random_vectors(name):
    rule, rng = RULES[name], np.random.default_rng(1)
    for curvature in [1, -1] * 60:
        step, parameters = random_step(rng, curvature), varied(rule, rng)
        beta, gamma, theta = rule.compute(Products(*step.products()), **parameters)
        expected = DIRECTIONS[name](step, **parameters)
        share = 1e-7 if curvature > 0 else 1e-5  # With dᵀy < 0 the denominator of mzz cancels by design.
        assert norm(-theta * step.g + beta * step.d + gamma * step.y - expected) <= share * norm(expected)


def test_the_lower_bound_of_hz_follows_a_small_gradient():
    step = Step(g=np.array([1.0, 100]), p=np.array([-1e-3, 0]), d=np.array([1.0, 0]))
    assert RULES["hz"].compute(Products(*step.products())).beta == pytest.approx(-1000)


@pytest.mark.parametrize("search", ["wolfe", "armijo"])
@pytest.mark.parametrize("name", DIRECTIONS)
def test_the_direction_that_the_loop_searches(name, search):
    parameters = {"refine": 0} if search == "wolfe" else {}
    solver = begin("genrose", 6, rule=name, search=search, parameters=parameters)
    p, inexact = solver.g.copy(), 0
    solver.step()
    assert np.array_equal(solver.d, -p)
    while solver.reason is None and solver.k < 25:
        step = Step(solver.g.copy(), p, solver.d.copy(), solver.last.alpha, solver.last.f, solver.before.f)
        x, p = solver.x.copy(), step.g
        expected = DIRECTIONS[name](step, **RULES[name].defaults)
        solver.step()
        row = solver.last
        assert row.rule_slope == pytest.approx(step.g @ expected, abs=1e-8 * norm(step.g) * norm(expected))
        if row.has(Flag.NON_DESCENT):
            assert row.rule_slope >= 0
            expected = -step.g
        else:
            inexact += abs(step.g @ step.d) > 0.01 * abs(step.p @ step.d)
        assert norm(solver.d - expected) <= 1e-8 * norm(expected)
        assert np.array_equal(solver.x, x + row.alpha * solver.d)
    assert inexact >= 3


@pytest.mark.parametrize("name", RULES)
def test_the_shown_formula_and_constants_are_the_ones_computed(name):
    rule, rng = RULES[name], np.random.default_rng(2)
    for _ in range(30):
        v, parameters = Products(*random_step(rng).products()), varied(rule, rng)
        names = {**FUNCTIONS, **Coefficients()._asdict(), **parameters}
        names |= {product: getattr(v, product) for product in PRODUCT_NAMES}
        exec(rule.formula, names)
        assert rule.compute(v, **parameters) == pytest.approx([names[key] for key in Coefficients._fields], rel=1e-9)
        for claim in filter(None, (rule.claim, rule.length_bound)):
            assert claim.value(parameters) == pytest.approx(eval(claim.constant, dict(parameters)))


def test_two_letters_in_either_order_are_their_dot_product():
    step = random_step(np.random.default_rng(3))
    v = Products(*step.products())
    for left in "gpdys":
        for right in "gpdys":
            assert getattr(v, left + right) == pytest.approx(getattr(step, left) @ getattr(step, right))
