"""A problem of the catalogue, by any of its names."""

import os
from numbers import Integral

from cgtui import guest
from cgtui.errors import InputError
from cgtui.inputs.names import unknown
from cgtui.inputs.objectives.memory_limit import check_dimension
from cgtui.inputs.objectives.starts import Start, fit_start
from cgtui.inputs.objectives.structure import Part
from cgtui.inputs.objectives.target import Target
from problems import CATALOGUE, Absent, Definition, Problem, matches


def find_definition(name: str) -> Definition:
    found = matches(name)
    if not found:
        if not guest.is_guest() and os.path.isfile(f"{name}.py"):
            raise InputError(f"There is no problem called {name!r}. Did you mean the file {name}.py?")
        raise unknown(name, CATALOGUE, "problem")
    if len(found) > 1:
        raise InputError(f"The papers use {name!r} for {' and for '.join(e.id for e in found)}. Give one of these ids.")
    if isinstance(found[0], Absent):
        raise InputError(f"{found[0].id} is not in the catalogue. {found[0].why}")
    return found[0]


def catalogue_problem(name: str, n: int | None) -> Problem:
    definition = find_definition(name)
    n = definition.default_n if n is None else n
    if isinstance(n, Integral) and definition.sizes.allows(int(n)):
        check_dimension(int(n))
    try:
        return definition.at(n)
    except ValueError as error:
        raise InputError(f"{error}.") from None


def catalogue_target(name: str, n: int | None, start: Start | None) -> Target:
    problem = catalogue_problem(name, start.values.size if n is None and start and start.from_file else n)
    definition = problem.definition
    twin = f"Another problem goes by the same name in the papers: {definition.twin}."
    return Target(
        name=problem.id,
        kind="catalogue",
        objective=problem.value_and_gradient,
        x0=problem.x0 if start is None else fit_start(start, problem.n),
        formula=definition.formula,
        minimum=problem.minimum,
        minimum_is_local=definition.minimum_is_local,
        notes=tuple(filter(None, (definition.twin and twin, definition.warning))),
        parts=(Part("x", (problem.n,), numbered=True),),
    )
