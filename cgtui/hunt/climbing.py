"""Random scripts, and random changes to them that are kept when they come nearer to breaking the claim."""

import math
from collections.abc import Callable
from random import Random
from typing import NamedTuple

from cgtui.hunt.scripts import Reply, ScriptedFunction, ScriptedStep

WIDE_MARGIN = -0.05
"""A break by this much is plain to see. Climbing further would only make the numbers extreme."""

_LARGEST = 1e4
"""No number of a script goes beyond this, so that what it shows is not an effect of overflow or cancellation."""


class Scored(NamedTuple):
    margin: float
    script: ScriptedFunction


def random_script(random: Random, n: int, steps: int, sigma: float) -> ScriptedFunction:
    def step() -> ScriptedStep:
        count = random.choice((1, 1, 1, 2, 2, 3))
        replies = [Reply(_drawn(random, "slope", sigma), _drawn(random, "drop", sigma)) for _ in range(count)]
        return ScriptedStep(tuple(replies), tuple(_drawn(random, "sideways", sigma) for _ in range(n - 1)))

    start = [_drawn(random, field, sigma) for field in ("steepness", "start", "level")]
    return ScriptedFunction(tuple(step() for _ in range(steps)), *start)


def climb(
    best: Scored,
    margin_of: Callable[[ScriptedFunction], float],
    random: Random,
    sigma: float,
    tries: int,
    enough: float,
) -> Scored:
    """Stops after `tries` scripts, or at a margin of `enough`. Of two that tie it keeps the newer, to cross plains."""
    for _ in range(tries):
        if best.margin <= enough:
            break
        script = _changed(random, best.script, sigma)
        if (margin := margin_of(script)) <= best.margin:
            best = Scored(margin, script)
    return best


def _changed(random: Random, script: ScriptedFunction, sigma: float) -> ScriptedFunction:
    """One number or several, by an amount whose size is itself random: coarse moves explore and fine ones close in."""
    fields, values = map(list, zip(*script.numbers(), strict=True))
    count = 1 if random.random() < 0.6 else random.randint(2, len(values))
    size = 10 ** random.uniform(-2.5, 0.5)
    for at in random.sample(range(len(values)), count):
        field, value, kind = fields[at], values[at], random.random()
        if kind < 0.25 / count:
            value = _drawn(random, field, sigma)
        elif kind < 0.75 or field in ("steepness", "start", "level"):
            value *= math.exp(random.gauss(0, size))
        else:
            value += random.gauss(0, size)
        least = {"steepness": 1 / _LARGEST, "start": 0.0}.get(field, -_LARGEST)
        values[at] = min(max(value, least), _LARGEST)
    return script.with_numbers(values)


def _drawn(random: Random, field: str, sigma: float) -> float:
    """A fresh value for a field of a script. Worst cases tend to lie at the edge of what a search accepts."""
    sign, kind = random.choice((-1, 1)), random.random()
    magnitude = 10 ** random.uniform(-1, 1) if random.random() < 0.6 else 10 ** random.uniform(-3, 3)
    match field:
        case "steepness":
            return magnitude
        case "start":
            return 0.0 if kind < 0.6 else 10 * magnitude
        case "level":
            return 0.0 if kind < 0.8 else sign * magnitude
        case "slope" if kind < 0.4:
            return random.uniform(-sigma, sigma)
        case "slope" if kind < 0.7:
            return sign * sigma * (1 - 10 ** random.uniform(-5, -1))
        case "drop" if kind < 0.7:
            return random.random()
    return sign * magnitude
