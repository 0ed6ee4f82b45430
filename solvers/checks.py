"""Checks of a step, measured from the vectors' own products. The loop and the inspector call the same functions."""

import math
from enum import Enum
from typing import NamedTuple

from solvers.method import Method
from solvers.record import Flag, Row, line_from
from solvers.rules.claims import Claim, LengthBound, Premise
from solvers.rules.products import Coefficients, Products
from solvers.searches import conditions
from solvers.searches.line import Settings

_ROUNDING = 1e-12
"""A measured product may be off by this share of the size of its terms."""

_TINY = 1e-150
"""A rule may multiply two products, and below this their digits are lost to underflow."""


class Status(Enum):
    HOLDS = "holds"
    BROKEN = "broken"
    NOT_APPLICABLE = "not applicable"
    UNCLEAR = "lost in rounding"


class Measured(NamedTuple):
    status: Status
    left: float
    right: float


def premise_holds(premise: Premise, before: Row, last: Row, settings: Settings) -> bool:
    """Whether the step from `before` to `last` is of the kind that a claim's proof assumes."""
    if not last.dy > 0:
        return False
    if premise is Premise.POSITIVE_CURVATURE:
        return True
    if premise is Premise.STRONG_WOLFE_THROUGHOUT and not (
        settings.sigma < 0.5 and last.has(Flag.STEEPEST | Flag.INDUCTION)
    ):
        return False
    curvature = conditions.curvature if premise is Premise.WOLFE else conditions.strong_curvature
    at = (line_from(before, last.slope, last.dd, settings), settings, last.alpha, last.f, last.gd)
    return conditions.decrease.holds(*at) and curvature.holds(*at)


def check_claim(
    claim: Claim, method: Method, v: Products, given: Coefficients, slope: float, applies: bool
) -> Measured:
    """`slope` is gᵀd of the direction that the rule gave."""
    bound = 0.0 - claim.value(method.rule_parameters) * v.gg
    if not applies:
        return Measured(Status.NOT_APPLICABLE, slope, bound)
    allowance = _ROUNDING * math.sqrt(v.gg) * _terms(v, given)
    excess = abs(slope - bound) if claim.relation == "=" else slope - bound
    if excess > allowance:
        status = _failure(v)
    elif excess < 0 or (claim.relation != "<" and excess <= allowance < 1e-3 * v.gg):
        status = Status.HOLDS
    else:
        status = Status.UNCLEAR
    return Measured(status, slope, bound)


def check_length(claim: LengthBound, method: Method, v: Products, given: Coefficients, dd: float) -> Measured:
    length, bound = math.sqrt(dd), claim.value(method.rule_parameters) * math.sqrt(v.gg)
    if not math.isfinite(length):
        return Measured(Status.UNCLEAR, length, bound)
    return Measured(_failure(v) if length - bound > _ROUNDING * _terms(v, given) else Status.HOLDS, length, bound)


def _failure(v: Products) -> Status:
    return Status.UNCLEAR if min(v.gg, v.pp, v.dd) < _TINY else Status.BROKEN


def _terms(v: Products, given: Coefficients) -> float:
    """The summed lengths of the three terms of the direction."""
    return abs(given.theta) * math.sqrt(v.gg) + abs(given.beta) * math.sqrt(v.dd) + abs(given.gamma) * math.sqrt(v.yy)
