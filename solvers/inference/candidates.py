"""The formulas that a program may be using: every rule that we list, and the usual ways to get one wrong."""

from collections.abc import Callable, Iterator
from math import sqrt
from typing import NamedTuple, TypeAlias

from solvers.inference.turns import Turn
from solvers.parameters import Values
from solvers.rules import RULES, Rule
from solvers.rules.products import Coefficients, Products

Formula: TypeAlias = Callable[[Products, Turn], Coefficients]

_NAMES = {
    "sd": "Steepest descent",
    "fr": "Fletcher–Reeves",
    "prp": "Polak–Ribière",
    "prp+": "Polak–Ribière+",
    "hs": "Hestenes–Stiefel",
    "hs+": "Hestenes–Stiefel+",
    "ls": "Liu–Storey",
    "dy": "Dai–Yuan",
    "cd": "Conjugate descent",
    "hz": "Hager–Zhang",
    "dk": "Dai–Kou",
}


class Slip(NamedTuple):
    """A mistake, in words: what is seen, what that amounts to, and the cure."""

    seen: str
    meaning: str
    cure: str


class Candidate(NamedTuple):
    """With a `slip`, `rule` is the one that was probably meant."""

    rule: str
    formula: Formula
    slip: Slip | None = None


class _Ratio(NamedTuple):
    """A textbook β, as its numerator and denominator given gg, gy, pp and dy."""

    rule: str
    top: str
    bottom: str
    is_clipped: bool = False

    def of(self, top: float, bottom: float) -> float:
        return max(top / bottom, 0.0) if self.is_clipped else top / bottom

    def text(self, top: str, bottom: str) -> str:
        return f"max({top}/{bottom}, 0)" if self.is_clipped else f"{top}/{bottom}"


_RATIOS = (
    _Ratio("fr", "gg", "pp"),
    _Ratio("prp", "gy", "pp"),
    _Ratio("prp+", "gy", "pp", is_clipped=True),
    _Ratio("hs", "gy", "dy"),
    _Ratio("dy", "gg", "dy"),
)
_WRITTEN = {"gg": "‖g‖²", "pp": "‖g_old‖²", "gy": "gᵀ(g − g_old)", "dy": "dᵀ(g − g_old)"}
SHARED_ARRAY = "If g_old and g are one array, keep a copy: g_old = g.copy(), before g is overwritten."


def rule_name(rule: str) -> str:
    return _NAMES.get(rule, rule)


def parameters_of(rule: Rule, given: Values) -> dict[str, float]:
    return {name: given.get(name, default) for name, default in rule.defaults.items()}


def candidates(given: Values) -> list[Candidate]:
    """Correct rules come first, the best known at their head. `given` overrides the defaults of their parameters."""
    listed = sorted(RULES.values(), key=lambda rule: [*_NAMES, rule.id].index(rule.id))
    always_one = Slip(
        "β is exactly 1",
        "That is Fletcher–Reeves with the new gradient on both sides of the ratio.",
        f"Divide by the old gradient's ‖g_old‖². {SHARED_ARRAY}",
    )
    return [
        *(Candidate(rule.id, _formula_of(rule, parameters_of(rule, given))) for rule in listed),
        Candidate("fr", lambda v, turn: Coefficients(1.0), always_one),
        *(candidate for ratio in _RATIOS for candidate in _slips(ratio)),
    ]


def _formula_of(rule: Rule, parameters: Values) -> Formula:
    return lambda v, turn: rule.compute(v, **parameters)


def _slips(ratio: _Ratio) -> Iterator[Candidate]:
    name, top_text, bottom_text = rule_name(ratio.rule), _WRITTEN[ratio.top], _WRITTEN[ratio.bottom]
    right = ratio.text(top_text, bottom_text)
    top, bottom = Products._fields.index(ratio.top), Products._fields.index(ratio.bottom)

    def beta(v: Products) -> float:
        return ratio.of(v[top], v[bottom])

    def wrong_beta(text: str, meaning: str, value: Callable[[Products, Turn], float], cure: str = "") -> Candidate:
        slip = Slip(f"β is {text}", f"That is {name} {meaning}.", cure or f"It should be {right}.")
        return Candidate(ratio.rule, lambda v, turn: Coefficients(value(v, turn)), slip)

    def wrong_sum(text: str, meaning: str, formula: Formula) -> Candidate:
        slip = Slip(f"The direction is {text}", f"That is {name} {meaning}.", "It should be d = −g + β·d.")
        return Candidate(ratio.rule, formula, slip)

    yield wrong_beta(ratio.text(bottom_text, top_text), "upside down", lambda v, _: ratio.of(v[bottom], v[top]))
    reversed_sign = f"It should be {right}, in d = −g + β·d. Look at the sign before β, and at the order of g − g_old."
    yield wrong_beta(f"−{right}", "with its sign reversed", lambda v, _: -beta(v), reversed_sign)
    if ratio.is_clipped:
        text = ratio.text(f"−{top_text}", bottom_text)
        yield wrong_beta(text, "with g_old − g for g − g_old", lambda v, _: ratio.of(-v[top], v[bottom]))
    unsquared = "with a norm that is not squared"
    if ratio.rule == "fr":
        yield wrong_beta("‖g‖/‖g_old‖", "with norms that are not squared", lambda v, _: sqrt(v.gg / v.pp))
    if ratio.top == "gg":
        yield wrong_beta(ratio.text("‖g‖", bottom_text), unsquared, lambda v, _: ratio.of(sqrt(v.gg), v[bottom]))
    if ratio.bottom == "pp":
        yield wrong_beta(ratio.text(top_text, "‖g_old‖"), unsquared, lambda v, _: ratio.of(v[top], sqrt(v.pp)))
        yield wrong_beta(
            ratio.text(top_text, bottom_text).replace("g_old", "g₀"),
            "with an old gradient that is never updated: it is still the very first one, g₀",
            lambda v, turn: ratio.of(v.gg - turn.first_g * (ratio.top == "gy"), turn.first_gg),
            "Set g_old = g at the end of every iteration.",
        )
    if (ratio.top, ratio.bottom) == ("gy", "pp"):
        meaning = "with the new gradient's norm in the denominator"
        yield wrong_beta(ratio.text(top_text, "‖g‖²"), meaning, lambda v, _: ratio.of(v.gy, v.gg))
    # In terms of y = g − g_old, which the coefficients know, −g_old is y − g.
    yield wrong_sum(
        "−g − β·g_old",
        "with the old gradient in place of the old direction",
        lambda v, _: Coefficients(0.0, beta(v), 1 + beta(v)),
    )
    yield wrong_sum(
        "−g + β·(x − x_old)",
        "with the last step α·d in place of the direction d",
        lambda v, _: Coefficients(beta(v) * v.alpha),
    )
    yield wrong_sum(
        "−g_old + β·d", "starting from the old gradient in place of the new", lambda v, _: Coefficients(beta(v), 1.0)
    )
