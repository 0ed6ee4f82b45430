"""Limits on the parameters of rules and searches."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeAlias

Values: TypeAlias = Mapping[str, float]


class Requirement(NamedTuple):
    text: str
    names: tuple[str, ...]
    test: Callable[..., bool]


def above(name: str, bound: float) -> Requirement:
    return Requirement(f"{name} > {bound:g}", (name,), lambda value: value > bound)


def at_least(name: str, bound: float) -> Requirement:
    return Requirement(f"{name} ≥ {bound:g}", (name,), lambda value: value >= bound)


def below(name: str, bound: float) -> Requirement:
    return Requirement(f"{name} < {bound:g}", (name,), lambda value: value < bound)


def at_most(name: str, bound: float) -> Requirement:
    return Requirement(f"{name} ≤ {bound:g}", (name,), lambda value: value <= bound)


def ordered(smaller: str, larger: str) -> Requirement:
    return Requirement(f"{smaller} < {larger}", (smaller, larger), lambda low, high: low < high)


def whole(name: str) -> Requirement:
    return Requirement(f"{name} to be a whole number", (name,), lambda value: value == int(value))


def enforce(owner: str, requirements: Iterable[Requirement], values: Values) -> None:
    """Raise ValueError for the first requirement that fails. Those on parameters not in `values` are skipped."""
    for text, names, test in requirements:
        if all(name in values for name in names) and not test(*(values[name] for name in names)):
            given = " and ".join(f"{name} = {values[name]:.12g}" for name in names)
            raise ValueError(f"{owner} needs {text}, but {given}.")
