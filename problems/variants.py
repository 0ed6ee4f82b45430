"""The problems as a paper's table appears to have run them, where that differs from the catalogue.

Each is inferred from printed counts, and from no code of the authors'. Several have a gradient that is not the
gradient of their f. They exist so that `cgtui reproduce` can repeat a table, and belong to no suite.
NPRP's departures also appear in a public collection of the same problems
(GitHub, jhyin-optim/FHTTCGMs_with_applications).
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from types import MappingProxyType
from typing import Any

import numpy as np

from problems.algebra import Evaluation, Vector, inner, total
from problems.catalogue import CATALOGUE
from problems.definition import Definition
from problems.landmarks import UNKNOWN, StandardStart, repeat

_variants: dict[str, Definition] = {}
VARIANTS: Mapping[str, Definition] = MappingProxyType(_variants)
"""By id, which is the problem's id, `@` and the paper's. `used_by` holds the name that the table prints."""

Departure = Callable[[Vector, Evaluation], Evaluation]
"""Turns the catalogue's f and g at x into the table's. It may change g in place."""


def _add(problem: str, paper: str, printed_as: str, how: str, **changes: Any) -> None:
    original = CATALOGUE[problem]
    _variants[f"{problem}@{paper}"] = replace(
        original,
        id=f"{problem}@{paper}",
        used_by={printed_as: paper},
        formula=f"{original.formula}, except that {how}",
        known_minimum=UNKNOWN if changes.keys() - {"start"} else original.known_minimum,
        checked="unconfirmed",
        notes=how,
        twin=None,
        warning=f"This is {problem} as {paper.upper()}'s table appears to have run it: {how}. That is inferred from "
        "the printed counts.",
        **changes,
    )


def _depart(problem: str, paper: str, printed_as: str, how: str, departure: Departure) -> None:
    function = CATALOGUE[problem].function
    _add(problem, paper, printed_as, how, function=lambda x, *weights: departure(x, function(x, *weights)))


def _first_term_from_2(x: Vector, evaluation: Evaluation) -> Evaluation:
    f, g = evaluation
    g[0] -= 2
    return f + (x[0] - 2) ** 2 - (x[0] - 1) ** 2, g


def _first_sum_by_first_power(x: Vector, evaluation: Evaluation) -> Evaluation:
    f, g = evaluation
    share = np.arange(1, x.size + 1) / x.size
    extra = share * (1 - share) * x
    return f + inner(extra, x), g + 2 * extra


def _second_sum_weighted(x: Vector, evaluation: Evaluation) -> Evaluation:
    f, g = evaluation
    u, v = x[:-1], x[1:]
    lacking, s = 0.125 * (1 - np.arange(1, x.size) / x.size), v + v * v
    g[:-1] -= 2 * lacking * u * s * s
    g[1:] -= 2 * lacking * u * u * s * (1 + 2 * v)
    return f - inner(lacking * u * u, s * s), g


def _middle_third_counted_twice(q: float) -> Departure:
    def departure(x: Vector, evaluation: Evaluation) -> Evaluation:
        f, g = evaluation
        m = x.size // 3
        middle = x[m : 2 * m]
        g[m : 2 * m] += 4 * q * x[:m] * x[:m] * middle * middle * middle
        return f, g

    return departure


def _one_more_linear_term(x: Vector, evaluation: Evaluation) -> Evaluation:
    f, g = evaluation
    return f + 3 - 4 * x[-1], g


def _components_left_at_1(components: slice) -> Departure:
    def departure(x: Vector, evaluation: Evaluation) -> Evaluation:
        evaluation[1][components] = 1
        return evaluation

    return departure


def _first_component_scaled(x: Vector, evaluation: Evaluation) -> Evaluation:
    evaluation[1][0] *= x[0] - x[1] * x[1]
    return evaluation


def _overflow_from_711(x: Vector, evaluation: Evaluation) -> Evaluation:
    evaluation[1][710::2] = np.inf
    return evaluation


def _other_humps(x: Vector) -> Evaluation:
    weights = np.full(x.size, 0.2)
    weights[[0, -1]] = 0.1
    humps, sines = np.sin(4 * x * x), np.sin(2 * x) ** 2
    neighbours = np.zeros(x.size)
    neighbours[1:] += sines[:-1]
    neighbours[:-1] += sines[1:]
    f = inner(humps[:-1], humps[1:]) + total(weights * x * x) / 2
    return f, 8 * x * np.cos(2 * x) ** 2 * neighbours + weights * x


for _paper in ("bza", "ywl"):
    _depart("dixon3dq-andrei", _paper, "DIXON3DQ", "the first term is (x[1]-2)^2", _first_term_from_2)
_add("denschna-andrei", "bza", "DENSCHNA", "it starts at 2", start=repeat(2))
_add("quadratic-qf2", "ywl", "A Quadratic QF2", "it starts at 1", start=repeat(1))
_depart("dixmaan-g", "ywl", "DIXMAANG", "the second sum is weighted by i/n too", _second_sum_weighted)
_depart("dixmaan-i", "ywl", "DIXMAANI", "the first sum is weighted by i/n, not its square", _first_sum_by_first_power)

for _letter, _q in {"a": 0.125, "b": 0.0625, "c": 0.125, "d": 0.26, "i": 0.125, "j": 0.0625, "l": 0.26}.items():
    _depart(
        f"dixmaan-{_letter}",
        "nprp",
        f"dixmaan{_letter}",
        f"g[i] has an extra {4 * _q:g}*x[i-n/3]^2*x[i]^3 in the middle third",
        _middle_third_counted_twice(_q),
    )
for _name in ("arwhead", "engval1"):
    _depart(_name, "nprp", _name, "f has an extra 3 - 4*x[n], and g does not", _one_more_linear_term)
_depart("extended-rosenbrock", "nprp", "srosenbr", "g[1] and g[2] are 1", _components_left_at_1(slice(0, 2)))
_depart("chainwoo", "nprp", "chainwoo", "g[2] is 1", _components_left_at_1(slice(1, 2)))
_depart("chnrosnb", "nprp", "chnrosnb", "g[1] is multiplied by x[1] - x[2]^2", _first_component_scaled)
_depart("cragglvy", "nprp", "cragglvy", "g is infinite in the odd components from 711 on", _overflow_from_711)
_add(
    "genhumps",
    "nprp",
    "genhumps",
    "a hump is sin(4*x[i]^2)*sin(4*x[i+1]^2), and g is not the gradient of f",
    function=_other_humps,
)
_add(
    "genrose",
    "nprp",
    "genrose",
    "every x[i] starts at 1/(n+1)",
    start=StandardStart("x[i] = 1/(n+1)", lambda i: np.full(i.size, 1 / (i.size + 1))),
)
_add("edensch", "nprp", "edensch", "it starts at 0", start=repeat(0))
_add("penalty1", "nprp", "penalty1", "it starts at -1", start=repeat(-1))
