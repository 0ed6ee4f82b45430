"""The searches on one-dimensional functions. The conditions are written out here, apart from the searches' own."""

import math
from collections import namedtuple
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solvers.searches import SEARCHES
from solvers.searches.authors import AUTHORS_SEARCHES
from solvers.searches.line import Line, Settings, Verdict
from solvers.searches.search import MAX_TRIALS, End

SOUND = [name for name, search in SEARCHES.items() if search not in AUTHORS_SEARCHES]
WITH_CURVATURE = [name for name in SOUND if name != "armijo"]
INTERPOLATING = [name for name in WITH_CURVATURE if name != "bisection"]
APPROXIMATE = ["approx-wolfe", "exact"]

Found = namedtuple("Found", "end trials taken fault")


class Probe:
    def __init__(self, phi):
        self.phi, self.alphas, self.held = phi, [], None

    def __call__(self, alpha):
        self.alphas.append(alpha)
        return self.phi(alpha)

    def hold(self):
        self.held = self.alphas[-1]


def acceptable(name, phi, alpha, s, dd):
    (f0, slope0), (f, slope) = phi(0.0), phi(alpha)
    sufficient = f0 + s.delta * alpha * slope0
    decrease, weak, strong = f <= sufficient, slope >= s.sigma * slope0, abs(slope) <= -s.sigma * slope0
    rounding = s.epsilon * abs(f0)
    approximate = -alpha * slope0 <= rounding and f <= f0 + rounding and slope <= (2 * s.delta - 1) * slope0
    met = {
        "armijo": decrease,
        "wolfe": decrease and weak,
        "bisection": decrease and weak,
        "strong-wolfe": decrease and strong,
        "approx-wolfe": (decrease or approximate) and strong,
        "exact": (decrease or approximate) and strong,
        "ywl": f <= sufficient + alpha * min(-s.delta1 * slope0, s.delta * alpha * dd / 2)
        and slope >= s.sigma * slope0 + min(-s.delta1 * slope0, s.delta * alpha * dd),
    }
    return math.isfinite(f) and math.isfinite(slope) and met[name]


def search(name, phi, first=1.0, dd=1.0, **parameters):
    """Run a search, and check what has to be true of every one."""
    chosen, probe = Settings(**{**SEARCHES[name].defaults, **parameters}), Probe(phi)
    f0, slope0 = phi(0.0)
    found = Found(*SEARCHES[name].run(probe, Line(f0, slope0, dd, chosen.epsilon * abs(f0)), chosen, first, 0))
    assert [trial.alpha for trial in found.trials] == probe.alphas
    assert 0 < len(probe.alphas) <= MAX_TRIALS
    assert all(0 < alpha < math.inf for alpha in probe.alphas)
    for trial in found.trials:
        assert (trial.verdict is Verdict.ACCEPTABLE) == acceptable(name, phi, trial.alpha, chosen, dd)
    assert (found.taken is None) == (found.end in (End.FAILED, End.UNBOUNDED))
    if found.taken is not None:
        assert found.taken.alpha == probe.held
        assert acceptable(name, phi, found.taken.alpha, chosen, dd) == (found.end is End.ACCEPTED)
    return found


def parabola(least_at=1.0, level=0.0):
    return lambda a: (level + (a / least_at - 1) ** 2, 2 * (a / least_at - 1) / least_at)


def cosh(a):
    return (math.cosh(a - 1), math.sinh(a - 1)) if a < 700 else (math.inf, math.inf)


def quartic(a):
    return (a - 1) ** 4 + a * a, 4 * (a - 1) ** 3 + 2 * a


def hyperbola(a):
    return math.hypot(a - 1, 0.1), (a - 1) / math.hypot(a - 1, 0.1)


def powers_of_ten(low, high):
    return st.floats(low, high).map(lambda exponent: 10.0**exponent)


@st.composite
def smooth_functions(draw):
    """A well with ripples, at any scale. It slopes down at 0 and is bounded below."""
    width, height = draw(powers_of_ten(-6, 6)), draw(powers_of_ten(-6, 6))
    power, ripple, frequency = draw(st.floats(0.5, 3)), draw(st.floats(0, 2)), draw(powers_of_ten(-1, 1.5))

    def phi(alpha):
        t = alpha / width
        base = 1 + (t - 1) ** 2
        if base > 1e90:
            return math.inf, math.inf
        slope = 2 * power * (t - 1) * base ** (power - 1) - ripple * math.cos(frequency * t)
        return height * (base**power - ripple * math.sin(frequency * t) / frequency), height * slope / width

    return phi, width


@st.composite
def parameters(draw):
    delta = draw(powers_of_ten(-4, -0.5))
    sigma = delta + (1 - delta) * draw(st.floats(0.01, 0.99))
    return {"delta": delta, "sigma": sigma, "delta1": delta / 2, "refine": draw(st.integers(0, 1))}


@pytest.mark.parametrize("name", SOUND)
@settings(derandomize=True, database=None, deadline=None, max_examples=60)
@given(function=smooth_functions(), miss=powers_of_ten(-6, 6), dd=powers_of_ten(-6, 6), chosen=parameters())
def test_a_smooth_function_gives_a_step_that_meets_the_conditions(name, function, miss, dd, chosen):
    phi, width = function
    assert search(name, phi, miss * width, dd, **chosen).end is End.ACCEPTED


@pytest.mark.parametrize("name", SOUND)
@settings(derandomize=True, database=None, deadline=None, max_examples=50)
@given(answers=st.lists(st.tuples(st.floats(), st.floats()), min_size=1, max_size=6), first=powers_of_ten(-30, 30))
def test_a_search_ends_whatever_the_function_answers(name, answers, first):
    found = search(name, lambda a: answers[hash(a) % len(answers)] if a else (1.0, -1.0), first)
    assert found.end is not End.FORCED


@pytest.mark.parametrize("name", SOUND)
def test_the_verdict_on_both_sides_of_every_condition(name):
    chosen = Settings(delta=0.3, sigma=0.6, delta1=0.2, epsilon=1e-3)
    values, slopes = [-0.5, -0.25, -0.17, -0.05, 0.5, 1.5], [-0.7, -0.5, -0.35, -0.2, 0.3, 0.5, 0.7]
    for f0, dd, change, slope in product([1.0, 1100.0], [0.1, 0.7, 10.0], values, slopes):
        phi = {0.0: (f0, -1.0), 1.0: (f0 + change, slope)}.get
        verdict = SEARCHES[name].judge(Line(f0, -1.0, dd, 1e-3 * f0), chosen, 1.0, *phi(1.0))
        assert (verdict is Verdict.ACCEPTABLE) == acceptable(name, phi, 1.0, chosen, dd)


@pytest.mark.parametrize("beyond", [(math.nan, math.nan), (math.inf, 1.0), (-math.inf, 0.0), (-5.0, math.nan)])
@pytest.mark.parametrize("name", SOUND)
def test_a_trial_that_is_not_finite_is_too_long(name, beyond):
    found = search(name, lambda a: parabola(1e-3)(a) if a < 1.5e-3 else beyond, first=1e4)
    assert found.trials[0].verdict is Verdict.NOT_FINITE
    assert found.end is End.ACCEPTED


@pytest.mark.parametrize("name", SOUND)
def test_a_function_that_is_nowhere_finite_fails(name):
    assert search(name, lambda a: (math.nan, math.nan) if a else (1.0, -1.0)).end is End.FAILED


@pytest.mark.parametrize("first", [1e-10, 1e10])
@pytest.mark.parametrize("phi", [parabola(), cosh, quartic, hyperbola])
@pytest.mark.parametrize("name", INTERPOLATING)
def test_a_first_step_that_is_wrong_by_1e10_costs_few_trials(name, phi, first):
    found = search(name, phi, first)
    assert found.end is End.ACCEPTED
    assert len(found.trials) < 33  # what doubling or halving would need


@pytest.mark.parametrize("least_at", [1e-10, 1e10])
@pytest.mark.parametrize("name", ["bisection", "armijo"])
def test_the_simple_searches_get_there_too(name, least_at):
    assert search(name, parabola(least_at)).end is End.ACCEPTED


@pytest.mark.parametrize(("least_at", "alphas"), [(6, [1, 2, 4, 8]), (0.2, [1, 0.5, 0.25]), (0.35, [1, 0.5])])
def test_bisection_doubles_and_halves_from_1(least_at, alphas):
    assert [trial.alpha for trial in search("bisection", parabola(least_at), first=77).trials] == alphas


@pytest.mark.parametrize("first", [1e-3, 0.95, 50])
@pytest.mark.parametrize("phi", [parabola(), cosh, hyperbola])
def test_the_exact_search_is_exact(phi, first):
    assert search("exact", phi, first).taken.alpha == pytest.approx(1, abs=2e-14)


@pytest.mark.parametrize("name", WITH_CURVATURE)
def test_a_bracket_that_collapses_on_a_jump_ends_the_search(name):
    found = search(name, lambda a: (1 - a, -1.0) if a < 0.3 else (5.0, -1.0))
    assert found.end is End.FAILED
    assert len(found.trials) < MAX_TRIALS
    assert found.trials[-1].alpha == pytest.approx(0.3, rel=1e-12)


@pytest.mark.parametrize("name", WITH_CURVATURE)
def test_a_line_that_falls_for_ever_is_unbounded(name):
    assert search(name, lambda a: (-a, -1.0)).end is End.UNBOUNDED


@pytest.mark.parametrize("name", SOUND)
def test_only_the_approximate_searches_go_on_once_rounding_hides_the_decrease(name):
    def drowned(a):
        return (math.nextafter(1e3, math.inf) if a else 1e3), 1e-15 * (a - 1)

    found = search(name, drowned, first=0.01)
    assert found.end is (End.ACCEPTED if name in APPROXIMATE else End.FAILED)


@pytest.mark.parametrize("name", SOUND)
def test_a_flat_crest_level_with_the_start_is_refused(name):
    def crest(a):
        return 1 - a * (a - 1) ** 2, -(a - 1) * (3 * a - 1)

    found = search(name, crest, first=0.5 if name == "armijo" else 1.0)
    assert (found.trials[0].alpha, found.trials[0].verdict) == (1, Verdict.TOO_HIGH)
    assert found.taken.phi < 0.95


@pytest.mark.parametrize(("first", "refine", "trials"), [(0.95, 0, 1), (0.95, 1, 2), (0.9995, 1, 1)])
def test_an_acceptable_first_trial_is_refined_unless_it_is_already_flat(first, refine, trials):
    found = search("strong-wolfe", parabola(), first, refine=refine)
    assert len(found.trials) == trials
    assert found.taken.alpha == pytest.approx(1 if trials == 2 else first)


def test_an_expansion_that_happens_to_be_acceptable_is_refined_too():
    assert search("wolfe", parabola(), 0.007, sigma=0.5).taken.alpha == pytest.approx(1)


@pytest.mark.parametrize("name", [name for name in SEARCHES if "force_after" in SEARCHES[name].defaults])
def test_a_step_is_forced_after_more_than_the_allowed_trials(name):
    found = search(name, lambda a: (1 + a, -1.0), force_after=6)
    assert (found.end, len(found.trials), found.taken) == (End.FORCED, 7, found.trials[-1])


def test_a_trial_that_is_not_finite_is_never_forced():
    found = search("bisection", lambda a: (1 + a, -1.0) if a < 0.01 else (math.nan, math.nan), force_after=2)
    assert (found.end, found.taken.alpha) == (End.FORCED, 2**-7)
