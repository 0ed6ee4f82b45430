"""A run's specification with one thing changed: a parameter turned by a notch, or the start moved.

Neither loads a file again, so both are quick, and the function and the rule stay the very ones on the screen.
"""

from dataclasses import replace

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.method import with_parameters
from cgtui.inputs.spec import RunSpec
from cgtui.text import exact
from solvers.method import Method
from solvers.vectors import Vector

_FIRST_KNOBS = ("sigma", "delta", "delta1")
_NO_KNOBS = ("epsilon", "refine", "scaled", "force_after")
"""These choose how our searches pick their trials, and do not change what a step must satisfy."""

_SMALL = [float(f"1e-{power}") for power in range(12, 3, -1)] + [0.001, 0.002, 0.005, 0.01, 0.02, 0.05]
_LARGE = [1.0, 1.5, 2.0, 3.0, 5.0, 10.0, 20.0, 50.0] + [float(f"1e{power}") for power in range(2, 13)]
_POSITIVE = [*_SMALL, *(tenth / 10 for tenth in range(1, 10)), *_LARGE]
_NOTCHES = [*(-value for value in _POSITIVE), 0.0, *_POSITIVE]
_NEAR_ONE = [0.95, 0.99, 0.999, 1.001, 1.01, 1.1]
"""More notches for a parameter that must stay on one side of 1, as σ and BZA's μ must."""

LONGEST_PATTERN = 1000
"""A moved start is kept as the text of --x0, so that a command line can repeat it."""


def knobs_of(method: Method) -> dict[str, float]:
    """The parameters that the keys can turn, with their values: σ and δ first, then the rule's."""
    search = {name: value for name, value in method.search_parameters.items() if name not in _NO_KNOBS}
    return {name: search[name] for name in _FIRST_KNOBS if name in search} | dict(method.rule_parameters) | search


def turned(spec: RunSpec, knob: str, by: int) -> RunSpec:
    """With the parameter at its next allowed notch, upwards if `by` is 1 and downwards if it is −1."""
    method = spec.method
    if (now := knobs_of(method).get(knob)) is None:
        raise InputError(f"This method has no parameter {knob}.")
    notches = _NOTCHES + _NEAR_ONE * bool(_objection(method, knob, 1.0))
    # From 0, the smallest notches would change nothing that can be seen.
    least_change = 0.001 if now == 0 else 0.0
    ahead = sorted((value for value in notches if value != now and (value - now) * by >= least_change), reverse=by < 0)
    for value in ahead:
        if not _objection(method, knob, value):
            choices = replace(spec.choices, parameters={**spec.choices.parameters, knob: value})
            new = replace(spec, choices=choices, method=with_parameters(method, {knob: value}))
            if knobs_of(new.method)[knob] == value:  # pairs = 0 means "choose for me", and is no notch
                return new
    why = _objection(method, knob, ahead[0]) if ahead else ""
    raise InputError(f"{knob} goes no {'higher' if by > 0 else 'lower'}. {why.partition(', but')[0]}".strip(". ") + ".")


def started_at(spec: RunSpec, x0: Vector, text: str | None = None) -> RunSpec:
    """`text` is x0 as the user gave it, if they typed it."""
    choices = replace(spec.choices, n=x0.size, x0=text or ",".join(map(exact, _pattern(x0))))
    return replace(spec, choices=choices, target=replace(spec.target, x0=x0))


def _pattern(x0: Vector) -> list[float]:
    """The fewest values that repeat to make x0, so that --x0 can say it."""
    for length in range(min(2, x0.size), min(x0.size, LONGEST_PATTERN) + 1):
        # The first test is cheap, and spares the second nearly every time.
        if np.array_equal(x0[length : length + 8], x0[: x0.size - length][:8]) and (x0[length:] == x0[:-length]).all():
            return [float(value) for value in x0[:length]]
    raise InputError(
        f"The new start would be over {LONGEST_PATTERN:,} values that do not repeat. Press m, and type a pattern."
    )


def _objection(method: Method, knob: str, value: float) -> str:
    try:
        with_parameters(method, {knob: value})
    except InputError as error:
        return str(error)
    return ""
