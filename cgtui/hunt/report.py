"""What a hunt found, for people and as JSON."""

import math
from dataclasses import replace
from fractions import Fraction
from typing import Any

from cgtui.hunt.confirmation import DIGITS
from cgtui.hunt.goals import Attack, Limit
from cgtui.hunt.hunter import Counterexample, Hunter
from cgtui.session.analysis.summary import search_label
from cgtui.text import counted, number, shell_command
from solvers.rules.claims import Premise

_SHOWN_DIGITS = 7


def run_command(found: Counterexample) -> str:
    """It stops at the broken iteration, since a rule with a false claim may take very long to converge."""
    return shell_command(["cgtui", "run", found.choices.problem, *replace(found.choices, max_iter=found.k).options()])


def screen_command(found: Counterexample) -> str:
    return shell_command(["cgtui", found.choices.problem, *found.choices.options(), "--break", str(found.k)])


def progress(hunter: Hunter) -> str:
    worst = f"   worst −gᵀd/‖g‖² {number(hunter.least_descent, 6)}" * math.isfinite(hunter.least_descent)
    return counted(hunter.steps, "step") + worst


def headline(found: Counterexample) -> str:
    rule = found.attack.method.rule
    broken = rule.length_bound if found.attack.goal.limit is Limit.LENGTH else rule.claim
    return f"The claim {broken} is false: iteration {found.k} breaks it, in {counted(found.n, 'variable')}."


def by_hand(found: Counterexample) -> list[tuple[str, str]]:
    """The numbers with which to check a counterexample, each line with its label."""
    evidence, v, k = found.evidence, found.evidence.products, found.k
    beta, gamma, theta = evidence.coefficients
    coefficients = [f"β = {_shown(beta)}"]
    coefficients += [f"γ = {_shown(gamma)}"] * (gamma != 0) + [f"θ = {_shown(theta)}"] * (theta != 1)
    direction = f"−{'θ' * (theta != 1)}g + βd{' + γy' * (gamma != 0)}"
    return [
        (f"step {k - 1}", f"d = {_vector(evidence.d)}, α = {_shown(v.alpha)}, to x = {_vector(evidence.x)}"),
        ("before it", f"p = {_vector(evidence.p)}, fp = {_shown(v.fp)}"),
        ("after it", f"g = {_vector(evidence.g)}, f = {_shown(v.f)}"),
        *(("hypothesis", line) for line in _hypothesis(found)),
        ("the rule", ", ".join(coefficients)),
        (f"direction {k}", f"{direction} = {_vector(evidence.new_d)}"),
        ("claim", _broken_claim(found)),
    ]


def confirmation(found: Counterexample) -> str:
    text = f"These steps were repeated in {DIGITS}-digit arithmetic, so rounding is not the cause."
    in_python = " The rule is Python code, so its coefficients were rounded to floats."
    return text + in_python * (not found.attack.method.rule.formula)


def nothing_found(hunter: Hunter) -> list[str]:
    """Paragraphs that say what was tried, and what it does and does not show."""
    attack, least = hunter.attacks[0], hunter.least_descent
    rule = attack.method.rule
    tried = f"{counted(hunter.steps, 'step')} with seed {hunter.seed}"
    if rule.claim or rule.length_bound:
        claims = " or to ".join(str(claim) for claim in (rule.claim, rule.length_bound) if claim)
        paragraphs = [f"No counterexample to {claims} in {tried}. This is no proof."]
    else:
        paragraphs = [f"The rule makes no claim, so there was none to break. What {tried} showed is no proof."]
    paragraphs.append(_scope(attack))
    if math.isinf(least):
        paragraphs.append("No step met the hypothesis and gave a finite direction, so nothing was learned of descent.")
    else:
        worst = f"The worst −gᵀd/‖g‖² seen was {number(least, 6)}."
        paragraphs.append(worst if rule.claim else f"{worst} {_advice(attack, least)}")
    if hunter.unconfirmed:
        paragraphs.append(
            f"The claim seemed to break {counted(hunter.unconfirmed, 'time')}, but no run on a polynomial repeated "
            f"that in {DIGITS} digits. Rounding in the rule may be the cause. If not, another --seed may confirm it."
        )
    if hunter.faults:
        paragraphs.append(f"{counted(hunter.faults, 'run')} raised an exception. The first:\n{hunter.fault}")
    return paragraphs


def suggested_claim(least: float) -> str | None:
    """The claim that a worst −gᵀd/‖g‖² of `least` suggests: a simple fraction near it, or a decimal just below."""
    if not -1e-9 < least < math.inf:
        return None
    if least < 1e-3:
        return "claim < 0"
    near = Fraction(least).limit_denominator(12)
    if -1e-6 < least - near < 1e-3:
        return f"claim <= {near}"
    return f"claim <= {number(math.floor(least * 1000) / 1000, 12)}"


def as_json(hunter: Hunter) -> dict[str, Any]:
    rule, found, least = hunter.attacks[0].method.rule, hunter.found, hunter.least_descent
    facts = {
        "found": found is not None,
        "rule": rule.id,
        "claim": "; ".join(str(claim) for claim in (rule.claim, rule.length_bound) if claim) or None,
        "seed": hunter.seed,
        "steps": hunter.steps,
        "worst": least if math.isfinite(least) else None,
    }
    if found is None:
        suggested = None if rule.claim else suggested_claim(least)
        return facts | {"suggested_claim": suggested, "message": " ".join(nothing_found(hunter))}
    evidence, v = found.evidence, found.evidence.products
    left, right = _sides(found)
    numbers = {name: getattr(evidence, name) for name in ("x", "p", "d", "g", "new_d")}
    numbers |= {"alpha": v.alpha, "f": v.f, "fp": v.fp, **evidence.coefficients._asdict(), "left": left, "right": right}
    commands = {"command": run_command(found), "screen_command": screen_command(found)}
    return facts | {"n": found.n, "k": found.k, **commands, "evidence": numbers, "message": headline(found)}


def _scope(attack: Attack) -> str:
    premise, method = attack.goal.premise, attack.method
    assert premise is not None
    hypothesis = "had dy > 0" if premise is Premise.POSITIVE_CURVATURE else f"met {premise.value}"
    if not attack.is_open:
        return f"The steps were those that {search_label(method)} took and that {hypothesis}."
    values = {"δ": ("delta", method.settings.delta), "σ": ("sigma", method.settings.sigma)}
    fixed = [f"{symbol} = {number(value)}" for symbol, (name, value) in values.items() if name not in attack.free]
    if not fixed:
        any_parameters = ", for any δ and σ" * (premise is not Premise.POSITIVE_CURVATURE)
        return f"It tried steps of every kind that {hypothesis}{any_parameters}."
    return f"It tried steps of every kind that {hypothesis}, within the Wolfe conditions for {' and '.join(fixed)}."


def _advice(attack: Attack, least: float) -> str:
    if claim := suggested_claim(least):
        return f"For such steps, that suggests `{claim}`."
    narrower = " A claim might hold for fewer steps: try --search strong-wolfe --set sigma=0.1." * attack.is_open
    return f"So the rule can point uphill.{narrower}"


def _hypothesis(found: Counterexample) -> list[str]:
    premise, settings, v = found.attack.goal.premise, found.attack.method.settings, found.evidence.products
    if premise is None:
        return []
    if premise is Premise.POSITIVE_CURVATURE:
        return [f"dy = {_shown(v.dy)} > 0"]
    bound = v.fp + settings.delta * v.alpha * v.pd
    lines = [f"f = {_shown(v.f)} ≤ fp + δα·pd = {_shown(bound)}, with δ = {_shown(settings.delta)}"]
    sigma = f"with σ = {_shown(settings.sigma)}"
    if premise is Premise.WOLFE:
        return [*lines, f"gd = {_shown(v.gd)} ≥ σ·pd = {_shown(settings.sigma * v.pd)}, {sigma}"]
    lines.append(f"|gd| = {_shown(abs(v.gd))} ≤ σ|pd| = {_shown(settings.sigma * abs(v.pd))}, {sigma}")
    return lines + ["every step since the last −g met both"] * (premise is Premise.STRONG_WOLFE_THROUGHOUT)


def _sides(found: Counterexample) -> tuple[float, float]:
    goal, evidence = found.attack.goal, found.evidence
    assert goal.constant is not None
    if goal.limit is Limit.LENGTH:
        return math.sqrt(evidence.new_dd), goal.constant * math.sqrt(evidence.products.gg)
    return evidence.new_slope, 0.0 - goal.constant * evidence.products.gg


def _broken_claim(found: Counterexample) -> str:
    rule, (left, right) = found.attack.method.rule, _sides(found)
    digits = _SHOWN_DIGITS
    while number(left, digits - 2) == number(right, digits - 2):
        digits += 1
    is_length = found.attack.goal.limit is Limit.LENGTH
    inequality = rule.claim.inequality if rule.claim and not is_length else rule.length_bound
    return f"{inequality} fails: the left side is {number(left, digits)}, and the right side is {number(right, digits)}"


def _shown(value: float) -> str:
    return number(value, _SHOWN_DIGITS)


def _vector(values: list[float]) -> str:
    return f"({', '.join(map(_shown, values))})"
