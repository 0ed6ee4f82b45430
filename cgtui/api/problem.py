"""`cgtui.problem`: the catalogue from Python."""

from cgtui.errors import InputError
from cgtui.inputs.objectives.catalogue import catalogue_problem
from problems import Problem


def problem(name: str, n: int | None = None) -> Problem:
    """A problem of the catalogue, with `.x0`, `.n`, `.minimum` and `.value_and_gradient(x)`."""
    if not isinstance(name, str):
        raise InputError(f"A problem is named by a string, not {name!r}.")
    return catalogue_problem(name, int(n) if isinstance(n, float) and n.is_integer() else n)
