"""Makes a counterexample small: few iterations, few variables and round numbers."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from cgtui.errors import InputError
from cgtui.hunt.goals import Attack
from cgtui.hunt.polynomials import Polynomial
from cgtui.hunt.scripts import ScriptedFunction

_USUAL = {"delta": (None, 1e-6), "sigma": (None, 0.1, 0.4, 0.5, 0.9, 0.49, 0.99, 0.499, 0.999, 0.4999, 0.9999)}
_ROUND = (0.0, 1.0, -1.0, 0.5, -0.5, 2.0, -2.0, 0.1, -0.1, 10.0, -10.0)


def smaller_scripts(script: ScriptedFunction) -> Iterator[ScriptedFunction]:
    """The script less one step, one variable or one reply."""
    steps = script.steps
    for at in range(len(steps) if len(steps) > 1 else 0):
        yield script._replace(steps=steps[:at] + steps[at + 1 :])
    if script.n > 1:
        yield script._replace(steps=tuple(step._replace(sideways=step.sideways[:-1]) for step in steps))
    for at, step in enumerate(steps):
        for gone in range(len(step.replies) if len(step.replies) > 1 else 0):
            shorter = step._replace(replies=step.replies[:gone] + step.replies[gone + 1 :])
            yield script._replace(steps=(*steps[:at], shorter, *steps[at + 1 :]))


def rounded_script(script: ScriptedFunction, breaks: Callable[[ScriptedFunction], bool]) -> ScriptedFunction:
    def accepts(values: list[float]) -> bool:
        changed = script.with_numbers(values)
        return changed.steepness > 0 and changed.start >= 0 and breaks(changed)

    return script.with_numbers(_rounded([value for _, value in script.numbers()], accepts))


def rounded_polynomial(polynomial: Polynomial, breaks: Callable[[Polynomial], bool]) -> Polynomial:
    """Terms may go, but those of the highest degree stay positive, since they bound the polynomial below."""

    def made_of(values: list[float]) -> Polynomial:
        terms = zip(polynomial.terms, values, strict=True)
        return replace(polynomial, terms={powers: value for powers, value in terms if value})

    def accepts(values: list[float]) -> bool:
        terms = zip(polynomial.terms, values, strict=True)
        return all(value > 0 for powers, value in terms if sum(powers) == polynomial.degree) and breaks(made_of(values))

    return made_of(_rounded(list(polynomial.terms.values()), accepts))


def with_usual_parameters(attack: Attack, breaks: Callable[[Attack], bool]) -> Attack:
    """The hunt uses the widest δ and σ. This moves them to the first usual values at which the break remains."""
    for name in filter(_USUAL.__contains__, attack.free):
        for value in _USUAL[name]:
            with suppress(InputError):
                if breaks(usual := attack.with_parameter(name, value)):
                    attack = usual
                    break
    return attack


def _rounded(values: list[float], accepts: Callable[[list[float]], bool]) -> list[float]:
    """Each number in turn becomes the plainest that is accepted, until none can."""
    while True:
        before = values
        for at in range(len(values)):
            tried = ([*values[:at], plainer, *values[at + 1 :]] for plainer in _plainer(values[at]))
            values = next(filter(accepts, tried), values)
        if values is before:
            return values


def _plainer(value: float) -> list[float]:
    """Numbers that are plainer than `value`, the plainest first."""
    if value == 0:
        return []
    near = [value * factor for factor in (0.001, 0.1, 0.5, 2, 10, 1000)]
    candidates = {*_ROUND, *(float(f"{other:.0e}") for other in near)}
    for digits in range(13):
        half_unit = 0.499 * 10.0 ** (math.floor(math.log10(abs(value))) - digits)
        candidates |= {float(f"{value + shift:.{digits}e}") for shift in (-half_unit, 0, half_unit)}
    plainer = [other for other in candidates if _awkwardness(other) < _awkwardness(value)]
    return sorted(plainer, key=lambda other: (_awkwardness(other), abs(other - value), other))


def _awkwardness(value: float) -> float:
    """Grows with the number of digits, and with the distance from 1 in powers of ten."""
    if value == 0:
        return 0.0
    digits = repr(abs(value)).partition("e")[0].replace(".", "").strip("0")
    return len(digits) + 0.4 * (digits not in ("1", "2", "5")) + 0.7 * abs(math.log10(abs(value)))
